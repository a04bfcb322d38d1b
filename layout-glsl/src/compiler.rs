//! What a shader's text leaves to its compiler: the version if it names none, which extensions exist, and the few
//! points on which preprocessors differ.

use crate::Stage;

/// Something about a compiler that is true or false.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Question {
    /// What is asked.
    pub topic: Topic,
    /// What follows `#version`, if the shader has that line.
    pub version: Option<String>,
    /// Where that is known.
    pub stage: Option<Stage>,
    /// The answer that the specification gives for this version.
    pub standard_answer: bool,
}

/// What a [`Question`] asks.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Topic {
    /// Whether it defines a macro whose name GLSL reserves.
    Macro {
        /// It starts with `GL_` or `__`.
        name: String,
        /// An `#extension` line before has named it.
        is_enabled: bool,
    },
    /// Whether `#if` takes this expression of numbers. Mesa computes in 64 bits, and ANGLE in 32.
    Condition(String),
    /// Whether `#line N` names its own line and not the next, as before GLSL 3.30. Mesa never does.
    LineNamesItself,
}

/// The compiler that a text is read for.
pub trait Compiler {
    /// The version of a text that has no `#version`: 110, or 100 on ES.
    fn default_version(&self) -> u32;

    /// Its answer.
    fn affirms(&self, question: Question) -> bool;
}

/// For when there is no driver to ask: it has each extension that the shader enables, and no other.
#[derive(Clone, Copy, Debug)]
pub struct AnyCompiler;

impl Compiler for AnyCompiler {
    fn default_version(&self) -> u32 {
        110
    }

    fn affirms(&self, question: Question) -> bool {
        question.standard_answer || matches!(question.topic, Topic::Macro { is_enabled: true, .. })
    }
}
