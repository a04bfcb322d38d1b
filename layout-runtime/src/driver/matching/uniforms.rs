//! Finds the plain uniform that a name stands for.

use super::block_names::BlockNames;
use crate::driver::reflect::uniforms::LocatedUniform;
use crate::driver::uniforms::Call;
use crate::driver::{Device, Error, Limit, Linked, Uniform};
use crate::layout::{GlslType, declared::value_type};
use crate::verify::{names, scope::Scope};
use layout_glsl::{Type, Variable};

/// What a name stands for: a uniform, or an array from one of its elements on.
#[derive(Debug)]
pub(crate) struct UniformTarget {
    pub uniform: Uniform,
    /// `None` if the driver has removed the uniform.
    pub location: Option<glow::UniformLocation>,
    /// `None` if the uniform is no array.
    pub extent: Option<ArrayExtent>,
}

/// The number of an array's elements, counted from the one that was named.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ArrayExtent {
    /// The elements that the driver kept.
    pub active: usize,
    /// The elements that the source declares, if that is known.
    pub declared: Option<usize>,
    /// The name has an index, so it takes one value, or an array of any length that fits.
    pub is_indexed: bool,
}

impl Linked<'_> {
    /// Looks `name` up in `active`, which is the program's [`uniforms`](Self::uniforms), and then in its source.
    pub(crate) fn find_uniform(&self, active: &[LocatedUniform], name: &str) -> Result<UniformTarget, Error> {
        let declared = self.declared_uniforms();
        let target = active_target(self, active, &declared, name).or_else(|| unused_target(&declared, name));
        target.ok_or_else(|| self.no_such_uniform(active, name))
    }

    pub(crate) fn no_such_uniform(&self, active: &[LocatedUniform], name: &str) -> Error {
        let declared = self.declared_uniforms();
        let spell = |LocatedUniform { uniform, .. }: &LocatedUniform| match declared
            .length(&uniform.name)
            .or(uniform.array_len)
        {
            Some(len) => format!("{}[{len}]", uniform.name),
            None => uniform.name.clone(),
        };
        let blocks = BlockNames::of(self);
        Error::NoSuchUniform {
            name: name.into(),
            existing: active.iter().map(spell).collect(),
            block: blocks.with_path(name).or_else(|| blocks.with_name(name)),
        }
    }
}

/// Finds an active uniform, or an element of an active array.
fn active_target(
    program: &Linked<'_>,
    active: &[LocatedUniform],
    declared: &Scope<'_>,
    name: &str,
) -> Option<UniformTarget> {
    let find = |name| {
        let found = names::find(active, name, |located| &located.uniform.name);
        found.filter(|located| declared.allows_path(name, &located.uniform.name))
    };
    if let Some(LocatedUniform { uniform, location, .. }) = find(name) {
        let extent = uniform.array_len.map(|active| ArrayExtent {
            active,
            declared: declared.length(&uniform.name),
            is_indexed: false,
        });
        return Some(UniformTarget { uniform: uniform.clone(), location: Some(Clone::clone(location)), extent });
    }
    let (array, index) = names::split_element(name)?;
    let index = index as usize;
    let uniform = &find(array)?.uniform;
    let active = uniform.array_len?;
    let declared = declared.length(&uniform.name);
    (index < declared.unwrap_or(active)).then(|| UniformTarget {
        uniform: uniform.clone(),
        location: (index < active).then(|| program.uniform_location(&format!("{}[{index}]", uniform.name))).flatten(),
        extent: Some(ArrayExtent {
            active: active.saturating_sub(index),
            declared: declared.map(|len| len - index),
            is_indexed: true,
        }),
    })
}

/// The declaration that a name such as `scene.lights[1]` stands for.
pub(crate) struct DeclaredPath<'a> {
    /// The name as the shader spells it, without the indices at its end.
    pub stem: String,
    pub variable: &'a Variable,
    /// The indices at the end of the name.
    pub indices: Vec<usize>,
    /// The variable's array lengths.
    pub lengths: Vec<usize>,
}

impl<'a> DeclaredPath<'a> {
    /// Returns `None` if the source is not known, or has no such variable or element.
    pub(crate) fn find(declared: &Scope<'a>, path: &str) -> Option<Self> {
        let names::Segment { name, brackets, rest } = names::first_segment(path);
        let variable = declared.find(name)?;
        let indices = names::indices(brackets);
        let lengths = variable.lengths.iter().map(|len| len.map(|len| len as usize)).collect::<Option<Vec<_>>>()?;
        let is_well_formed = brackets == names::brackets(&indices) && !path.ends_with('.');
        if !is_well_formed
            || indices.len() > lengths.len()
            || indices.iter().zip(&lengths).any(|(index, len)| index >= len)
        {
            return None;
        }
        if rest.is_empty() {
            return Some(Self { stem: variable.name.clone(), variable, indices, lengths });
        }
        let member = Self::find(&declared.inside(&variable.name), rest).filter(|_| indices.len() == lengths.len())?;
        Some(Self { stem: format!("{}{brackets}.{}", variable.name, member.stem), ..member })
    }
}

/// Finds a uniform that the source declares and this driver has removed. Setting it is no error, since another
/// driver may keep it.
fn unused_target(declared: &Scope<'_>, path: &str) -> Option<UniformTarget> {
    let DeclaredPath { variable, indices, lengths, .. } = DeclaredPath::find(declared, path)?;
    let open = lengths.len() - indices.len();
    let ty = match &variable.ty {
        _ if open > 1 => return None,
        Type::Value(value) => GlslType::Value(value_type(*value)),
        Type::Opaque(name) if name.contains("sampler") => GlslType::Sampler("sampler"),
        Type::Opaque(name) if name.contains("image") => GlslType::Image("image"),
        _ => return None,
    };
    let skipped = indices.last().filter(|_| open == 0);
    let extent = lengths.last().map(|len| ArrayExtent {
        active: 0,
        declared: Some(len - skipped.unwrap_or(&0)),
        is_indexed: skipped.is_some(),
    });
    Some(UniformTarget {
        uniform: Uniform { name: variable.name.clone(), ty, array_len: None },
        location: None,
        extent,
    })
}

impl Uniform {
    /// The `glUniform*` function that sets it.
    pub(crate) fn call(&self) -> Result<Call, Error> {
        let Self { name, ty, .. } = self;
        Call::of(*ty).ok_or_else(|| {
            Error::Usage(format!("glow cannot set `{name}`, a uniform of type `{ty}`; move it into a block"))
        })
    }

    /// The device's number of texture or image units, if this is a sampler or an image.
    pub(crate) fn units(&self, device: &Device) -> Result<Option<Limit>, Error> {
        let name = &self.name;
        match self.ty {
            GlslType::Sampler(_) => Ok(Some(device.limits.texture_units)),
            GlslType::Image(_) if device.capabilities.quirks.fixed_image_units => Err(Error::Usage(format!(
                "OpenGL ES cannot change the unit of the image `{name}`; write `layout(binding = N)` in the shader"
            ))),
            GlslType::Image(_) => Ok(Some(device.limits.image_units)),
            _ => Ok(None),
        }
    }
}
