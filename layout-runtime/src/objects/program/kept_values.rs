//! Carries the plain uniforms of a program over to the one that a reload has built.
//!
//! `set_uniform` and `PlainUniforms` keep each value with its Rust type. A reload adds the values that GL has, which raw
//! calls may have set. It then sets them all on the new program, in the order in which they were kept, and that also
//! verifies each type.

use super::{Program, plain::Target};
use crate::driver::{Error, Linked, matching::block_names::BlockNames, reflect::uniforms::LocatedUniform};
use crate::layout::GlslType;
use crate::objects::registry::programs::ProgramInfo;
use crate::objects::registry::uniforms::UniformState;
use crate::objects::registry::uses::{PlainUse, ProgramUses, SetBy};
use crate::verify::leaves::UnmatchedField;
use std::{cell::LazyCell, rc::Rc};

/// Keeps the value of each uniform of `old` that something has set. The others are to get the defaults of `new`, and get
/// their old default here if the edit has removed that.
pub(super) fn read_back(
    old: &Linked<'_>,
    info: &ProgramInfo,
    new: &Linked<'_>,
    uses: &ProgramUses,
) -> Result<(), Error> {
    let active = new.uniforms();
    for LocatedUniform { uniform, .. } in old.uniforms() {
        let name = &uniform.name;
        uses.earlier_uniforms.borrow_mut().insert(name.clone());
        let Some(words) = old.value_of(&uniform) else { continue };
        let is_zero = words.iter().all(|&word| word == 0);
        // The state counts only for a zero, since the checks mark any other value as set, also a default.
        let is_marked = matches!(info.uniform_states.of(name).get(), UniformState::Set | UniformState::ZeroMatrix);
        let was_set = (is_marked && is_zero)
            || info.defaults.get().and_then(|defaults| defaults.get(name)) != Some(&words)
            || uses.has_value(name, |set_by| matches!(set_by, SetBy::Reload { ty, .. } if *ty == uniform.ty));
        let ty = uniform.ty;
        let is_array = uniform.array_len.is_some();
        let len = uniform.array_len.unwrap_or(1);
        if was_set {
            let kept = uses.value(name, SetBy::Reload { ty, is_array }, len);
            uses.keep(&kept, size_of_val(&words[..]), |bytes| bytes.copy_from_slice(bytemuck::cast_slice(&words)));
        } else if !is_zero && has_no_default(new, name) {
            same_uniform(&active, name, ty, is_array).map_or(Ok(()), |same| set_read_back(new, same, len, &words))?;
        }
    }
    Ok(())
}

/// Whether the source declares the uniform `name` with neither an initialiser nor a `binding`.
pub(super) fn has_no_default(program: &Linked<'_>, name: &str) -> bool {
    let declared = program.declared_uniforms();
    declared.root(name).is_some_and(|variable| variable.initial.is_none() && variable.binding.is_none())
}

/// Sets every kept value on `program`, which is `new` and is to replace `old`. Fails if one of the types does not fit it.
pub(super) fn set_all(program: &Program, old: &Linked<'_>, new: &Linked<'_>, uses: &ProgramUses) -> Result<(), Error> {
    let gpu = &program.object.gpu;
    let active = new.uniforms();
    // A uniform may go. But one that has moved into a block would silently lose its value.
    let old_blocks = LazyCell::new(|| BlockNames::of(old));
    let new_blocks = LazyCell::new(|| BlockNames::of(new));
    for kept in uses.values() {
        let mut words = kept.words();
        match &kept.set_by {
            SetBy::SetUniform(shape) => match program.set_packed(&kept.name, shape, kept.len, &mut words) {
                Err(Error::NoSuchUniform { .. }) if new_blocks.with_path(&kept.name).is_none() => {}
                Err(Error::NoSuchUniform { .. }) if old_blocks.with_path(&kept.name).is_some() => {}
                Err(_) if uses.is_replaced(&kept) => {}
                Err(Error::UniformType { name, rust, shader, .. }) => {
                    let help = "`set_uniform` has already given it that value; undo the edit, or change that call and \
                                build the program anew";
                    return Err(Error::UniformType { name, rust, shader, help: help.into() });
                }
                other => other?,
            },
            SetBy::PlainUniforms(PlainUse { shape, others, undeclared }) => {
                // `uses` and this loop hold one reference each. A type that is no longer set need not cover every uniform.
                let is_alive = Rc::strong_count(&kept) > 2;
                let excused = active.iter().filter(|_| !is_alive).map(|located| &located.uniform.name);
                let others = Vec::from_iter(others.iter().chain(excused).map(String::as_str));
                let may_be_mistake = |field: &UnmatchedField| {
                    undeclared.contains(&field.name)
                        || (new_blocks.with_field(field).is_some() && old_blocks.with_field(field).is_none())
                };
                let target = Target::new(gpu, new, Some(program.object.clone()), shape, &others, &may_be_mistake)?;
                if !words.is_empty() {
                    target.upload(gpu, &mut words)?;
                }
            }
            SetBy::Reload { ty, is_array } => {
                if let Some(same) = same_uniform(&active, &kept.name, *ty, *is_array) {
                    set_read_back(new, same, kept.len, &words)?;
                }
            }
        }
    }
    Ok(())
}

/// The one of the `active` uniforms, which are sorted by name, that has this name and type.
fn same_uniform<'a>(
    active: &'a [LocatedUniform],
    name: &str,
    ty: GlslType,
    is_array: bool,
) -> Option<&'a LocatedUniform> {
    let index = active.binary_search_by(|located| located.uniform.name.as_str().cmp(name)).ok()?;
    Some(&active[index]).filter(|located| located.uniform.ty == ty && located.uniform.array_len.is_some() == is_array)
}

/// Sets a uniform to the `words` that were read back from one of `old_len` elements.
fn set_read_back(program: &Linked<'_>, target: &LocatedUniform, old_len: usize, words: &[u32]) -> Result<(), Error> {
    let LocatedUniform { uniform, location, .. } = target;
    let len = uniform.array_len.unwrap_or(1).min(old_len);
    let words = &words[..words.len() / old_len * len];
    // ES fixes the units of images, and a bindless sampler reads back as a number that is no unit.
    let Ok(units) = uniform.units(&program.driver) else { return Ok(()) };
    if units.is_some_and(|units| words.iter().any(|&unit| unit as usize >= units.max)) {
        return Ok(());
    }
    let call = uniform.call()?;
    // SAFETY: the program is linked, and the words are whole elements of the uniform's type.
    unsafe { program.driver.with_setter(program.raw, |setter| setter.set(location, call, false, words)) }
}
