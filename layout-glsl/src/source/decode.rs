//! A shader file's bytes to text.

use crate::{Error, ErrorKind, limits::FILE_SIZE};
use std::char::REPLACEMENT_CHARACTER;

const SPIRV_MAGIC: u32 = 0x0723_0203;

/// Why some bytes are no shader.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NotGlsl {
    /// Nothing but white space.
    Empty,
    /// Past [`FILE_SIZE`].
    TooLarge,
    /// Not text.
    Binary,
    /// A compiled shader.
    SpirV,
    /// Cut within a character.
    Truncated,
}

impl NotGlsl {
    /// The cause, as the end of a sentence about the file.
    pub fn reason(self) -> &'static str {
        match self {
            Self::Empty => "it is empty",
            Self::TooLarge => "it is larger than the limit of 4 MiB for a shader",
            Self::Binary => "it is binary data, not GLSL text",
            Self::SpirV => "it is compiled SPIR-V; give the GLSL source instead",
            Self::Truncated => "it is UTF-16 or UTF-32 that ends within a character; save it again, as UTF-8",
        }
    }

    /// As an error about the text that is called `name`.
    pub fn about(self, name: &str) -> Error {
        Error { kind: ErrorKind::File, place: None, message: format!("cannot use {name}: {}", self.reason()).into() }
    }
}

/// The text, in whichever encoding it was saved.
pub(crate) fn decode(bytes: &[u8]) -> Result<String, NotGlsl> {
    if bytes.len() > FILE_SIZE {
        return Err(NotGlsl::TooLarge);
    }
    if bytes.starts_with(&SPIRV_MAGIC.to_le_bytes()) || bytes.starts_with(&SPIRV_MAGIC.to_be_bytes()) {
        return Err(NotGlsl::SpirV);
    }
    // With no byte-order mark, the zeros of the first character tell: GLSL starts with ASCII.
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=0x7f, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0x7f, ..] => utf32(bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(bytes, u16::from_be_bytes),
        _ => Ok(std::str::from_utf8(bytes).map_or_else(|_| legacy(bytes), String::from)),
    }
}

fn units<const N: usize>(bytes: &[u8]) -> Result<impl Iterator<Item = [u8; N]>, NotGlsl> {
    if bytes.len() % N != 0 {
        return Err(NotGlsl::Truncated);
    }
    Ok(bytes.chunks_exact(N).map(|unit| std::array::from_fn(|index| unit[index])))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, NotGlsl> {
    Ok(char::decode_utf16(units(bytes)?.map(unit)).map(|decoded| decoded.unwrap_or(REPLACEMENT_CHARACTER)).collect())
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, NotGlsl> {
    units(bytes)?.map(|bytes| char::from_u32(unit(bytes)).ok_or(NotGlsl::Binary)).collect()
}

/// Which code page it is does not matter: they agree on ASCII, and the rest can only be comments.
fn legacy(bytes: &[u8]) -> String {
    let mut after_high_byte = false;
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let decode = |&byte: &u8| {
        // In Shift JIS, GBK and Big5 a character can end in the byte of `\`, which at the end of a
        // `//` comment would swallow the next line.
        let is_ascii = byte.is_ascii() && !(after_high_byte && byte == b'\\');
        after_high_byte = !byte.is_ascii();
        if is_ascii { char::from(byte) } else { REPLACEMENT_CHARACTER }
    };
    bytes.iter().map(decode).collect()
}
