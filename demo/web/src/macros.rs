//! Reads the Macros box.

use layout_glsl::Define;

/// Takes a list such as `FOG, MAX = 4` or `A=1 B=2`, and then any number of `#define` directives. The box has one
/// line, so directives that were pasted together are divided only by their `#`.
pub(crate) fn parse(text: &str) -> Result<Vec<Define>, String> {
    let mut parts = text.split('#');
    let list = entries(parts.next().unwrap_or_default()).into_iter().map(|entry| define(entry, "1"));
    let directives = parts.map(|directive| match directive.trim().split_once(char::is_whitespace) {
        Some(("define", definition)) => define(definition.trim(), ""),
        _ => Err(format!("`#{}` defines no macro; other directives belong under Header", directive.trim())),
    });
    list.chain(directives).collect()
}

/// Splits at each comma and semicolon, and at each space before a name that cannot continue the value. Nothing is
/// split inside brackets, so `N = A + B` and `UP = vec3(0, 1, 0)` stay whole.
fn entries(list: &str) -> Vec<&str> {
    let mut entries = Vec::new();
    let mut start = 0;
    let mut depth = 0_usize;
    for (at, character) in list.char_indices() {
        let end = at + character.len_utf8();
        let starts_name = || list[end..].starts_with(|next: char| next.is_alphabetic() || next == '_');
        let ends_value =
            || list[..at].trim_end().ends_with(|last: char| last.is_alphanumeric() || "_.)]".contains(last));
        match character {
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            _ if depth > 0 => {}
            _ if ",;".contains(character) || (character.is_whitespace() && starts_name() && ends_value()) => {
                entries.push(list[start..at].trim());
                start = end;
            }
            _ => {}
        }
    }
    entries.push(list[start..].trim());
    entries.retain(|entry| !entry.is_empty());
    entries
}

/// Reads `NAME = VALUE`, `NAME VALUE`, or a bare `NAME`, which gets the value `default`.
fn define(entry: &str, default: &str) -> Result<Define, String> {
    let name = entry.split(|character: char| character == '=' || character.is_whitespace()).next().unwrap_or_default();
    match entry[name.len()..].trim_start() {
        _ if name.is_empty() => Err(format!("`{entry}` needs a name before it, as in `MAX = 4`")),
        _ if name.contains('(') => Err(format!("`{entry}` has parameters; write it as a `#define` under Header")),
        "" => Define::new(name, default),
        rest => Define::new(name, rest.strip_prefix('=').unwrap_or(rest).trim_start()),
    }
}
