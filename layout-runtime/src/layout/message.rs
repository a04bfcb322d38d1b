//! Compile errors with names and numbers in them: `panic!` cannot format in const evaluation.

pub(crate) enum Part<'a> {
    Text(&'a str),
    Number(usize),
}

const CAPACITY: usize = 512;

/// Stops const evaluation with `template`, each `{}` replaced by the next of `parts`. The message is
/// cut short at `CAPACITY` bytes.
#[track_caller]
pub(crate) const fn fail(template: &str, parts: &[Part<'_>]) -> ! {
    let mut buffer = [0; CAPACITY];
    let (mut len, mut template, mut parts) = (0, template.as_bytes(), parts);
    loop {
        (len, template, parts) = match (template, parts) {
            ([b'{', b'}', rest @ ..], [Part::Text(text), more @ ..]) => {
                (append(&mut buffer, len, text.as_bytes()), rest, more)
            }
            ([b'{', b'}', rest @ ..], [Part::Number(number), more @ ..]) => {
                (append_number(&mut buffer, len, *number), rest, more)
            }
            ([byte, rest @ ..], _) => (append(&mut buffer, len, &[*byte]), rest, parts),
            ([], _) => break,
        };
    }
    loop {
        // The cut may have split a character.
        if let Ok(text) = core::str::from_utf8(buffer.split_at(len).0) {
            panic!("{}", text);
        }
        len -= 1;
    }
}

const fn append(buffer: &mut [u8; CAPACITY], start: usize, bytes: &[u8]) -> usize {
    let mut index = 0;
    while index < bytes.len() && start + index < CAPACITY {
        buffer[start + index] = bytes[index];
        index += 1;
    }
    start + index
}

const fn append_number(buffer: &mut [u8; CAPACITY], start: usize, number: usize) -> usize {
    let start = if number >= 10 { append_number(buffer, start, number / 10) } else { start };
    append(buffer, start, &[b'0' + (number % 10) as u8])
}

/// `==` for const evaluation.
pub(crate) const fn same_bytes(left: &[u8], right: &[u8]) -> bool {
    if left.len() != right.len() {
        return false;
    }
    let mut index = 0;
    while index < left.len() && left[index] == right[index] {
        index += 1;
    }
    index == left.len()
}
