//! What a shader's text leaves to its compiler: the version if it names none, and which extensions exist.

use crate::Stage;

/// Whether a compiler defines a macro whose name GLSL reserves.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Question {
    /// It starts with `GL_` or `__`.
    pub name: String,
    /// What follows `#version`, if the shader has that line.
    pub version: Option<String>,
    /// Where that is known.
    pub stage: Option<Stage>,
    /// An `#extension` line before has named it.
    pub is_enabled: bool,
    /// The specification defines it in this version.
    pub is_standard: bool,
}

/// The compiler that a text is read for.
pub trait Compiler {
    /// The version of a text that has no `#version`: 110, or 100 on ES.
    fn default_version(&self) -> u32;

    /// Asked at most once for each name and each `#extension` line.
    fn defines(&self, question: Question) -> bool;
}

/// For when there is no driver to ask: it has each extension that the shader enables, and no other.
#[derive(Clone, Copy, Debug)]
pub struct AnyCompiler;

impl Compiler for AnyCompiler {
    fn default_version(&self) -> u32 {
        110
    }

    fn defines(&self, question: Question) -> bool {
        question.is_enabled || question.is_standard
    }
}
