//! Carries the plain uniforms of a program over to the one that a reload has built.
//!
//! `set_uniform` and `PlainUniforms` keep what GL cannot tell: the Rust types, and the values of uniforms that the
//! shader does not use. A reload adds the values that GL does have, which raw calls may also have set. It then sets them
//! all on the new program, in the order in which they were kept, and that also verifies each type.

use super::{Program, plain::Target};
use crate::driver::{Error, Linked, reflect::uniforms::LocatedUniform};
use crate::objects::registry::programs::ProgramInfo;
use crate::objects::registry::uniforms::UniformState;
use crate::objects::registry::uses::{KeptValue, ProgramUses, SetBy};
use std::rc::Rc;

/// Keeps the value of each uniform of `program` that something has set. The others are to get the new shader's defaults.
pub(super) fn read_back(program: &Linked<'_>, info: &ProgramInfo, uses: &ProgramUses) {
    for LocatedUniform { uniform, .. } in program.uniforms() {
        let name = &uniform.name;
        uses.note_active(name);
        let Some(words) = program.value_of(&uniform) else { continue };
        let was_set = matches!(info.uniform_states.of(name).get(), UniformState::Set | UniformState::ZeroMatrix)
            || info.defaults.get().and_then(|defaults| defaults.get(name)) != Some(&words)
            || uses.has_value(name, |set_by| matches!(set_by, SetBy::Reload { ty, .. } if *ty == uniform.ty));
        if was_set {
            let set_by = SetBy::Reload { ty: uniform.ty, is_array: uniform.array_len.is_some() };
            let kept = uses.value(name, set_by, uniform.array_len.unwrap_or(1));
            uses.keep(&kept, size_of_val(&words[..]), |bytes| bytes.copy_from_slice(bytemuck::cast_slice(&words)));
        }
    }
}

/// Sets every kept value on `program`, which is `linked`. Fails if one of the types does not fit it.
pub(super) fn set_all(program: &Program, linked: &Linked<'_>, uses: &ProgramUses) -> Result<(), Error> {
    let gpu = &program.object.gpu;
    let active = linked.uniforms();
    for kept in uses.values() {
        let mut words = kept.words();
        match &kept.set_by {
            SetBy::SetUniform(shape) => match program.set_packed(&kept.name, shape, kept.len, &mut words) {
                // The edit has removed the uniform. One that has moved into a block would silently lose its value.
                Err(Error::NoSuchUniform { block: None, .. }) => {}
                other => other?,
            },
            SetBy::PlainUniforms { shape, others } => {
                // `uses` and this loop hold one reference each. A type that is no longer set need not cover every uniform.
                let is_alive = Rc::strong_count(&kept) > 2;
                let excused = active.iter().filter(|_| !is_alive).map(|located| &located.uniform.name);
                let others = Vec::from_iter(others.iter().chain(excused).map(String::as_str));
                let target = Target::new(gpu, linked, Some(program.object.clone()), shape, &others)?;
                if !words.is_empty() {
                    target.upload(gpu, &mut words)?;
                }
            }
            SetBy::Reload { ty, is_array } => {
                let found = active.binary_search_by(|located| located.uniform.name.as_str().cmp(&kept.name));
                let Ok(located) = found.map(|index| &active[index]) else { continue };
                if located.uniform.ty == *ty && located.uniform.array_len.is_some() == *is_array {
                    set_read_back(linked, located, &kept, &words)?;
                }
            }
        }
    }
    Ok(())
}

/// Sets a uniform to the `words` that one of its name and type had.
fn set_read_back(program: &Linked<'_>, target: &LocatedUniform, kept: &KeptValue, words: &[u32]) -> Result<(), Error> {
    let LocatedUniform { uniform, location, .. } = target;
    let len = uniform.array_len.unwrap_or(1).min(kept.len);
    let words = &words[..words.len() / kept.len * len];
    // ES fixes the units of images, and a bindless sampler reads back as a number that is no unit.
    let Ok(units) = uniform.units(&program.driver) else { return Ok(()) };
    if units.is_some_and(|units| words.iter().any(|&unit| unit as usize >= units.max)) {
        return Ok(());
    }
    let call = uniform.call()?;
    // SAFETY: the program is linked, and the words are whole elements of the uniform's type.
    unsafe { program.driver.with_setter(program.raw, |setter| setter.set(location, call, false, words)) }
}
