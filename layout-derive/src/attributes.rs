//! Parses `#[layout(...)]`, keeping the user's tokens for the spans of later errors.

use crate::error::{Error, Result};
use crate::syntax::Attribute;
use crate::syntax::tokens::{Grammar, is_mark, is_word, list, separated, stream, string, ungrouped, unraw};
use proc_macro2::{Ident, TokenStream, TokenTree};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Key {
    Name,
    Prefix,
    Transparent,
    Crate,
    Mirror,
    Shader,
    As,
    Skip,
    RowMajor,
    Offset,
    Align,
    Location,
    Normalized,
    Cast,
}

impl Key {
    pub(crate) fn spelling(self) -> &'static str {
        match self {
            Self::Name => "name",
            Self::Prefix => "prefix",
            Self::Transparent => "transparent",
            Self::Crate => "crate",
            Self::Mirror => "mirror",
            Self::Shader => "shader",
            Self::As => "as",
            Self::Skip => "skip",
            Self::RowMajor => "row_major",
            Self::Offset => "offset",
            Self::Align => "align",
            Self::Location => "location",
            Self::Normalized => "normalized",
            Self::Cast => "cast",
        }
    }
}

pub(crate) const BLOCK_KEYS: [Key; 3] = [Key::RowMajor, Key::Offset, Key::Align];
pub(crate) const VERTEX_KEYS: [Key; 3] = [Key::Location, Key::Normalized, Key::Cast];

/// What an attribute stands on.
#[derive(Clone, Copy)]
pub(crate) enum Site {
    Type,
    Field,
}

impl Site {
    fn keys(self) -> &'static [Key] {
        use Key::*;
        match self {
            Self::Type => &[Name, Prefix, Transparent, Crate, Mirror, Shader],
            Self::Field => &[Name, Skip, As, RowMajor, Offset, Align, Location, Normalized, Cast],
        }
    }
}

enum Value {
    Flag,
    /// A name, and its literal.
    Text(String, TokenStream),
    /// A path, a type or an expression.
    Tokens(TokenStream),
}

pub(crate) struct Entry {
    pub key: Key,
    pub word: Ident,
    value: Value,
}

/// All the keys on one type or field.
#[derive(Default)]
pub(crate) struct Attributes(Vec<Entry>);

impl Attributes {
    pub(crate) fn parse(attributes: &[Attribute], site: Site) -> Result<Self> {
        let mut parsed = Self::default();
        parsed.fill(attributes, site).map(|()| parsed)
    }

    /// The keys before the first mistake, so that a fallback impl can still honour `crate`.
    pub(crate) fn parse_leniently(attributes: &[Attribute], site: Site) -> Self {
        let mut parsed = Self::default();
        let _reported_by_parse = parsed.fill(attributes, site);
        parsed
    }

    fn fill(&mut self, attributes: &[Attribute], site: Site) -> Result<()> {
        for attribute in attributes.iter().filter(|attribute| attribute.is("layout")) {
            let usage = || Error::new(&stream(&attribute.0), "write `#[layout(key)]` or `#[layout(key = value)]`");
            let tokens = list(attribute.arguments().ok_or_else(usage)?);
            let takes_type = |entry: &[TokenTree]| is_word(&entry[0], "as") || is_word(&entry[0], "mirror");
            for entry in separated(&tokens, |entry| if takes_type(entry) { Grammar::Type } else { Grammar::Expression })
            {
                let entry = ungrouped(entry);
                let [TokenTree::Ident(word), rest @ ..] = &entry[..] else { return Err(usage()) };
                let key = key(word, site)?;
                if key != Key::Shader && self.has(key) {
                    return Err(Error::new(word, format!("`{}` is given twice; remove one", key.spelling())));
                }
                self.0.push(Entry { key, word: word.clone(), value: value(word, key, rest)? });
            }
        }
        Ok(())
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.0.iter()
    }

    pub(crate) fn get(&self, key: Key) -> Option<&Entry> {
        self.entries().find(|entry| entry.key == key)
    }

    pub(crate) fn has(&self, key: Key) -> bool {
        self.get(key).is_some()
    }

    pub(crate) fn text(&self, key: Key) -> Option<&str> {
        if let Value::Text(text, _) = &self.get(key)?.value { Some(text) } else { None }
    }

    /// The arguments of each `shader`.
    pub(crate) fn shaders(&self) -> impl Iterator<Item = &TokenStream> {
        self.entries().filter_map(|entry| match &entry.value {
            Value::Tokens(arguments) if entry.key == Key::Shader => Some(arguments),
            _ => None,
        })
    }

    /// What follows the key's `=`.
    pub(crate) fn tokens(&self, key: Key) -> Option<&TokenStream> {
        match &self.get(key)?.value {
            Value::Text(_, tokens) | Value::Tokens(tokens) => Some(tokens),
            Value::Flag => None,
        }
    }
}

