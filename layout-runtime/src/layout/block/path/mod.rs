//! `field!` paths to one member of a block. `resolve` does the compile-time part, and `field` applies the indices.

pub(crate) mod field;
#[cfg(feature = "gl")]
mod read;
pub(crate) mod resolve;
