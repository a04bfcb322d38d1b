//! Floor 1: the layout rules, type descriptions, packing and vertex formats. Knows nothing of GL.

pub(crate) mod block;
pub(crate) mod description;
mod math;
mod message;
pub(crate) mod probe;
pub(crate) mod table;
pub(crate) mod types;
pub(crate) mod value_type;
pub(crate) mod vertex;
