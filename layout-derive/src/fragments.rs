//! Keeps the precedence of a `macro_rules!` fragment.
//!
//! rustc passes `$base * 4` to a derive with invisible delimiters around `$base`, but ignores them in the derive's
//! output. If `$base` is `1 + 1`, the meaning would change.

use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};
use syn::{Expr, Type};

/// `tokens`, with real parentheses around each fragment whose meaning depends on them.
pub(crate) fn bracketed(tokens: TokenStream) -> TokenStream {
    rewritten(&tokens).unwrap_or(tokens)
}

/// The recursive part of `bracketed`. Returns `None` if no fragment needs parentheses.
fn rewritten(tokens: &TokenStream) -> Option<TokenStream> {
    let mut tokens = Vec::from_iter(tokens.clone());
    let mut has_changed = false;
    for index in 0..tokens.len() {
        let TokenTree::Group(group) = &tokens[index] else { continue };
        let inside = rewritten(&group.stream());
        let mut delimiter = group.delimiter();
        let mut span = group.span();
        if delimiter == Delimiter::None && tokens.len() > 1 && needs_parens(group.stream(), tokens.get(index + 1)) {
            delimiter = Delimiter::Parenthesis;
            // We added the parentheses, so give them a macro span, which lints such as `unused_parens` ignore.
            span = span.resolved_at(Span::call_site());
        } else if inside.is_none() {
            continue;
        }
        let mut group = Group::new(delimiter, inside.unwrap_or_else(|| group.stream()));
        group.set_span(span);
        tokens[index] = group.into();
        has_changed = true;
    }
    has_changed.then(|| tokens.into_iter().collect())
}

/// Whether the fragment is an expression, or a type such as `dyn A + B`, that an adjacent operator could split. `next`
/// is the token after it.
fn needs_parens(fragment: TokenStream, next: Option<&TokenTree>) -> bool {
    match syn::parse2(fragment.clone()) {
        Ok(Expr::Binary(_) | Expr::Cast(_) | Expr::If(_) | Expr::Match(_) | Expr::Range(_)) => true,
        // Only `.`, indexing and calls bind tighter than a unary operator. Elsewhere leave it alone, since `-1` as a
        // generic argument or a pattern must not have parentheses.
        Ok(Expr::Unary(_) | Expr::Reference(_)) => match next {
            Some(TokenTree::Punct(dot)) => dot.as_char() == '.' && dot.spacing() == Spacing::Alone,
            Some(TokenTree::Group(group)) => matches!(group.delimiter(), Delimiter::Bracket | Delimiter::Parenthesis),
            _ => false,
        },
        _ => {
            matches!(syn::parse2(fragment), Ok(Type::TraitObject(object)) if object.dyn_token.is_some() && object.bounds.len() > 1)
        }
    }
}
