//! What older editions of Rust take and syn does not, written as a newer one would have it.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

/// Before edition 2021, `Box<Fn(u8)>` needs no `dyn`. In 2015, a field may be named `async`.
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
                        // With the user's span it would be no keyword in 2015.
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

/// Where the trait at the end of `tokens` starts, unless it is a bound or has its `dyn`. Parentheses follow it.
fn start_of_bare_closure_trait(tokens: &[TokenTree]) -> Option<usize> {
    let name = tokens.last()?;
    let outside = before_binder(before_path(before_name(tokens)?));
    let follows = |words| outside.last().is_some_and(|token| is_any(token, words));
    let is_trait = is_any(name, &["Fn", "FnMut", "FnOnce"]) || follows(&["<"]);
    (is_trait && !follows(&[":", "dyn", "impl", "+"])).then_some(outside.len())
}

/// `None` if the last token is no step of a path.
fn before_name(tokens: &[TokenTree]) -> Option<&[TokenTree]> {
    let (name, before) = tokens.split_last()?;
    let is_lifetime = before.last().is_some_and(|token| is_any(token, &["'"]));
    let is_name = syn::parse2::<Ident>(name.clone().into()).is_ok() || is_any(name, &["crate", "self", "super"]);
    (is_name && !is_lifetime).then_some(before)
}

/// Without a `std::ops::` at the end.
fn before_path(tokens: &[TokenTree]) -> &[TokenTree] {
    match tokens {
        [before @ .., first, second] if is_any(first, &[":"]) && is_any(second, &[":"]) => {
            before_name(before).map_or(before, before_path)
        }
        _ => tokens,
    }
}

/// Without a `for<'a>` at the end.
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

/// The other tests are written in an edition that refuses these.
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
