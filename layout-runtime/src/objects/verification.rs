//! Reflection and verification of a program, with no buffer involved.

use crate::driver::{Error, Reflection};
use crate::layout::{Std140, Std140Layout, Std430, Std430Layout, Vertex};
use crate::objects::gpu::Gpu;
use crate::objects::program::{ProgramHandle, linked};
use crate::verify::{BlockKind, block::Expected, vertex_type::VertexType};

/// A [`Vertex`](trait@Vertex), or a tuple of up to six that feed one shader together. Sealed.
pub trait VertexSet: sealed::Types {}

impl<T: sealed::Types> VertexSet for T {}

mod sealed {
    use super::{Vertex, VertexType};

    pub struct List(pub(super) Vec<VertexType>);

    pub trait Types {
        fn types() -> List;
    }

    impl<V: Vertex> Types for V {
        fn types() -> List {
            List(vec![VertexType::of::<V>()])
        }
    }

    macro_rules! tuples {
        ($(($($name:ident),+))*) => {$(
            impl<$($name: Vertex),+> Types for ($($name,)+) {
                fn types() -> List {
                    List(vec![$(VertexType::of::<$name>()),+])
                }
            }
        )*};
    }

    tuples! { (A, B) (A, B, C) (A, B, C, D) (A, B, C, D, E) (A, B, C, D, E, F) }
}

/// Checks that need no buffer. None of them changes GL state.
impl Gpu {
    /// Asks the driver about a linked program.
    ///
    /// # Errors
    /// `program` is not a linked program of this context.
    pub fn reflect(&self, program: impl ProgramHandle) -> Result<Reflection, Error> {
        linked(self, &program)?.reflect()
    }

    /// Checks `T` against the uniform block `name`, as `attach` does.
    ///
    /// ```
    /// use layout_runtime::{Gpu, Program, Std140};
    ///
    /// #[derive(Std140)]
    /// struct Camera { eye: [f32; 3], exposure: f32 }
    ///
    /// let shader = "#version 330
    ///     layout(std140) uniform Camera { vec3 eye; float exposure; };
    ///     void main() { gl_Position = vec4(eye, exposure); }";
    /// let gpu = Gpu::headless()?;
    /// let program = Program::builder(&gpu).vertex(shader).build()?;
    /// gpu.verify_uniform_block::<Camera>(&program, "Camera")?;
    /// # Ok::<(), layout_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// The block is absent, or differs from `T`.
    pub fn verify_uniform_block<T: Std140>(&self, program: impl ProgramHandle, name: &str) -> Result<(), Error> {
        linked(self, &program)?.verified_block(name, Expected::of::<T, Std140Layout>(BlockKind::Uniform)).map(drop)
    }

    /// Checks `T` against the std430 storage block `name`, as `attach` does.
    ///
    /// # Errors
    /// The block is absent, or differs from `T`; or storage blocks cannot be reflected.
    pub fn verify_storage_block<T: Std430 + ?Sized>(
        &self,
        program: impl ProgramHandle,
        name: &str,
    ) -> Result<(), Error> {
        linked(self, &program)?.verified_block(name, Expected::of::<T, Std430Layout>(BlockKind::Storage)).map(drop)
    }

    /// Checks `T` against the std140 storage block `name`, as `attach` does.
    ///
    /// # Errors
    /// As for [`verify_storage_block`](Self::verify_storage_block).
    pub fn verify_storage_block_std140<T: Std140 + ?Sized>(
        &self,
        program: impl ProgramHandle,
        name: &str,
    ) -> Result<(), Error> {
        linked(self, &program)?.verified_block(name, Expected::of::<T, Std140Layout>(BlockKind::Storage)).map(drop)
    }

    /// Checks a vertex type, or a tuple of them, against the program's inputs, as `build` does.
    ///
    /// # Errors
    /// An input has no field or one of another type, the program has no vertex shader, or the
    /// types are past the device's limits.
    pub fn verify_vertex<V: VertexSet>(&self, program: impl ProgramHandle) -> Result<(), Error> {
        let types = V::types().0;
        let map = linked(self, &program)?.map_attributes(&types, &[])?;
        map.bindings
            .iter()
            .try_for_each(|binding| self.driver().require_attribute(&types[binding.source], &binding.field, 0))
    }
}
