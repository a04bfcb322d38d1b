//! Checks that an `attach` agrees with the `binding` that the shader gives its block.

use super::finding::Findings;
use super::list::{Check, CheckedCall};
use crate::driver::{Error, Linked, matching::find_block::FoundBlock};
use crate::objects::gpu::Gpu;

/// Makes the check before `block` is pointed at `binding`, if the checks are on.
pub(crate) fn check(gpu: &Gpu, program: &Linked<'_>, block: &FoundBlock<'_>, binding: u32) -> Result<(), Error> {
    if !gpu.checks_are_on() || block.active().is_some_and(|block| program.has_fixed_binding(block)) {
        return Ok(());
    }
    let Some(declared) = program.declared_binding(block).filter(|&declared| declared != binding) else { return Ok(()) };
    let info = gpu.registry().programs.get(program);
    let mut findings = Findings::about(&info);
    findings.add(Check::OverriddenBinding, || {
        format!(
            "`{}` has `binding = {declared}` in the shader, but is attached at {binding}, where other programs may expect \
             another buffer; attach it at {declared}, or change or remove the shader's `binding`",
            block.name()
        )
    });
    findings.report(gpu.draw_checks().get(), CheckedCall::SetUp)
}
