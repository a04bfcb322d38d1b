//! Parses `#[layout(...)]`, keeping the user's tokens for the spans of later errors.

use proc_macro2::Ident;
use syn::ext::IdentExt;
use syn::meta::ParseNestedMeta;
use syn::{Attribute, Error, Expr, ExprLit, Lit, LitStr, Path, Result, Token};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Key {
    Name,
    Prefix,
    Transparent,
    Crate,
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
            Self::Type => &[Name, Prefix, Transparent, Crate],
            Self::Field => &[Name, Skip, RowMajor, Offset, Align, Location, Normalized, Cast],
        }
    }
}

enum Value {
    Flag,
    Text(LitStr),
    Path(Path),
    Number(Box<Expr>),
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
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("layout")) {
            attribute.parse_nested_meta(|meta| {
                let (key, word) = key(&meta, site)?;
                if self.has(key) {
                    return Err(Error::new(word.span(), format!("`{}` is given twice; remove one", key.spelling())));
                }
                self.0.push(Entry { key, word, value: value(&meta, key)? });
                Ok(())
            })?;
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

    pub(crate) fn text(&self, key: Key) -> Option<&LitStr> {
        match &self.get(key)?.value {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }

    pub(crate) fn number(&self, key: Key) -> Option<&Expr> {
        match &self.get(key)?.value {
            Value::Number(number) => Some(number),
            _ => None,
        }
    }

    pub(crate) fn crate_path(&self) -> Option<&Path> {
        match &self.get(Key::Crate)?.value {
            Value::Path(path) => Some(path),
            _ => None,
        }
    }
}

fn key(meta: &ParseNestedMeta<'_>, site: Site) -> Result<(Key, Ident)> {
    let word = meta.path.get_ident().map(Ident::unraw).map(|ident| ident.to_string()).unwrap_or_default();
    let find = |site: Site| site.keys().iter().copied().find(|key| key.spelling() == word);
    if let (Some(key), Some(ident)) = (find(site), meta.path.get_ident()) {
        return Ok((key, ident.clone()));
    }
    let message = match site {
        Site::Type if find(Site::Field).is_some() => format!("`{word}` belongs on a field; move it there"),
        Site::Field if find(Site::Type).is_some() => format!("`{word}` belongs on the struct; move it there"),
        _ => {
            let spellings = site.keys().iter().map(|key| key.spelling());
            match spellings.clone().min_by_key(|spelling| edit_distance(spelling, &word)) {
                Some(nearest) if edit_distance(nearest, &word) <= 2 => {
                    format!("unknown key `{word}`; did you mean `{nearest}`?")
                }
                _ => format!("unknown key; the keys here are `{}`", spellings.collect::<Vec<_>>().join("`, `")),
            }
        }
    };
    Err(Error::new_spanned(&meta.path, message))
}

fn value(meta: &ParseNestedMeta<'_>, key: Key) -> Result<Value> {
    let word = key.spelling();
    let example = match key {
        Key::Name => "\"glsl_name\"",
        Key::Prefix => "\"u_\"",
        Key::Crate => "\"path::to::layout_runtime\"",
        Key::Offset | Key::Align => "16",
        Key::Location => "0",
        _ if meta.input.is_empty() || meta.input.peek(Token![,]) => return Ok(Value::Flag),
        _ => return Err(Error::new_spanned(&meta.path, format!("`{word}` takes no value; write just `{word}`"))),
    };
    let usage = format!("`{word}` takes a value like this: `{word} = {example}`");
    let expression = meta.value().and_then(|input| input.parse::<Expr>());
    let expression = ungrouped(expression.map_err(|_| Error::new_spanned(&meta.path, &usage))?);
    match (key, expression) {
        (Key::Crate, Expr::Lit(ExprLit { lit: Lit::Str(path), .. })) => {
            path.parse_with(Path::parse_mod_style).map(Value::Path).map_err(|_| Error::new(path.span(), usage))
        }
        // Unquoted, so that a `macro_rules!` can pass `$crate::...`.
        (Key::Crate, Expr::Path(path)) => Ok(Value::Path(path.path)),
        (Key::Name | Key::Prefix, Expr::Lit(ExprLit { lit: Lit::Str(text), .. })) => identifier(text).map(Value::Text),
        (Key::Offset | Key::Align | Key::Location, number) if may_be_count(&number) => Ok(Value::Number(number.into())),
        (_, other) => Err(Error::new_spanned(other, usage)),
    }
}

/// Removes the invisible brackets around a `macro_rules!` fragment.
fn ungrouped(expression: Expr) -> Expr {
    match expression {
        Expr::Group(group) => ungrouped(*group.expr),
        other => other,
    }
}

fn may_be_count(expression: &Expr) -> bool {
    match expression {
        Expr::Lit(literal) => matches!(literal.lit, Lit::Int(_)),
        Expr::Unary(_) => false,
        _ => true,
    }
}

fn identifier(text: LitStr) -> Result<LitStr> {
    let value = text.value();
    let is_word = value.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    if is_word && value.bytes().next().is_some_and(|first| !first.is_ascii_digit()) {
        return Ok(text);
    }
    Err(Error::new(text.span(), "this is not a GLSL name; use ASCII letters, digits and `_`, with no digit first"))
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
