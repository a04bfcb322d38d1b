//! Lists of tokens, and where the things in them end.

use proc_macro2::{Delimiter, Ident, Spacing, TokenStream, TokenTree};

pub(crate) fn list(stream: TokenStream) -> Vec<TokenTree> {
    stream.into_iter().collect()
}

pub(crate) fn stream(tokens: &[TokenTree]) -> TokenStream {
    tokens.iter().cloned().collect()
}

/// Removes the invisible brackets around a `macro_rules!` fragment that comes first.
pub(crate) fn ungrouped(tokens: &[TokenTree]) -> Vec<TokenTree> {
    match tokens {
        [TokenTree::Group(group), rest @ ..] if group.delimiter() == Delimiter::None => {
            ungrouped(&[&list(group.stream()), rest].concat())
        }
        _ => tokens.to_vec(),
    }
}

pub(crate) fn is_mark(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark)
}

pub(crate) fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == word)
}

pub(crate) fn unraw(ident: &Ident) -> String {
    ident.to_string().trim_start_matches("r#").into()
}

/// What `<` means.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Grammar {
    /// It always opens a list.
    Type,
    /// It does so only in a path; otherwise it compares or shifts.
    Expression,
}

/// The index of the first token outside `<..>` that passes `test`.
pub(crate) fn find(tokens: &[TokenTree], grammar: Grammar, test: impl Fn(&TokenTree) -> bool) -> Option<usize> {
    let mut depth = 0_usize;
    (0..tokens.len()).find(|&index| {
        let (token, previous) = (&tokens[index], index.checked_sub(1).map(|previous| &tokens[previous]));
        let mark_before =
            previous.and_then(|previous| if let TokenTree::Punct(punct) = previous { Some(punct) } else { None });
        let is_joined_to =
            |mark| mark_before.is_some_and(|punct| punct.as_char() == mark && punct.spacing() == Spacing::Joint);
        if is_mark(token, '>') && is_joined_to('-') {
            return false;
        }
        if depth == 0 && test(token) {
            return true;
        }
        let starts_path = previous.is_none() || (mark_before.is_some() && !is_joined_to('<'));
        if is_mark(token, '<') && (grammar == Grammar::Type || depth > 0 || starts_path) {
            depth += 1;
        } else if is_mark(token, '>') {
            depth = depth.saturating_sub(1);
        }
        false
    })
}

/// The parts between commas. `grammar` is told how each begins.
pub(crate) fn separated(mut tokens: &[TokenTree], grammar: impl Fn(&[TokenTree]) -> Grammar) -> Vec<&[TokenTree]> {
    let mut parts = Vec::new();
    while !tokens.is_empty() {
        let end = find(tokens, grammar(tokens), |token| is_mark(token, ',')).unwrap_or(tokens.len());
        parts.push(&tokens[..end]);
        tokens = tokens.get(end + 1..).unwrap_or_default();
    }
    parts
}

pub(crate) fn any_ident(tokens: TokenStream, test: &dyn Fn(&Ident) -> bool) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => test(&ident),
        TokenTree::Group(group) => any_ident(group.stream(), test),
        _ => false,
    })
}

/// The value of a string literal, plain or raw.
pub(crate) fn string(tokens: &[TokenTree]) -> Option<String> {
    let [TokenTree::Literal(literal)] = &ungrouped(tokens)[..] else { return None };
    let text = literal.to_string();
    let inside = text.get(text.find('"')? + 1..text.rfind('"')?)?;
    if text.starts_with('r') {
        return Some(inside.into());
    }
    let (mut value, mut rest) = (String::new(), Some(inside).filter(|_| text.starts_with('"'))?);
    while let Some((plain, escape)) = rest.split_once('\\') {
        let code = |digits| u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
        let (character, after) = match escape.split_at_checked(1)? {
            ("n", after) => (Some('\n'), after),
            ("r", after) => (Some('\r'), after),
            ("t", after) => (Some('\t'), after),
            ("0", after) => (Some('\0'), after),
            ("x", after) => (code(after.get(..2)?), &after[2..]),
            ("u", after) => after[1..].split_once('}').map(|(digits, after)| (code(digits), after))?,
            ("\n" | "\r", after) => (None, after.trim_start()),
            (same, after) => (same.chars().next(), after),
        };
        value.extend(plain.chars().chain(character));
        rest = after;
    }
    Some(value + rest)
}
