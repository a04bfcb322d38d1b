//! A mistake that a check has found.

use crate::driver::hash::Digest;
use crate::driver::{Backend, Driver, Error};
use crate::verify::Report;
use std::{cell::RefCell, collections::HashSet};

/// An `Error` that can be kept, and given again at the next draw.
#[derive(Clone, Debug)]
pub(crate) enum Finding {
    Mismatch(Report),
    Usage(String),
}

impl Finding {
    /// `None` if the error only says that the check cannot be made.
    pub(crate) fn of(error: Error) -> Option<Self> {
        match error {
            Error::Mismatch(report) => Some(Self::Mismatch(report)),
            Error::NeedsLoader | Error::NeedsWebGl { .. } | Error::ContextLost => None,
            other => Some(Self::Usage(other.to_string())),
        }
    }

    /// The first, with the rows of all the others that have its headline.
    pub(crate) fn joined(findings: Vec<Self>) -> Option<Self> {
        findings.into_iter().reduce(|first, next| match (first, next) {
            (Self::Mismatch(first), Self::Mismatch(next)) => Self::Mismatch(first.joined(next)),
            (first, _) => first,
        })
    }
}

impl From<Finding> for Error {
    fn from(finding: Finding) -> Self {
        match finding {
            Finding::Mismatch(report) => Self::Mismatch(report),
            Finding::Usage(text) => Self::Usage(text),
        }
    }
}

/// The findings that have been printed.
#[derive(Debug, Default)]
pub(super) struct Printed(RefCell<HashSet<Digest>>);

impl Printed {
    /// A mistake whose text differs at every draw must not use up memory.
    const MOST: usize = 1024;

    pub(super) fn print_once(&self, finding: &Finding) {
        let text = Error::from(finding.clone()).to_string();
        let mut printed = self.0.borrow_mut();
        if printed.len() < Self::MOST && printed.insert(Digest::of(&text)) {
            Driver::warn(&format!(
                "warning: {text}\nnote: layout-runtime found this at a draw; see `Gpu::check_draws`"
            ));
        }
    }
}
