//! Vertex attributes and indices.

use super::Driver;
use glow::HasContext;

impl Driver<'_> {
    /// The index that restarts a primitive in the current GL state. `sentinel` is its type's largest.
    pub(crate) fn restart_index(self, sentinel: u32) -> Option<u32> {
        let (gl, quirks) = (self.gl, &self.capabilities.quirks);
        // SAFETY: each switch is asked for only where the context has it.
        unsafe {
            if quirks.fixed_restart_switch && gl.is_enabled(glow::PRIMITIVE_RESTART_FIXED_INDEX) {
                return Some(sentinel);
            }
            let chosen = quirks.chosen_restart_switch && gl.is_enabled(glow::PRIMITIVE_RESTART);
            chosen.then(|| gl.get_parameter_i64(glow::PRIMITIVE_RESTART_INDEX) as u32)
        }
    }
}
