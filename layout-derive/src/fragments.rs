//! Keeps the precedence of a `macro_rules!` fragment.
//!
//! rustc hands a derive `$base * 4` with invisible brackets around `$base`, and ignores them when they come back.

use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};
use syn::{Expr, Type};

/// `tokens`, with real brackets around each fragment whose meaning depends on them.
pub(crate) fn bracketed(tokens: TokenStream) -> TokenStream {
    rewritten(&tokens).unwrap_or(tokens)
}

/// `None` if nothing changes.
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
            // The brackets are ours, so no lint may blame the user for them.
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

/// Whether it is an expression, or a type such as `dyn A + B`, that a neighbour could tear apart.
fn needs_parens(fragment: TokenStream, next: Option<&TokenTree>) -> bool {
    match syn::parse2(fragment.clone()) {
        Ok(Expr::Binary(_) | Expr::Cast(_) | Expr::If(_) | Expr::Match(_) | Expr::Range(_)) => true,
        // Little binds tighter, and `-1` as a generic argument or a pattern takes no brackets.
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
