//! Compile errors with names and numbers in them: `panic!` cannot format in const evaluation.

use super::ValueType;

/// A value to put in place of a `{}` in a message.
#[derive(Clone, Copy)]
pub(crate) enum Part<'a> {
    Text(&'a str),
    Number(usize),
    /// A type, written as GLSL spells it.
    Type(ValueType),
    /// An array length: `[3]`, or `[]` if the array is runtime-sized.
    Brackets(Option<usize>),
}

/// What a layout check does when it fails: stop compilation with a message, or only return `false`.
#[derive(Clone, Copy)]
pub(crate) enum OnError {
    Panic,
    ReturnFalse,
}

impl OnError {
    /// Fails the check, by panicking with the message or by returning `false`.
    #[track_caller]
    pub(crate) const fn refuse(self, template: &str, parts: &[Part<'_>]) -> bool {
        match self {
            Self::Panic => fail(template, parts),
            Self::ReturnFalse => false,
        }
    }
}

const CAPACITY: usize = 1024;

/// A string that const evaluation can build. Text beyond `CAPACITY` bytes is dropped.
pub(crate) struct Message {
    bytes: [u8; CAPACITY],
    len: usize,
}

impl Message {
    pub(crate) const EMPTY: Self = Self { bytes: [0; CAPACITY], len: 0 };

    /// Formats `template`, replacing each `{}` with the next of `parts`.
    pub(crate) const fn of(template: &str, parts: &[Part<'_>]) -> Self {
        let mut message = Self::EMPTY;
        message.push(template, parts);
        message
    }

    /// Appends `template`, replacing each `{}` with the next of `parts`.
    pub(crate) const fn push(&mut self, template: &str, mut parts: &[Part<'_>]) {
        let mut template = template.as_bytes();
        loop {
            match (template, parts) {
                ([b'{', b'}', rest @ ..], [part, more @ ..]) => {
                    self.push_part(*part);
                    template = rest;
                    parts = more;
                }
                ([byte, rest @ ..], _) => {
                    self.push_byte(*byte);
                    template = rest;
                }
                ([], _) => break,
            }
        }
    }

    pub(crate) const fn push_part(&mut self, part: Part<'_>) {
        match part {
            Part::Text(text) => self.push(text, &[]),
            Part::Number(number) => self.push_number(number),
            Part::Type(ty) => ty.spell(self),
            Part::Brackets(Some(len)) => self.push("[{}]", &[Part::Number(len)]),
            Part::Brackets(None) => self.push("[]", &[]),
        }
    }

    const fn push_byte(&mut self, byte: u8) {
        if self.len < CAPACITY {
            self.bytes[self.len] = byte;
            self.len += 1;
        }
    }

    const fn push_number(&mut self, number: usize) {
        if number >= 10 {
            self.push_number(number / 10);
        }
        self.push_byte(b'0' + (number % 10) as u8);
    }

    pub(crate) const fn text(&self) -> &str {
        let mut len = self.len;
        loop {
            // Truncation at `CAPACITY` may have split a UTF-8 character.
            if let Ok(text) = core::str::from_utf8(self.bytes.split_at(len).0) {
                return text;
            }
            len -= 1;
        }
    }
}

impl core::fmt::Display for Part<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str(Message::of("{}", &[*self]).text())
    }
}

/// Stops const evaluation with `template`, each `{}` replaced by the next of `parts`.
#[track_caller]
pub(crate) const fn fail(template: &str, parts: &[Part<'_>]) -> ! {
    panic!("{}", Message::of(template, parts).text());
}

/// `==` for const evaluation.
pub(crate) const fn bytes_eq(left: &[u8], right: &[u8]) -> bool {
    if left.len() != right.len() {
        return false;
    }
    let mut index = 0;
    while index < left.len() && left[index] == right[index] {
        index += 1;
    }
    index == left.len()
}
