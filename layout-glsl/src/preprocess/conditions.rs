//! `#if` and its kin.

use super::words::{Kind, Token, Word};
use super::{Preprocessor, Skipped};
use crate::constant::{self, Constant, Scope};
use crate::{Error, Topic, limits};

/// The conditionals that are open in one file.
#[derive(Default)]
pub(super) struct Conditions(Vec<Group>);

struct Group {
    start: Token,
    state: State,
    has_else: bool,
    /// The macros for lack of which its lines are left out.
    undefined: Vec<Word>,
    /// Its entry in `Output::skipped`.
    noted: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Taken,
    /// No branch was taken yet.
    Waiting,
    /// No later branch can be.
    Done,
}

impl Conditions {
    pub(super) fn is_active(&self) -> bool {
        self.0.last().is_none_or(|group| group.state == State::Taken)
    }

    pub(super) fn unclosed(&self) -> Option<&Token> {
        self.0.last().map(|group| &group.start)
    }
}

impl Preprocessor<'_> {
    /// Carries out `directive` if it is a conditional one, and tells whether it was.
    pub(super) fn conditional(
        &mut self,
        open: &mut Conditions,
        directive: &Token,
        rest: &[Token],
    ) -> Result<bool, Error> {
        match self.text(directive) {
            "if" | "ifdef" | "ifndef" => {
                if open.0.len() >= limits::NESTING {
                    return Err(self.error(directive, "conditionals are nested past the limit of 64 levels"));
                }
                let state = if open.is_active() { self.test(directive, rest)? } else { State::Done };
                let undefined = self.blame(state, rest);
                open.0.push(Group { start: *directive, state, has_else: false, undefined, noted: None });
            }
            name @ ("elif" | "else") => {
                let Some(group) = open.0.last_mut().filter(|group| !group.has_else) else {
                    return Err(self.error(directive, format!("this `#{name}` has no `#if`, or follows an `#else`")));
                };
                group.has_else = name == "else";
                group.noted = None;
                if group.state == State::Waiting {
                    group.state = self.test(directive, rest)?;
                    group.undefined = self.blame(group.state, rest);
                } else {
                    group.state = State::Done;
                }
            }
            "endif" => _ = open.0.pop().ok_or_else(|| self.error(directive, "this `#endif` has no `#if`"))?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// The names in a condition that a program could define, and has not. Of one that held, they count only if they
    /// alone decided it.
    fn blame(&self, outcome: State, tokens: &[Token]) -> Vec<Word> {
        let names = tokens.iter().filter(|token| token.is_name() && self.text(token) != "defined");
        let is_free = |token: &&Token| {
            !self.is_defined(token.word) && !self.text(token).starts_with("GL_") && self.text(token) != "__cplusplus"
        };
        if outcome == State::Waiting || (outcome == State::Taken && names.clone().all(|name| is_free(&name))) {
            names.filter(is_free).map(|token| token.word).take(4).collect()
        } else {
            Vec::new()
        }
    }

    /// `line` is left out.
    pub(super) fn note_skipped(&mut self, open: &mut Conditions, line: &[Token]) {
        let Some(group) = open.0.iter_mut().find(|group| group.state != State::Taken) else { return };
        if group.undefined.is_empty() {
            return;
        }
        let has = |words: &[&str]| line.iter().any(|token| words.contains(&self.text(token)));
        let has_main = has(&["main"]);
        let has_declarations = has(&["uniform", "buffer", "attribute", "in", "include"]);
        let skipped = &mut self.output.skipped;
        let index = *group.noted.get_or_insert_with(|| {
            let undefined = group.undefined.clone();
            skipped.push(Skipped { conditional: group.start, undefined, has_declarations: false, has_main: false });
            skipped.len() - 1
        });
        skipped[index].has_declarations |= has_declarations;
        skipped[index].has_main |= has_main;
    }

    fn test(&mut self, directive: &Token, rest: &[Token]) -> Result<State, Error> {
        self.settle(rest);
        let holds = match self.text(directive) {
            "else" => true,
            "ifdef" => self.is_defined(self.macro_name(directive, rest)?.word),
            "ifndef" => !self.is_defined(self.macro_name(directive, rest)?.word),
            _ => {
                self.outside_truth = None;
                self.has_expanded_version = false;
                let mut tokens = self.operands(rest)?;
                // `##` may have made a name that the compiler was not asked about.
                if tokens.iter().any(|token| self.text(token).starts_with("GL_")) {
                    self.settle(&tokens);
                    tokens = self.operands(rest)?;
                }
                if self.has_expanded_version {
                    self.output.version_test.get_or_insert(*directive);
                }
                let holds = self.number(directive, &tokens)? != 0;
                self.require_truth_is_heard(directive, &tokens, holds)?;
                self.in_the_compilers_width(&tokens, holds)
            }
        };
        Ok(if holds { State::Taken } else { State::Waiting })
    }

    /// The outcome of a condition that `holds` in 32 bits. The compiler is asked if it may have more.
    fn in_the_compilers_width(&self, tokens: &[Token], holds: bool) -> bool {
        let may_overflow = |token: &Token| match self.text(token) {
            "<<" | "*" => true,
            _ if token.kind != Kind::Number => false,
            number => !matches!(Constant::literal(number), Constant::Int(0..0x1000_0000)),
        };
        if !tokens.iter().any(may_overflow) {
            return holds;
        }
        let texts = Vec::from_iter(tokens.iter().map(|token| if token.is_name() { "0" } else { self.text(token) }));
        self.compiler_affirms(Topic::Condition(texts.join(" ")), holds)
    }

    /// To the preprocessor `true` is a name like any other, and so 0. That is refused where it would change the outcome
    /// for a macro from outside, whose author cannot see this line.
    fn require_truth_is_heard(&mut self, directive: &Token, tokens: &[Token], holds: bool) -> Result<(), Error> {
        let Some(name) = self.outside_truth else { return Ok(()) };
        let one = self.output.words.word("1");
        let as_meant = |token: &Token| match self.text(token) {
            "true" => Token { kind: Kind::Number, word: one, ..*token },
            _ => *token,
        };
        if (self.number(directive, &Vec::from_iter(tokens.iter().map(as_meant)))? != 0) == holds {
            return Ok(());
        }
        let name = self.output.words.text(name);
        let message = format!(
            "`{name}` is defined as a `bool`, and `#{}` takes `true` for 0; define it as 1 or 0, such as `u32::from(flag)`",
            self.text(directive)
        );
        Err(self.error(directive, message))
    }

    /// The tokens with each `defined` answered and each macro expanded.
    pub(super) fn operands(&mut self, tokens: &[Token]) -> Result<Vec<Token>, Error> {
        let answered = self.answer_defined(tokens)?;
        let mut expanded = Vec::new();
        self.is_in_condition = true;
        let outcome = self.expand(&answered, &mut expanded, 0);
        self.is_in_condition = false;
        outcome.map(|()| expanded)
    }

    /// Replaces each `defined NAME` and `defined(NAME)` with 1 or 0.
    pub(super) fn answer_defined(&mut self, mut tokens: &[Token]) -> Result<Vec<Token>, Error> {
        let mut answered = Vec::new();
        while let [token, rest @ ..] = tokens {
            tokens = rest;
            if self.text(token) != "defined" {
                answered.push(*token);
                continue;
            }
            let name;
            (name, tokens) = match rest {
                [open, name, close, rest @ ..] if self.text(open) == "(" && self.text(close) == ")" => (name, rest),
                [name, rest @ ..] if name.is_name() => (name, rest),
                _ => return Err(self.error(token, self.defined_needs_name())),
            };
            if self.is_in_condition && !name.is_name() {
                return Err(self.error(token, self.defined_needs_name()));
            }
            // `##` may have made a name that the compiler was not asked about.
            self.settle(&[*name]);
            let word = self.output.words.word(if self.is_defined(name.word) { "1" } else { "0" });
            answered.push(Token { kind: Kind::Number, word, ..*token });
        }
        Ok(answered)
    }

    fn defined_needs_name(&self) -> &'static str {
        if self.is_in_condition {
            "a macro gives `defined` with no name after it; a macro's arguments are expanded before `defined` sees \
             them, so write `defined(NAME)` in the `#if` itself"
        } else {
            "write `defined NAME` or `defined(NAME)`"
        }
    }

    pub(super) fn number(&self, directive: &Token, tokens: &[Token]) -> Result<i64, Error> {
        constant::evaluate(tokens, &self.output.words, Scope::Preprocessor).integer().map_err(|cause| {
            self.error(directive, format!("this `#{}` cannot be worked out: {cause}", self.text(directive)))
        })
    }
}