fn key(ident: &Ident, site: Site) -> Result<Key> {
    let word = unraw(ident);
    let find = |site: Site| site.keys().iter().copied().find(|key| key.spelling() == word);
    let message = match (site, find(site)) {
        (_, Some(key)) => return Ok(key),
        (Site::Type, _) if find(Site::Field).is_some() => format!("`{word}` belongs on a field; move it there"),
        (Site::Field, _) if find(Site::Type).is_some() => format!("`{word}` belongs on the struct; move it there"),
        _ => unknown_key(&word, &site.keys().iter().map(|key| key.spelling()).collect::<Vec<_>>()),
    };
    Err(Error::new(ident, message))
}

pub(crate) fn unknown_key(word: &str, keys: &[&str]) -> String {
    match keys.iter().min_by_key(|key| edit_distance(key, word)) {
        Some(nearest) if edit_distance(nearest, word) <= 2.min(nearest.len() - 1) => {
            format!("unknown key `{word}`; did you mean `{nearest}`?")
        }
        _ => format!("unknown key; the keys here are `{}`", keys.join("`, `")),
    }
}

/// `rest` follows the key.
fn value(ident: &Ident, key: Key, rest: &[TokenTree]) -> Result<Value> {
    let word = key.spelling();
    let example = match key {
        Key::Name => "\"glsl_name\"",
        Key::Prefix => "\"u_\"",
        Key::Crate => "\"path::to::layout_runtime\"",
        Key::Mirror => "other::Vertex",
        Key::Shader => "\"shaders/mesh.vert\"",
        Key::As => "[f32; 3]",
        Key::Offset | Key::Align => "16",
        Key::Location => "0",
        _ if rest.is_empty() => return Ok(Value::Flag),
        _ => return Err(Error::new(ident, format!("`{word}` takes no value; write just `{word}`"))),
    };
    let usage = format!("`{word}` takes a value like this: `{word} = {example}`");
    let given = match rest {
        [equals, given @ ..] if is_mark(equals, '=') && !given.is_empty() => given,
        [TokenTree::Group(arguments)] if key == Key::Shader && !arguments.stream().is_empty() => {
            return Ok(Value::Tokens(arguments.stream()));
        }
        _ => return Err(Error::new(ident, usage)),
    };
    let value = match (key, string(given)) {
        (Key::Name | Key::Prefix, Some(text)) => Some(identifier(text, stream(given))?),
        (Key::Crate, _) => crate_path(given).map(Value::Tokens),
        (Key::Mirror | Key::As, None) | (Key::Shader, Some(_)) => Some(Value::Tokens(stream(given))),
        (Key::Offset | Key::Align | Key::Location, _) if may_be_count(given) => Some(Value::Tokens(stream(given))),
        _ => None,
    };
    value.ok_or_else(|| Error::new(&stream(given), usage))
}

/// Quoted, or not so that a `macro_rules!` can pass `$crate::...`.
pub(crate) fn crate_path(given: &[TokenTree]) -> Option<TokenStream> {
    let is_path = |text: &str| text.chars().all(|character| character.is_alphanumeric() || "_:# ".contains(character));
    let mut tokens = match string(given) {
        Some(text) => list(Some(text).filter(|text| is_path(text))?.parse().ok()?),
        None => return Some(ungrouped(given)).filter(|tokens| is_plain_path(tokens)).map(|tokens| stream(&tokens)),
    };
    tokens.iter_mut().for_each(|token| token.set_span(given[0].span()));
    is_plain_path(&tokens).then(|| stream(&tokens))
}

fn is_plain_path(tokens: &[TokenTree]) -> bool {
    let is_name = |token: &TokenTree| !matches!(token, TokenTree::Punct(_) | TokenTree::Literal(_));
    tokens.last().is_some_and(is_name) && tokens.iter().all(|token| is_name(token) || is_mark(token, ':'))
}

fn may_be_count(expression: &[TokenTree]) -> bool {
    match &ungrouped(expression)[..] {
        [TokenTree::Literal(literal)] => {
            let text = literal.to_string();
            text.starts_with(|first: char| first.is_ascii_digit()) && !text.contains('.')
        }
        [first, ..] => !is_mark(first, '-'),
        [] => false,
    }
}

fn identifier(text: String, literal: TokenStream) -> Result<Value> {
    let is_word = text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    if is_word && text.bytes().next().is_some_and(|first| !first.is_ascii_digit()) {
        return Ok(Value::Text(text, literal));
    }
    Err(Error::new(&literal, "this is not a GLSL name; use ASCII letters, digits and `_`, with no digit first"))
}

fn edit_distance(from: &str, to: &str) -> usize {
    let mut row: Vec<usize> = (0..=to.len()).collect();
    for (i, from_byte) in from.bytes().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], i + 1);
        for (j, to_byte) in to.bytes().enumerate() {
            let best = (diagonal + usize::from(from_byte != to_byte)).min(row[j] + 1).min(row[j + 1] + 1);
            diagonal = std::mem::replace(&mut row[j + 1], best);
        }
    }
    row[to.len()]
}
