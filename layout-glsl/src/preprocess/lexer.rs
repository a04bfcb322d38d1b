//! Text to tokens and comments.

use super::words::{Kind, Token, Words};
use crate::{Error, Place, Source, limits};
use std::{ops::Range, rc::Rc};

const OPERATORS: [&str; 22] = [
    "<<=", ">>=", "##", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "^^", "++", "--", "+=", "-=", "*=", "/=", "%=",
    "&=", "|=", "^=",
];

/// A file, ready to be preprocessed as often as it is included.
pub(crate) struct File {
    pub source: Source,
    /// Every line ends in a `LineEnd`.
    pub(super) tokens: Rc<[Token]>,
    comments: Vec<Comment>,
}

/// A line as the preprocessor sees it, which a comment or a `\` may spread over several.
pub(crate) struct Line<'a> {
    pub tokens: &'a [Token],
    pub numbers: Range<u32>,
}

pub(super) fn lines(tokens: &[Token]) -> impl Iterator<Item = Line<'_>> {
    let mut next = 1;
    tokens.split_inclusive(|token| token.kind == Kind::LineEnd).filter_map(move |line| {
        let (end, tokens) = line.split_last()?;
        Some(Line { tokens, numbers: std::mem::replace(&mut next, end.line + 1)..next })
    })
}

struct Comment {
    first_line: u32,
    last_line: u32,
    /// Code stands before it on its line.
    trails: bool,
    text: String,
}

/// Enough for any description; more is a licence or a banner.
const MAX_COMMENT: usize = 2000;

impl File {
    pub(crate) fn new(source: Source, file: u16, words: &mut Words) -> Result<Self, Error> {
        let (text, joints) = join_continued_lines(&source.text);
        let mut tokens = Vec::<Token>::new();
        let mut comments = Vec::new();
        let mut at = 0;
        let mut line = 1;
        let mut spaced = false;
        let mut joints = &joints[..];
        let refuse = |line, message: &str| Err(Error::at(&Place { file: source.name.clone(), line }, message));
        while at < text.len() {
            while let [joint, later @ ..] = joints {
                if *joint > at {
                    break;
                }
                line += 1;
                joints = later;
            }
            let rest = &text[at..];
            let (kind, len) = match rest.as_bytes() {
                [b' ' | b'\t', ..] => {
                    at += 1;
                    spaced = true;
                    continue;
                }
                [b'\n', ..] => (Some(Kind::LineEnd), 1),
                [b'/', second @ (b'/' | b'*'), ..] => {
                    let end = if *second == b'/' { rest[2..].find('\n') } else { rest[2..].find("*/") };
                    let Some(len) = end else { return refuse(line, "this comment has no `*/`") };
                    let body = &rest[2..2 + len];
                    let first_line = line;
                    line += body.matches('\n').count() as u32;
                    let trails = tokens.last().is_some_and(|token| token.kind != Kind::LineEnd);
                    comments.push(Comment { first_line, last_line: line, trails, text: body.into() });
                    (None, len + if *second == b'/' { 2 } else { 4 })
                }
                [b'<', ..] if tokens.last().is_some_and(|token| words.text(token.word) == "include") => {
                    let is_directive = matches!(tokens[..], [.., hash, _] if words.text(hash.word) == "#");
                    quoted(rest, '>')
                        .filter(|_| is_directive)
                        .map_or_else(|| scan(rest), |len| (Some(Kind::Quoted), len))
                }
                _ => scan(rest),
            };
            if let Some(kind) = kind {
                if len > limits::TOKEN_LENGTH {
                    return refuse(line, "a name or number here is past the limit of 1024 characters");
                }
                tokens.push(Token { kind, word: words.word(&rest[..len]), spaced, file, line, from: None });
                line += u32::from(kind == Kind::LineEnd);
            }
            spaced = kind.is_none_or(|kind| kind == Kind::LineEnd);
            at += len;
        }
        Ok(Self { source, tokens: tokens.into(), comments })
    }

    pub(crate) fn lines(&self) -> impl Iterator<Item = Line<'_>> {
        lines(&self.tokens)
    }

    /// The comments right above `first_line` and the one behind `last_line`, without their marks.
    pub(crate) fn comment(&self, first_line: u32, last_line: u32) -> String {
        let end = self.comments.partition_point(|comment| comment.last_line < first_line);
        let mut next = first_line;
        let above = self.comments[..end].iter().rev().take(40).take_while(|comment| {
            !comment.trails && comment.last_line + 1 == std::mem::replace(&mut next, comment.first_line)
        });
        let above = &self.comments[end - above.count()..end];
        let behind = self.comments[self.comments.partition_point(|comment| comment.first_line < last_line)..].first();
        let behind = behind.filter(|comment| comment.trails && comment.first_line == last_line);
        let short = above.iter().chain(behind).filter(|comment| comment.text.len() <= MAX_COMMENT);
        let lines = short.flat_map(|comment| comment.text.lines());
        let lines = lines.map(|line| line.trim().trim_start_matches(['/', '*', '!']).trim_end_matches('*').trim());
        let text = lines.filter(|line| line.contains(char::is_alphanumeric)).collect::<Vec<_>>().join("\n");
        if text.len() <= MAX_COMMENT { text } else { String::new() }
    }
}

/// The text with no `\` before a line break, ending in one, and where each was taken out.
fn join_continued_lines(text: &str) -> (String, Vec<usize>) {
    if !text.contains('\\') {
        return (format!("{text}\n"), Vec::new());
    }
    let mut joined = String::with_capacity(text.len() + 1);
    let mut joints = Vec::new();
    for part in text.split("\\\n") {
        joined.push_str(part);
        joints.push(joined.len());
    }
    joints.pop();
    joined.push('\n');
    (joined, joints)
}

/// The kind and length of the token that `text` starts with. White space has no kind.
pub(super) fn scan(text: &str) -> (Option<Kind>, usize) {
    let bytes = text.as_bytes();
    let is_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    match bytes {
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
            let is_hex = matches!(bytes, [b'0', b'x' | b'X', ..]);
            let goes_on = |at: &usize| match bytes[*at] {
                b'+' | b'-' => !is_hex && matches!(bytes[at - 1], b'e' | b'E'),
                byte => is_word(byte) || byte == b'.',
            };
            (Some(Kind::Number), 1 + (1..bytes.len()).take_while(goes_on).count())
        }
        [first, ..] if is_word(*first) => (Some(Kind::Name), bytes.iter().take_while(|&&byte| is_word(byte)).count()),
        [b'(' | b')' | b',' | b';' | b'{' | b'}' | b'[' | b']' | b'.', ..] => (Some(Kind::Mark), 1),
        [b'=' | b'+' | b'-' | b'*' | b'/' | b'<' | b'>', b' ', ..] => (Some(Kind::Mark), 1),
        [b'"', ..] => quoted(text, '"').map_or((Some(Kind::Mark), 1), |len| (Some(Kind::Quoted), len)),
        _ => {
            let first = text.chars().next().unwrap_or(' ');
            let operator = OPERATORS.iter().find(|operator| text.starts_with(**operator));
            let is_space = first.is_whitespace() || first == '\u{feff}';
            ((!is_space).then_some(Kind::Mark), operator.map_or(first.len_utf8(), |operator| operator.len()))
        }
    }
}

/// The length up to and with `close`, if that is on the same line.
fn quoted(text: &str, close: char) -> Option<usize> {
    let mut characters = text.char_indices().skip(1).take(limits::TOKEN_LENGTH / 4);
    let (at, last) = characters.find(|&(_, character)| character == close || character == '\n')?;
    (last == close).then_some(at + 1)
}
