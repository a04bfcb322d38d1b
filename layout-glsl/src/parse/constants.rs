//! The macros and consts that Rust can share.

use super::Parser;
use super::cursor::Cursor;
use crate::constant::Constant;
use crate::preprocess::words::{Token, Word};
use crate::{Literal, NamedConstant, Type};
use std::collections::{HashMap, HashSet};
use std::mem::discriminant;
use std::sync::Arc;

/// A global `const`.
pub(super) struct Declared {
    name: Token,
    comment: String,
    mentions: Vec<Word>,
}

/// The names that `tokens` were written with, before their macros were expanded.
fn written(tokens: &[Token]) -> impl Iterator<Item = Word> {
    tokens.iter().flat_map(|token| token.from.into_iter().chain(token.is_name().then_some(token.word)))
}

/// The basic evaluation decides whether Rust gets a constant, and its type. The full one knows the value better.
fn shared_value(basic: &Constant, full: &Constant) -> Option<Literal> {
    let basic = basic.as_literal()?;
    Some(full.as_literal().filter(|full| discriminant(full) == discriminant(&basic)).unwrap_or(basic))
}

impl Parser<'_> {
    pub(super) fn declare_const(&mut self, start: &Token, name: &Token, expression: Cursor<'_>) {
        if self.consts.is_some() {
            let comment = self.comment(start, name);
            let declared = Declared { name: *name, comment, mentions: written(expression.rest).collect() };
            self.consts.get_or_insert_default().push(declared);
        }
    }

    pub(super) fn named_constants(&self) -> Vec<NamedConstant> {
        let Some(consts) = &self.consts else { return Vec::new() };
        let output = self.output;
        let lengths = self.names_in_lengths(consts);
        let macros = output.macros.iter().map(|value| {
            let Token { file, line, .. } = value.name;
            let comment = output.files[usize::from(file)].comment(line, line);
            let expression = Cursor::new(output, &value.expansion, &value.name);
            (value.name.word, shared_value(&self.evaluate_basic(expression), &self.evaluate(expression)), comment)
        });
        let consts = consts.iter().map(|own| {
            let word = own.name.word;
            let value = self.basic_constants.get(&word).and_then(|basic| shared_value(basic, &self.constants[&word]));
            (word, value, own.comment.clone())
        });
        let named = macros.chain(consts).filter_map(|(word, value, comment)| {
            let name = output.words.text(word).into();
            Some(NamedConstant { name, value: value?, is_length: lengths.contains(&word), comment })
        });
        named.collect()
    }

    /// Those in the length of any array, in functions too, and those that these are made from.
    fn names_in_lengths(&self, consts: &[Declared]) -> HashSet<Word> {
        let macros = self.output.macros.iter().map(|value| (value.name.word, &value.mentions));
        let mentions: HashMap<_, _> = macros.chain(consts.iter().map(|own| (own.name.word, &own.mentions))).collect();
        let mut pending = self.written_in_lengths();
        let mut found = HashSet::new();
        while let Some(name) = pending.pop() {
            if found.insert(name) {
                pending.extend(mentions.get(&name).copied().into_iter().flatten());
            }
        }
        found
    }

    /// A `[` starts a length, and not an index, after a type, or after a name that is being declared.
    fn written_in_lengths(&self) -> Vec<Word> {
        let tokens = &self.output.tokens;
        let before =
            |index: usize, back| index.checked_sub(back).map_or("", |at| self.output.words.text(tokens[at].word));
        // A struct that is declared with an output or the like does not count, so that no `i32` turns into a `usize`.
        let is_type = |name| match self.types.get(name) {
            Some(Type::Struct(inner)) => !self.unfed_structs.contains(&Arc::as_ptr(inner)),
            _ => self.is_type(name),
        };
        let mut names = Vec::new();
        let mut open = Vec::new();
        let mut parentheses = 0_usize;
        let mut braces = 0_usize;
        let mut last_was_length = false;
        for (index, token) in tokens.iter().enumerate() {
            match before(index, 0) {
                "{" => braces += 1,
                "}" => braces = braces.saturating_sub(1),
                "(" => parentheses += 1,
                ")" => parentheses = parentheses.saturating_sub(1),
                "[" => open.push(match (before(index, 2), before(index, 1)) {
                    (_, "]") | ("]", _) => last_was_length,
                    (",", _) => parentheses == 0,
                    ("}", _) => braces == 0,
                    (first, second) => is_type(second) || is_type(first),
                }),
                "]" => last_was_length = open.pop().unwrap_or(false),
                _ if open.last() == Some(&true) => names.extend(written(std::slice::from_ref(token))),
                _ => {}
            }
        }
        names
    }
}
