//! A shader's comment as Markdown that stays text: no code block, list, tag or link of its own making, and no
//! character that rustc refuses.

/// Its letters outside ASCII were lost, since a file does not say which code page it is in.
pub(super) fn is_garbled(comment: &str) -> bool {
    comment.contains(char::REPLACEMENT_CHARACTER)
}

pub(super) fn escaped(comment: &str) -> String {
    if is_garbled(comment) {
        return "The shader's comment is left out, since it is not in UTF-8.".into();
    }
    let plain = |character: char| match character {
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => None,
        _ if character.is_control() && character != '\n' => Some(' '),
        _ => Some(character),
    };
    let comment: String = comment.chars().filter_map(plain).collect();
    Vec::from_iter(comment.lines().map(|line| escaped_line(line.trim()))).join("\n")
}

fn escaped_line(line: &str) -> String {
    // What follows a list's mark may be read as indented code.
    let digits = line.len() - line.trim_start_matches(|character: char| character.is_ascii_digit()).len();
    let (number, mut rest) = line.split_at(digits);
    let marks: &[char] = if number.is_empty() { &['-', '+', '='] } else { &['.', ')'] };
    let is_mark = rest.strip_prefix(marks).is_some_and(|after| !after.starts_with(char::is_alphanumeric));
    let mut text = format!("{number}{}", if is_mark { "\\" } else { "" });
    while let Some(character) = rest.chars().next() {
        if let Some(url) = url_at_start(rest) {
            text += &format!("<{url}>");
            rest = &rest[url.len()..];
            continue;
        }
        rest = &rest[character.len_utf8()..];
        let is_inside_word = text.ends_with(char::is_alphanumeric) && rest.starts_with(char::is_alphanumeric);
        if "\\[]<>`~#*|&".contains(character) || (character == '_' && !is_inside_word) {
            text.push('\\');
        }
        text.push(character);
    }
    text
}

/// Without the punctuation of the sentence around it.
fn url_at_start(text: &str) -> Option<&str> {
    let address = text.strip_prefix("https://").or(text.strip_prefix("http://"))?;
    let end = address.find(|character: char| character.is_whitespace() || "<>\"`".contains(character));
    let mut address = address[..end.unwrap_or(address.len())].trim_end_matches(['.', ',', ';', ':', '!', '?', '\'']);
    if !address.contains('(') {
        address = address.trim_end_matches(')');
    }
    let scheme = text.find("//")? + 2;
    Some(&text[..scheme + address.len()])
}

#[cfg(test)]
mod tests {
    use super::escaped;

    #[test]
    fn no_line_starts_a_list_or_a_code_block() {
        assert_eq!(
            escaped("1.     first pass\n2) second\n-     third\n    fourth"),
            "1\\.     first pass\n2\\) second\n\\-     third\nfourth"
        );
        assert_eq!(escaped("```\n~~~ x\n> y"), "\\`\\`\\`\n\\~\\~\\~ x\n\\> y");
        assert_eq!(escaped("1.5 units, -1 for none"), "1.5 units, -1 for none");
    }

    #[test]
    fn a_url_stays_whole() {
        assert_eq!(escaped("(see https://example.org/a_b#c)."), "(see <https://example.org/a_b#c>).");
        assert_eq!(escaped("http://example.org/Phong_(shading), too"), "<http://example.org/Phong_(shading)>, too");
    }

    #[test]
    fn names_keep_their_marks() {
        assert_eq!(escaped("view_matrix[0] * _w_ &amp;"), "view_matrix\\[0\\] \\* \\_w\\_ \\&amp;");
    }
}
