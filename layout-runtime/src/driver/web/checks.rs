//! The calls that only the checks make.

use super::{BufferId, number, object, programs};
use crate::driver::state::InUse;
use crate::driver::{Driver, Linked};
use std::ffi::CStr;

pub(crate) fn warn(text: &str) {
    web_sys::console::warn_1(&text.into());
}

impl Driver<'_> {
    /// glow panics when asked about a program that it did not make, so only those that this crate has seen are known.
    pub(crate) fn in_use(self) -> InUse {
        let Some(raw) = &self.platform.raw else { return InUse::Unknown };
        let Some(current) = programs::current(raw) else { return InUse::Nothing };
        // glow has forgotten one that was deleted while in use.
        if raw.get_program_parameter(&current, glow::DELETE_STATUS).is_truthy() {
            return InUse::Unknown;
        }
        let handles = self.platform.handles.borrow();
        // The last one that this crate put in use is tried first, which spares a search of them all.
        let mut candidates = self.platform.last_used.get().into_iter().chain(handles.keys().copied());
        candidates.find(|program| handles.get(program) == Some(&current)).map_or(InUse::Unknown, InUse::Program)
    }

    pub(crate) fn attribute_parameter(self, location: u32, parameter: u32) -> i32 {
        let answer = self.platform.raw.as_ref().and_then(|raw| raw.get_vertex_attrib(location, parameter).ok());
        answer.map_or(0, |answer| number(&answer))
    }

    pub(crate) fn attribute_buffer(self, location: u32) -> Option<BufferId> {
        let answer = self.platform.raw.as_ref()?.get_vertex_attrib(location, glow::VERTEX_ATTRIB_ARRAY_BUFFER_BINDING);
        object(answer).map(|buffer| self.platform.buffer_id(&buffer))
    }

    pub(crate) fn is_attribute_buffer(self, reported: Option<BufferId>, expected: BufferId) -> bool {
        reported == Some(expected)
    }

    /// WebGL has no labels.
    pub(crate) fn label(self, _: glow::Buffer, _: &str) {}
}

impl Linked<'_> {
    /// Locations are objects that cannot be compared, and WebGL itself refuses one of an earlier link.
    pub(crate) fn has_uniform_at(&self, _: &CStr, _: &glow::UniformLocation) -> bool {
        true
    }

    pub(crate) fn lacks_first_storage_block(&self) -> bool {
        true
    }
}
