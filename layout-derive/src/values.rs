//! Parsers for the values of keys, in `#[layout(..)]` and in `shader_types!`.

use proc_macro2::Ident;
use quote::ToTokens;
use syn::parse::{Parse, ParseStream};
use syn::{Error, Expr, ExprLit, ExprUnary, Lit, LitStr, Path, Result, Token, UnOp, token};

/// Parses `= value` after `key`, and converts the value with `accept`. Any mistake gets the message `usage`.
pub(crate) fn value_after<T: Parse + ToTokens, U>(
    key: &Ident,
    input: ParseStream<'_>,
    usage: &str,
    accept: impl FnOnce(&T) -> Option<U>,
) -> Result<U> {
    let value = input.parse::<Token![=]>().and_then(|_| input.parse()).map_err(|_| Error::new_spanned(key, usage))?;
    accept(&value).ok_or_else(|| Error::new_spanned(&value, usage))
}

/// Refuses a value after `key`.
pub(crate) fn flag(key: &Ident, input: ParseStream<'_>) -> Result<()> {
    if input.peek(Token![=]) || input.peek(token::Paren) {
        return Err(Error::new_spanned(key, format!("`{key}` takes no value; write just `{key}`")));
    }
    Ok(())
}

pub(crate) fn string(value: &Expr) -> Option<&LitStr> {
    if let Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) = unbracketed(value) { Some(text) } else { None }
}

/// The value as a GLSL name. `None` if it is not a string, and an error if the string is not an identifier.
pub(crate) fn glsl_name(value: &Expr) -> Option<Result<LitStr>> {
    let literal = string(value)?;
    let text = literal.value();
    let is_word = text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    if is_word && text.bytes().next().is_some_and(|first| !first.is_ascii_digit()) {
        return Some(Ok(literal.clone()));
    }
    let message = "this is not a GLSL name; use ASCII letters, digits and `_`, with no digit first";
    Some(Err(Error::new_spanned(literal, message)))
}

/// The path of `crate = ..`. It may be unquoted, so that a `macro_rules!` can pass `$crate::...`.
pub(crate) fn crate_path(value: &Expr) -> Option<Path> {
    match unbracketed(value) {
        Expr::Path(path) if path.qself.is_none() => Some(path.path.clone()),
        other => string(other)?.parse_with(Path::parse_mod_style).ok(),
    }
}

/// The value of `offset`, `align` or `location`: any expression but a negation or a literal that is not an integer.
pub(crate) fn count(value: &Expr) -> Option<Box<Expr>> {
    match unbracketed(value) {
        Expr::Lit(literal) if !matches!(literal.lit, Lit::Int(_)) => None,
        Expr::Unary(ExprUnary { op: UnOp::Neg(_), .. }) => None,
        other => Some(other.clone().into()),
    }
}

fn unbracketed(value: &Expr) -> &Expr {
    match value {
        Expr::Group(group) => unbracketed(&group.expr),
        Expr::Paren(paren) => unbracketed(&paren.expr),
        other => other,
    }
}

/// The message for a `word` that is none of `keys`.
pub(crate) fn unknown_key(word: &str, keys: &[&str]) -> String {
    match keys.iter().min_by_key(|key| edit_distance(key, word)) {
        Some(nearest) if edit_distance(nearest, word) <= 2.min(nearest.len() - 1) => {
            format!("unknown key `{word}`; did you mean `{nearest}`?")
        }
        _ => format!("unknown key; the keys here are `{}`", keys.join("`, `")),
    }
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
