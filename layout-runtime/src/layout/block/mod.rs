//! std140 and std430: where members go, and moving values to and from those bytes.

pub(crate) mod bytes;
pub(crate) mod check;
pub(crate) mod describe;
pub(crate) mod error;
pub(crate) mod field;
pub(crate) mod members;
pub(crate) mod route;
pub(crate) mod rules;
pub(crate) mod shape;
pub(crate) mod structure;
pub(crate) mod traits;
pub(crate) mod words;
