//! Gives one shader body the `#version` line of desktop GL or of ES.

use layout_runtime::{Api, Error, Gpu, Program};

/// The GLSL that a shader needs.
#[derive(Clone, Copy)]
pub enum Glsl {
    /// No location qualifiers.
    V150,
    /// What every context has.
    V330,
    /// With `in` and `out` blocks, which ES has from 3.2 on.
    InterfaceBlocks,
    /// With compute shaders and storage blocks.
    V430,
}

impl Glsl {
    /// What the context lacks for it.
    pub(crate) fn missing(self, gpu: &Gpu) -> Option<&'static str> {
        let version = gpu.version();
        match self {
            // An extension may give them too, but not to a shader that asks for this version.
            Self::V430 if (version.major, version.minor) < if version.api == Api::Gles { (3, 1) } else { (4, 3) } => {
                Some("compute shaders")
            }
            Self::InterfaceBlocks if version.api == Api::Gles && (version.major, version.minor) < (3, 2) => {
                Some("interface blocks")
            }
            _ => None,
        }
    }

    pub(crate) fn text(self, gpu: &Gpu, body: &str) -> String {
        let (desktop, es) = match self {
            Self::V150 => (150, 300),
            Self::V330 => (330, 300),
            Self::InterfaceBlocks => (330, 320),
            Self::V430 => (430, 310),
        };
        match gpu.version().api {
            Api::Gles => format!("#version {es} es\nprecision highp float;\nprecision highp int;\n{body}"),
            _ => format!("#version {desktop}\n{body}"),
        }
    }

    /// Links two bodies.
    pub fn program(self, gpu: &Gpu, vertex: &str, fragment: &str) -> Result<Program, Error> {
        Program::builder(gpu).vertex(&self.text(gpu, vertex)).fragment(&self.text(gpu, fragment)).build()
    }
}

/// A fragment shader that shows the vertex shader's `shade`.
pub(crate) const SHOW_SHADE: &str = "in vec3 shade; out vec4 pixel; void main() { pixel = vec4(shade, 1.0); }";
