//! Checks that each atomic counter has a buffer.

use super::{finding::Findings, list::Check};
use crate::driver::{Backend, Linked, reflect::uniforms::AtomicCounter};
use crate::verify::Report;
use layout_glsl::Stage;

/// With a `stage`, only its counters are checked.
#[inline]
pub(super) fn check(
    program: &Linked<'_>,
    counters: &[AtomicCounter],
    stage: Option<Stage>,
    findings: &mut Findings<'_>,
) {
    for AtomicCounter { name, index, binding } in counters {
        let buffer = program.driver.indexed_buffer(glow::ATOMIC_COUNTER_BUFFER_BINDING, *binding);
        if matches!(buffer, Ok(None)) && program.uniform_is_used_by(*index, stage) {
            findings.add(Check::MissingCounterBuffer, || {
                let mut report = Report::new("an atomic counter has no buffer".into());
                report.add(name.clone(), None, Some(format!("atomic_uint at binding {binding}")));
                report.advise(format!(
                    "give `{name}` a buffer with `glBindBufferBase(GL_ATOMIC_COUNTER_BUFFER, {binding}, buffer)`, or make it a \
                     `uint` in a storage block and use `atomicAdd`"
                ));
                report
            });
        }
    }
}
