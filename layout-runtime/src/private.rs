//! What generated code calls. Not part of the public API: it may change in any release.

pub use crate::layout::block::pack::members::struct_words_mut;
pub use crate::layout::block::path::resolve::{Route, Step};
pub use crate::layout::block::rules::Standard;
pub use crate::layout::block::shape::placement::{RustOffsets, place};
pub use crate::layout::block::shape::{Shape, Slot, Struct};
pub use crate::layout::block::traits::{ByRow, Order, Target, Word};
pub use crate::layout::block::unpack::members::{Skippable, struct_words, unpack_skipped};
pub use crate::layout::probe::{NoLayout, Otherwise, Probe, require_either};
pub use crate::layout::types::scalar::{pack_enum, unpack_enum};
pub use crate::layout::vertex::attribute::{attribute, check_conversion, check_format, check_location};
pub use crate::layout::{
    Attribute, Conversion, Format, Layout, Scalar, Std140Layout, Std430Layout, Vertex, VertexField,
};
pub use core::mem::{offset_of, size_of};
pub use core::option::Option::{None, Some};
pub use core::primitive::{i32, str, u32, usize};
