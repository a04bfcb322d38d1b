//! Describes a program's plain uniforms for the checks `values` and `samplers`.

use crate::driver::{Linked, hash::Digest, reflect::uniforms::LocatedUniform};
use crate::objects::registry::programs::ProgramInfo;
use crate::objects::registry::uniforms::{EnclosingArray, ProgramUniform, UniformState};

pub(super) fn describe(program: &Linked<'_>, info: &ProgramInfo) -> Vec<ProgramUniform> {
    let active = program.uniforms();
    let declared = program.declared_uniforms();
    let starting_with = |prefix: &str| {
        let start = active.partition_point(|other| *other.uniform.name < *prefix);
        start..start + active[start..].partition_point(|other| other.uniform.name.starts_with(prefix))
    };
    let describe = |LocatedUniform { uniform, index, .. }: &LocatedUniform| {
        let name = &uniform.name;
        let variable = declared.root(name);
        let up_to = |bracket| name.match_indices(bracket).map(|(end, _)| starting_with(&name[..=end]));
        ProgramUniform {
            uniform: uniform.clone(),
            index: *index,
            state: info.uniform_states.of(name),
            has_default: variable.is_some_and(|variable| variable.initial.is_some() || variable.binding.is_some()),
            is_hidden: variable.is_some_and(|variable| variable.location.is_none()),
            arrays: up_to('[').zip(up_to(']')).map(|(whole, element)| EnclosingArray { whole, element }).collect(),
            member: Digest::of(String::from_iter(name.split(['[', ']']).step_by(2))),
        }
    };
    active.iter().map(describe).collect()
}

/// An array of structs is often longer than needed, and a count keeps the shader from reading the rest. `all` is the
/// program's uniforms.
impl ProgramUniform {
    /// Whether this crate has not set it, although it should have a value by the time of a draw.
    #[inline]
    pub(super) fn lacks_value(&self, all: &[Self]) -> bool {
        !self.was_written() && !self.has_default && !self.is_in_unused_element(all)
    }

    /// Whether nothing is set in its element, although the user's code has dealt with the array.
    #[inline]
    pub(super) fn is_in_unused_element(&self, all: &[Self]) -> bool {
        self.arrays.iter().any(|EnclosingArray { whole, element }| {
            all[whole.clone()].iter().any(|other| other.was_written() || other.state.get() == UniformState::LeftOut)
                && !all[element.clone()].iter().any(Self::was_written)
        })
    }

    /// Whether this crate has set it to a matrix of zeros, and no other element has a real matrix in its place.
    #[inline]
    pub(super) fn has_only_zero_matrices(&self, all: &[Self]) -> bool {
        let is_real = |other: &Self| other.member == self.member && other.state.get() == UniformState::Set;
        self.state.get() == UniformState::ZeroMatrix
            && !self.arrays.first().is_some_and(|array| all[array.whole.clone()].iter().any(is_real))
    }

    #[inline]
    fn was_written(&self) -> bool {
        matches!(self.state.get(), UniformState::Set | UniformState::ZeroMatrix)
    }
}
