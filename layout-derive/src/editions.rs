//! Rewrites syntax that older Rust editions accept and syn does not into its modern form.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

/// Adds the `dyn` that `Box<Fn(u8)>` may lack before edition 2021, and the `r#` that a field named `async` may lack in
/// 2015.
pub(crate) fn modernised(tokens: TokenStream) -> TokenStream {
    let mut out = Vec::new();
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        let is_newer_keyword = is_any(&token, &["async", "await", "dyn", "try"]);
        let starts_field = out.last().is_none_or(|last| is_any(last, &[",", "pub"]) || is_group(last));
        match token {
            TokenTree::Group(group) => {
                if group.delimiter() == Delimiter::Parenthesis {
                    if let Some(start) = start_of_bare_closure_trait(&out) {
                        // With the user's span, `dyn` would not be a keyword in edition 2015.
                        out.insert(start, Ident::new("dyn", Span::call_site()).into());
                    }
                }
                let mut rewritten = Group::new(group.delimiter(), modernised(group.stream()));
                rewritten.set_span(group.span());
                out.push(rewritten.into());
            }
            name if is_newer_keyword && starts_field && tokens.peek().is_some_and(|next| is_any(next, &[":"])) => {
                out.push(Ident::new_raw(&name.to_string(), name.span()).into());
            }
            other => out.push(other),
        }
    }
    out.into_iter().collect()
}

/// If `tokens` ends in a closure trait that lacks `dyn` and is not a bound, the index at which to insert `dyn`. The
/// caller has seen that parentheses follow.
fn start_of_bare_closure_trait(tokens: &[TokenTree]) -> Option<usize> {
    let name = tokens.last()?;
    let outside = before_binder(before_path(before_name(tokens)?));
    let follows = |words| outside.last().is_some_and(|token| is_any(token, words));
    let is_trait = is_any(name, &["Fn", "FnMut", "FnOnce"]) || follows(&["<"]);
    (is_trait && !follows(&[":", "dyn", "impl", "+"])).then_some(outside.len())
}

/// `tokens` without the path segment at its end. `None` if it does not end in one.
fn before_name(tokens: &[TokenTree]) -> Option<&[TokenTree]> {
    let (name, before) = tokens.split_last()?;
    let is_lifetime = before.last().is_some_and(|token| is_any(token, &["'"]));
    let is_name = syn::parse2::<Ident>(name.clone().into()).is_ok() || is_any(name, &["crate", "self", "super"]);
    (is_name && !is_lifetime).then_some(before)
}

/// `tokens` without a path prefix, such as `std::ops::`, at its end.
fn before_path(tokens: &[TokenTree]) -> &[TokenTree] {
    match tokens {
        [before @ .., first, second] if is_any(first, &[":"]) && is_any(second, &[":"]) => {
            before_name(before).map_or(before, before_path)
        }
        _ => tokens,
    }
}

/// `tokens` without a `for<'a>` at its end.
fn before_binder(tokens: &[TokenTree]) -> &[TokenTree] {
    let is_closed = tokens.last().is_some_and(|token| is_any(token, &[">"]));
    let start = tokens.iter().rposition(|token| is_any(token, &["for"])).filter(|_| is_closed);
    start.map_or(tokens, |start| &tokens[..start])
}

fn is_any(token: &TokenTree, words: &[&str]) -> bool {
    !is_group(token) && words.contains(&token.to_string().as_str())
}

fn is_group(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(_))
}

/// These are unit tests because the integration tests use an edition that refuses this syntax.
#[cfg(test)]
mod tests {
    use crate::item::{Item, parse};
    use quote::ToTokens;

    #[track_caller]
    fn assert_read_as(written: &str, meant: &str) {
        let Ok(Item::Whole(item)) = parse(written.parse().unwrap()) else { panic!("{written} was not parsed") };
        assert_eq!(item.to_token_stream().to_string().replace(' ', ""), meant.replace(' ', ""));
    }

    #[test]
    fn a_closure_trait_needs_no_dyn() {
        let generics = "<'a, F: Fn(u8) + FnMut(), G: for<'b> ::core::ops::Fn(&'b u8)>";
        let kept = "boxed: Box<dyn FnOnce(G)>, pointer: Option<fn(u8)>, tuple: &'a (u8, u8)";
        for meant in [
            "Box<dyn Fn(u8) + Send>",
            "&'a mut dyn std::ops::FnMut(F)",
            "&'a dyn ::std::prelude::v1::Fn()",
            "Box<dyn for<'b> Fn(&'b u8)>",
            "Box<dyn crate::Renamed(u8)>",
        ] {
            let item = |ty: &str| format!("struct S{generics} {{ field: {ty}, {kept} }}");
            assert_read_as(&item(&meant.replace("dyn ", "")), &item(meant));
        }
    }

    #[test]
    fn a_field_may_have_the_name_of_a_newer_keyword() {
        let meant = "struct S { r#async: f32, pub r#try: f32, #[layout(skip)] r#dyn: Box<dyn ::std::any::Any> }";
        assert_read_as(&meant.replace("r#", ""), meant);
    }
}
