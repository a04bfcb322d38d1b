//! The program in use, and the browser's objects for programs.

use super::context::object;
use crate::driver::{Backend, Error, Linked};
use web_sys::{WebGl2RenderingContext, WebGlBuffer, WebGlProgram};

pub(super) fn current(webgl: &WebGl2RenderingContext) -> Option<WebGlProgram> {
    object(webgl.get_parameter(glow::CURRENT_PROGRAM))
}

/// Whether transform feedback is active and not paused, which forbids a change of program.
pub(super) fn is_capturing(webgl: &WebGl2RenderingContext) -> bool {
    let buffer = object::<WebGlBuffer>(webgl.get_indexed_parameter(glow::TRANSFORM_FEEDBACK_BUFFER_BINDING, 0));
    let is = |name| webgl.get_parameter(name).is_ok_and(|answer| answer.is_truthy());
    // Transform feedback needs that buffer. Asking for it first usually spares the other two queries, which wait.
    buffer.is_some() && is(glow::TRANSFORM_FEEDBACK_ACTIVE) && !is(glow::TRANSFORM_FEEDBACK_PAUSED)
}

/// The browser's object for `program`. glow hides it, so the first call puts the program in use and asks for that.
pub(super) fn handle(program: &Linked<'_>) -> Result<WebGlProgram, Error> {
    let handles = &program.driver.platform.handles;
    if !handles.borrow().contains_key(&program.raw) {
        // SAFETY: the program is linked.
        unsafe { program.driver.while_in_use(program.raw, || {}) }?;
    }
    handles.borrow().get(&program.raw).cloned().ok_or(Error::ContextLost)
}
