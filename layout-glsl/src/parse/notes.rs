//! Says what may not have been read, and which option helps.

use super::Parser;
use super::cursor::Cursor;
use super::qualifiers::Qualifiers;
use crate::Error;
use crate::preprocess::words::Token;
use crate::preprocess::{Directive, Skipped};
use std::collections::HashSet;

/// No one reads more than this.
const MOST_NOTES: usize = 32;

/// The lines of a block or a struct.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Body {
    file: u16,
    first: u32,
    last: u32,
}

impl Body {
    pub(super) fn between(name: &Token, after: &Token) -> Self {
        Self { file: name.file, first: name.line, last: if after.file == name.file { after.line } else { name.line } }
    }
}

impl Parser<'_> {
    pub(super) fn note_what_was_not_read(&mut self) {
        let mut notes = Vec::from_iter(self.unknown_stage().into_iter().chain(self.unknown_version()));
        notes.extend(self.skipped_lines());
        notes.extend(self.loader_pragmas());
        let shader = &mut self.shader;
        let explicit = shader.uniforms.iter().filter(|uniform| !shader.implicit_arrays.contains_key(&uniform.name));
        let unknown = explicit.filter_map(|uniform| uniform.problem());
        notes.extend(unknown.chain(shader.structs.iter().filter_map(|inner| inner.problem.as_ref())).cloned());
        notes.append(&mut shader.notes);
        // What spoils a block is reported with that.
        let key = |note: &Error| (note.place.as_ref().map(ToString::to_string), note.message.clone());
        let mut said: HashSet<_> = shader.blocks.iter().filter_map(|block| block.problem.as_ref().map(key)).collect();
        shader.notes = notes.into_iter().filter(|note| said.insert(key(note))).take(MOST_NOTES).collect();
    }

    fn unknown_stage(&self) -> Option<Error> {
        let first = self.shader.inputs.first().filter(|_| self.shader.stage.is_none())?;
        let message = format!(
            "the stage is not known, so `{}` and any other `in` is not read; for a vertex shader, give {}",
            first.name,
            self.output.front.vertex_stage()
        );
        Some(Error::at(&first.place, message))
    }

    fn unknown_version(&self) -> Option<Error> {
        let test = self.output.version_test.filter(|_| !self.shader.has_version)?;
        let message = format!(
            "this tests `__VERSION__`, and with no `#version` that is 110; if the program puts one first, give it as in {}",
            self.output.front.header("#version 330 core")
        );
        Some(Error::at(&self.output.place(&test), message))
    }

    fn loader_pragmas(&self) -> impl Iterator<Item = Error> {
        self.output.loader_pragmas.iter().take(MOST_NOTES).map(|Directive { text, place }| {
            let message = format!(
                "`{text}` is passed over, as a driver does; if your loader replaces it, write `#include`, or give the \
                 file with {}",
                self.output.front.header_file()
            );
            Error::at(place, message)
        })
    }

    /// Most conditionals are a shader's options, and say nothing about how it is put together. These do.
    fn skipped_lines(&mut self) -> Vec<Error> {
        let output = self.output;
        self.bodies.sort_unstable();
        let main = output.words.has("main");
        let lacks_main = !output.tokens.iter().any(|token| Some(token.word) == main);
        let is_among_members = |Token { file, line, .. }: Token| {
            let before = self.bodies.partition_point(|body| (body.file, body.first) <= (file, line));
            self.bodies[..before].last().is_some_and(|body| body.file == file && line <= body.last)
        };
        let explain = |skipped: &Skipped| {
            let what = match skipped {
                Skipped { has_declarations: true, .. } | Skipped { has_main: true, .. }
                    if self.shader.declares_nothing() =>
                {
                    "nothing is declared"
                }
                Skipped { has_main: true, has_declarations, .. } if lacks_main || *has_declarations => {
                    "a whole stage is left out"
                }
                // A file with no `#version` has other text put before it.
                _ if !self.shader.has_version && is_among_members(skipped.conditional) => "members are left out",
                _ => return None,
            };
            let names = Vec::from_iter(skipped.undefined.iter().map(|name| output.words.text(*name)));
            let help = output.front.for_undefined(names.first()?);
            let message = format!("{what} because `{}` is not defined; {help}", names.join("` or `"));
            Some(Error::at(&output.place(&skipped.conditional), message))
        };
        output.skipped.iter().filter_map(explain).take(MOST_NOTES).collect()
    }

    /// Only a block and its members have so few qualifiers that the reader knows them all. Elsewhere capitals tell.
    pub(super) fn note_unknown_layout(&mut self, qualifiers: &Qualifiers, is_of_block: bool) {
        let Some(token) = qualifiers.unknown else { return };
        let name = self.output.words.text(token.word);
        let is_vendors = ["EXT", "NV", "AMD", "KHR", "ARM", "QCOM"].iter().any(|vendor| name.ends_with(vendor));
        let is_lower_case = !name.contains(|letter: char| letter.is_ascii_uppercase());
        if (is_of_block && !is_vendors && !name.starts_with("bindless_") && !name.starts_with("bound_"))
            || !(is_lower_case || is_vendors)
        {
            let help = self.output.front.for_undefined(&format!("{name}=QUALIFIER"));
            let message = format!("`{name}` is no layout qualifier, and was passed over; {help}");
            self.shader.notes.push(Error::at(&self.output.place(&token), message));
        }
    }

    /// For a declaration that could not be read: the unknown word before its type, as in `ATTRIBUTE vec3 position`.
    pub(super) fn unknown_qualifier(&mut self, mut statement: Cursor<'_>) -> Option<Error> {
        let notes = self.shader.notes.len();
        self.qualifiers(&mut statement).ok()?;
        self.shader.notes.truncate(notes);
        let place = statement.place();
        let name =
            statement.name("").ok().filter(|name| !self.is_type(name) && !["precision", "struct"].contains(name))?;
        let is_call = statement.group("(").ok()?.is_some();
        self.qualifiers(&mut statement).ok()?;
        self.shader.notes.truncate(notes);
        let stands_alone = statement.rest.is_empty() || statement.token().line > place.line;
        let is_placeholder = stands_alone && !name.contains(|letter: char| letter.is_ascii_lowercase());
        let is_block = statement.text_at(1) == "{";
        let words = statement.rest.iter().take_while(|token| token.is_name()).count();
        let is_variable = (words > 1 || self.is_type(statement.peek())) && statement.text_at(words) != "(";
        (is_call || is_placeholder || is_block || is_variable).then(|| {
            let help = match is_call {
                true => format!("if the program supplies it, give its file with {}", self.output.front.header_file()),
                false => self.output.front.for_undefined(&format!("{name}=QUALIFIER")),
            };
            Error::at(
                &place,
                format!("`{name}` is neither a qualifier nor a macro, so this declaration is not read; {help}"),
            )
        })
    }
}
