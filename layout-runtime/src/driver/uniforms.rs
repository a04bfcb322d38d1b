//! `glUniform*` and `glProgramUniform*`.

use super::{Backend, Driver, Error, Feature};
use crate::layout::{GlslType, Scalar};
use glow::HasContext;

/// Why another program cannot be put in use for a moment.
pub(super) enum CannotSwitchProgram {
    TransformFeedback,
    CannotRestore,
}

impl From<CannotSwitchProgram> for Error {
    fn from(obstacle: CannotSwitchProgram) -> Self {
        let cause = match obstacle {
            CannotSwitchProgram::TransformFeedback => "transform feedback is active; pause or end that first",
            CannotSwitchProgram::CannotRestore => {
                "the one in use was deleted or failed a relink, so it could not be brought back; `bind` this program first"
            }
        };
        Self::Usage(format!("on this context the program must be put in use for that, but {cause}"))
    }
}

/// Sets the uniforms of one program.
#[derive(Clone, Copy)]
pub(crate) struct Setter<'a> {
    gl: &'a glow::Context,
    /// The program for `glProgramUniform*`, or `None` to use `glUniform*` on the program in use.
    program: Option<glow::Program>,
}

macro_rules! calls {
    ($($call:ident: $pattern:pat => $in_use:ident $direct:ident($($by_row:ident)?);)*) => {
        /// The `glUniform*` function for one type of uniform.
        #[derive(Clone, Copy, Debug)]
        pub(crate) enum Call { $($call),* }

        impl Call {
            /// Returns `None` for the 64-bit types, for which glow has no function.
            pub(crate) fn of(ty: GlslType) -> Option<Self> {
                let key = match ty {
                    GlslType::Value(ty) => (ty.scalar, ty.columns, ty.rows),
                    _ => (Scalar::Int, 1, 1),
                };
                match key {
                    $($pattern => Some(Self::$call),)*
                    _ => None,
                }
            }
        }

        impl Setter<'_> {
            /// # Safety
            /// `location` is that of a uniform of the program, which `call` suits. `words` is whole elements.
            #[inline(always)]
            pub(crate) unsafe fn set(self, location: &glow::UniformLocation, call: Call, by_row: bool, words: &[u32]) {
                let gl = self.gl;
                let at = Some(location);
                // SAFETY: glow works out each count from the slice.
                unsafe {
                    match (self.program, call) {
                        $((None, Call::$call) => gl.$in_use(at, $(calls!(@$by_row by_row),)? bytemuck::cast_slice(words)),)*
                        $((Some(program), Call::$call) => gl.$direct(program, at, $(calls!(@$by_row by_row),)? bytemuck::cast_slice(words)),)*
                    }
                }
            }
        }
    };
    (@matrix $by_row:ident) => { $by_row };
}

calls! {
    Float1: (Scalar::Float, 1, 1) => uniform_1_f32_slice program_uniform_1_f32_slice();
    Float2: (Scalar::Float, 1, 2) => uniform_2_f32_slice program_uniform_2_f32_slice();
    Float3: (Scalar::Float, 1, 3) => uniform_3_f32_slice program_uniform_3_f32_slice();
    Float4: (Scalar::Float, 1, 4) => uniform_4_f32_slice program_uniform_4_f32_slice();
    Int1: (Scalar::Int | Scalar::Bool, 1, 1) => uniform_1_i32_slice program_uniform_1_i32_slice();
    Int2: (Scalar::Int | Scalar::Bool, 1, 2) => uniform_2_i32_slice program_uniform_2_i32_slice();
    Int3: (Scalar::Int | Scalar::Bool, 1, 3) => uniform_3_i32_slice program_uniform_3_i32_slice();
    Int4: (Scalar::Int | Scalar::Bool, 1, 4) => uniform_4_i32_slice program_uniform_4_i32_slice();
    UInt1: (Scalar::UInt, 1, 1) => uniform_1_u32_slice program_uniform_1_u32_slice();
    UInt2: (Scalar::UInt, 1, 2) => uniform_2_u32_slice program_uniform_2_u32_slice();
    UInt3: (Scalar::UInt, 1, 3) => uniform_3_u32_slice program_uniform_3_u32_slice();
    UInt4: (Scalar::UInt, 1, 4) => uniform_4_u32_slice program_uniform_4_u32_slice();
    Matrix2: (Scalar::Float, 2, 2) => uniform_matrix_2_f32_slice program_uniform_matrix_2_f32_slice(matrix);
    Matrix2x3: (Scalar::Float, 2, 3) => uniform_matrix_2x3_f32_slice program_uniform_matrix_2x3_f32_slice(matrix);
    Matrix2x4: (Scalar::Float, 2, 4) => uniform_matrix_2x4_f32_slice program_uniform_matrix_2x4_f32_slice(matrix);
    Matrix3x2: (Scalar::Float, 3, 2) => uniform_matrix_3x2_f32_slice program_uniform_matrix_3x2_f32_slice(matrix);
    Matrix3: (Scalar::Float, 3, 3) => uniform_matrix_3_f32_slice program_uniform_matrix_3_f32_slice(matrix);
    Matrix3x4: (Scalar::Float, 3, 4) => uniform_matrix_3x4_f32_slice program_uniform_matrix_3x4_f32_slice(matrix);
    Matrix4x2: (Scalar::Float, 4, 2) => uniform_matrix_4x2_f32_slice program_uniform_matrix_4x2_f32_slice(matrix);
    Matrix4x3: (Scalar::Float, 4, 3) => uniform_matrix_4x3_f32_slice program_uniform_matrix_4x3_f32_slice(matrix);
    Matrix4: (Scalar::Float, 4, 4) => uniform_matrix_4_f32_slice program_uniform_matrix_4_f32_slice(matrix);
}

impl<'a> Driver<'a> {
    /// Lets `work` set uniforms of `program`, and leaves the program in use as it was. Only a context
    /// without `glProgramUniform*` is asked which program that is.
    ///
    /// # Safety
    /// `program` is linked.
    #[inline(always)]
    pub(crate) unsafe fn with_setter(self, program: glow::Program, work: impl FnOnce(Setter<'a>)) -> Result<(), Error> {
        let is_direct = self.capabilities.supports(Feature::SeparablePrograms);
        let setter = Setter { gl: self.gl, program: is_direct.then_some(program) };
        if is_direct || self.is_in_use(program) {
            work(setter);
            return Ok(());
        }
        // SAFETY: the caller's promise.
        unsafe { self.while_in_use(program, || work(setter)) }
    }
}
