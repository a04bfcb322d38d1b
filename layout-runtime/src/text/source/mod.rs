//! Shader text: from the bytes that editors save to what a compiler accepts, and back to lines.

pub(crate) mod clean;
pub(crate) mod decode;
pub(crate) mod log;
