//! Paths to one member of a block.

pub(crate) mod field;
pub(crate) mod resolve;
