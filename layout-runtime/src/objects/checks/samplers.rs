//! Samplers and images that have no field, beside a field that has no uniform. A program may mean that, as with a
//! sampler on unit 0 and a struct that serves several shaders, so it is no error to set it up.

use super::Finding;
use crate::driver::{Linked, Uniform};
use crate::verify::leaves::UnmatchedField;
use crate::verify::rules::advice::Fix;
use crate::verify::{Report, names};
use std::{cell::RefCell, collections::HashSet};

#[derive(Debug, Default)]
pub(crate) struct Samplers {
    /// The ones that something is known to set.
    claimed: RefCell<HashSet<String>>,
    doubts: RefCell<Vec<Doubt>>,
}

#[derive(Debug)]
struct Doubt {
    sampler: String,
    /// That of an array's last element, since its first is often meant to be on unit 0.
    location: glow::UniformLocation,
    report: Report,
}

impl Samplers {
    pub(crate) fn claim(&self, sampler: &str) {
        self.claimed.borrow_mut().insert(sampler.into());
        self.doubts.borrow_mut().retain(|doubt| doubt.sampler != sampler);
    }

    /// `sampler` has no field in the type `rust`, and one of `unmatched` may be meant for it.
    pub(crate) fn doubt(&self, program: &Linked<'_>, rust: &str, sampler: &Uniform, unmatched: &[&UnmatchedField]) {
        let name = &sampler.name;
        let mut doubts = self.doubts.borrow_mut();
        let has_binding = program.declared_uniforms().at(name).is_some_and(|variable| variable.binding.is_some());
        if has_binding || self.claimed.borrow().contains(name) || doubts.iter().any(|doubt| doubt.sampler == *name) {
            return;
        }
        let last = sampler.array_len.map_or_else(|| name.clone(), |len| format!("{name}[{}]", len - 1));
        let Some(location) = program.uniform_location(&last) else { return };
        let own_name = names::first_segment(name.rsplit('.').next().unwrap_or(name)).name;
        let mut report = Report::new(format!("`{name}` is on unit 0, since `{rust}` has no field for it"));
        for UnmatchedField { name: field, type_name, .. } in unmatched {
            report.add(field.clone(), Some(type_name.clone()), None);
            report.advise(Fix::Rename { field, member: own_name }.to_string());
        }
        report.add(name.clone(), None, Some(sampler.type_name()));
        report.advise(format!("if unit 0 is meant, name `{name}` in `PlainUniforms::partial`"));
        doubts.push(Doubt { sampler: name.clone(), location, report });
    }

    #[inline]
    pub(super) fn find(&self, program: &Linked<'_>, findings: &mut Vec<Finding>) {
        let doubts = self.doubts.borrow();
        let unset = doubts.iter().filter(|doubt| program.unit_at(&doubt.location) == 0);
        findings.extend(unset.map(|doubt| Finding::Mismatch(doubt.report.clone())));
    }
}
