//! Detects a misspelt field beside a uniform that needs no field: a sampler, an image, or one with an initialiser.
//!
//! The signs are such a uniform with no field, and a field that would fit it with no uniform. A correct program can
//! have both, if it shares its struct with other shaders. So matching the struct only records them, and a draw reports
//! them if nothing has set the uniform by then.

use super::{finding::Findings, list::Check};
use crate::driver::{Linked, Uniform};
use crate::layout::GlslType;
use crate::objects::registry::programs::ProgramInfo;
use crate::objects::registry::uniforms::{Misspelling, UniformState};
use crate::verify::leaves::UnmatchedField;
use crate::verify::rules::advice::Fix;
use crate::verify::{Report, names};
use std::rc::Rc;

/// Records that `uniform` has no field in the Rust type named `rust`, if one of `unmatched` may be meant for it.
pub(crate) fn note(
    program: &Linked<'_>,
    info: &ProgramInfo,
    uniform: &Uniform,
    rust: &str,
    unmatched: &[UnmatchedField],
) {
    let name = &uniform.name;
    let is_value = matches!(uniform.ty, GlslType::Value(_));
    let own_name = names::last_name(name);
    // Few fields are integers, but many have the type of a value. So for a value, the name must be close too.
    let fits = |field: &UnmatchedField| match is_value {
        true => field.type_name == uniform.type_name() && names::is_near(&field.name, own_name),
        false => field.could_be_unit,
    };
    let fields = Vec::from_iter(unmatched.iter().filter(|field| field.is_undeclared && fits(field)));
    let state = info.uniform_states.of(name);
    let mut known = info.misspellings.borrow_mut();
    if fields.is_empty()
        || known.iter().any(|known| Rc::ptr_eq(&known.state, &state))
        || program.declared_uniforms().at(name).is_some_and(|variable| variable.binding.is_some())
    {
        return;
    }
    let left = if is_value { "keeps its initialiser" } else { "is on unit 0" };
    let mut report = Report::new(format!("`{name}` {left}, since `{rust}` has no field for it"));
    let nesting = fields.iter().find_map(|field| field.nesting_advice(name));
    for UnmatchedField { name: field, type_name, .. } in fields {
        report.add(field.clone(), Some(type_name.clone()), None);
        report.advise(nesting.clone().unwrap_or_else(|| Fix::Rename { field, member: own_name }.to_string()));
    }
    report.add(name.clone(), None, Some(uniform.type_name()));
    report.advise(format!("if that is meant, set `{name}` with `set_uniform`, or name it in `PlainUniforms::partial`"));
    let sampler = uniform.element_names().last().filter(|_| !is_value).and_then(|last| program.uniform_location(&last));
    if is_value || sampler.is_some() {
        known.push(Misspelling { state, sampler, report });
    }
}

#[inline]
pub(super) fn check(program: &Linked<'_>, info: &ProgramInfo, findings: &mut Findings<'_>) {
    for Misspelling { state, sampler, report } in info.misspellings.borrow().iter() {
        match sampler {
            _ if state.get() != UniformState::Untouched => {}
            None => findings.add(Check::MisspeltUniform, || report.clone()),
            Some(location) if program.unit_at(location) == 0 => findings.add(Check::MisspeltSampler, || report.clone()),
            Some(_) => {}
        }
    }
}
