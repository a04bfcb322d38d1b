//! Floor 1: the layout rules, type descriptions, packing and vertex formats. Knows nothing of GL.
//!
//! Start at `block`, which has std140 and std430. `types` implements its traits for Rust's types, `vertex` has the
//! vertex formats, and `math` adds the math libraries' types to both. `probe` is what derived code calls: it imports
//! the others, and none of them imports it.

pub(crate) mod block;
#[cfg(feature = "gl")]
pub(crate) mod declared;
pub(crate) mod description;
pub(crate) mod fields;
mod math;
pub(crate) mod message;
pub(crate) mod probe;
pub(crate) mod spelling;
pub(crate) mod table;
pub(crate) mod types;
pub(crate) mod value_type;
pub(crate) mod vertex;

pub use block::error::DataError;
pub use block::path::field::Field;
pub use block::rules::{Rules, Std140Layout, Std430Layout};
pub use block::traits::{Elements, Layout, Std140, Std430};
pub use description::{Block, Content, Dimension, MatrixLayout, Member};
pub use types::array::Array;
pub use value_type::{GlslType, Majority, Scalar, ValueType};
pub use vertex::Vertex;
pub use vertex::attribute::Attribute;
pub use vertex::format::{Component, Conversion, Format};
pub use vertex::types::{Int2_10_10_10, UInt2_10_10_10, UInt10F_11F_11F, VertexField};
