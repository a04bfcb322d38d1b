//! What a draw would use at this moment.

use super::{BufferId, Driver, Linked};
use glow::HasContext;
use layout_glsl::Stage;

pub(crate) enum InUse {
    Nothing,
    Program(glow::Program),
    #[cfg_attr(target_family = "wasm", allow(dead_code, reason = "WebGL has no pipelines"))]
    Pipeline(Pipeline),
    /// There is no way to ask.
    Unknown,
}

/// The program of each stage in `Pipeline::STAGES`.
pub(crate) struct Pipeline(pub(super) [Option<glow::Program>; 5]);

impl Pipeline {
    pub(super) const STAGES: [Stage; 5] =
        [Stage::Vertex, Stage::TessControl, Stage::TessEvaluation, Stage::Geometry, Stage::Fragment];

    pub(crate) fn programs(&self) -> impl Iterator<Item = (Stage, glow::Program)> {
        Self::STAGES.into_iter().zip(self.0).filter_map(|(stage, program)| Some((stage, program?)))
    }
}

/// How the bound vertex array feeds a location that is enabled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fed {
    pub buffer: Option<BufferId>,
    pub size: i32,
    pub gl_type: u32,
    pub divisor: u32,
}

impl<'a> Driver<'a> {
    /// A program that is in use, unless it has since failed to link. GL then runs one that it no longer describes.
    #[inline]
    pub(crate) fn running(self, program: glow::Program) -> Option<Linked<'a>> {
        // SAFETY: a program that is in use is alive.
        unsafe { self.gl.get_program_link_status(program) }.then(|| Linked::new(self, program))
    }

    /// `None` if the location, which exists, takes a constant.
    #[inline]
    pub(crate) fn fed(self, location: u32) -> Option<Fed> {
        let ask = |parameter| self.attribute_parameter(location, parameter);
        (ask(glow::VERTEX_ATTRIB_ARRAY_ENABLED) != 0).then(|| Fed {
            buffer: self.attribute_buffer(location),
            size: ask(glow::VERTEX_ATTRIB_ARRAY_SIZE),
            gl_type: ask(glow::VERTEX_ATTRIB_ARRAY_TYPE) as u32,
            divisor: ask(glow::VERTEX_ATTRIB_ARRAY_DIVISOR) as u32,
        })
    }
}
