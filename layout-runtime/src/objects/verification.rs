//! Reflection and verification of a program, with no buffer involved.

use super::program::{ProgramHandle, linked};
use crate::driver::reflect::blocks::ActiveBlock;
use crate::driver::reflect::variables;
use crate::driver::{Error, Feature, Reflection};
use crate::layout::{Component, Conversion, Layout, Rules};
use crate::layout::{Std140, Std140Layout, Std430, Std430Layout, Vertex};
use crate::objects::Gpu;
use crate::verify::BlockKind;
use crate::verify::block::{self, Expected};
use crate::verify::names;
use crate::verify::vertex::{self, Feed, VertexType};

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

impl Expected {
    pub(crate) fn of<T: Layout<R> + ?Sized, R: Rules>(kind: BlockKind) -> Self {
        Self { kind, standard: R::STANDARD, shape: const { T::SHAPE.checked() } }
    }
}

/// Checks that need no buffer. None of them changes GL state.
impl Gpu {
    /// Asks the driver about a linked program.
    ///
    /// # Errors
    /// `program` is not a linked program of this context.
    pub fn reflect(&self, program: impl ProgramHandle) -> Result<Reflection, Error> {
        let program = linked(self, &program)?;
        // SAFETY: the program is linked.
        unsafe { self.driver().reflect(program) }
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
        self.verified_block(linked(self, &program)?, name, Expected::of::<T, Std140Layout>(BlockKind::Uniform))
            .map(drop)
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
        self.verified_block(linked(self, &program)?, name, Expected::of::<T, Std430Layout>(BlockKind::Storage))
            .map(drop)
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
        self.verified_block(linked(self, &program)?, name, Expected::of::<T, Std140Layout>(BlockKind::Storage))
            .map(drop)
    }

    /// Checks a vertex type, or a tuple of them, against the program's inputs, as `build` does.
    ///
    /// # Errors
    /// An input has no field or one of another type, or the types are past the device's limits.
    pub fn verify_vertex<V: VertexSet>(&self, program: impl ProgramHandle) -> Result<(), Error> {
        self.verified_feeds(linked(self, &program)?, &V::types().0).map(drop)
    }

    /// `program` comes from `linked`.
    pub(crate) fn active_blocks(&self, program: glow::Program, kind: BlockKind) -> Result<Vec<ActiveBlock>, Error> {
        // SAFETY: the program is linked.
        unsafe { self.driver().blocks(program, kind) }
    }

    pub(crate) fn no_such_block(&self, program: glow::Program, kind: BlockKind, name: &str) -> Error {
        let of_kind =
            |kind| self.active_blocks(program, kind).into_iter().flatten().map(move |block| (kind, block.name));
        let existing = of_kind(BlockKind::Uniform).chain(of_kind(BlockKind::Storage)).collect();
        Error::NoSuchBlock { kind, name: name.into(), existing }
    }

    /// `program` comes from `linked`.
    pub(crate) fn verified_block(
        &self,
        program: glow::Program,
        name: &str,
        expected: Expected,
    ) -> Result<ActiveBlock, Error> {
        let blocks = self.active_blocks(program, expected.kind)?;
        let found = names::find(&blocks, name, |block| &block.name);
        let active = found.ok_or_else(|| self.no_such_block(program, expected.kind, name))?;
        // SAFETY: the program is linked, and the block is one of its own.
        block::verify(expected, &unsafe { self.driver().block_layout(program, active) }?)?;
        Ok(active.clone())
    }

    /// `program` comes from `linked`.
    pub(crate) fn verified_feeds(&self, program: glow::Program, types: &[VertexType]) -> Result<Vec<Feed>, Error> {
        types.iter().try_for_each(|ty| self.admit_vertex(ty))?;
        // SAFETY: the program is linked.
        Ok(vertex::plan(types, &unsafe { variables::inputs(self.gl(), program) })?)
    }

    /// Refuses a vertex type that the context cannot take.
    pub(crate) fn admit_vertex(&self, ty: &VertexType) -> Result<(), Error> {
        let (limits, name) = (self.limits(), ty.name);
        limits.stride.allow(format_args!("the stride of `{name}`"), ty.stride)?;
        let locations = ty.attributes.iter().map(|attribute| attribute.format.locations()).sum();
        limits.attributes.allow(format_args!("the number of locations in `{name}`"), locations)?;
        for attribute in ty.attributes {
            if let Some(first) = attribute.location {
                let last = (first as usize).saturating_add(attribute.format.locations() - 1);
                limits
                    .attributes
                    .allow_index(format_args!("the last location of `{name}.{}`", attribute.name), last)?;
            }
            let as_doubles = attribute.format.conversion() == Conversion::Exact || !self.quirks().rounds_doubles;
            if attribute.format.component() == Component::F64 && as_doubles {
                self.require(Feature::DoubleAttributes)?;
            }
        }
        Ok(())
    }
}
