//! What the sequences avoid on one driver alone. Raw GL calls show each of the two faults too.

use super::kinds::Kind;
use super::programs::Input;
use layout_runtime::AttributePath;
use layout_runtime::glow::HasContext;
use layout_tests::Context;

/// GL promises that a draw does not see a later `glBufferSubData`. llvmpipe breaks that promise for a fragment
/// shader's storage block if the buffer was allocated through `GL_COPY_WRITE_BUFFER`, as the library's are.
pub(super) fn wait_before_upload(context: &Context, kind: Kind) {
    // The comma leaves out zink, which names llvmpipe as its Vulkan device.
    if kind.is_storage() && !kind.is_stream() && context.renderer().contains(", llvmpipe") {
        // SAFETY: the context is current.
        unsafe { context.gpu.gl().finish() };
    }
}

/// ANGLE on SwiftShader ignores the offset in `glVertexAttribFormat` if the divisor is above 1. Only the field of
/// [`Input::Short`] has such an offset.
pub(super) fn divisors(context: &Context, path: AttributePath, input: Input) -> &'static [usize] {
    let has_offset = path == AttributePath::SeparateFormat && input == Input::Short;
    if has_offset && context.renderer().contains("SwiftShader") { &[1] } else { &[1, 2, 3] }
}

/// Chromium prints a performance warning when many buffer copies follow a draw that nothing has waited for, and a
/// warning fails a test. So a browser reads the canvas after each draw.
pub(super) const READS_AFTER_EACH_DRAW: bool = cfg!(target_family = "wasm");
