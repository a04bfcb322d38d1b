//! Attribute macros that change a type after a derive has seen it.

use proc_macro::{Group, TokenStream, TokenTree};

/// Adds its arguments to the end of the item's body.
#[proc_macro_attribute]
pub fn add(more: TokenStream, item: TokenStream) -> TokenStream {
    let mut tokens = Vec::from_iter(item);
    if let Some(TokenTree::Group(body)) = tokens.last_mut() {
        *body = Group::new(body.delimiter(), [body.stream(), more].into_iter().collect());
    }
    tokens.into_iter().collect()
}

/// `#[swap(old, new..)]` writes the rest of its arguments wherever the item has the word `old`.
#[proc_macro_attribute]
pub fn swap(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let words = Vec::from_iter(arguments.clone());
    let rewrite = |token: TokenTree| match token {
        TokenTree::Group(group) => {
            TokenTree::from(Group::new(group.delimiter(), swap(arguments.clone(), group.stream()))).into()
        }
        _ if token.to_string() == words[0].to_string() => words[2..].iter().cloned().collect(),
        _ => TokenStream::from(token),
    };
    item.into_iter().map(rewrite).collect()
}
