//! Gives the shader files, which have no `#version`, that of desktop GL or of ES.

use layout_runtime::{Api, Error, Gpu, Program, ProgramBuilder};

/// The text of a file in `shaders/`. It is built in, since a browser has no files.
macro_rules! shader {
    ($name:literal) => {
        include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/shaders/", $name))
    };
}

pub(crate) use shader;

/// The GLSL that a shader needs.
#[derive(Clone, Copy)]
pub enum Glsl {
    /// No location qualifiers.
    V150,
    /// What every context has.
    V330,
    /// With compute shaders and storage blocks.
    V430,
}

impl Glsl {
    /// What the context lacks for it.
    pub(crate) fn missing(self, gpu: &Gpu) -> Option<&'static str> {
        let version = gpu.version();
        // An extension may give them earlier, but not to a shader that asks for this version.
        let first_with_compute = if version.api == Api::Gles { (3, 1) } else { (4, 3) };
        (matches!(self, Self::V430) && (version.major, version.minor) < first_with_compute).then_some("compute shaders")
    }

    /// A builder whose shaders get this version.
    pub fn builder(self, gpu: &Gpu) -> ProgramBuilder {
        Program::builder(gpu).header(&self.header(gpu))
    }

    pub(crate) fn header(self, gpu: &Gpu) -> String {
        let (desktop, es) = match self {
            Self::V150 => (150, 300),
            Self::V330 => (330, 300),
            Self::V430 => (430, 310),
        };
        match gpu.version().api {
            Api::Gles => format!("#version {es} es\nprecision highp float;\nprecision highp int;"),
            _ => format!("#version {desktop}"),
        }
    }

    /// Links two shaders.
    pub fn program(self, gpu: &Gpu, vertex: &str, fragment: &str) -> Result<Program, Error> {
        self.builder(gpu).vertex(vertex).fragment(fragment).build()
    }
}
