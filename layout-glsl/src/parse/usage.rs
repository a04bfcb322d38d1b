//! Finds the names that a shader's code can reach from `main`.

use super::cursor::Cursor;
use crate::preprocess::words::{Token, Word, WordSet, Words};
use std::collections::HashMap;

/// The code of a shader: its functions, and the values of its global variables.
#[derive(Default)]
pub(super) struct Code<'a> {
    /// The bodies of the overloads of each function.
    functions: HashMap<Word, Vec<Body<'a>>>,
    /// The code that may run although nothing names it.
    roots: Vec<Body<'a>>,
}

struct Body<'a> {
    /// A function's return type, name and parameters.
    header: &'a [Token],
    tokens: &'a [Token],
}

impl<'a> Code<'a> {
    pub(super) fn add_function(&mut self, header: Cursor<'a>, body: Cursor<'a>) {
        let parameters = header.outermost().filter(|(_, text)| *text == "(").last();
        let name = parameters.and_then(|(index, _)| header.rest.get(index.checked_sub(1)?));
        let body = Body { header: header.rest, tokens: body.rest };
        match name.filter(|_| header.outermost().all(|(_, text)| text != "subroutine")) {
            Some(name) => self.functions.entry(name.word).or_default().push(body),
            None => self.roots.push(body),
        }
    }

    pub(super) fn add_initialised(&mut self, statement: Cursor<'a>) {
        self.roots.push(Body { header: &[], tokens: statement.rest });
    }

    /// The global names in the code that may run. Without a `main`, another shader may call any function.
    pub(super) fn reachable_names(mut self, words: &Words) -> WordSet {
        match words.has("main").and_then(|main| self.functions.remove(&main)) {
            Some(main) => self.roots.extend(main),
            None => self.roots.extend(self.functions.drain().flat_map(|(_, bodies)| bodies)),
        }
        let mut names = WordSet::default();
        while let Some(body) = self.roots.pop() {
            body.visit_global_names(words, |tokens, _| {
                let name = tokens[0].word;
                if names.insert(name) {
                    self.roots.extend(self.functions.remove(&name).unwrap_or_default());
                }
            });
        }
        names
    }

    /// Visits each use of a global name, whether or not its code can run.
    pub(super) fn visit_all_global_names(&self, words: &Words, mut visit: impl FnMut(&[Token], &Locals)) {
        self.functions
            .values()
            .flatten()
            .chain(&self.roots)
            .for_each(|body| body.visit_global_names(words, &mut visit));
    }
}

impl Body<'_> {
    /// Visits each name that is not a member's, a parameter's or a local variable's. Where that is hard to tell, as for
    /// the variable of a `for`, the name counts as global. `visit` gets the tokens from the name on.
    fn visit_global_names(&self, words: &Words, mut visit: impl FnMut(&[Token], &Locals)) {
        let text = |token: &Token| words.text(token.word);
        let mut locals = Locals::default();
        for three in self.header.windows(3) {
            if three[0].is_name() && three[1].is_name() && matches!(text(&three[2]), "," | ")" | "[") {
                locals.declare(three[1].word);
            }
        }
        // The position of the name that the current statement declares. It hides a global only after the statement.
        let mut declared = declared_name(self.tokens, words);
        let mut parentheses = 0_usize;
        for (index, token) in self.tokens.iter().enumerate() {
            if token.is_name() {
                let is_member = index > 0 && text(&self.tokens[index - 1]) == ".";
                if !is_member && declared != Some(index) && !locals.hides(token.word) {
                    visit(&self.tokens[index..], &locals);
                }
                continue;
            }
            match text(token) {
                "(" => parentheses += 1,
                ")" => parentheses = parentheses.saturating_sub(1),
                mark @ (";" | "{" | "}") if parentheses == 0 => {
                    match (mark, declared) {
                        ("{", _) => locals.open(),
                        ("}", _) => locals.close(),
                        (_, Some(name)) => locals.declare(self.tokens[name].word),
                        (_, None) => {}
                    }
                    declared = declared_name(&self.tokens[index + 1..], words).map(|name| index + 1 + name);
                }
                _ => {}
            }
        }
    }
}

/// If the statement that `tokens` start with declares a variable, the position of its name. Only a declaration starts
/// with several names in a row, apart from a few keywords.
fn declared_name(tokens: &[Token], words: &Words) -> Option<usize> {
    let count = tokens.iter().take_while(|token| token.is_name()).count();
    let is_keyword = matches!(words.text(tokens.first()?.word), "return" | "else" | "do" | "case");
    let is_variable = matches!(words.text(tokens.get(count)?.word), "=" | ";" | "," | "[");
    (count > 1 && !is_keyword && is_variable).then(|| count - 1)
}

/// The parameters and local variables that are in scope.
#[derive(Default)]
pub(super) struct Locals {
    names: WordSet,
    /// For each open `{`, the names that were first declared inside it.
    scopes: Vec<Vec<Word>>,
}

impl Locals {
    pub(super) fn hides(&self, name: Word) -> bool {
        self.names.contains(name)
    }

    fn declare(&mut self, name: Word) {
        if let (true, Some(scope)) = (self.names.insert(name), self.scopes.last_mut()) {
            scope.push(name);
        }
    }

    fn open(&mut self) {
        self.scopes.push(Vec::new());
    }

    fn close(&mut self) {
        self.scopes.pop().into_iter().flatten().for_each(|name| self.names.remove(name));
    }
}
