//! Finds the plain uniform that a name stands for, once for each name.

use super::in_block::BlockNames;
use crate::driver::hash::QuickMap;
use crate::driver::reflect::variables::Located;
use crate::driver::uniforms::Call;
use crate::driver::{Error, Limit, Linked, Uniform};
use crate::layout::{GlslType, declared::value_type};
use crate::objects::Gpu;
use crate::verify::{names, scope::Scope};
use layout_glsl::Type;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

#[derive(Debug, Default)]
pub(super) struct Lookup {
    active: OnceCell<Vec<Located>>,
    by_name: RefCell<QuickMap<Box<str>, Rc<Slot>>>,
}

/// A uniform, or an array from one of its elements on.
#[derive(Debug)]
pub(super) struct Slot {
    /// `None` if the driver has removed it.
    pub location: Option<glow::UniformLocation>,
    pub ty: GlslType,
    pub call: Call,
    /// `None` if it is no array.
    pub extent: Option<Extent>,
    pub units: Option<Limit>,
}

/// An array's elements, from the one that was named on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    /// Those that the driver kept.
    pub active: usize,
    /// `None` where the source cannot tell.
    pub declared: Option<usize>,
    /// The name has an index, so one value will do, or an array of any length that fits.
    pub is_indexed: bool,
}

/// What a name stands for.
struct Target {
    uniform: Uniform,
    location: Option<glow::UniformLocation>,
    extent: Option<Extent>,
}

impl Lookup {
    #[inline]
    pub(super) fn find(&self, gpu: &Gpu, program: glow::Program, name: &str) -> Result<Rc<Slot>, Error> {
        let known = self.by_name.borrow().get(name).cloned();
        known.map_or_else(|| self.learn(gpu, program, name), Ok)
    }

    #[cold]
    fn learn(&self, gpu: &Gpu, program: glow::Program, name: &str) -> Result<Rc<Slot>, Error> {
        let program = gpu.driver().linked(program)?;
        let active = self.active.get_or_init(|| program.uniforms());
        let declared = program.declared_uniforms();
        let target = active_target(&program, active, &declared, name).or_else(|| unused_target(&declared, name));
        let Some(Target { uniform, location, extent }) = target else {
            let spell = |Located { uniform, .. }: &Located| match declared.length(&uniform.name).or(uniform.array_len) {
                Some(len) => format!("{}[{len}]", uniform.name),
                None => uniform.name.clone(),
            };
            return Err(Error::NoSuchUniform {
                name: name.into(),
                existing: active.iter().map(spell).collect(),
                block: BlockNames::of(&program).with_path(name),
            });
        };
        let slot =
            Rc::new(Slot { location, ty: uniform.ty, call: call(&uniform)?, extent, units: units(gpu, &uniform)? });
        if slot.units.is_some() && slot.location.is_some() {
            gpu.checks().records.of(&program).samplers.claim(&uniform.name);
        }
        self.by_name.borrow_mut().insert(name.into(), slot.clone());
        Ok(slot)
    }
}

fn active_target(program: &Linked<'_>, active: &[Located], declared: &Scope<'_>, name: &str) -> Option<Target> {
    let find = |name| {
        let found = names::find(active, name, |located| &located.uniform.name);
        found.filter(|located| declared.allows_path(name, &located.uniform.name))
    };
    if let Some(Located { uniform, location }) = find(name) {
        let extent = uniform.array_len.map(|active| Extent {
            active,
            declared: declared.length(&uniform.name),
            is_indexed: false,
        });
        return Some(Target { uniform: uniform.clone(), location: Some(Clone::clone(location)), extent });
    }
    let (array, index) = names::split_element(name)?;
    let index = index as usize;
    let uniform = &find(array)?.uniform;
    let active = uniform.array_len?;
    let declared = declared.length(&uniform.name);
    (index < declared.unwrap_or(active)).then(|| Target {
        uniform: uniform.clone(),
        location: (index < active).then(|| program.uniform_location(&format!("{}[{index}]", uniform.name))).flatten(),
        extent: Some(Extent {
            active: active.saturating_sub(index),
            declared: declared.map(|len| len - index),
            is_indexed: true,
        }),
    })
}

/// What the source declares and this driver has removed. Another driver may keep it.
fn unused_target(declared: &Scope<'_>, path: &str) -> Option<Target> {
    let names::Segment { name, brackets, rest } = names::first_segment(path);
    let variable = declared.find(name)?;
    let indices = names::indices(brackets);
    let lengths = variable.lengths.iter().map(|len| len.map(|len| len as usize)).collect::<Option<Vec<_>>>()?;
    let is_well_formed = brackets == indices.iter().map(|index| format!("[{index}]")).collect::<String>();
    if !is_well_formed || indices.iter().zip(&lengths).any(|(index, len)| index >= len) {
        return None;
    }
    let open = lengths.len().checked_sub(indices.len())?;
    let ty = match &variable.ty {
        Type::Struct(_) if open == 0 => return unused_target(&declared.inside(&variable.name), rest),
        _ if open > 1 || !rest.is_empty() || path.ends_with('.') => return None,
        Type::Value(value) => GlslType::Value(value_type(*value)),
        Type::Opaque(name) if name.contains("sampler") => GlslType::Sampler("sampler"),
        Type::Opaque(name) if name.contains("image") => GlslType::Image("image"),
        _ => return None,
    };
    let skipped = indices.last().filter(|_| open == 0);
    let extent = lengths.last().map(|len| Extent {
        active: 0,
        declared: Some(len - skipped.unwrap_or(&0)),
        is_indexed: skipped.is_some(),
    });
    Some(Target { uniform: Uniform { name: variable.name.clone(), ty, array_len: None }, location: None, extent })
}

pub(super) fn call(uniform: &Uniform) -> Result<Call, Error> {
    let Uniform { name, ty, .. } = uniform;
    Call::of(*ty).ok_or_else(|| {
        Error::Usage(format!("glow cannot set `{name}`, a uniform of type `{ty}`; move it into a block"))
    })
}

/// How many units there are, if it is a sampler or an image.
pub(super) fn units(gpu: &Gpu, Uniform { name, ty, .. }: &Uniform) -> Result<Option<Limit>, Error> {
    match ty {
        GlslType::Sampler(_) => Ok(Some(gpu.limits().texture_units)),
        GlslType::Image(_) if gpu.quirks().fixed_image_units => Err(Error::Usage(format!(
            "OpenGL ES cannot change the unit of the image `{name}`; write `layout(binding = N)` in the shader"
        ))),
        GlslType::Image(_) => Ok(Some(gpu.limits().image_units)),
        _ => Ok(None),
    }
}
