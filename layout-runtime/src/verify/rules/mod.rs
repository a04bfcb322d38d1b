//! The rules of matching a Rust type with a shader. Each is a `const fn`, so that the compile-time check and the
//! run-time check can both call it. `GlslType` has two more: `takes_in_block` and `takes_as_uniform`.

pub(crate) mod advice;
pub(crate) mod fit;
pub(crate) mod names;
pub(crate) mod wrapper;
