//! The mistakes that the checks have found, and how they become an error or a warning.

use super::list::{Check, CheckedCall};
use crate::driver::hash::Digest;
use crate::driver::{Driver, Error};
use crate::objects::gpu::DrawChecks;
use crate::objects::registry::programs::{AllowedChecks, PrintedWarnings, ProgramInfo};
use crate::verify::Report;
use std::collections::VecDeque;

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

    fn digest(&self) -> Digest {
        match self {
            Self::Mismatch(report) => Digest::of(report.to_string()),
            Self::Usage(text) => Digest::of(text),
        }
    }

    /// Puts `line` before the rest.
    fn after(self, line: &str) -> Self {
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
    /// The vertex array was built for another program, so the mistake may be a forgotten `Program::bind`.
    pub is_other_program: bool,
}

impl<'a> Findings<'a> {
    #[inline]
    pub(crate) fn about(program: &'a ProgramInfo) -> Self {
        Self { allowed: program.allowed.get(), printed: &program.printed, list: Vec::new(), is_other_program: false }
    }

    pub(super) fn without_program(printed: &'a PrintedWarnings) -> Self {
        Self { allowed: AllowedChecks::default(), printed, list: Vec::new(), is_other_program: false }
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
        let (refused, mut warnings): (Vec<_>, _) =
            self.list.into_iter().partition(|finding| finding.check.is_refused(mode, call));
        let mut printed = self.printed.borrow_mut();
        warnings.retain(|finding| printed.len() < MOST_WARNINGS && printed.insert(finding.message.digest()));
        drop(printed);
        errors(warnings, self.is_other_program).for_each(|warning| Driver::print_warning(&warning.to_string()));
        errors(refused, self.is_other_program).next().map_or(Ok(()), Err)
    }
}

/// The findings as errors. The reports that have the same headline become one.
fn errors(findings: Vec<Finding>, is_other_program: bool) -> impl Iterator<Item = Error> {
    let mut findings = VecDeque::from(findings);
    std::iter::from_fn(move || {
        let Finding { check, mut message } = findings.pop_front()?;
        let mut checks = vec![check];
        findings.retain(|next| {
            let (Message::Mismatch(report), Message::Mismatch(more)) = (&mut message, &next.message) else {
                return true;
            };
            let is_joined = report.join(more);
            if is_joined && !checks.contains(&next.check) {
                checks.push(next.check);
            }
            !is_joined
        });
        if is_other_program && check.may_follow_forgotten_bind() {
            message = message
                .after("the array was built for another program than the one in use; if you meant to use the array's own program, `bind` it");
        }
        Some(message.into_error(&checks))
    })
}
