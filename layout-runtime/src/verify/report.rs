//! The result of a failed verification.

use crate::layout::table::Table;
use alloc::{string::String, vec::Vec};
use core::fmt;

/// The most rows, and the most lines of advice, that a message shows.
pub(crate) const MOST_LINES: usize = 10;

/// Every difference between a Rust type and a shader. Displays as a table, followed by the fixes. It shows ten of each,
/// and counts the rest; [`faults`](Self::faults) and [`help`](Self::help) have them all.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    headline: String,
    faults: Vec<Fault>,
    help: Vec<String>,
    /// The last line, which names the check that made the report.
    note: Option<String>,
}

/// One row of a [`Report`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// The member's path, such as `lights[0].cone`, or the vertex input's name.
    pub member: String,
    /// What the Rust type has there, if anything.
    pub rust: Option<String>,
    /// What the shader has there, if anything.
    pub shader: Option<String>,
}

impl Report {
    /// The differences.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }

    /// What to do about them.
    pub fn help(&self) -> &[String] {
        &self.help
    }
}

#[cfg(feature = "gl")]
impl Report {
    pub(crate) fn new(headline: String) -> Self {
        Self { headline, faults: Vec::new(), help: Vec::new(), note: None }
    }

    pub(crate) fn add(&mut self, member: String, rust: Option<String>, shader: Option<String>) {
        self.faults.push(Fault { member, rust, shader });
    }

    pub(crate) fn advise(&mut self, help: String) {
        // Duplicates in a long report are close together. Comparing with only the last 64 keeps the cost linear.
        if !self.help.iter().rev().take(64).any(|earlier| *earlier == help) {
            self.help.push(help);
        }
    }

    /// Appends the rows and the advice of `other`, if it has the same headline. Returns whether it has.
    pub(crate) fn join(&mut self, other: &Self) -> bool {
        let is_same = self.headline == other.headline;
        if is_same {
            self.faults.extend_from_slice(&other.faults);
            other.help.iter().for_each(|help| self.advise(help.clone()));
        }
        is_same
    }

    /// Puts `line` before the headline.
    pub(crate) fn after(self, line: &str) -> Self {
        Self { headline: format!("{line}\n{}", self.headline), ..self }
    }

    pub(crate) fn with_note(self, note: String) -> Self {
        Self { note: Some(note), ..self }
    }

    pub(crate) fn into_result(self) -> Result<(), Self> {
        if self.faults.is_empty() { Ok(()) } else { Err(self) }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table = Table::new(["member", "Rust", "shader"]);
        let side = |side: &Option<String>| side.as_deref().unwrap_or("missing").into();
        for fault in self.faults.iter().take(MOST_LINES) {
            table.push([fault.member.clone(), side(&fault.rust), side(&fault.shader)]);
        }
        write!(f, "{}{table}", self.headline)?;
        if self.faults.len() > MOST_LINES {
            write!(f, "\n  and {} more", self.faults.len() - MOST_LINES)?;
        }
        // The last advice is always shown, since it may be about the whole block.
        if let [first @ .., last] = &self.help[..] {
            first.iter().take(MOST_LINES - 1).try_for_each(|help| write!(f, "\nhelp: {help}"))?;
            write!(f, "\nhelp: {last}")?;
        }
        if self.help.len() > MOST_LINES {
            write!(f, "\n  and {} more", self.help.len() - MOST_LINES)?;
        }
        self.note.iter().try_for_each(|note| write!(f, "\nnote: {note}"))
    }
}

impl core::error::Error for Report {}
