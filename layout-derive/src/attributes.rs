//! Parses `#[layout(...)]`, keeping the user's tokens for the spans of later errors.

use crate::values::{count, crate_path, flag, glsl_name, string, unknown_key, value_after};
use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Error, Expr, LitStr, Meta, Path, Result, Type, parenthesized, token};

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
    Bgra,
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
            Self::Bgra => "bgra",
        }
    }
}

pub(crate) const BLOCK_KEYS: [Key; 3] = [Key::RowMajor, Key::Offset, Key::Align];
pub(crate) const VERTEX_KEYS: [Key; 4] = [Key::Location, Key::Normalized, Key::Cast, Key::Bgra];

/// Whether an attribute is on the type or on a field.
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
            Self::Field => &[Name, Skip, As, RowMajor, Offset, Align, Location, Normalized, Cast, Bgra],
        }
    }
}

enum Value {
    Flag,
    Name(LitStr),
    Path(Path),
    Type(Box<Type>),
    Count(Box<Expr>),
    /// The arguments of `shader`, left as tokens since their parser needs the feature `shaders`.
    Arguments(TokenStream),
}

/// One key of `#[layout(..)]` and its value. `word` is the key's token, on which errors are shown.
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

    /// Parses the keys up to the first mistake, so that a fallback impl can still honour `crate`.
    pub(crate) fn parse_leniently(attributes: &[Attribute], site: Site) -> Self {
        let mut parsed = Self::default();
        let _reported_by_parse = parsed.fill(attributes, site);
        parsed
    }

    fn fill(&mut self, attributes: &[Attribute], site: Site) -> Result<()> {
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("layout")) {
            if !matches!(attribute.meta, Meta::List(_)) {
                return Err(Error::new_spanned(&attribute.meta, "write `#[layout(key)]` or `#[layout(key = value)]`"));
            }
            attribute.parse_nested_meta(|meta| {
                let word = meta.path.require_ident()?.clone();
                let key = key(&word, site)?;
                if key != Key::Shader && self.has(key) {
                    return Err(Error::new_spanned(word, format!("`{}` is given twice; remove one", key.spelling())));
                }
                self.0.push(Entry { key, value: value(&word, key, meta.input)?, word });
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

    /// The string of `name` or `prefix`.
    pub(crate) fn name(&self, key: Key) -> Option<&LitStr> {
        if let Value::Name(name) = &self.get(key)?.value { Some(name) } else { None }
    }

    /// The type of `as` or `mirror`.
    pub(crate) fn ty(&self, key: Key) -> Option<&Type> {
        if let Value::Type(ty) = &self.get(key)?.value { Some(ty) } else { None }
    }

    /// The expression of `offset`, `align` or `location`.
    pub(crate) fn count(&self, key: Key) -> Option<&Expr> {
        if let Value::Count(count) = &self.get(key)?.value { Some(count) } else { None }
    }

    pub(crate) fn crate_path(&self) -> Option<&Path> {
        if let Value::Path(path) = &self.get(Key::Crate)?.value { Some(path) } else { None }
    }

    /// The arguments of each `shader`.
    pub(crate) fn shaders(&self) -> impl Iterator<Item = &TokenStream> {
        self.entries().filter_map(|entry| if let Value::Arguments(tokens) = &entry.value { Some(tokens) } else { None })
    }
}

/// The keys of `shader(..)` that `shader_types!` does not have.
pub(crate) const SHADER_KEYS: &[&str] = &["uniforms", "partial", "reflected"];

fn key(ident: &Ident, site: Site) -> Result<Key> {
    let word = ident.unraw().to_string();
    let find = |site: Site| site.keys().iter().copied().find(|key| key.spelling() == word);
    let message = match (site, find(site)) {
        (_, Some(key)) => return Ok(key),
        (Site::Type, _) if find(Site::Field).is_some() => format!("`{word}` belongs on a field; move it there"),
        (Site::Field, _) if find(Site::Type).is_some() => format!("`{word}` belongs on the struct; move it there"),
        _ if SHADER_KEYS.contains(&word.as_str()) => {
            format!("`{word}` belongs inside `shader`, as in `shader(\"shaders/mesh.vert\", {word})`; move it there")
        }
        _ => unknown_key(&word, &site.keys().iter().map(|key| key.spelling()).collect::<Vec<_>>()),
    };
    Err(Error::new_spanned(ident, message))
}

/// Parses the value that follows a key.
fn value(word: &Ident, key: Key, input: ParseStream<'_>) -> Result<Value> {
    let usage = |example: &str| format!("`{word}` takes a value like this: `{word} = {example}`");
    let any_type = |ty: &Type| Some(Value::Type(ty.clone().into()));
    match key {
        Key::Name => value_after(word, input, &usage("\"glsl_name\""), glsl_name)?.map(Value::Name),
        Key::Prefix => value_after(word, input, &usage("\"u_\""), glsl_name)?.map(Value::Name),
        Key::Crate => value_after(word, input, &usage("\"path::to::layout_runtime\""), crate_path).map(Value::Path),
        Key::Mirror => value_after(word, input, &usage("other::Vertex"), any_type),
        Key::As => value_after(word, input, &usage("[f32; 3]"), any_type),
        Key::Offset | Key::Align => value_after(word, input, &usage("16"), count).map(Value::Count),
        Key::Location => value_after(word, input, &usage("0"), count).map(Value::Count),
        Key::Shader => shader(word, input, &usage("\"shaders/mesh.vert\"")).map(Value::Arguments),
        Key::Transparent | Key::Skip | Key::RowMajor | Key::Normalized | Key::Cast | Key::Bgra => {
            flag(word, input).map(|()| Value::Flag)
        }
    }
}

/// Parses the arguments of `shader`, written as `= "file"` or `("file", ..)`.
fn shader(word: &Ident, input: ParseStream<'_>, usage: &str) -> Result<TokenStream> {
    if !input.peek(token::Paren) {
        return value_after(word, input, usage, |file| string(file).map(ToTokens::to_token_stream));
    }
    let arguments;
    parenthesized!(arguments in input);
    if arguments.is_empty() { Err(Error::new_spanned(word, usage)) } else { arguments.parse() }
}
