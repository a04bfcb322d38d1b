//! Checks that the draw framebuffer is complete.

use super::{finding::Findings, list::Check};
use crate::driver::Driver;

#[inline]
pub(super) fn check(driver: Driver<'_>, findings: &mut Findings<'_>) {
    if !findings.wants(Check::IncompleteFramebuffer) {
        return;
    }
    let status = driver.framebuffer_status();
    let cause = match status {
        // GL gives 0 if it cannot tell, as in a lost context.
        glow::FRAMEBUFFER_COMPLETE | 0 => return,
        glow::FRAMEBUFFER_UNDEFINED => "the context has no window, so bind a framebuffer of your own",
        glow::FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT => {
            "it has no attachment, so attach a texture or a renderbuffer"
        }
        glow::FRAMEBUFFER_INCOMPLETE_ATTACHMENT => {
            "give each attachment a size, and a format that can be drawn to there"
        }
        glow::FRAMEBUFFER_INCOMPLETE_MULTISAMPLE => "give all its attachments the same number of samples",
        glow::FRAMEBUFFER_INCOMPLETE_DIMENSIONS => "give all its attachments the same size",
        glow::FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS => "make all its attachments layered, or none",
        glow::FRAMEBUFFER_INCOMPLETE_DRAW_BUFFER | glow::FRAMEBUFFER_INCOMPLETE_READ_BUFFER => {
            "name only attachments that it has, or `GL_NONE`, in `glDrawBuffers` and `glReadBuffer`"
        }
        _ => "the driver does not support this combination of attachments, so choose other formats",
    };
    findings.add(Check::IncompleteFramebuffer, || {
        format!("the framebuffer is incomplete (status {status:#06X}), and GL rejects such a draw; {cause}")
    });
}
