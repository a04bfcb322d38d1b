//! Compiling and linking.

use super::{Driver, Error, Feature, platform};
use glow::HasContext;
use layout_glsl::Stage;

impl Driver<'_> {
    /// The stage's `GLenum`, if the context has it.
    pub(crate) fn shader_type(self, stage: Stage) -> Result<u32, Error> {
        let (code, feature) = match stage {
            Stage::Vertex => (glow::VERTEX_SHADER, Feature::Baseline),
            Stage::TessControl => (glow::TESS_CONTROL_SHADER, Feature::TessellationShaders),
            Stage::TessEvaluation => (glow::TESS_EVALUATION_SHADER, Feature::TessellationShaders),
            Stage::Geometry => (glow::GEOMETRY_SHADER, Feature::GeometryShaders),
            Stage::Fragment => (glow::FRAGMENT_SHADER, Feature::Baseline),
            Stage::Compute => (glow::COMPUTE_SHADER, Feature::ComputeShaders),
            _ => return Err(Error::Usage(format!("GL has no {stage}"))),
        };
        self.capabilities.require(feature).map(|()| code)
    }

    /// Refuses all but a linked program of this context.
    pub(crate) fn require_linked(self, program: glow::Program) -> Result<(), Error> {
        // SAFETY: `glIsProgram` takes any name, and guards the second call.
        let problem = unsafe {
            if !self.gl.is_program(program) {
                "it was deleted, or belongs to another context"
            } else if !self.gl.get_program_link_status(program) {
                "it is not linked; link it, and check its link status"
            } else {
                return Ok(());
            }
        };
        Err(Error::Usage(format!("{} cannot be used: {problem}", platform::program_name(program))))
    }

    /// # Safety
    /// `program` is alive.
    pub(crate) unsafe fn link(self, program: glow::Program) -> Result<(), Error> {
        // SAFETY: the caller's promise.
        unsafe {
            self.gl.link_program(program);
            if self.gl.get_program_link_status(program) {
                return Ok(());
            }
            Err(Error::Link { log: self.gl.get_program_info_log(program).trim_end().into() })
        }
    }

    /// Links a program that lacks a stage, as separable where that is possible.
    ///
    /// # Safety
    /// `program` is alive.
    pub(crate) unsafe fn link_partial(self, program: glow::Program) -> Result<(), Error> {
        // SAFETY: the caller's promise.
        unsafe {
            let Some(parameter) = self.program_parameter() else { return self.link(program) };
            parameter.set_separable(program, true);
            // Some drivers ask more of a separable shader, such as a redeclared `gl_PerVertex`.
            self.link(program).or_else(|error| {
                parameter.set_separable(program, false);
                self.link(program).map_err(|_| error)
            })
        }
    }
}
