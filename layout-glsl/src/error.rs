//! What is wrong, and where.

use std::{fmt, sync::Arc};

/// A line of a file, as an editor counts it: `#line` does not move it. Displays as `file:line`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    /// What messages call the file.
    pub file: Arc<str>,
    /// From 1.
    pub line: u32,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

/// Why a shader, or a part of one, could not be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    /// What it is about.
    pub kind: ErrorKind,
    /// The line, where there is one.
    pub place: Option<Place>,
    /// The cause and the fix.
    pub message: Arc<str>,
}

/// What an [`Error`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// A file cannot be found or read, or is no text.
    File,
    /// What the text says.
    Text,
}

impl Error {
    /// An error in the text at `place`.
    pub fn at(place: &Place, message: impl AsRef<str>) -> Self {
        Self { kind: ErrorKind::Text, place: Some(place.clone()), message: printable(message.as_ref()).into() }
    }

    /// An error in the text as a whole.
    pub(crate) fn in_text(message: &str) -> Self {
        Self { kind: ErrorKind::Text, place: None, message: message.into() }
    }
}

/// Messages quote the user's text, which must not steer a terminal or fill it.
fn printable(text: &str) -> String {
    let safe = |character: char| if character.is_control() { char::REPLACEMENT_CHARACTER } else { character };
    text.chars().take(2000).map(safe).collect()
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.place {
            Some(place) => write!(f, "{place}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

impl std::error::Error for Error {}
