//! Puts the file's name and the offending line into a compiler's log.

use super::assemble::Assembled;

/// Longer lines, as in minified shaders, are cut.
const MAX_QUOTE: usize = 200;

/// `log`, with the file and the quoted line in each entry. Its numbers count the lines of `shader`.
pub fn annotate(log: &str, shader: &Assembled) -> String {
    let mut out = String::new();
    let lines = Vec::from_iter(shader.text.lines());
    // ANGLE quotes an unexpected end of a line as it is, which would split its entry.
    for entry in log.replace("'\n'", "'\\n'").lines().map(str::trim).filter(|entry| !entry.is_empty()) {
        let Some((reported, message)) = split_entry(entry) else {
            out += &format!("\n{entry}");
            continue;
        };
        let (origin, number) = shader.origin(reported);
        let Some(text) = reported.checked_sub(1).and_then(|index| lines.get(index)) else {
            out += &format!("\n{origin}:{number}: {message}");
            continue;
        };
        let quote: String = text.trim().chars().take(MAX_QUOTE).collect();
        out += &format!("\n{origin}:{number}: {message}\n{number:>5} | {quote}");
        let code = text.split("//").next().and_then(|code| code.split("/*").next()).unwrap_or_default();
        if let Some(character) =
            code.chars().find(|character| !character.is_ascii_graphic() && !character.is_whitespace())
        {
            let kind = if character.is_control() { "a control character" } else { "not ASCII" };
            out += &format!("\n      = `{}` is {kind}, which GLSL allows only in comments", character.escape_debug());
        }
    }
    out
}

/// The line and message of `0:12(5): ..` (Mesa), `ERROR: 0:12: ..` (glslang, AMD, Apple, ANGLE) or
/// `0(12) : ..` (NVIDIA).
fn split_entry(entry: &str) -> Option<(usize, String)> {
    let (severity, rest) = match entry.split_once(": ") {
        Some(("ERROR", rest)) => ("error: ", rest),
        Some(("WARNING", rest)) => ("warning: ", rest),
        _ => ("", entry),
    };
    let (_string, rest) = split_number(rest)?;
    let (line, rest) = split_number(rest.strip_prefix([':', '('])?)?;
    Some((line, format!("{severity}{}", rest.split_once(':')?.1.trim_start())))
}

fn split_number(text: &str) -> Option<(usize, &str)> {
    let (digits, rest) = text.split_at(text.find(|character: char| !character.is_ascii_digit()).unwrap_or(text.len()));
    Some((digits.parse().ok()?, rest))
}

#[cfg(test)]
mod tests {
    use super::Assembled;

    fn annotate(log: &str, name: &str, text: &str) -> String {
        super::annotate(log, &Assembled::unprocessed(&crate::Source::from_text(name, text).unwrap()))
    }

    #[test]
    fn a_quoted_line_end_stays_in_its_entry() {
        let annotated = annotate("ERROR: 0:1: '\n' : invalid version directive", "a.vert", "#version 300");
        assert_eq!(annotated, "\na.vert:1: error: '\\n' : invalid version directive\n    1 | #version 300");
    }

    #[test]
    fn every_vendors_format_gets_the_line() {
        for log in ["0:2(5): error: bad", "ERROR: 0:2: bad", "0(2) : error: bad"] {
            assert_eq!(annotate(log, "a.vert", "one\n  two\n"), "\na.vert:2: error: bad\n    2 | two", "{log}");
        }
    }

    #[test]
    fn entries_with_no_line_are_kept() {
        assert_eq!(annotate("out of registers\n0:9(1): x", "a", "b"), "\nout of registers\na:9: x");
    }
}
