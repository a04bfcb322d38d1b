//! Generated code whose errors are shown on the user's own tokens.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Expr, ExprLit, Lit};

/// A call that spans the user's `tokens`, so that its panic in const evaluation is shown on them.
pub(crate) fn call_at(tokens: &dyn ToTokens, callee: TokenStream, arguments: TokenStream) -> TokenStream {
    let mut spans = tokens.to_token_stream().into_iter().map(|token| token.span());
    let first = spans.next().unwrap_or_else(Span::call_site);
    let last = spans.last().unwrap_or(first);
    let callee = respanned(callee, first);
    quote_spanned!(last=> #callee(#arguments);)
}

/// The user's number, given the type `ty`, an alias in the runtime crate. A wrong type then gives the same error in
/// each derive, which rustc shows once. Naming the primitive by its path would trigger `unused_qualifications`.
pub(super) fn number(expression: &Expr, ty: TokenStream) -> TokenStream {
    if matches!(expression, Expr::Lit(ExprLit { lit: Lit::Int(literal), .. }) if literal.suffix().is_empty()) {
        return expression.to_token_stream();
    }
    let first = expression.to_token_stream().into_iter().next().map_or_else(Span::call_site, |token| token.span());
    let ty = respanned(quote!(__layout::#ty), first);
    quote!({ let __number: #ty = #expression; __number })
}

pub(super) fn respanned(tokens: TokenStream, span: Span) -> TokenStream {
    let respan = |mut token: TokenTree| {
        token.set_span(span);
        token
    };
    tokens.into_iter().map(respan).collect()
}
