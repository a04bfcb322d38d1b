//! Shader text: from the bytes that editors save to what a compiler accepts, and back to lines.

pub mod assemble;
pub mod clean;
pub mod decode;
pub mod file;
pub(crate) mod language;
pub mod library;
pub mod log;
pub(crate) mod sections;
pub(crate) mod version;
