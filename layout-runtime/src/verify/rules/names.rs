//! Names match ignoring case and underscores. Where several do, the exact one comes first.
//!
//! `layout_glsl::rust::letters` is the same rule for the macros. The test `layout::tables` checks that they agree.

use core::cmp::Ordering;

/// Orders names, ignoring ASCII case and underscores.
#[cfg_attr(not(feature = "shaders"), allow(unreachable_pub, reason = "only that feature exports it"))]
pub const fn compare(left: &str, right: &str) -> Ordering {
    let mut left = left.as_bytes();
    let mut right = right.as_bytes();
    loop {
        match (left, right) {
            ([b'_', rest @ ..], _) => left = rest,
            (_, [b'_', rest @ ..]) => right = rest,
            ([], []) => return Ordering::Equal,
            ([], _) => return Ordering::Less,
            (_, []) => return Ordering::Greater,
            ([ours, our_rest @ ..], [theirs, their_rest @ ..]) => {
                // Calls are slow in const evaluation, and most bytes are simply equal.
                if *ours != *theirs && !ours.eq_ignore_ascii_case(theirs) {
                    let is_less = ours.to_ascii_lowercase() < theirs.to_ascii_lowercase();
                    return if is_less { Ordering::Less } else { Ordering::Greater };
                }
                left = our_rest;
                right = their_rest;
            }
        }
    }
}

/// Whether two names are equal, ignoring ASCII case and underscores.
pub(crate) const fn alike(left: &str, right: &str) -> bool {
    matches!(compare(left, right), Ordering::Equal)
}

/// A name that starts with one or two letters by which shaders mark a kind of variable, as `aPos` and `in_color` do.
pub(crate) struct Prefixed<'a> {
    pub prefix: &'a str,
    pub rest: &'a str,
}

pub(crate) const fn split_prefix(name: &str) -> Option<Prefixed<'_>> {
    let len = match name.as_bytes() {
        [b'a'..=b'z', b'_', ..] => 2,
        [b'a'..=b'z', b'A'..=b'Z', ..] => 1,
        [b'a'..=b'z', b'a'..=b'z', b'_', ..] => 3,
        [b'a'..=b'z', b'a'..=b'z', b'A'..=b'Z', ..] => 2,
        _ => return None,
    };
    let (prefix, rest) = name.as_bytes().split_at(len);
    match (core::str::from_utf8(prefix), core::str::from_utf8(rest)) {
        (Ok(prefix), Ok(rest)) => Some(Prefixed { prefix, rest }),
        _ => None,
    }
}

#[cfg(feature = "shaders")]
pub(crate) const fn is_exact(left: &str, right: &str) -> bool {
    crate::layout::message::bytes_eq(left.as_bytes(), right.as_bytes())
}
