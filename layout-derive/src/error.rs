//! A compile error on the user's tokens.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote_spanned};

pub(crate) type Result<T> = std::result::Result<T, Error>;

pub(crate) struct Error {
    ends: [Span; 2],
    message: String,
}

impl Error {
    pub(crate) fn new(tokens: &(impl ToTokens + ?Sized), message: impl Into<String>) -> Self {
        Self { ends: ends(tokens), message: message.into() }
    }

    pub(crate) fn to_tokens(&self) -> TokenStream {
        let Self { ends: [first, last], message } = self;
        let mut tokens = quote_spanned!(*first=> ::core::compile_error!);
        tokens.extend(quote_spanned!(*last=> { #message }));
        tokens
    }
}

/// The first span and the last, which stable Rust cannot join.
pub(crate) fn ends(tokens: &(impl ToTokens + ?Sized)) -> [Span; 2] {
    let mut spans = tokens.to_token_stream().into_iter().map(|token| token.span());
    let first = spans.next().unwrap_or_else(Span::call_site);
    [first, spans.last().unwrap_or(first)]
}
