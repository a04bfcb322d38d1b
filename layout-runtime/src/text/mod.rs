//! Floor 2: verification (two descriptions in, a report out) and GLSL text. Knows nothing of GL.

pub(crate) mod glsl;
#[cfg(feature = "gl")]
pub(crate) mod source;
pub(crate) mod verify;
