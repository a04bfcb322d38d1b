//! Which GL a context is.

use layout_glsl::Stage;
use std::fmt;

/// The two families of GL.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Api {
    /// Desktop OpenGL.
    Gl,
    /// OpenGL ES.
    Gles,
}

/// A context's version. Displays as `OpenGL 4.5` or `OpenGL ES 3.2`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Version {
    /// Desktop or ES.
    pub api: Api,
    /// The number before the dot.
    pub major: u32,
    /// The number after it.
    pub minor: u32,
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = if self.api == Api::Gles { "OpenGL ES" } else { "OpenGL" };
        write!(f, "{name} {}.{}", self.major, self.minor)
    }
}

/// A major and a minor number.
pub(super) type Release = (u32, u32);

impl Version {
    /// Compares with `gl` on desktop and with `es` on ES, where `None` means that no release is enough.
    pub(super) fn at_least(self, gl: Release, es: Option<Release>) -> bool {
        let needed = if self.api == Api::Gles { es } else { Some(gl) };
        needed.is_some_and(|needed| (self.major, self.minor) >= needed)
    }

    /// A `#version` line to suggest for `stage`: the most portable one, or for a rarer stage the context's own.
    pub(crate) fn directive_for(self, stage: Stage) -> String {
        let Self { api, major, minor } = self;
        match (stage, api) {
            (Stage::Vertex | Stage::Fragment, Api::Gl) => "#version 330 core".into(),
            (Stage::Vertex | Stage::Fragment, Api::Gles) => "#version 300 es".into(),
            (_, Api::Gl) => format!("#version {major}{minor}0 core"),
            (_, Api::Gles) => format!("#version {major}{minor}0 es"),
        }
    }
}
