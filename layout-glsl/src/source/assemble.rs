//! Joins a header, macros and included files into the one text that a driver takes.
//!
//! Everything else is left for the driver's own preprocessor.

use super::version::LeadingVersion;
use crate::preprocess::{self, Directive, Output, Run};
use crate::{Define, Shader, Source};
use std::sync::Arc;

/// Text for a compiler, and where each of its lines came from.
#[derive(Debug, Default)]
pub struct Assembled {
    /// The whole text.
    pub text: String,
    /// What `text` declares, if putting it together found that out. This spares a second run of the preprocessor.
    pub declarations: Option<Shader>,
    origins: Vec<Origin>,
    lines: usize,
}

/// Where a run of lines came from.
#[derive(Debug)]
struct Origin {
    /// Its first line in the text.
    start: usize,
    file: Arc<str>,
    /// The same line in the file.
    first: usize,
}

impl Assembled {
    /// `source` with no preprocessing. GLSL ES wants `#version` on the first line, so it moves there, and the comments
    /// around it become blank lines. All later lines keep their numbers.
    pub fn unprocessed(source: &Source) -> Self {
        let Source { name, text, .. } = source;
        let mut assembled = Self::default();
        if let Some(version) = LeadingVersion::of(text) {
            assembled.push(name, version.first_line, [version.directive.as_str()].into_iter());
            assembled.push(name, 2, std::iter::repeat_n("", version.last_line - 1));
        }
        assembled.push(name, assembled.lines + 1, text.lines().skip(assembled.lines));
        assembled
    }

    /// `#version`, then the macros, then the headers and the shader, with their `#extension`s before all code.
    pub(crate) fn of(output: &Output, defines: &[Define]) -> Self {
        let lines: Vec<Vec<&str>> = output.files.iter().map(|file| file.source.text.lines().collect()).collect();
        let mut assembled = Self::default();
        output.version.iter().for_each(|version| assembled.push_directive(version));
        let defines: Vec<_> = defines.iter().map(ToString::to_string).collect();
        assembled.push(&preprocess::DEFINES.into(), 1, defines.iter().map(String::as_str));
        for (index, Run { file, lines: range, numbering }) in output.runs.iter().enumerate() {
            if output.first_code == Some(index) {
                output.late_extensions.iter().for_each(|extension| assembled.push_directive(extension));
            }
            let name = &output.files[*file].source.name;
            let first = range.start as usize;
            // Messages need no `#line`: they are put right in `log`.
            if let Some(shift) = output.line_directive_shift {
                let number = (first as i64 + numbering.shift + shift).max(0);
                assembled.push(name, first, [&*format!("#line {number} {}", numbering.string)].into_iter());
            }
            assembled.push(name, first, lines[*file].iter().take(range.end as usize - 1).skip(first - 1).copied());
        }
        assembled
    }

    fn push_directive(&mut self, Directive { text, place }: &Directive) {
        self.push(&place.file, place.line as usize, [text.as_str()].into_iter());
    }

    fn push<'a>(&mut self, file: &Arc<str>, first: usize, lines: impl Iterator<Item = &'a str>) {
        // A continuation at the end of one file must not swallow the first line of the next.
        if self.text.ends_with("\\\n") {
            self.text.push('\n');
            self.lines += 1;
        }
        self.origins.push(Origin { start: self.lines + 1, file: file.clone(), first });
        for line in lines {
            self.text.extend([line, "\n"]);
            self.lines += 1;
        }
    }

    /// The file and the line there, for a line of the text.
    pub(super) fn origin(&self, line: usize) -> (&str, usize) {
        match self.origins[..self.origins.partition_point(|origin| origin.start <= line)].last() {
            Some(Origin { start, file, first }) => (file, first + (line - start)),
            None => (self.origins.last().map_or("", |origin| &origin.file), line),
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
