//! The stages of a program.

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

/// Why a file has no stage.
pub const UNKNOWN_EXTENSION: &str =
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
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Vertex => "vertex shader",
            Self::TessControl => "tessellation control shader",
            Self::TessEvaluation => "tessellation evaluation shader",
            Self::Geometry => "geometry shader",
            Self::Fragment => "fragment shader",
            Self::Compute => "compute shader",
        })
    }
}
