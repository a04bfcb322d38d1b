//! Checks that each plain uniform has been set, and that no matrix is all zeros.
//!
//! GL tells only a uniform's value, and starts each at zero. So this crate records what it sets, and asks GL about the
//! rest. A zero that raw calls may have set is no finding, unless it is a whole matrix.

use super::{finding::Findings, list::Check};
use crate::driver::{Linked, reflect::uniforms::LocatedUniform};
use crate::layout::GlslType;
use crate::objects::registry::programs::ProgramInfo;
use crate::objects::registry::uniforms::{ProgramValue, UniformState};
use crate::verify::Report;
use layout_glsl::Stage;
use std::collections::HashSet;

/// The state of a uniform that this crate has just set to `words`.
#[inline]
pub(crate) fn state_after(is_matrix: bool, words: &[u32]) -> UniformState {
    let is_zero_matrix = is_matrix && words.iter().all(|&word| f32::from_bits(word) == 0.0);
    if is_zero_matrix { UniformState::ZeroMatrix } else { UniformState::Set }
}

pub(super) fn describe(program: &Linked<'_>, info: &ProgramInfo, uniforms: &[LocatedUniform]) -> Vec<ProgramValue> {
    let declared = program.declared_uniforms();
    let describe = |LocatedUniform { uniform, index, .. }: &LocatedUniform| {
        let variable = declared.root(&uniform.name);
        ProgramValue {
            uniform: uniform.clone(),
            index: *index,
            state: info.uniform_states.of(&uniform.name),
            has_initialiser: variable.is_some_and(|variable| variable.initial.is_some()),
            needs_lookup: variable.is_some_and(|variable| variable.location.is_none()),
        }
    };
    uniforms.iter().filter(|located| matches!(located.uniform.ty, GlslType::Value(_))).map(describe).collect()
}

/// With a `stage`, only its uniforms are checked.
#[inline]
pub(super) fn check(
    program: &Linked<'_>,
    info: &ProgramInfo,
    values: &[ProgramValue],
    stage: Option<Stage>,
    findings: &mut Findings<'_>,
) {
    let mut zeros = Vec::new();
    for value in values {
        let zero_is_wrong = match value.state.get() {
            UniformState::Set => false,
            UniformState::ZeroMatrix => findings.wants(Check::ZeroMatrix),
            UniformState::Untouched | UniformState::Named => {
                let is_only_set_here = value.needs_lookup && !info.is_exposed.get();
                findings.wants(Check::UnsetUniform)
                    && !value.has_initialiser
                    && (is_only_set_here || value.uniform.is_matrix())
            }
        };
        if !zero_is_wrong || !program.uniform_is_used_by(value.index, stage) {
            continue;
        }
        if program.is_zero(&value.uniform) {
            zeros.push(value);
        } else {
            value.state.set(UniformState::Set);
        }
    }
    if !zeros.is_empty() {
        report(values, zeros, findings);
    }
}

#[cold]
fn report(values: &[ProgramValue], zeros: Vec<&ProgramValue>, findings: &mut Findings<'_>) {
    let in_use = ElementsInUse::of(values);
    let mut unset = Report::new("the program reads plain uniforms that nothing has set, so they are zero".into());
    let mut matrices = Report::new("the program reads a matrix of zeros, which turns every vector into zero".into());
    for ProgramValue { uniform, state, .. } in zeros {
        let name = &uniform.name;
        match state.get() {
            UniformState::ZeroMatrix if !in_use.has_member_like(name) => {
                matrices.add(name.clone(), Some("all zeros".into()), Some(uniform.type_name()));
                matrices.advise(format!(
                    "give `{name}` a real matrix, such as the identity; `Default` gives zeros for a plain array"
                ));
            }
            UniformState::Untouched | UniformState::Named if !in_use.is_in_spare_element(name) => {
                unset.add(name.clone(), Some("never set".into()), Some(uniform.type_name()));
                unset.advise(format!(
                    "set `{name}` with `set_uniform` or `PlainUniforms::set`; each program has uniforms of its own"
                ));
            }
            _ => state.set(UniformState::Set),
        }
    }
    for (check, result) in [(Check::UnsetUniform, unset.into_result()), (Check::ZeroMatrix, matrices.into_result())] {
        if let Err(report) = result {
            findings.add(check, || report);
        }
    }
}

/// What is set in the program's arrays of structs. Such an array often has spare elements, which a count keeps the
/// shader from reading.
struct ElementsInUse<'a> {
    /// The start of each set uniform's name up to each bracket, such as `lights[` and `lights[1]`.
    prefixes: HashSet<&'a str>,
    /// Each set uniform's name without its indices, such as `lights.color`.
    members: HashSet<String>,
}

impl<'a> ElementsInUse<'a> {
    fn of(values: &'a [ProgramValue]) -> Self {
        let set =
            values.iter().filter(|value| value.state.get() == UniformState::Set).map(|value| &*value.uniform.name);
        Self {
            prefixes: set.clone().flat_map(|name| prefixes(name, '[').chain(prefixes(name, ']'))).collect(),
            members: set.map(without_indices).collect(),
        }
    }

    /// Whether `name` is in an element of which nothing is set, while something is set in another.
    fn is_in_spare_element(&self, name: &str) -> bool {
        let mut levels = prefixes(name, '[').zip(prefixes(name, ']'));
        levels.any(|(array, element)| self.prefixes.contains(array) && !self.prefixes.contains(element))
    }

    /// Whether the same member is set in another element.
    fn has_member_like(&self, name: &str) -> bool {
        self.members.contains(&without_indices(name))
    }
}

fn prefixes(name: &str, bracket: char) -> impl Iterator<Item = &str> {
    name.match_indices(bracket).map(|(end, _)| &name[..=end])
}

fn without_indices(name: &str) -> String {
    name.split(['[', ']']).step_by(2).collect()
}
