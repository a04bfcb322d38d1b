//! Rust names for GLSL names.

use std::collections::HashMap;

const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final \
    fn for gen if impl in let loop macro match mod move mut override priv pub ref return static struct trait true try \
    type typeof unsafe unsized use virtual where while yield";

/// Keywords that cannot be raw identifiers.
const PATH_KEYWORDS: [&str; 4] = ["crate", "self", "super", "Self"];

/// The words of a name in any case: `in_AABBs` is `in` and `AABBs`, `MVPMatrix` is `MVP` and `Matrix`.
pub(crate) fn words(name: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for part in name.split('_').filter(|part| !part.is_empty()) {
        let bytes = part.as_bytes();
        let mut start = 0;
        let is_lower = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_lowercase);
        for at in (1..bytes.len()).filter(|&at| bytes[at].is_ascii_uppercase()) {
            let is_plural = bytes[at - 1].is_ascii_uppercase() && bytes.get(at + 1) == Some(&b's') && !is_lower(at + 2);
            if is_lower(at - 1) || (is_lower(at + 1) && !is_plural) {
                words.push(&part[std::mem::replace(&mut start, at)..at]);
            }
        }
        words.push(&part[start..]);
    }
    words
}

/// The name of the Rust struct for a GLSL one.
pub fn upper_camel_case(name: &str) -> String {
    let capitalized = |word: &str| word[..1].to_ascii_uppercase() + &word[1..].to_ascii_lowercase();
    lettered(words(name).into_iter().map(capitalized).collect(), "Type")
}

pub(super) fn snake_case(name: &str) -> String {
    lettered(words(name).join("_").to_ascii_lowercase(), "field")
}

fn lettered(name: String, stem: &str) -> String {
    if name.starts_with(char::is_alphabetic) { name } else { format!("{stem}{name}") }
}

/// `name` as an identifier, if it can be one and is not of those that generated code uses.
pub(super) fn verbatim(name: &str) -> Option<String> {
    let is_reserved = name == "_" || name.starts_with("__") || PATH_KEYWORDS.contains(&name);
    (!is_reserved).then(|| Scope::default().claim(name))
}

/// What is compared of a name, when case and underscores do not count.
pub fn letters(name: &str) -> String {
    name.trim_start_matches("r#").replace('_', "").to_ascii_lowercase()
}

/// Hands out names, none twice.
#[derive(Default)]
pub(super) struct Scope(HashMap<String, usize>);

impl Scope {
    pub(super) fn is_taken(&self, name: &str) -> bool {
        self.0.contains_key(name) || name == "Self"
    }

    /// `wanted`, with a number if it is taken, as an identifier.
    pub(super) fn claim(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while self.0.contains_key(&name) {
            let uses = self.0.entry(wanted.into()).or_default();
            *uses += 1;
            name = format!("{wanted}{uses}");
        }
        self.0.insert(name.clone(), 1);
        match name {
            _ if PATH_KEYWORDS.contains(&name.as_str()) => name + "_",
            _ if KEYWORDS.split(' ').any(|keyword| keyword == name) => format!("r#{name}"),
            _ => name,
        }
    }
}
