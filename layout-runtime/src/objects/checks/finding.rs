//! The mistakes that the checks have found, and how they become an error or a warning.

use super::list::{Check, CheckedCall};
use crate::driver::hash::Digest;
use crate::driver::{Driver, Error};
use crate::objects::gpu::DrawChecks;
use crate::objects::registry::programs::{AllowedChecks, PrintedWarnings, ProgramInfo};
use crate::verify::Report;

/// The most warnings that are printed for one program. A message that differs at every draw must not use up memory.
const MOST_WARNINGS: usize = 1024;

/// What a finding says. Unlike an `Error` it can be cloned, so that it can be cached and given again at the next draw.
#[derive(Clone, Debug)]
pub(crate) enum Message {
    Mismatch(Report),
    Usage(String),
}

impl Message {
    /// Returns `None` if the error only says that the check cannot be made.
    pub(crate) fn of(error: Error) -> Option<Self> {
        match error {
            Error::Mismatch(report) => Some(Self::Mismatch(report)),
            Error::NeedsLoader | Error::NeedsWebGl { .. } | Error::ContextLost => None,
            other => Some(Self::Usage(other.to_string())),
        }
    }

    /// Puts `line` before the rest.
    pub(crate) fn after(self, line: &str) -> Self {
        match self {
            Self::Mismatch(report) => Self::Mismatch(report.after(line)),
            Self::Usage(text) => Self::Usage(format!("{line}\n{text}")),
        }
    }

    /// The error, which ends with the names of `checks`.
    fn into_error(self, checks: &[Check]) -> Error {
        let names = Vec::from_iter(checks.iter().map(|check| format!("Check::{check:?}"))).join(" and ");
        let note = match checks {
            [Check::NoProgram] => format!("layout-runtime found this with {names}"),
            _ => format!("if the program means this, layout-runtime's `Gpu::allow` waives {names}"),
        };
        match self {
            Self::Mismatch(report) => Error::Mismatch(report.with_note(note)),
            Self::Usage(text) => Error::Usage(format!("{text}\nnote: {note}")),
        }
    }
}

impl From<Report> for Message {
    fn from(report: Report) -> Self {
        Self::Mismatch(report)
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self::Usage(text)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub check: Check,
    pub message: Message,
}

/// The findings of one call about one program.
pub(crate) struct Findings<'a> {
    allowed: AllowedChecks,
    printed: &'a PrintedWarnings,
    list: Vec<Finding>,
}

impl<'a> Findings<'a> {
    #[inline]
    pub(crate) fn about(program: &'a ProgramInfo) -> Self {
        Self { allowed: program.allowed.get(), printed: &program.printed, list: Vec::new() }
    }

    pub(super) fn without_program(printed: &'a PrintedWarnings) -> Self {
        Self { allowed: AllowedChecks::default(), printed, list: Vec::new() }
    }

    /// Whether the program has not waived `check`.
    #[inline]
    pub(crate) fn wants(&self, check: Check) -> bool {
        !self.allowed.contains(check)
    }

    /// Adds a finding, unless `check` is waived. The message is made only then, so a waived one allocates nothing.
    pub(crate) fn add<M: Into<Message>>(&mut self, check: Check, message: impl FnOnce() -> M) {
        if self.wants(check) {
            self.list.push(Finding { check, message: message().into() });
        }
    }

    /// Returns the findings that `mode` refuses as an error, and prints each of the others once.
    #[inline]
    pub(crate) fn report(self, mode: DrawChecks, call: CheckedCall) -> Result<(), Error> {
        if self.list.is_empty() { Ok(()) } else { self.print_or_refuse(mode, call) }
    }

    #[cold]
    fn print_or_refuse(self, mode: DrawChecks, call: CheckedCall) -> Result<(), Error> {
        let (refused, warnings) = self.list.into_iter().partition(|finding| finding.check.is_refused(mode, call));
        for Finding { check, message } in warnings {
            let text = message.into_error(&[check]).to_string();
            let is_new =
                self.printed.borrow().len() < MOST_WARNINGS && self.printed.borrow_mut().insert(Digest::of(&text));
            if is_new {
                Driver::print_warning(&text);
            }
        }
        refuse(refused)
    }
}

/// Returns the first finding as an error, with the rows of all the other reports that have the same headline.
fn refuse(findings: Vec<Finding>) -> Result<(), Error> {
    let mut findings = findings.into_iter();
    let Some(Finding { check, mut message }) = findings.next() else { return Ok(()) };
    let mut checks = vec![check];
    for next in findings {
        let (Message::Mismatch(report), Message::Mismatch(more)) = (&mut message, next.message) else { continue };
        if report.join(more) && !checks.contains(&next.check) {
            checks.push(next.check);
        }
    }
    Err(message.into_error(&checks))
}
