//! Finds the plain uniform that a name stands for, once for each name.

use crate::driver::uniforms::Call;
use crate::driver::{Error, Limit, Linked, Uniform};
use crate::layout::GlslType;
use crate::objects::Gpu;
use crate::verify::{BlockKind, names};
use std::cell::{OnceCell, RefCell};
use std::hash::{BuildHasherDefault, Hasher};
use std::{collections::HashMap, rc::Rc};

#[derive(Debug, Default)]
pub(super) struct Lookup {
    active: OnceCell<Vec<(Uniform, glow::UniformLocation)>>,
    by_name: RefCell<HashMap<Box<str>, Rc<Slot>, BuildHasherDefault<NameHasher>>>,
}

/// A uniform, or one element of it.
#[derive(Debug)]
pub(super) struct Slot {
    /// `None` for an element that the driver has trimmed off.
    pub location: Option<glow::UniformLocation>,
    pub ty: GlslType,
    pub call: Call,
    /// The elements that the driver kept, if it is an array.
    pub active_len: Option<usize>,
    /// `None` also where the source cannot tell.
    pub declared_len: Option<usize>,
    pub units: Option<Limit>,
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
        let find = |name| {
            names::find(active, name, |(uniform, _)| &uniform.name)
                .filter(|(uniform, _)| declared.allows_path(name, &uniform.name))
        };
        let whole = find(name).map(|(uniform, location)| (uniform, Some(Clone::clone(location)), uniform.array_len));
        let element = || {
            let (array, index) = names::split_element(name)?;
            let (uniform, _) = find(array)?;
            let index = index as usize;
            let active_len = uniform.array_len?;
            let location =
                (index < active_len).then(|| program.uniform_location(&format!("{}[{index}]", uniform.name))).flatten();
            (index < declared.length(&uniform.name).unwrap_or(active_len)).then_some((uniform, location, None))
        };
        let Some((uniform, location, active_len)) = whole.or_else(element) else {
            let spell = |(uniform, _): &(Uniform, _)| match declared.length(&uniform.name).or(uniform.array_len) {
                Some(len) => format!("{}[{len}]", uniform.name),
                None => uniform.name.clone(),
            };
            return Err(Error::NoSuchUniform {
                name: name.into(),
                existing: active.iter().map(spell).collect(),
                block: block_of(&program, name),
            });
        };
        let declared_len = active_len.and(declared.length(&uniform.name));
        let slot = Rc::new(Slot {
            location,
            ty: uniform.ty,
            call: call(uniform)?,
            active_len,
            declared_len,
            units: units(gpu, uniform)?,
        });
        self.by_name.borrow_mut().insert(name.into(), slot.clone());
        Ok(slot)
    }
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

/// The block that `name` is a member of, written with or without the name of the block or its instance.
fn block_of(program: &Linked<'_>, name: &str) -> Option<(BlockKind, String)> {
    let (first, _, rest) = names::first_step(name);
    let candidates = [first, names::first_step(rest).0];
    let mut blocks =
        [BlockKind::Uniform, BlockKind::Storage].into_iter().flat_map(|kind| program.blocks(kind)).flatten();
    let has = |path: &str| {
        candidates.iter().any(|candidate| !candidate.is_empty() && names::alike(names::first_step(path).0, candidate))
    };
    let block = blocks.find(|block| {
        program.block_variables(block).is_ok_and(|variables| variables.iter().any(|variable| has(&variable.name)))
    })?;
    Some((block.kind, block.name))
}

/// The standard hasher resists chosen keys, and would take as long as setting the uniform does.
#[derive(Default)]
struct NameHasher(u64);

impl NameHasher {
    #[inline]
    fn mix(&mut self, word: u64) {
        self.0 = (self.0 ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(26);
    }
}

impl Hasher for NameHasher {
    #[inline]
    fn write(&mut self, mut bytes: &[u8]) {
        while let Some((word, rest)) = bytes.split_first_chunk() {
            self.mix(u64::from_le_bytes(*word));
            bytes = rest;
        }
        self.mix(bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)));
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}
