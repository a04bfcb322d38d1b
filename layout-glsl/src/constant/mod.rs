//! Constant expressions, in `#if` and in array lengths and qualifiers.

pub(crate) mod basic;
mod functions;
mod typed;
mod value;

pub(crate) use typed::Budget;
pub(crate) use value::Constant;

use crate::preprocess::words::{Kind, Token, Word, Words};
use crate::{Front, Type, limits};
use std::collections::HashMap;

/// From the loosest to the tightest.
const PRECEDENCE: [&[&str]; 11] = [
    &["||"],
    &["^^"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", ">", "<=", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

/// What names mean.
#[derive(Clone, Copy)]
pub(crate) enum Scope<'a> {
    /// A name that is no macro is 0.
    Preprocessor,
    Constants(&'a Globals<'a>),
}

/// What a shader has declared above an expression.
pub(crate) struct Globals<'a> {
    /// The value of each `const`, and the shape of each other variable.
    pub values: &'a HashMap<Word, Constant>,
    pub type_named: &'a dyn Fn(&str) -> Option<Type>,
    pub budget: &'a Budget,
    pub front: Front,
    /// Only [`basic`] expressions have a value.
    pub is_basic: bool,
}

pub(crate) fn evaluate(tokens: &[Token], words: &Words, scope: Scope<'_>) -> Constant {
    let mut reader = Reader { tokens, words, scope, depth: 0 };
    match reader.expression() {
        Ok(value) if reader.tokens.is_empty() => value,
        Ok(_) => reader.unexpected(),
        Err(unknown) => unknown,
    }
}

struct Reader<'a> {
    tokens: &'a [Token],
    words: &'a Words,
    scope: Scope<'a>,
    depth: usize,
}

/// `Err` is an unknown value after which nothing more can be read.
type Read = Result<Constant, Constant>;

impl<'a> Reader<'a> {
    fn peek(&self) -> &'a str {
        self.tokens.first().map_or("", |token| self.words.text(token.word))
    }

    fn take(&mut self) -> &'a str {
        let text = self.peek();
        self.tokens = self.tokens.get(1..).unwrap_or_default();
        text
    }

    fn takes(&mut self, text: &str) -> bool {
        self.peek() == text && !self.take().is_empty()
    }

    fn expect(&mut self, text: &str) -> Result<(), Constant> {
        if self.takes(text) { Ok(()) } else { Err(self.unexpected()) }
    }

    fn unexpected(&self) -> Constant {
        match self.peek() {
            "" => Constant::unknown("it ends too early"),
            text => Constant::unknown(format!("`{text}` is not expected there")),
        }
    }

    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Read) -> Read {
        if self.depth >= limits::NESTING {
            return Err(Constant::unknown("it is nested past the limit of 64 levels"));
        }
        self.depth += 1;
        let value = read(self);
        self.depth -= 1;
        value
    }

    fn expression(&mut self) -> Read {
        self.nested(|this| {
            let condition = this.operations(0)?;
            if !this.takes("?") {
                return Ok(condition);
            }
            let yes = this.expression()?;
            this.expect(":")?;
            let no = this.expression()?;
            let is_basic = matches!(this.scope, Scope::Constants(Globals { is_basic: true, .. }));
            Ok(condition.integer().map_or_else(Constant::Unknown, |holds| {
                let [taken, other] = if holds != 0 { [yes, no] } else { [no, yes] };
                // The Rust type of a macro must not depend on how much the reader knows about the other branch.
                if is_basic && other.is_unknown() { taken } else { taken.as_wide_as(&other) }
            }))
        })
    }

    fn operations(&mut self, loosest: usize) -> Read {
        let mut left = self.operand()?;
        while let Some(level) = (loosest..PRECEDENCE.len()).find(|&level| PRECEDENCE[level].contains(&self.peek())) {
            let operator = self.take();
            left = left.binary(operator, &self.nested(|this| this.operations(level + 1))?);
        }
        Ok(left)
    }

    fn operand(&mut self) -> Read {
        if matches!(self.peek(), "+" | "-" | "~" | "!") {
            let operator = self.take();
            return Ok(self.nested(Self::operand)?.unary(operator));
        }
        let mut value = self.primary()?;
        loop {
            if self.takes("[") {
                value = value.element(&self.expression()?);
                self.expect("]")?;
            } else if self.takes(".") {
                let name = self.take();
                value =
                    if self.takes("(") { self.expect(")").map(|()| value.method(name))? } else { value.member(name) };
            } else {
                return Ok(value);
            }
        }
    }

    fn primary(&mut self) -> Read {
        let Some(&token) = self.tokens.first() else { return Err(self.unexpected()) };
        match (token.kind, self.scope) {
            (Kind::Number, _) => Ok(Constant::literal(self.take())),
            _ if self.takes("(") => self.expression().and_then(|value| self.expect(")").map(|()| value)),
            (_, Scope::Constants(globals)) if self.takes("{") => {
                let values = self.list("}")?;
                Ok(if globals.is_basic { basic::list(values) } else { Constant::List(values.into()) })
            }
            _ if !token.is_name() => Err(self.unexpected()),
            (_, Scope::Preprocessor) => {
                self.take();
                Ok(Constant::Int(0))
            }
            (_, Scope::Constants(globals)) => self.named(token.word, globals),
        }
    }

    /// A variable, a constructor or a call.
    fn named(&mut self, word: Word, globals: &Globals<'_>) -> Read {
        let name = self.take();
        if let Some(value) = globals.values.get(&word).filter(|_| self.peek() != "(") {
            return Ok(value.clone());
        }
        let ty = (globals.type_named)(name);
        // The arguments of an array's constructor, as in `int[2](3, 4)`, give its lengths.
        let mut lengths = Vec::new();
        while lengths.len() < limits::NESTING && self.takes("[") {
            self.list("]")?;
            lengths.push(None);
        }
        if globals.is_basic && lengths.len() > usize::from(self.peek() == "(") {
            return Err(basic::not_basic());
        }
        if !self.takes("(") {
            return Ok(match name {
                "true" | "false" => Constant::Bool(name == "true"),
                _ => {
                    let help = globals.front.for_undefined(&format!("{name}=VALUE"));
                    Constant::unknown(format!("`{name}` is neither a macro nor a `const` above it; {help}"))
                }
            });
        }
        let arguments = self.list(")")?;
        Ok(match ty {
            _ if globals.is_basic && lengths.is_empty() => basic::call(name, ty, &arguments),
            _ if globals.is_basic => basic::list(arguments),
            Some(Type::Value(ty)) if lengths.is_empty() => Constant::construct(ty, &arguments),
            Some(ty) => Constant::List(arguments.into()).with_type(&ty, &lengths, globals.budget),
            None if lengths.is_empty() => functions::call(name, &arguments),
            None => Constant::List(arguments.into()),
        })
    }

    fn list(&mut self, close: &str) -> Result<Vec<Constant>, Constant> {
        let mut values = Vec::new();
        while !self.takes(close) {
            values.push(self.expression()?);
            if self.peek() != close {
                self.expect(",")?;
            }
        }
        Ok(values)
    }
}
