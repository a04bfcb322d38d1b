//! Joins a header, macros and included files into the one text that a driver takes.
//!
//! Everything else is left for the driver's own preprocessor.

use crate::preprocess::{self, Piece};
use crate::{Compiler, Error, Options, Source};
use std::sync::Arc;

/// Text for a compiler, and where each of its lines came from.
#[derive(Debug, Default)]
pub struct Assembled {
    /// The whole text.
    pub text: String,
    /// Each run of lines: where it starts in `text`, its file, and where it starts there.
    runs: Vec<(usize, Arc<str>, usize)>,
    lines: usize,
}

impl Assembled {
    /// `source` as it is.
    pub fn verbatim(source: &Source) -> Self {
        let mut assembled = Self::default();
        assembled.push(&source.name, 1, source.text.lines());
        assembled
    }

    /// `#version`, then the macros, then `header`, then `source`. A `#version` in the header replaces
    /// the source's.
    ///
    /// # Errors
    /// An included file cannot be found, or the text cannot be preprocessed to find out which are.
    pub fn new(
        header: Option<&Source>,
        source: &Source,
        options: &Options,
        compiler: &dyn Compiler,
    ) -> Result<Self, Error> {
        let roots: Vec<_> = header.into_iter().chain([source]).collect();
        if header.is_none() && options.defines.is_empty() && !source.text.contains("include") {
            return Ok(Self::verbatim(source));
        }
        let output = preprocess::run(&roots, options, compiler)?;
        let lines: Vec<Vec<&str>> = output.files.iter().map(|file| file.source.text.lines().collect()).collect();
        let add = |assembled: &mut Self, piece: &Piece| {
            let kept = lines[piece.file].iter().take(piece.lines.end as usize - 1).skip(piece.lines.start as usize - 1);
            assembled.push(&output.files[piece.file].source.name, piece.lines.start as usize, kept.copied());
        };
        let mut assembled = Self::default();
        output.version.iter().for_each(|piece| add(&mut assembled, piece));
        let defines: Vec<_> = options.defines.iter().map(ToString::to_string).collect();
        assembled.push(&preprocess::DEFINES.into(), 1, defines.iter().map(String::as_str));
        for piece in &output.pieces {
            add(&mut assembled, piece);
        }
        Ok(assembled)
    }

    fn push<'a>(&mut self, file: &Arc<str>, first: usize, lines: impl Iterator<Item = &'a str>) {
        // A continuation at the end of one file must not swallow the first line of the next.
        if self.text.ends_with("\\\n") {
            self.text.push('\n');
            self.lines += 1;
        }
        self.runs.push((self.lines + 1, file.clone(), first));
        for line in lines {
            self.text.extend([line, "\n"]);
            self.lines += 1;
        }
    }

    /// The file and the line there, for a line of the text.
    pub(super) fn origin(&self, line: usize) -> (&str, usize) {
        match self.runs.iter().rfind(|(start, ..)| *start <= line) {
            Some((start, file, first)) => (file, first + (line - start)),
            None => (self.runs.last().map_or("", |(_, file, _)| file), line),
        }
    }

    /// The text with its `#line` directives made into comments, if it has any. A compiler's messages
    /// about that text have the true line, whichever directives are repeated, computed or skipped.
    pub fn without_line_directives(&self) -> Option<String> {
        let is_directive = |line: &str| {
            line.trim_start()
                .strip_prefix('#')
                .is_some_and(|rest| rest.trim_start().split([' ', '\t']).next() == Some("line"))
        };
        let blank = |line: &str| match line.find("/*").or(line.find("*/")) {
            _ if !is_directive(line) => format!("{line}\n"),
            Some(comment) => format!("{}\n", &line[comment..]),
            None => format!("//{line}\n"),
        };
        self.text.lines().any(is_directive).then(|| self.text.lines().map(blank).collect())
    }
}
