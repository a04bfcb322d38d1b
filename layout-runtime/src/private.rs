//! What generated code calls. Not part of the public API: it may change in any release.

pub use crate::layout::block::members::{NoLayout, Skippable, struct_words, struct_words_mut, unpack_skipped};
pub use crate::layout::block::route::{Route, Step};
pub use crate::layout::block::rules::Standard;
pub use crate::layout::block::shape::Shape;
pub use crate::layout::block::structure::{RustOffsets, Slot, Struct, place};
pub use crate::layout::block::words::{ByRow, Order, Target, Word};
pub use crate::layout::probe::{Otherwise, Probe, require_either};
pub use crate::layout::types::scalar::{pack_enum, unpack_enum};
pub use crate::layout::vertex::attribute::{attribute, check_conversion, check_format, check_location};
pub use crate::{Attribute, Conversion, Format, Layout, Scalar, Std140Layout, Std430Layout, Vertex, VertexField};
pub use core::mem::{offset_of, size_of};
pub use core::option::Option::{None, Some};
pub use core::primitive::{i32, str, u32, usize};
