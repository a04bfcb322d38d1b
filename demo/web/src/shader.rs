//! One stage of the pasted text, as a compiler gets it.

use layout_glsl::source::assemble::Assembled;
use layout_glsl::{AnyCompiler, Error, Options, ProgramText, Source, Stage, Unit};

pub(crate) struct Shader {
    /// `None` for an include file.
    pub stage: Option<Stage>,
    /// The text with the header and the macros.
    pub assembled: Assembled,
    /// The code, without comments and without the lines that an `#if` skips.
    tokens: Vec<String>,
}

impl Shader {
    /// One for each stage of `text`.
    pub(crate) fn all(text: &ProgramText) -> Result<Vec<Self>, Error> {
        text.units()?.iter().map(Self::of).collect()
    }

    fn of(unit: &Unit) -> Result<Self, Error> {
        let assembled = unit.assemble(&AnyCompiler)?;
        let name = &unit.source().name;
        let source = Source::from_text(name, &assembled.text).map_err(|problem| problem.about(name))?;
        let tokens = layout_glsl::tokens(&source, &Options { stage: unit.stage(), ..Options::default() })?;
        Ok(Self { stage: unit.stage(), assembled, tokens })
    }

    /// What follows `#version`, such as `300 es`.
    pub(crate) fn version(&self) -> Option<String> {
        let directive = self.assembled.text.lines().next()?.trim_start().strip_prefix('#')?;
        let words = directive.trim_start().strip_prefix("version")?.split_whitespace();
        Some(Vec::from_iter(words).join(" "))
    }

    /// Whether the code has these tokens in a row.
    pub(crate) fn has(&self, tokens: &[&str]) -> bool {
        self.tokens.windows(tokens.len()).any(|window| window == tokens)
    }
}
