//! A mistake that a check has found.

use crate::driver::hash::Digest;
use crate::driver::{Backend, Driver, Error};
use crate::objects::registry::programs::PrintedWarnings;
use crate::verify::Report;

/// The most warnings that are printed for one program. A message that differs at every draw must not use up memory.
const MOST_WARNINGS: usize = 1024;

/// Unlike an `Error`, a finding can be cloned, so that it can be cached and given again at the next draw.
#[derive(Clone, Debug)]
pub(crate) enum Finding {
    Mismatch(Report),
    Usage(String),
}

impl Finding {
    /// Returns `None` if the error only says that the check cannot be made.
    pub(crate) fn of(error: Error) -> Option<Self> {
        match error {
            Error::Mismatch(report) => Some(Self::Mismatch(report)),
            Error::NeedsLoader | Error::NeedsWebGl { .. } | Error::ContextLost => None,
            other => Some(Self::Usage(other.to_string())),
        }
    }

    /// Returns the first finding as an error, with the rows of all the other reports that have the same headline.
    pub(crate) fn refuse(findings: Vec<Self>) -> Result<(), Error> {
        let joined = findings.into_iter().reduce(|first, next| match (first, next) {
            (Self::Mismatch(first), Self::Mismatch(next)) => Self::Mismatch(first.joined(next)),
            (first, _) => first,
        });
        joined.map_or(Ok(()), |finding| Err(finding.into()))
    }

    pub(super) fn print_once(self, printed: &PrintedWarnings) {
        let text = Error::from(self).to_string();
        let mut printed = printed.borrow_mut();
        if printed.len() < MOST_WARNINGS && printed.insert(Digest::of(&text)) {
            Driver::warn(&format!(
                "warning: {text}\nnote: layout-runtime found this at a draw; see `Gpu::check_draws`"
            ));
        }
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
