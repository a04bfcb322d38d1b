//! Reflection and verification of a program, with no buffer involved.

use super::Gpu;
use super::program::{ProgramHandle, linked};
use crate::driver::reflect::blocks::ActiveBlock;
use crate::driver::{Error, Linked, Reflection};
use crate::layout::declared::lay_out;
use crate::layout::{Content, Member, Std140, Std140Layout, Std430, Std430Layout, Vertex};
use crate::verify::block::{self, Cause, Expected};
use crate::verify::source::VertexType;
use crate::verify::vertex::{self, AttributeMap, Inputs};
use crate::verify::{BlockKind, names};
use layout_glsl::{Type, Variable};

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
        verified_block(&linked(self, &program)?, name, Expected::of::<T, Std140Layout>(BlockKind::Uniform)).map(drop)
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
        verified_block(&linked(self, &program)?, name, Expected::of::<T, Std430Layout>(BlockKind::Storage)).map(drop)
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
        verified_block(&linked(self, &program)?, name, Expected::of::<T, Std140Layout>(BlockKind::Storage)).map(drop)
    }

    /// Checks a vertex type, or a tuple of them, against the program's inputs, as `build` does.
    ///
    /// # Errors
    /// An input has no field or one of another type, the program has no vertex shader, or the
    /// types are past the device's limits.
    pub fn verify_vertex<V: VertexSet>(&self, program: impl ProgramHandle) -> Result<(), Error> {
        let types = V::types().0;
        let plan = planned(&linked(self, &program)?, &types, &[])?;
        plan.bindings.iter().try_for_each(|feed| self.driver().admit_attribute(&types[feed.source], &feed.field, 0))
    }
}

pub(super) fn no_such_block(program: &Linked<'_>, kind: BlockKind, name: &str) -> Error {
    let blocks = program.listable_blocks().into_iter();
    Error::NoSuchBlock { kind, name: name.into(), existing: blocks.map(|block| (block.kind, block.name)).collect() }
}

/// Whether `wanted` may stand for the active block `found`: it is that, or the name of no other.
pub(super) fn may_name(program: &Linked<'_>, wanted: &str, found: &str) -> bool {
    let wanted = names::first_segment(wanted).name;
    let found = names::first_segment(found).name;
    wanted == found || !program.declares_block(wanted)
}

pub(super) fn find_block(program: &Linked<'_>, kind: BlockKind, name: &str) -> Result<ActiveBlock, Error> {
    let blocks = program.blocks(kind)?;
    let found = names::find(&blocks, name, |block| &block.name).filter(|block| may_name(program, name, &block.name));
    found.cloned().ok_or_else(|| no_such_block(program, kind, name))
}

pub(super) fn verified_block(program: &Linked<'_>, name: &str, expected: Expected) -> Result<ActiveBlock, Error> {
    let block = find_block(program, expected.kind, name)?;
    verify_block(program, &block, expected).map(|()| block)
}

pub(super) fn declaration<'a>(program: &'a Linked<'_>, block: &ActiveBlock) -> Option<&'a layout_glsl::Block> {
    program.declared_blocks()?.find(|declared| declared.name == names::first_segment(&block.name).name)
}

pub(super) fn verify_block(program: &Linked<'_>, block: &ActiveBlock, expected: Expected) -> Result<(), Error> {
    let reported = program.block_layout(block)?;
    if block::verify(expected, &reported, Cause::Unknown).is_ok() {
        return Ok(());
    }
    // Only a failure is worth reading the source for.
    let may_be_misreported =
        block.kind == BlockKind::Storage && program.driver.capabilities.quirks.misreports_row_major_structs;
    let cause = match declaration(program, block) {
        None if may_be_misreported && reported.members.iter().any(has_row_major_inside) => Cause::Misreported,
        None => Cause::Unknown,
        Some(declared) => {
            let has_row_major_struct =
                |member: &Variable| member.row_major && matches!(member.ty, Type::Struct(_)) && member.has_matrix();
            let by_the_rules = lay_out(declared, false).ok().flatten();
            match by_the_rules.map(|rules| block::verify(expected, &rules, Cause::Declared(declared.packing))) {
                Some(verdict) if may_be_misreported && declared.members.iter().any(has_row_major_struct) => {
                    return Ok(verdict?);
                }
                Some(Ok(())) => Cause::Driver,
                _ => Cause::Declared(declared.packing),
            }
        }
    };
    Ok(block::verify(expected, &reported, cause)?)
}

fn has_row_major_inside(member: &Member) -> bool {
    let is_row_major = |inner: &Member| inner.matrix().is_some_and(|matrix| matrix.majority.is_row_major());
    matches!(&member.content, Content::Struct { members, .. } if members.iter().any(|inner| is_row_major(inner) || has_row_major_inside(inner)))
}

/// Which field feeds each of the program's inputs. Those named in `others` need none.
pub(super) fn planned(program: &Linked<'_>, types: &[VertexType], others: &[&str]) -> Result<AttributeMap, Error> {
    types.iter().try_for_each(|ty| program.driver.admit_vertex(ty))?;
    let lacks_stage = program.lacks_vertex_stage();
    if let (true, [first, ..]) = (lacks_stage, types) {
        let name = &first.name;
        return Err(Error::Usage(format!(
            "the program has no vertex shader to check `{name}` against; give the one that has it"
        )));
    }
    let active = if lacks_stage { Vec::new() } else { program.inputs()? };
    let plan = vertex::map_attributes(types, &Inputs { active, declared: program.declared_inputs() }, others)?;
    // Where the user chose the location, the field may be meant for it.
    match plan.displaced.iter().find(|displaced| program.linker_placed(&displaced.input.name)) {
        Some(displaced) => Err(displaced.report(types).into()),
        None => Ok(plan),
    }
}
