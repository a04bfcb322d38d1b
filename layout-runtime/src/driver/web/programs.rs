//! The program in use, and the browser's objects for programs.

use super::object;
use crate::driver::uniforms::Obstacle;
use crate::driver::{Driver, Error, hash::insert_pruning};
use glow::HasContext;
use web_sys::{WebGl2RenderingContext, WebGlBuffer, WebGlProgram};

pub(super) fn current(raw: &WebGl2RenderingContext) -> Option<WebGlProgram> {
    object(raw.get_parameter(glow::CURRENT_PROGRAM))
}

/// Whether transform feedback is under way, which holds the program in use.
fn is_capturing(raw: &WebGl2RenderingContext) -> bool {
    let buffer = object::<WebGlBuffer>(raw.get_indexed_parameter(glow::TRANSFORM_FEEDBACK_BUFFER_BINDING, 0));
    let is = |name| raw.get_parameter(name).is_ok_and(|answer| answer.is_truthy());
    // It cannot begin without that buffer, and the other two queries wait.
    buffer.is_some() && is(glow::TRANSFORM_FEEDBACK_ACTIVE) && !is(glow::TRANSFORM_FEEDBACK_PAUSED)
}

impl<'a> Driver<'a> {
    /// `program` was just put in use.
    pub(crate) fn note_use(self, program: glow::Program) {
        self.platform.last_used.set(Some(program));
        let Some(raw) = &self.platform.raw else { return };
        let mut handles = self.platform.handles.borrow_mut();
        if handles.contains_key(&program) || is_capturing(raw) {
            return;
        }
        if let Some(handle) = current(raw) {
            insert_pruning(&mut handles, program, handle, |_, handle| raw.is_program(Some(handle)));
        }
    }

    /// The browser's object for a linked program. glow hides it, but the context tells which is in use.
    pub(super) unsafe fn handle(
        self,
        program: glow::Program,
    ) -> Result<(&'a WebGl2RenderingContext, WebGlProgram), Error> {
        let raw = self.raw("ask about a block's members")?;
        if !self.platform.handles.borrow().contains_key(&program) {
            // SAFETY: the caller's promise.
            unsafe { self.while_in_use(program, || {}) }?;
        }
        Ok((raw, self.platform.handles.borrow().get(&program).cloned().ok_or(Error::ContextLost)?))
    }

    /// `false` if that cannot be told.
    pub(crate) fn is_in_use(self, program: glow::Program) -> bool {
        let current = self.platform.raw.as_ref().and_then(current);
        current.is_some() && self.platform.handles.borrow().get(&program) == current.as_ref()
    }

    pub(crate) unsafe fn while_in_use(self, program: glow::Program, work: impl FnOnce()) -> Result<(), Error> {
        self.require_alive()?;
        let Some(raw) = &self.platform.raw else {
            if self.platform.last_used.get() != Some(program) {
                return Err(Error::NeedsWebGl {
                    what: "set a uniform before `Program::bind` has put its program in use",
                });
            }
            // SAFETY: the caller gives a linked program.
            unsafe { self.gl.use_program(Some(program)) };
            work();
            return Ok(());
        };
        let previous = current(raw);
        if is_capturing(raw) {
            return Err(Obstacle::TransformFeedback.into());
        }
        let has = |previous: &WebGlProgram, status| raw.get_program_parameter(previous, status).is_truthy();
        if previous
            .as_ref()
            .is_some_and(|previous| has(previous, glow::DELETE_STATUS) || !has(previous, glow::LINK_STATUS))
        {
            return Err(Obstacle::Irreplaceable.into());
        }
        // SAFETY: the caller gives a linked program.
        unsafe { self.gl.use_program(Some(program)) };
        self.note_use(program);
        work();
        raw.use_program(previous.as_ref());
        Ok(())
    }

    /// [`linked`](Self::linked) for a program that has passed it before, without the wait of `isProgram`.
    ///
    /// Every other query about a deleted program raises an error. That is taken here, but the console shows it.
    pub(crate) fn require_still_linked(self, program: glow::Program) -> Result<(), Error> {
        self.require_alive()?;
        if let (Some(raw), Some(handle)) = (&self.platform.raw, self.platform.handles.borrow().get(&program)) {
            match raw.get_program_parameter(handle, glow::DELETE_STATUS).as_bool() {
                Some(false) if raw.get_program_parameter(handle, glow::LINK_STATUS).is_truthy() => return Ok(()),
                Some(_) => {}
                None => _ = raw.get_error(),
            }
        }
        self.platform.handles.borrow_mut().remove(&program);
        self.linked(program).map(drop)
    }
}
