//! Defining and expanding macros.

use super::words::{Kind, Token, Word};
use super::{MacroValue, Preprocessor, lexer};
use crate::{Error, limits};
use std::rc::Rc;

pub(super) struct Macro {
    /// `None` if it takes no parentheses.
    parameters: Option<usize>,
    /// Each token, and the parameter that it names.
    body: Vec<(Token, Option<usize>)>,
    /// It comes from outside the text, and holds `true` or `false`.
    is_outside_truth: bool,
    /// Where the text defines it. `None` if the compiler does.
    name: Option<Token>,
}

#[derive(Clone, Default)]
pub(super) struct Entry {
    definition: Option<Rc<Macro>>,
    /// Its expansion is being scanned.
    is_open: bool,
}

/// The tokens that are still to be scanned.
struct Pending<'a> {
    /// These come first, from the last one on.
    put_back: Vec<Token>,
    rest: &'a [Token],
}

impl Pending<'_> {
    fn pop(&mut self) -> Option<Token> {
        self.put_back.pop().or_else(|| {
            let (first, rest) = self.rest.split_first()?;
            self.rest = rest;
            Some(*first)
        })
    }
}

impl Preprocessor<'_> {
    fn entry(&mut self, name: Word) -> &mut Entry {
        if self.macros.len() <= name.index() {
            self.macros.resize(name.index() + 1, Entry::default());
        }
        &mut self.macros[name.index()]
    }

    pub(super) fn is_defined(&self, name: Word) -> bool {
        self.macros.get(name.index()).is_some_and(|entry| entry.definition.is_some())
            || matches!(self.output.words.text(name), "__LINE__" | "__FILE__")
    }

    pub(super) fn undefine(&mut self, name: Word) {
        self.entry(name).definition = None;
    }

    pub(super) fn predefine(&mut self, name: &str, value: u32) {
        let word = self.output.words.word(&value.to_string());
        let body = vec![(Token { kind: Kind::Number, word, spaced: true, file: 0, line: 1, from: None }, None)];
        let name = self.output.words.word(name);
        self.entry(name).definition =
            Some(Rc::new(Macro { parameters: None, body, is_outside_truth: false, name: None }));
    }

    /// `rest` follows the macro's name.
    pub(super) fn define(&mut self, name: &Token, rest: &[Token]) -> Result<(), Error> {
        let mut names = None;
        let mut body = rest;
        if rest.first().is_some_and(|open| !open.spaced && self.text(open) == "(") {
            let malformed = || self.error(name, "a macro's parameters are names between commas, as in `F(a, b)`");
            let close = rest.iter().position(|token| self.text(token) == ")").ok_or_else(malformed)?;
            let list = rest[1..close].split(|token| self.text(token) == ",").filter(|_| close > 1);
            let single = |part: &[Token]| match part {
                [parameter] if parameter.is_name() => Ok(parameter.word),
                _ => Err(malformed()),
            };
            let list = list.map(single).collect::<Result<Vec<_>, _>>()?;
            if list.len() > 256 {
                return Err(self.error(name, "this macro is past the limit of 256 parameters"));
            }
            names = Some(list);
            body = &rest[close + 1..];
        }
        let parameter = |token: &Token| names.iter().flatten().position(|name| *name == token.word);
        let is_outside_truth = body.iter().any(|token| matches!(self.text(token), "true" | "false"))
            && *self.output.place(name).file == *super::DEFINES;
        let body = body.iter().map(|token| (*token, parameter(token))).collect();
        self.entry(name.word).definition = Some(Rc::new(Macro {
            parameters: names.as_ref().map(Vec::len),
            body,
            is_outside_truth,
            name: Some(*name),
        }));
        Ok(())
    }

    /// Adds `tokens` to `out`, with every macro expanded.
    pub(super) fn expand(&mut self, tokens: &[Token], out: &mut Vec<Token>, depth: usize) -> Result<(), Error> {
        let mut pending = Pending { put_back: Vec::new(), rest: tokens };
        loop {
            if pending.put_back.is_empty() {
                let plain = pending.rest.iter().take_while(|token| !self.is_defined(token.word)).count();
                out.extend_from_slice(&pending.rest[..plain]);
                pending.rest = &pending.rest[plain..];
            }
            let Some(mut token) = self.next(&mut pending) else { return Ok(()) };
            if token.kind != Kind::Name {
                out.push(token);
                continue;
            }
            let Some(definition) = self.macros.get(token.word.index()).and_then(|entry| entry.definition.clone())
            else {
                if let Some(number) = self.position(&token) {
                    token.kind = Kind::Number;
                    token.word = self.output.words.word(&number.to_string());
                }
                out.push(token);
                continue;
            };
            let arguments = match definition.parameters {
                None => Vec::new(),
                Some(count) if self.opens(&mut pending) => self.arguments(&token, count, &mut pending)?,
                Some(_) => {
                    out.push(token);
                    continue;
                }
            };
            if definition.is_outside_truth {
                self.outside_truth = Some(token.word);
            }
            self.has_expanded_version |= definition.name.is_none() && self.text(&token) == "__VERSION__";
            let mut replacement = self.substitute(&token, &definition, &arguments, depth)?;
            if self.is_in_condition {
                // GLSL leaves a `defined` that comes from a macro to the compiler. Mesa answers it at this point.
                replacement = self.answer_defined(&replacement)?;
            }
            self.entry(token.word).is_open = true;
            pending.put_back.push(Token { kind: Kind::MacroEnd, ..token });
            pending.put_back.extend(replacement.into_iter().rev());
        }
    }

    /// The text's own object-like macros, in the order of their lines.
    pub(super) fn macro_values(&mut self) -> Result<Vec<MacroValue>, Error> {
        let definitions = Vec::from_iter(self.macros.iter().filter_map(|entry| entry.definition.clone()));
        let mut values = Vec::new();
        for definition in definitions.iter().filter(|definition| definition.parameters.is_none()) {
            let Some(name) = definition.name else { continue };
            let mut expansion = Vec::new();
            match self.expand(&[name], &mut expansion, 0) {
                Err(error) if self.expanded > limits::EXPANSION => return Err(error),
                // A macro need not make sense until it is used.
                Err(_) => {
                    self.spend(&name, self.macros.len() / 64)?;
                    self.macros.iter_mut().for_each(|entry| entry.is_open = false);
                }
                Ok(()) => {
                    let names = definition.body.iter().filter(|(token, _)| token.is_name());
                    values.push(MacroValue { name, expansion, mentions: names.map(|(token, _)| token.word).collect() });
                }
            }
        }
        values.sort_by_key(|value| (value.name.file, value.name.line));
        Ok(values)
    }

    /// The value of `__LINE__` or `__FILE__`.
    fn position(&self, token: &Token) -> Option<i64> {
        match self.text(token) {
            "__LINE__" => Some(i64::from(token.line) + self.numbering.shift),
            "__FILE__" => Some(self.numbering.string),
            _ => None,
        }
    }

    fn next(&mut self, pending: &mut Pending<'_>) -> Option<Token> {
        loop {
            let token = pending.pop()?;
            match token.kind {
                Kind::MacroEnd => self.entry(token.word).is_open = false,
                Kind::Name if self.macros.get(token.word.index()).is_some_and(|entry| entry.is_open) => {
                    return Some(Token { kind: Kind::Spent, ..token });
                }
                _ => return Some(token),
            }
        }
    }

    /// Takes a `(`, if that comes next.
    fn opens(&mut self, pending: &mut Pending<'_>) -> bool {
        let next = self.next(pending);
        let opens = next.is_some_and(|next| self.text(&next) == "(");
        pending.put_back.extend(next.filter(|_| !opens));
        opens
    }

    fn arguments(&mut self, call: &Token, count: usize, pending: &mut Pending<'_>) -> Result<Vec<Vec<Token>>, Error> {
        let mut arguments = Vec::new();
        let mut current = Vec::new();
        let mut depth = 0_usize;
        loop {
            let Some(token) = self.next(pending) else {
                return Err(self.error(call, format!("the call of the macro `{}` has no `)`", self.text(call))));
            };
            self.spend(call, 1)?;
            match self.text(&token) {
                ")" if depth == 0 => break,
                "," if depth == 0 => arguments.push(std::mem::take(&mut current)),
                text => {
                    depth = depth + usize::from(text == "(") - usize::from(text == ")");
                    current.push(token);
                }
            }
        }
        if count > 0 || !current.is_empty() || !arguments.is_empty() {
            arguments.push(current);
        }
        if arguments.len() != count {
            let name = self.text(call);
            let given = arguments.len();
            return Err(self.error(call, format!("the macro `{name}` takes {count} arguments, but is given {given}")));
        }
        Ok(arguments)
    }

    fn substitute(
        &mut self,
        call: &Token,
        definition: &Macro,
        arguments: &[Vec<Token>],
        depth: usize,
    ) -> Result<Vec<Token>, Error> {
        if depth >= limits::NESTING {
            return Err(self.error(call, "macro calls are nested past the limit of 64 levels"));
        }
        let mut out = Vec::new();
        let mut expanded = vec![None; arguments.len()];
        // Where the tokens that the next `##` would join begin.
        let mut operand = 0;
        let mut pastes = false;
        let from = call.from.or(definition.parameters.is_none().then_some(call.word));
        self.spend(call, 1)?;
        for (index, &(token, parameter)) in definition.body.iter().enumerate() {
            if self.text(&token) == "##" {
                pastes = true;
                continue;
            }
            let is_raw = pastes || definition.body.get(index + 1).is_some_and(|(next, _)| self.text(next) == "##");
            let start = out.len();
            match parameter {
                None => out.push(Token { file: call.file, line: call.line, from, ..token }),
                Some(parameter) if is_raw => out.extend(&arguments[parameter]),
                Some(parameter) => {
                    if expanded[parameter].is_none() {
                        self.expand(&arguments[parameter], expanded[parameter].insert(Vec::new()), depth + 1)?;
                    }
                    out.extend(expanded[parameter].iter().flatten());
                }
            }
            self.spend(call, (out.len() - start).max(1))?;
            if !std::mem::take(&mut pastes) {
                operand = start;
            } else if operand < start && start < out.len() {
                let right = out.remove(start);
                out[start - 1] = self.paste(call, out[start - 1], right)?;
            }
        }
        Ok(out)
    }

    fn paste(&mut self, call: &Token, left: Token, right: Token) -> Result<Token, Error> {
        let text = format!("{}{}", self.text(&left), self.text(&right));
        self.spend(call, text.len())?;
        match lexer::scan(&text) {
            (Some(kind), len) if len == text.len() && len <= limits::TOKEN_LENGTH => {
                Ok(Token { kind, word: self.output.words.word(&text), ..left })
            }
            _ if text.len() > limits::TOKEN_LENGTH => {
                Err(self.error(call, "`##` gives a token past the limit of 1024 characters"))
            }
            _ => Err(self.error(call, format!("`##` gives `{text}`, which is not one token"))),
        }
    }

    fn spend(&mut self, call: &Token, tokens: usize) -> Result<(), Error> {
        self.expanded += tokens;
        if self.expanded > limits::EXPANSION {
            return Err(self.error(call, "macros expand past the limit of 1,000,000 tokens"));
        }
        Ok(())
    }
}
