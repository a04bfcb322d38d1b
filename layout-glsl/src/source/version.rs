//! Finds the `#version` directive at the start of a text, without reading the rest.

/// A `#version` that has only white space and comments before it.
pub(crate) struct LeadingVersion {
    /// The directive as one line, with no comments.
    pub directive: String,
    /// The line of its `#`.
    pub first_line: usize,
    /// The line that it ends on, which a comment or a `\` can make a later one.
    pub last_line: usize,
}

impl LeadingVersion {
    pub(crate) fn of(text: &str) -> Option<Self> {
        let line_of = |rest: &str| 1 + text[..text.len() - rest.len()].matches('\n').count();
        let mut rest = trim_start(text);
        while let Some(after) = after_comment(rest) {
            rest = trim_start(after);
        }
        let first_line = line_of(rest);
        rest = rest.strip_prefix('#')?;
        let mut directive = String::from("#");
        while let Some(character) = rest.chars().next().filter(|&character| character != '\n') {
            if let Some(after) = after_comment(rest) {
                directive.push(' ');
                rest = after;
            } else if let Some(after) = rest.strip_prefix("\\\n") {
                rest = after;
            } else {
                directive.push(character);
                rest = &rest[character.len_utf8()..];
            }
        }
        let is_version = directive[1..].trim_start().starts_with("version");
        is_version.then(|| Self { directive, first_line, last_line: line_of(rest) })
    }
}

fn trim_start(text: &str) -> &str {
    text.trim_start_matches(|character: char| character.is_whitespace() || character == '\u{feff}')
}

/// What follows the comment that `text` starts with, if it starts with a whole one.
fn after_comment(text: &str) -> Option<&str> {
    if text.starts_with("//") {
        let end = text.match_indices('\n').find(|&(at, _)| !text[..at].ends_with('\\'));
        return Some(end.map_or("", |(at, _)| &text[at..]));
    }
    text.strip_prefix("/*")?.split_once("*/").map(|(_, after)| after)
}
