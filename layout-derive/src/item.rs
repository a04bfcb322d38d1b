//! Parses the item that has the derive, including syntax that rustc accepts and syn does not.

use crate::editions::modernised;
use crate::fragments::bracketed;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream, Parser};
use syn::{DeriveInput, Field, Result, Token, Variant};

pub(crate) enum Item {
    Whole(DeriveInput),
    /// The item lacks a comma. rustc has reported that, and still runs the derives. Holds the item with an empty body.
    Reported(DeriveInput),
}

pub(crate) fn parse(input: TokenStream) -> Result<Item> {
    let input = bracketed(input);
    syn::parse2(input.clone()).map(Item::Whole).or_else(|error| {
        let input = modernised(input);
        syn::parse2(input.clone())
            .ok()
            .map(Item::Whole)
            .or_else(|| lacking_commas(input).map(Item::Reported))
            .ok_or(error)
    })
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
    use quote::quote;

    #[test]
    fn only_a_missing_comma_is_left_to_rustc() {
        assert!(matches!(parse(quote!(struct S { a: f32 b: f32 })), Ok(Item::Reported(_))));
        assert!(
            parse(quote!(
                struct S {
                    a: Box<u8 u8>,
                    b: f32,
                }
            ))
            .is_err()
        );
    }
}
