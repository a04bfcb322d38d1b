//! Drivers whose report of a program differs from Mesa's: it leaves out what no shader uses, or it is impossible.

mod faults;
mod loader;
mod omissions;

use crate::report_of;
use layout_runtime::Error;

/// Asserts that a call was refused with one piece of advice, which holds `part`.
#[track_caller]
fn assert_only_advice<T>(outcome: Result<T, Error>, part: &str) {
    let report = report_of(outcome);
    assert!(matches!(report.help(), [help] if help.contains(part)), "{report}");
}
