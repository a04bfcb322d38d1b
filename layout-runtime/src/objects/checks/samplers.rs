//! Detects a misspelt field that leaves a sampler or an image on unit 0.
//!
//! The signs are a sampler with no field, and an integer field with no uniform. A correct program can have both, if it
//! wants unit 0 and shares its struct with other shaders. So `PlainUniforms::new` only records a warning, and a draw
//! gives it if the sampler is still on unit 0.

use super::{finding::Findings, list::Check};
use crate::driver::{Linked, Uniform};
use crate::objects::registry::programs::{ProgramInfo, SamplerWarning};
use crate::verify::leaves::UnmatchedField;
use crate::verify::rules::advice::Fix;
use crate::verify::{Report, names};

/// Records that the user's code sets `sampler`, so that it gets no warning.
pub(crate) fn note_set(info: &ProgramInfo, sampler: &str) {
    info.set_samplers.borrow_mut().insert(sampler.into());
    info.sampler_warnings.borrow_mut().retain(|warning| warning.sampler != sampler);
}

/// Records that `sampler` has no field in the Rust type named `rust`, and that one of `fields` may be meant for it.
pub(crate) fn note_unset(
    program: &Linked<'_>,
    info: &ProgramInfo,
    sampler: &Uniform,
    rust: &str,
    fields: &[&UnmatchedField],
) {
    let name = &sampler.name;
    let mut warnings = info.sampler_warnings.borrow_mut();
    let has_binding = program.declared_uniforms().at(name).is_some_and(|variable| variable.binding.is_some());
    if has_binding || info.set_samplers.borrow().contains(name) || warnings.iter().any(|known| known.sampler == *name) {
        return;
    }
    let last = sampler.array_len.map_or_else(|| name.clone(), |len| format!("{name}[{}]", len - 1));
    let Some(location) = program.uniform_location(&last) else { return };
    let own_name = names::first_segment(name.rsplit('.').next().unwrap_or(name)).name;
    let mut report = Report::new(format!("`{name}` is on unit 0, since `{rust}` has no field for it"));
    for UnmatchedField { name: field, type_name, .. } in fields {
        report.add(field.clone(), Some(type_name.clone()), None);
        report.advise(Fix::Rename { field, member: own_name }.to_string());
    }
    report.add(name.clone(), None, Some(sampler.type_name()));
    report.advise(format!("if unit 0 is meant, name `{name}` in `PlainUniforms::partial`"));
    warnings.push(SamplerWarning { sampler: name.clone(), location, report });
}

#[inline]
pub(super) fn check(program: &Linked<'_>, info: &ProgramInfo, findings: &mut Findings<'_>) {
    let warnings = info.sampler_warnings.borrow();
    let unset = warnings.iter().filter(|warning| program.unit_at(&warning.location) == 0);
    unset.for_each(|warning| findings.add(Check::MisspeltSampler, || warning.report.clone()));
}
