//! Puts the file's name and the offending line into a compiler's log.

/// Longer lines, as in minified shaders, are cut.
const MAX_QUOTE: usize = 200;

/// `log`, with `origin` and the quoted line of `source` in each entry.
pub fn annotate(log: &str, origin: &str, source: &str) -> String {
    let mut out = String::new();
    for entry in log.lines().map(str::trim).filter(|entry| !entry.is_empty()) {
        let Some((reported, message)) = split_entry(entry) else {
            out += &format!("\n{entry}");
            continue;
        };
        let Some((number, text)) = find_line(source, reported) else {
            out += &format!("\n{origin}:{reported}: {message}");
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

/// The real number and text of the line that a compiler calls `reported`, following `#line`.
fn find_line(source: &str, reported: usize) -> Option<(usize, &str)> {
    let (mut current, mut found) = (1_usize, None);
    for (index, text) in source.lines().enumerate() {
        if current == reported {
            found = Some((index + 1, text));
        }
        let directive = text.trim_start().strip_prefix('#').and_then(|rest| rest.trim_start().strip_prefix("line"));
        let next = directive.and_then(|rest| split_number(rest.trim_start()));
        current = next.map_or(current.saturating_add(1), |(line, _)| line);
    }
    found
}

#[cfg(test)]
mod tests {
    use super::annotate;

    #[test]
    fn every_vendors_format_gets_the_line() {
        for log in ["0:2(5): error: bad", "ERROR: 0:2: bad", "0(2) : error: bad"] {
            assert_eq!(annotate(log, "a.vert", "one\n  two\n"), "\na.vert:2: error: bad\n    2 | two", "{log}");
        }
    }

    #[test]
    fn line_directives_are_followed() {
        assert_eq!(annotate("0:41(1): x", "a", "#line 40\nb\nc"), "\na:3: x\n    3 | c");
    }

    #[test]
    fn entries_with_no_line_are_kept() {
        assert_eq!(annotate("out of registers\n0:9(1): x", "a", "b"), "\nout of registers\na:9: x");
    }
}
