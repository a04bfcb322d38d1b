//! Queries for the GL state that a draw would use: the program, the framebuffer, and the bound vertex array's
//! attributes.

use super::{Backend, Driver, Feature, Linked};
use glow::HasContext;
use layout_glsl::Stage;

/// What a draw would run.
pub(crate) enum InUse {
    Nothing,
    Program(glow::Program),
    #[cfg_attr(target_family = "wasm", allow(dead_code, reason = "WebGL has no pipelines"))]
    Pipeline(Pipeline),
    /// The context cannot be asked, or has a program that glow does not know.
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

/// The bound vertex array's state for one enabled location.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct AttributeState {
    pub size: i32,
    pub gl_type: u32,
    pub normalized: bool,
    pub is_integer: bool,
    pub divisor: u32,
    pub stride: i32,
    /// The offset of the first element in the buffer, where that can be asked.
    pub start: Option<usize>,
}

impl<'a> Driver<'a> {
    /// Wraps a program that is in use. Returns `None` after a failed relink, when GL still runs the old executable but
    /// answers no queries about it.
    #[inline]
    pub(crate) fn running(self, program: glow::Program) -> Option<Linked<'a>> {
        // SAFETY: a program that is in use is alive.
        unsafe { self.gl.get_program_link_status(program) }.then(|| Linked::new(self, program))
    }

    /// The result of `glCheckFramebufferStatus` for the draw framebuffer.
    #[inline]
    pub(crate) fn framebuffer_status(self) -> u32 {
        // SAFETY: takes no pointer.
        unsafe { self.gl.check_framebuffer_status(glow::DRAW_FRAMEBUFFER) }
    }

    /// The state of a location that exists. Returns `None` if it is disabled, and so takes a constant.
    #[inline]
    pub(crate) fn attribute_state(self, location: u32) -> Option<AttributeState> {
        let ask = |parameter| self.attribute_parameter(location, parameter);
        if ask(glow::VERTEX_ATTRIB_ARRAY_ENABLED) == 0 {
            return None;
        }
        // With separate formats, `glVertexAttribPointer` also sets a vertex buffer binding, and only the binding has
        // the right stride on both attribute paths.
        let has_bindings = self.capabilities.supports(Feature::SeparateAttributeFormat);
        let binding = has_bindings.then(|| ask(glow::VERTEX_ATTRIB_BINDING) as u32);
        // SAFETY: the binding exists, and each parameter is one integer.
        let stride_of = |binding| unsafe { self.gl.get_parameter_indexed_i32(glow::VERTEX_BINDING_STRIDE, binding) };
        // SAFETY: as above.
        let offset_of = |binding| unsafe { self.gl.get_parameter_indexed_i64(glow::VERTEX_BINDING_OFFSET, binding) };
        Some(AttributeState {
            size: ask(glow::VERTEX_ATTRIB_ARRAY_SIZE),
            gl_type: ask(glow::VERTEX_ATTRIB_ARRAY_TYPE) as u32,
            normalized: ask(glow::VERTEX_ATTRIB_ARRAY_NORMALIZED) != 0,
            is_integer: ask(glow::VERTEX_ATTRIB_ARRAY_INTEGER) != 0,
            divisor: ask(glow::VERTEX_ATTRIB_ARRAY_DIVISOR) as u32,
            stride: binding.map_or_else(|| ask(glow::VERTEX_ATTRIB_ARRAY_STRIDE), stride_of),
            start: binding
                .map(|binding| offset_of(binding) as usize + ask(glow::VERTEX_ATTRIB_RELATIVE_OFFSET) as usize),
        })
    }
}
