//! The checks by name, and what each mode does about their findings.

use crate::objects::gpu::DrawChecks;
use crate::objects::registry::programs::AllowedChecks;

/// One kind of mistake that the [checks](crate::Gpu::check_draws) find. Each message ends with its variant's name, and
/// [`Gpu::allow`](crate::Gpu::allow) waives one for a program.
///
/// [`DrawChecks::Strict`] refuses them all. [`DrawChecks::Refuse`] refuses those that say so here, and prints the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Check {
    /// No program is in use, or it has no vertex shader. `Refuse` refuses it.
    NoProgram,
    /// The vertex array does not feed the inputs of the program in use. `Refuse` refuses it.
    InputMismatch,
    /// Raw calls have changed the vertex array's attributes. `Refuse` refuses it.
    ChangedVertexArray,
    /// An input takes a constant, while a field that would fit it is not in the shader. `Refuse` refuses it.
    MisspeltInput,
    /// An input has a constant, while a field of another name feeds its location. `Refuse` refuses it.
    UnusedConstant,
    /// A field of another name feeds an input, while the field of the input's own name has another location.
    MisplacedInput,
    /// A block has no buffer, a dropped one, or no value of a `UniformArray`. `Refuse` refuses it.
    MissingBuffer,
    /// A block's buffer holds another type. `Refuse` refuses it.
    BlockMismatch,
    /// A block's buffer has too few bytes. `Refuse` refuses it.
    ShortBuffer,
    /// Two blocks read one binding point, and nothing shows that they are meant to. `Refuse` refuses it.
    SharedBinding,
    /// An `attach` gives a block another binding point than the shader's own `binding`.
    OverriddenBinding,
    /// An atomic counter has no buffer.
    MissingCounterBuffer,
    /// Nothing has set a plain uniform that the program reads.
    UnsetUniform,
    /// A plain uniform was set to a matrix of zeros.
    ZeroMatrix,
    /// A plain uniform keeps its initialiser, while a field of its type and nearly its name is not in the shader.
    MisspeltUniform,
    /// A `PlainUniforms` is set after its `Program` was dropped.
    DroppedProgram,
    /// A sampler with no field is on unit 0, while an integer field is not in the shader. `Refuse` refuses it.
    MisspeltSampler,
    /// Samplers of two kinds of texture, such as 2D and 3D, read one unit. GL rejects that draw, and so `Refuse`
    /// refuses it, except in `VertexArray::bind`.
    SamplerConflict,
    /// Samplers of two types read one texture, such as `sampler2D` and `sampler2DShadow`. The specification forbids
    /// that, but Mesa draws.
    MixedSamplers,
    /// Several samplers, or several images, were never given a unit.
    UnsetSamplers,
    /// The unit of a sampler or an image has no texture of its kind.
    MissingTexture,
    /// The compiler or the linker gave a warning. [`Program::log`](crate::Program::log) has all that they said.
    ShaderWarning,
    /// The draw framebuffer is incomplete. GL rejects that draw, and so `Refuse` refuses it.
    IncompleteFramebuffer,
    /// The program reads `gl_BaseInstance` or `gl_DrawID`, and this draw has to leave it at 0.
    MissingDrawParameter,
    /// The command of an indirect draw or dispatch reaches past a buffer or a limit, or has its members in another
    /// order than GL's. Reading the commands back waits for the GPU, and waiving this check spares that.
    IndirectCommand,
}

/// The call during which the checks are made.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum CheckedCall {
    Draw,
    Dispatch,
    /// A call that runs no shader, such as `VertexArray::bind`. The state may still change before the draw.
    SetUp,
}

impl Check {
    /// Whether the finding is what one would expect if the wrong program were in use.
    pub(super) fn may_follow_forgotten_bind(self) -> bool {
        matches!(
            self,
            Self::InputMismatch | Self::MissingBuffer | Self::BlockMismatch | Self::UnsetUniform | Self::MissingTexture
        )
    }

    /// Whether a finding stops `call`. Programs rely on what `Refuse` lets through, so a new check may add to its
    /// refusals only a call that GL itself would reject.
    pub(super) fn is_refused(self, mode: DrawChecks, call: CheckedCall) -> bool {
        match (mode, self) {
            (DrawChecks::Off | DrawChecks::Warn, _) => false,
            (DrawChecks::Strict, _) => true,
            (DrawChecks::Refuse, Self::SamplerConflict | Self::IncompleteFramebuffer) => call != CheckedCall::SetUp,
            (DrawChecks::Refuse, _) => matches!(
                self,
                Self::NoProgram
                    | Self::InputMismatch
                    | Self::ChangedVertexArray
                    | Self::MisspeltInput
                    | Self::UnusedConstant
                    | Self::MissingBuffer
                    | Self::BlockMismatch
                    | Self::ShortBuffer
                    | Self::SharedBinding
                    | Self::MisspeltSampler
            ),
        }
    }
}

impl AllowedChecks {
    pub(crate) fn with(self, check: Check) -> Self {
        Self(self.0 | 1 << check as u32)
    }

    #[inline]
    pub(super) fn contains(self, check: Check) -> bool {
        self.0 & 1 << check as u32 != 0
    }
}
