//! `Layout` for scalars, arrays and pointers, with one file for each family of types.

pub(crate) mod array;
mod boxed;
pub(crate) mod elements;
mod plain_array;
mod runtime_array;
pub(crate) mod scalar;
mod shared;
pub(crate) mod unsupported;
