//! What generated code and `layout-inspect` call. Not part of the public API: it may change in any release.

pub use crate::layout::block::path::resolve::{PathStep, ResolvedPath};
pub use crate::layout::block::rules::Standard;
pub use crate::layout::block::shape::{FieldShape, Shape, Struct, check::is_sound, placement::place};
pub use crate::layout::block::traits::{ByRow, Order, Target, Word};
#[cfg(feature = "gl")]
pub use crate::layout::declared::lay_out;
pub use crate::layout::fields::{ConvertsTo, PackedField, with_aligned};
pub use crate::layout::probe::pack::{reaches_member, struct_words_mut};
pub use crate::layout::probe::unpack::{Skippable, struct_words};
pub use crate::layout::probe::{ConvertedProbe, FallbackConsts, FallbackMethods, Probe, require};
pub use crate::layout::types::scalar::{discriminants, unpack_enum};
pub use crate::layout::vertex::attribute::{
    attribute, check_bgra, check_conversion, check_format, check_has_format, check_location, format_or_none,
    place_in_order,
};
pub use crate::layout::vertex::mirror::{Mirror, check_mirror, check_mirrored_field, size_of_field};
pub use crate::layout::vertex::types::FixedSize;
pub use crate::layout::{
    Attribute, Conversion, Format, Layout, Scalar, Std140Layout, Std430Layout, Vertex, VertexField,
};
#[cfg(all(feature = "gl", feature = "shaders"))]
pub use crate::objects::program::embedded::{Embedded, EmbeddedFile, EmbeddedHeader, EmbeddedLink, EmbeddedPiece};
#[cfg(feature = "gl")]
pub use crate::verify::names::pair as pair_names;
#[cfg(feature = "shaders")]
pub use crate::{
    layout::Majority,
    verify::declared::{Coverage, Declarations, Declared, DeclaredStruct, FirstMismatch, Pairing, Shapes, StructUse},
    verify::rules::names::compare as compare_names,
};
pub use alloc::vec::Vec;
pub use bytemuck::{Pod, Zeroable};
pub use core::marker::Sized;
pub use core::mem::{offset_of, size_of};
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, i32, str, u8, u32, usize};

/// The type of `offset = N` and `align = N`.
pub type Bytes = usize;

/// The type of `location = N`.
pub type Location = u32;

/// Generated code imports this module under the names of its own type parameters, so that a field's type cannot refer
/// to them.
pub mod reserved {}

/// The context's driver as a `layout_glsl::Compiler`, so that shaders are preprocessed as that driver would.
#[cfg(feature = "gl")]
pub fn compiler(gpu: &crate::Gpu) -> impl layout_glsl::Compiler {
    gpu.driver()
}

/// A `ProgramBuilder` for `text`.
#[cfg(feature = "gl")]
pub fn builder(gpu: &crate::Gpu, text: layout_glsl::ProgramText) -> crate::ProgramBuilder {
    crate::ProgramBuilder::new(gpu, text)
}
