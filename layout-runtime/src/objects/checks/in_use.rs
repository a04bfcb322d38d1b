//! Checks that there is a program to draw with.

use super::finding::Finding;
use crate::driver::state::InUse;
use layout_glsl::Stage;

#[inline]
pub(super) fn check(in_use: &InUse) -> Option<Finding> {
    let text = match in_use {
        InUse::Nothing => "no program is in use; call `bind` on one before drawing",
        InUse::Pipeline(pipeline) if pipeline.programs().all(|(stage, _)| stage != Stage::Vertex) => {
            "the program pipeline has no vertex shader; give it one with `glUseProgramStages`"
        }
        _ => return None,
    };
    Some(Finding::Usage(text.into()))
}
