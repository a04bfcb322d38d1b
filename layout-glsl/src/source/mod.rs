//! Shader text: from the bytes that editors save to what a compiler accepts, and back to lines.

pub mod assemble;
pub mod clean;
pub mod decode;
pub mod file;
pub mod log;
