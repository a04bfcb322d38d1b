//! Finds the names that a shader's code can reach from `main`.

use super::cursor::Cursor;
use crate::preprocess::words::{Token, Word, Words};
use std::collections::{HashMap, HashSet};

/// The code of a shader: its functions, and the values of its global variables.
#[derive(Default)]
pub(super) struct Code<'a> {
    /// The bodies of the overloads of each function.
    functions: HashMap<Word, Vec<&'a [Token]>>,
    /// The code that may run although nothing names it.
    roots: Vec<&'a [Token]>,
}

impl<'a> Code<'a> {
    pub(super) fn add_function(&mut self, header: Cursor<'a>, body: Cursor<'a>) {
        let parameters = header.outermost().filter(|(_, text)| *text == "(").last();
        let name = parameters.and_then(|(index, _)| header.rest.get(index.checked_sub(1)?));
        match name.filter(|_| header.outermost().all(|(_, text)| text != "subroutine")) {
            Some(name) => self.functions.entry(name.word).or_default().push(body.rest),
            None => self.roots.push(body.rest),
        }
    }

    pub(super) fn add_initialised(&mut self, statement: Cursor<'a>) {
        self.roots.push(statement.rest);
    }

    /// Each name in the code that may run, except those after a `.`. A local variable counts as the global of its name.
    /// Without a `main`, another shader may call any function.
    pub(super) fn reachable_names(mut self, words: &Words) -> HashSet<Word> {
        match words.has("main").and_then(|main| self.functions.remove(&main)) {
            Some(main) => self.roots.extend(main),
            None => self.roots.extend(self.functions.drain().flat_map(|(_, bodies)| bodies)),
        }
        let dot = words.has(".");
        let mut names = HashSet::new();
        while let Some(tokens) = self.roots.pop() {
            let mut previous = None;
            for token in tokens {
                if token.is_name() && (previous.is_none() || previous != dot) && names.insert(token.word) {
                    self.roots.extend(self.functions.remove(&token.word).unwrap_or_default());
                }
                previous = Some(token.word);
            }
        }
        names
    }
}
