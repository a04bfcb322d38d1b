//! The stages of a program.

use std::{fmt, path::Path};

/// A stage of a program. Displays as `vertex shader` and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// `.vert`, `.vs`, `.vsh`, `.glslv`
    Vertex,
    /// `.tesc`, `.tcs`
    TessControl,
    /// `.tese`, `.tes`, `.glsle`
    TessEvaluation,
    /// `.geom`, `.gs`, `.gsh`, `.geo`, `.glslg`
    Geometry,
    /// `.frag`, `.fs`, `.fsh`, `.glslf`
    Fragment,
    /// `.comp`, `.cs`, `.csh`
    Compute,
}

/// Why a file has no stage.
pub const UNKNOWN_EXTENSION: &str =
    "its extension names no stage; use .vert, .tesc, .tese, .geom, .frag or .comp, with or without .glsl after it";

impl Stage {
    /// The stage that a file's name gives, in any case: its extension, as in `mesh.vert` or `mesh.glslv`,
    /// or else its last or first word before `.glsl`, as in `mesh_vs.glsl`, `mesh.v.glsl` or `vertex.glsl`.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let name = path.as_ref().file_name()?.to_string_lossy();
        let (stem, extension) = name.rsplit_once('.')?;
        if !["glsl", "essl", "shader"].iter().any(|general| extension.eq_ignore_ascii_case(general)) {
            return Self::named(extension);
        }
        let dotted = stem.rsplit_once('.').and_then(|(_, letters)| Self::lettered(letters));
        let stem = stem.replace(|character: char| !character.is_ascii_alphabetic(), "_");
        let words = crate::rust::words(&stem);
        let words: Vec<_> = words
            .iter()
            .filter(|word| !["shader", "es", "core"].iter().any(|filler| word.eq_ignore_ascii_case(filler)))
            .collect();
        let two = words.last_chunk().and_then(|[first, second]| Self::named(&format!("{first}{second}")));
        let abbreviation = words.first().filter(|word| word.len() <= 4).and_then(|word| Self::named(word));
        two.or_else(|| Self::named(words.last()?)).or(abbreviation).or(dotted)
    }

    /// For letters that could be anything, unless they stand between dots: `blur_v.glsl` is no vertex shader.
    fn lettered(letters: &str) -> Option<Self> {
        match letters.to_ascii_lowercase().as_str() {
            "v" | "vp" => Some(Self::Vertex),
            "tc" => Some(Self::TessControl),
            "te" => Some(Self::TessEvaluation),
            "g" => Some(Self::Geometry),
            "f" | "fp" => Some(Self::Fragment),
            "c" => Some(Self::Compute),
            _ => None,
        }
    }

    /// The stage that a word stands for, in any case: `vertex`, `vert`, `vs` and so on.
    #[doc(hidden)]
    pub fn named(word: &str) -> Option<Self> {
        match word.to_ascii_lowercase().replace(['_', '-'], "").as_str() {
            "vertex" | "vert" | "vs" | "vsh" | "glslv" => Some(Self::Vertex),
            "tesscontrol" | "tessctrl" | "tesc" | "tcs" => Some(Self::TessControl),
            "tessevaluation" | "tesseval" | "tese" | "tes" | "glsle" => Some(Self::TessEvaluation),
            "geometry" | "geom" | "geo" | "gs" | "gsh" | "glslg" => Some(Self::Geometry),
            "fragment" | "frag" | "fs" | "fsh" | "glslf" => Some(Self::Fragment),
            "compute" | "comp" | "cs" | "csh" => Some(Self::Compute),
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
