//! Finds the warnings in the compiler's and the linker's logs.

use super::{finding::Findings, list::Check};
use crate::driver::Linked;
use crate::objects::{gpu::DrawChecks, registry::programs::ProgramInterface};
use crate::verify::report::MOST_LINES;

#[inline]
pub(super) fn check(program: &Linked<'_>, interface: &ProgramInterface, mode: DrawChecks, findings: &mut Findings<'_>) {
    let Some(known) = interface.warnings.as_ref().filter(|_| findings.wants(Check::ShaderWarning)) else { return };
    // The user may have corrected a program of their own by a relink that changes nothing else, so a refusal asks
    // again.
    let may_be_stale = mode == DrawChecks::Strict && !program.was_built_here();
    if let Some(text) = if may_be_stale { message(&program.attached_log()) } else { Some(known.clone()) } {
        findings.add(Check::ShaderWarning, || text);
    }
}

/// The message for the warnings in `log`. Some drivers also log success, which gives `None`.
pub(super) fn message(log: &str) -> Option<String> {
    let warnings = Vec::from_iter(log.lines().filter(|line| is_warning(line)));
    let shown = warnings.get(..MOST_LINES).unwrap_or(&warnings).join("\n  ");
    let hidden = warnings.len().saturating_sub(MOST_LINES);
    let rest = if hidden > 0 { format!("\n  and {hidden} more") } else { String::new() };
    let help = if shown.contains("varying") {
        "help: give the first stage's `out` the name of the next stage's `in`, and write to it"
    } else {
        "help: correct what it names; `Program::log` has the whole text"
    };
    (!warnings.is_empty()).then(|| format!("the driver warns about the program's shaders\n  {shown}{rest}\n{help}"))
}

/// Whether `line` has the word "warning". A count such as "0 warnings", and a quoted line of the source, do not.
fn is_warning(line: &str) -> bool {
    let is_quote =
        line.trim_start().trim_start_matches(|character: char| character.is_ascii_digit()).starts_with(" | ");
    let mut words = line.split([' ', ':', '\t']);
    !is_quote && words.any(|word| word.eq_ignore_ascii_case("warning"))
}

#[cfg(test)]
mod tests {
    use super::message;

    #[test]
    fn a_log_of_success_has_no_warning() {
        for log in [
            "",
            "No errors.",
            "Vertex shader was successfully compiled to run on hardware.\nVertex shader(s) linked, fragment shader(s) linked.",
            "--From Vertex Shader:\n--From Fragment Shader:\nLink was successful.",
            "0 error(s), 0 warning(s)",
            "Compiled with no warnings",
            "a.frag:2: info: fine\n    2 | x = 1; // warning: slow",
        ] {
            assert_eq!(message(log), None, "{log}");
        }
    }

    #[test]
    fn every_vendors_warning_is_found() {
        for line in [
            "0:2(35): warning: `x' used uninitialized",
            "0(7) : warning C7050: \"x\" might be used before being initialized",
            "WARNING: Output of vertex shader 'x' not read by fragment shader",
            "C:\\fakepath(9,3-8): warning X3571: pow(f, e) will not work for negative f",
        ] {
            assert!(message(&format!("Success.\n{line}")).unwrap().contains(line));
        }
    }

    #[test]
    fn many_warnings_are_counted() {
        let text = message(&"warning: x\n".repeat(25)).unwrap();
        assert_eq!(text.matches("warning: x").count(), 10);
        assert!(text.contains("and 15 more"));
    }
}
