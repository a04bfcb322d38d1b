//! Checks that there is a program to draw with.

use crate::driver::state::InUse;
use layout_glsl::Stage;

/// What is missing, if anything.
#[inline]
pub(super) fn problem(in_use: &InUse) -> Option<&'static str> {
    match in_use {
        InUse::Nothing => Some("no program is in use; call `bind` on one before drawing"),
        InUse::Pipeline(pipeline) if pipeline.programs().all(|(stage, _)| stage != Stage::Vertex) => {
            Some("the program pipeline has no vertex shader; give it one with `glUseProgramStages`")
        }
        _ => None,
    }
}
