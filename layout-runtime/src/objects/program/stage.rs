//! The stages of a program.

use crate::Feature;
use std::{fmt, path::Path};

/// A stage of a program. Displays as `vertex shader` and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// `.vert`, `.vs`, `.vsh`
    Vertex,
    /// `.tesc`, `.tcs`
    TessControl,
    /// `.tese`, `.tes`
    TessEvaluation,
    /// `.geom`, `.gs`, `.gsh`
    Geometry,
    /// `.frag`, `.fs`, `.fsh`
    Fragment,
    /// `.comp`, `.cs`, `.csh`
    Compute,
}

pub(super) const UNKNOWN_EXTENSION: &str =
    "its extension names no stage; use .vert, .tesc, .tese, .geom, .frag or .comp, with or without .glsl after it";

impl Stage {
    /// The stage that a file's extension names, in any case. A final `.glsl` is passed over.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let name = path.as_ref().file_name()?.to_string_lossy().to_ascii_lowercase();
        match name.strip_suffix(".glsl").unwrap_or(&name).rsplit_once('.')?.1 {
            "vert" | "vs" | "vsh" => Some(Self::Vertex),
            "tesc" | "tcs" => Some(Self::TessControl),
            "tese" | "tes" => Some(Self::TessEvaluation),
            "geom" | "gs" | "gsh" => Some(Self::Geometry),
            "frag" | "fs" | "fsh" => Some(Self::Fragment),
            "comp" | "cs" | "csh" => Some(Self::Compute),
            _ => None,
        }
    }

    /// Its name, its `GLenum` and what it needs.
    pub(super) fn facts(self) -> (&'static str, u32, Feature) {
        match self {
            Self::Vertex => ("vertex", glow::VERTEX_SHADER, Feature::Baseline),
            Self::TessControl => ("tessellation control", glow::TESS_CONTROL_SHADER, Feature::TessellationShaders),
            Self::TessEvaluation => {
                ("tessellation evaluation", glow::TESS_EVALUATION_SHADER, Feature::TessellationShaders)
            }
            Self::Geometry => ("geometry", glow::GEOMETRY_SHADER, Feature::GeometryShaders),
            Self::Fragment => ("fragment", glow::FRAGMENT_SHADER, Feature::Baseline),
            Self::Compute => ("compute", glow::COMPUTE_SHADER, Feature::ComputeShaders),
        }
    }
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} shader", self.facts().0)
    }
}
