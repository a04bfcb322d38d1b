//! Checks that each plain uniform has been set, and that no matrix is all zeros.
//!
//! GL tells only a uniform's value, and starts each at zero. So this crate records what it sets, and asks GL about the
//! rest. A zero that raw calls may have set is no finding, unless it is a whole matrix.

use super::{finding::Findings, list::Check};
use crate::driver::Linked;
use crate::layout::GlslType;
use crate::objects::registry::programs::ProgramInfo;
use crate::objects::registry::uniforms::{ProgramUniform, UniformState};
use crate::verify::{Report, report::MOST_LINES};
use layout_glsl::Stage;

/// The state of a uniform that this crate has just set to `words`.
#[inline]
pub(crate) fn state_after(is_matrix: bool, words: &[u32]) -> UniformState {
    let is_zero_matrix = is_matrix && words.iter().all(|&word| f32::from_bits(word) == 0.0);
    if is_zero_matrix { UniformState::ZeroMatrix } else { UniformState::Set }
}

/// With a `stage`, only its uniforms are checked.
#[inline]
pub(super) fn check(
    program: &Linked<'_>,
    info: &ProgramInfo,
    all: &[ProgramUniform],
    stage: Option<Stage>,
    findings: &mut Findings<'_>,
) {
    let is_unset = |value: &ProgramUniform| {
        let is_only_set_here = value.is_hidden && !info.is_exposed.get();
        (is_only_set_here || value.uniform.is_matrix()) && value.lacks_value(all)
    };
    let mut zeros = Vec::new();
    let values = all.iter().filter(|value| matches!(value.uniform.ty, GlslType::Value(_)));
    for value in values.filter(|value| value.state.get() != UniformState::Set) {
        let zero_is_wrong = (findings.wants(Check::ZeroMatrix) && value.has_only_zero_matrices(all))
            || (findings.wants(Check::UnsetUniform) && is_unset(value));
        if !zero_is_wrong || !program.uniform_is_used_by(value.index, stage) {
            continue;
        }
        if program.is_zero(&value.uniform) {
            zeros.push(value);
        } else {
            value.state.set(UniformState::Set);
        }
    }
    if zeros.is_empty() {
        return;
    }
    // A report shows only its first rows, which the members of a long array must not fill.
    zeros.sort_by_key(|value| value.uniform.name.matches(['.', '[']).count());
    // The conditions are tested again, since the loop may have found that raw calls have set a later element.
    let unset = Vec::from_iter(zeros.iter().copied().filter(|value| is_unset(value)));
    if !unset.is_empty() {
        let headline = "the program reads plain uniforms that nothing has set, so they are zero";
        let fix = "with `set_uniform` or `PlainUniforms::set`; each program has uniforms of its own";
        findings.add(Check::UnsetUniform, || report(headline, &unset, "never set", fix));
    }
    zeros.retain(|value| value.has_only_zero_matrices(all));
    if !zeros.is_empty() {
        let headline = "the program reads a matrix of zeros, which turns every vector into zero";
        let fix = "to a real matrix, such as the identity; `Default` gives zeros for a plain array";
        findings.add(Check::ZeroMatrix, || report(headline, &zeros, "all zeros", fix));
    }
}

/// The advice is "set", the names of `values`, and `fix`.
fn report(headline: &str, values: &[&ProgramUniform], state: &str, fix: &str) -> Report {
    let mut report = Report::new(headline.into());
    for ProgramUniform { uniform, .. } in values {
        report.add(uniform.name.clone(), Some(state.into()), Some(uniform.type_name()));
    }
    let names = Vec::from_iter(values.iter().take(MOST_LINES).map(|value| format!("`{}`", value.uniform.name)));
    let rest = if values.len() > MOST_LINES { " and the rest" } else { "" };
    report.advise(format!("set {}{rest} {fix}", names.join(", ")));
    report
}
