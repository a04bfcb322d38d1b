//! What preprocessing gives: tokens for the reader, and runs of lines for a driver.

use super::lexer::File;
use super::words::{Token, Word, Words};
use crate::source::library::Link;
use crate::{Front, Place, Source, Stage};
use std::{collections::BTreeMap, ops::Range, path::PathBuf};

#[derive(Default)]
pub(crate) struct Output {
    pub tokens: Vec<Token>,
    pub words: Words,
    pub files: Vec<File>,
    pub front: Front,
    pub includes: Vec<PathBuf>,
    pub links: BTreeMap<Link, Source>,
    /// `#pragma shader_stage(..)`
    pub stage: Option<Stage>,

    /// The `#version` line that counts.
    pub version: Option<Directive>,
    /// That line comes after other directives or code of its own file, or from an included file.
    pub has_late_version: bool,
    /// What to add to a line's number for a `#line` before it. `None` if no macro can tell that lines have moved.
    pub line_directive_shift: Option<i64>,
    /// The other lines, in the order in which a driver must get them.
    pub runs: Vec<Run>,
    /// The run that starts with the first line of code.
    pub first_code: Option<usize>,
    /// The `#extension` lines that have to move before that.
    pub late_extensions: Vec<Directive>,

    /// The first conditional that depends on `__VERSION__`.
    pub version_test: Option<Token>,
    pub skipped: Vec<Skipped>,
    /// Each `#pragma` by which a loader may bring in a file.
    pub loader_pragmas: Vec<Directive>,
    /// Empty unless constants were asked for.
    pub macros: Vec<MacroValue>,
}

/// Some lines of one file.
pub(crate) struct Run {
    pub file: usize,
    pub lines: Range<u32>,
    /// At its start.
    pub numbering: Numbering,
}

/// What `#line` has made of `__LINE__` and `__FILE__`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Numbering {
    pub shift: i64,
    pub string: i64,
}

/// A directive that moves, without the comments on its line, which may start or end on another.
pub(crate) struct Directive {
    pub text: String,
    pub place: Place,
}

/// Lines that were left out by a conditional on macros that are not defined.
pub(crate) struct Skipped {
    pub conditional: Token,
    pub undefined: Vec<Word>,
    /// It has what may be a block, an input or a uniform.
    pub has_declarations: bool,
    pub has_main: bool,
}

/// An object-like macro as it stands at the end of the text.
pub(crate) struct MacroValue {
    pub name: Token,
    pub expansion: Vec<Token>,
    /// The names in its own body.
    pub mentions: Vec<Word>,
}

impl Output {
    pub(crate) fn place(&self, token: &Token) -> Place {
        Place { file: self.files[usize::from(token.file)].source.name.clone(), line: token.line }
    }

    pub(super) fn directive(&self, name: &Token, rest: &[Token]) -> Directive {
        Directive {
            text: format!("#{} {}", self.words.text(name.word), self.words.spell(rest)),
            place: self.place(name),
        }
    }
}
