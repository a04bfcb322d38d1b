//! `Layout` for the standard library's types, a family to a file.

pub(crate) mod array;
mod boxed;
pub(crate) mod elements;
mod plain_array;
mod runtime_array;
pub(crate) mod scalar;
mod shared;
pub(crate) mod unsupported;
