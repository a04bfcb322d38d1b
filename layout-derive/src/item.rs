//! Gets the deriving type from syn, also where rustc takes more than syn does.

use crate::fragments::bracketed;
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream, Parser};
use syn::{DeriveInput, Field, Result, Token, Variant};

pub(crate) enum Item {
    Whole(DeriveInput),
    /// rustc has reported a missing comma, and still runs the derives. This is the type without its body.
    Reported(DeriveInput),
}

pub(crate) fn parse(input: TokenStream) -> Result<Item> {
    let input = bracketed(input);
    syn::parse2(input.clone()).map(Item::Whole).or_else(|error| {
        let input = with_dyn(input);
        syn::parse2(input.clone())
            .ok()
            .map(Item::Whole)
            .or_else(|| lacking_commas(input).map(Item::Reported))
            .ok_or(error)
    })
}

/// Before edition 2021, `Box<Fn(u8)>` needs no `dyn`.
fn with_dyn(tokens: TokenStream) -> TokenStream {
    let mut out = Vec::new();
    for token in tokens {
        let TokenTree::Group(group) = token else {
            out.push(token);
            continue;
        };
        if group.delimiter() == Delimiter::Parenthesis {
            if let Some(start) = start_of_bare_closure_trait(&out) {
                out.insert(start, Ident::new("dyn", group.span()).into());
            }
        }
        let mut rewritten = Group::new(group.delimiter(), with_dyn(group.stream()));
        rewritten.set_span(group.span());
        out.push(rewritten.into());
    }
    out.into_iter().collect()
}

/// Where the path of the `Fn` at the end of `tokens` starts, unless it is a bound or has its `dyn`.
fn start_of_bare_closure_trait(tokens: &[TokenTree]) -> Option<usize> {
    let is_any = |token: &TokenTree, words: &[&str]| words.contains(&token.to_string().as_str());
    let (_, before) = tokens.split_last().filter(|(last, _)| is_any(last, &["Fn", "FnMut", "FnOnce"]))?;
    let path_len = before.iter().rev().take_while(|token| is_any(token, &[":", "std", "core", "ops"])).count();
    let (outside, path) = before.split_at(before.len() - path_len);
    // Each step of a path is `std::` or a leading `::`, so one colon more is that of `F: Fn()`.
    let is_bound = path.iter().filter(|token| is_any(token, &[":"])).count() % 2 == 1;
    let is_continued = outside.last().is_some_and(|token| is_any(token, &["dyn", "impl", "+", ">"]));
    (!is_bound && !is_continued).then_some(outside.len())
}

/// The type with an empty body, if only commas are missing between its fields or variants.
fn lacking_commas(input: TokenStream) -> Option<DeriveInput> {
    let mut tokens = Vec::from_iter(input);
    let TokenTree::Group(body) = tokens.pop()? else { return None };
    let is_list = is_list_of(Field::parse_named, &body) || is_list_of(Variant::parse, &body);
    tokens.push(Group::new(Delimiter::Brace, TokenStream::new()).into());
    syn::parse2(tokens.into_iter().collect()).ok().filter(|_| is_list)
}

fn is_list_of<T>(entry: fn(ParseStream<'_>) -> Result<T>, body: &Group) -> bool {
    let entries = |input: ParseStream<'_>| {
        while !input.is_empty() {
            entry(input)?;
            input.parse::<Option<Token![,]>>()?;
        }
        Ok(())
    };
    entries.parse2(body.stream()).is_ok()
}

#[cfg(test)]
mod tests {
    use super::{Item, parse};
    use quote::{ToTokens, quote};

    /// The other tests are written in an edition that refuses these.
    #[test]
    fn a_closure_trait_needs_no_dyn() {
        let bare = quote!(
            struct S<F: Fn(u8) + FnMut(), G: ::core::ops::Fn()> {
                boxed: Box<Fn(u8) + Send>,
                lent: &'static mut std::ops::FnMut(F),
                spelt: Box<dyn FnOnce(G)>,
            }
        );
        let spelt = quote!(
            struct S<F: Fn(u8) + FnMut(), G: ::core::ops::Fn()> {
                boxed: Box<dyn Fn(u8) + Send>,
                lent: &'static mut dyn std::ops::FnMut(F),
                spelt: Box<dyn FnOnce(G)>,
            }
        );
        let Ok(Item::Whole(item)) = parse(bare) else { panic!("it was not parsed") };
        let letters = |tokens: &dyn ToTokens| tokens.to_token_stream().to_string().replace(' ', "");
        assert_eq!(letters(&item), letters(&spelt));
    }

    #[test]
    fn only_a_missing_comma_is_left_to_rustc() {
        assert!(matches!(parse(quote!(struct S { a: f32 b: f32 })), Ok(Item::Reported(_))));
        assert!(
            parse(quote!(
                struct S {
                    a: Box<Alias(u8)>,
                    b: f32,
                }
            ))
            .is_err()
        );
    }
}
