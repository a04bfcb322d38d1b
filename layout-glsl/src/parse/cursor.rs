//! Walks the tokens of one statement.

use crate::preprocess::Output;
use crate::preprocess::words::Token;
use crate::{Error, Place};

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub output: &'a Output,
    pub rest: &'a [Token],
    /// Where an error at the end points.
    last: &'a Token,
}

impl<'a> Cursor<'a> {
    /// `near` stands in for the tokens if there are none.
    pub(super) fn new(output: &'a Output, tokens: &'a [Token], near: &'a Token) -> Self {
        Self { output, rest: tokens, last: tokens.last().unwrap_or(near) }
    }

    pub(super) fn text_at(&self, index: usize) -> &'a str {
        self.rest.get(index).map_or("", |token| self.output.words.text(token.word))
    }

    pub(super) fn peek(&self) -> &'a str {
        self.text_at(0)
    }

    pub(super) fn token(&self) -> &'a Token {
        self.rest.first().unwrap_or(self.last)
    }

    pub(super) fn place(&self) -> Place {
        self.output.place(self.token())
    }

    /// Takes `count` tokens.
    pub(super) fn split_off(&mut self, count: usize) -> Self {
        let near = self.token();
        let (taken, rest) = self.rest.split_at(count.min(self.rest.len()));
        self.rest = rest;
        Self::new(self.output, taken, near)
    }

    pub(super) fn take(&mut self) -> &'a str {
        self.split_off(1).peek()
    }

    pub(super) fn takes(&mut self, text: &str) -> bool {
        self.peek() == text && !self.take().is_empty()
    }

    pub(super) fn name(&mut self, what: &str) -> Result<&'a str, Error> {
        if self.rest.first().is_some_and(Token::is_name) { Ok(self.take()) } else { Err(self.expected(what)) }
    }

    pub(super) fn expected(&self, what: &str) -> Error {
        let found =
            if self.rest.is_empty() { "the end of the declaration".into() } else { format!("`{}`", self.peek()) };
        Error::at(&self.place(), format!("expected {what}, but found {found}"))
    }

    /// Such as a terminal's colour codes or a word processor's quotes, which would hide a declaration.
    pub(super) fn refuse_foreign_characters(mut self) -> Result<(), Error> {
        while !self.rest.is_empty() {
            if let Some(character) = self.peek().chars().next().filter(|first| !first.is_ascii_graphic()) {
                let message = format!("GLSL has no character U+{:04X} outside comments; remove it", character as u32);
                return Err(Error::at(&self.place(), message));
            }
            self.take();
        }
        Ok(())
    }

    /// The tokens outside all brackets, with the brackets that open and close there.
    pub(super) fn outermost(&self) -> impl Iterator<Item = (usize, &'a str)> + use<'a> {
        let this = *self;
        let mut depth = 0_usize;
        (0..self.rest.len()).map(move |index| (index, this.text_at(index))).filter(move |(_, text)| {
            depth = depth.saturating_sub(usize::from(matches!(*text, ")" | "]" | "}")));
            let is_outside = depth == 0;
            depth += usize::from(matches!(*text, "(" | "[" | "{"));
            is_outside
        })
    }

    /// Takes what comes before the next `separator` outside brackets, and that too.
    pub(super) fn until(&mut self, separator: &str) -> Self {
        let end = self.outermost().find(|(_, text)| *text == separator).map_or(self.rest.len(), |(index, _)| index);
        let taken = self.split_off(end);
        self.take();
        taken
    }

    /// If `open` comes next, takes it with its partner, and returns what is between them.
    pub(super) fn group(&mut self, open: &str) -> Result<Option<Self>, Error> {
        if self.peek() != open {
            return Ok(None);
        }
        let Some((close, _)) = self.outermost().nth(1) else {
            return Err(Error::at(&self.place(), format!("this `{open}` is never closed")));
        };
        self.take();
        let inside = self.split_off(close - 1);
        self.take();
        Ok(Some(inside))
    }
}
