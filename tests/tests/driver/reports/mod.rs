//! Drivers whose report of a program differs from Mesa's: it leaves out what no shader uses, or it is impossible.

mod faults;
mod loader;
mod omissions;

use layout_runtime::{Error, Report};

#[track_caller]
fn report_of<T>(outcome: Result<T, Error>) -> Report {
    match outcome {
        Err(Error::Mismatch(report)) => report,
        Err(other) => panic!("no mismatch, but: {other}"),
        Ok(_) => panic!("accepted"),
    }
}

/// Asserts that a call was refused with one piece of advice, which holds `part`.
#[track_caller]
fn assert_only_advice<T>(outcome: Result<T, Error>, part: &str) {
    let report = report_of(outcome);
    assert!(matches!(report.help(), [help] if help.contains(part)), "{report}");
}
