//! Text to the characters that every GLSL compiler accepts, line for line.

use super::decode::NotGlsl;
use crate::limits::FILE_SIZE;
use std::borrow::Cow;

/// Drops the marks that editors and C strings add at either end, and makes every line end in `\n`.
pub(crate) fn normalize(text: &str) -> Result<Cow<'_, str>, NotGlsl> {
    if text.len() > FILE_SIZE {
        return Err(NotGlsl::TooLarge);
    }
    let body = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
    if body.contains('\0') || (body.is_empty() && text.contains('\0')) {
        return Err(NotGlsl::Binary);
    }
    if body.trim().is_empty() {
        return Err(NotGlsl::Empty);
    }
    Ok(if body.contains('\r') { body.replace("\r\n", "\n").replace('\r', "\n").into() } else { body.into() })
}

/// Some compilers refuse other characters even in a comment. `@` is harmless there, and an error
/// anywhere else.
pub fn to_ascii(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let replace = |character: char| match character {
        _ if character.is_ascii() => character,
        _ if character.is_whitespace() || character == '\u{feff}' => ' ',
        _ => '@',
    };
    text.chars().map(replace).collect()
}
