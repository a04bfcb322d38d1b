//! What the sequences avoid on one driver alone. None of it is a fault of the library.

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

/// ANGLE on SwiftShader emulates a divisor above 1, and then ignores a command's first index and its two bases.
pub(super) fn draws_indirectly(context: &Context, divisor: usize) -> bool {
    divisor == 1 || !context.renderer().contains("SwiftShader")
}

/// `gl_InstanceID` should start at 0 in every draw. In an indirect one, ANGLE starts it at the base instance.
pub(super) fn first_indirect_instance_id(context: &Context, base_instance: usize) -> usize {
    if context.renderer().contains("ANGLE") { base_instance } else { 0 }
}

/// When a program takes over from one with other stages, Mesa keeps it alive on behalf of the stages that it lacks. That
/// would look like a leak, so no program is in use between a draw and a dispatch.
pub(super) fn use_no_program(context: &Context) {
    // SAFETY: the context is current.
    unsafe { context.gpu.gl().use_program(None) };
}

/// Whether the canvas is read after each draw, so that no upload follows a draw that is still pending.
///
/// Chromium prints a performance warning after many such uploads, and a warning fails a test. zink sometimes moves
/// such an upload ahead of the draw, unless `ZINK_DEBUG=noreorder` is set.
pub(super) fn reads_after_each_draw(context: &Context) -> bool {
    cfg!(target_family = "wasm") || context.renderer().contains("zink")
}
