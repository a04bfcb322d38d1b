//! A derive cannot see the type's other derives, so it asks the type system about them.

use super::spans::call_at;
use crate::attributes::Entry;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

/// Const expressions that tell which derives a type has.
#[cfg_attr(not(feature = "shaders"), expect(dead_code, reason = "only `shader` asks all of them"))]
pub(crate) struct Derives {
    /// The type's `Option<&Shape>`, which is `None` without `#[derive(Std140)]`.
    pub std140: TokenStream,
    pub std430: TokenStream,
    pub has_std140: TokenStream,
    pub is_block: TokenStream,
    pub is_vertex: TokenStream,
    pub is_vertex_field: TokenStream,
    /// True if neither `Std140` nor `Std430` reports a layout error for the type.
    pub are_sound: TokenStream,
}

impl Derives {
    pub(crate) fn of(ty: &TokenStream) -> Self {
        let std140 = quote!(__layout::Probe::<#ty, __layout::Std140Layout>::__SHAPE);
        let std430 = quote!(__layout::Probe::<#ty, __layout::Std430Layout>::__SHAPE);
        let is_some = |option: &TokenStream| quote!(__layout::Option::is_some(&#option));
        let has_std140 = is_some(&std140);
        let has_std430 = is_some(&std430);
        Self {
            is_block: quote!((#has_std140 || #has_std430)),
            is_vertex: is_some(&quote!(__layout::Probe::<#ty>::__ATTRIBUTES)),
            is_vertex_field: is_some(&quote!(__layout::Probe::<#ty>::__FORMAT)),
            are_sound: quote!(__layout::is_sound(#std140) && __layout::is_sound(#std430)),
            has_std140,
            std140,
            std430,
        }
    }
}

/// A statement that fails to compile unless the const expression `holds` is true. The error is shown on `tokens`.
pub(crate) fn require(tokens: &dyn ToTokens, holds: &TokenStream, message: &str) -> TokenStream {
    call_at(tokens, quote!(__layout::require), quote!(#holds, #message))
}

/// Refuses `entry`, a key that only the derive `derive` uses, unless the const expression `has_it` is true.
pub(super) fn require_for(entry: Option<&Entry>, has_it: &TokenStream, kind: &str, derive: &str) -> TokenStream {
    let Some(entry) = entry else { return TokenStream::new() };
    let message = format!("`{}` applies only to {kind}; remove it, or also derive {derive}", entry.key.spelling());
    let call = require(&entry.word, has_it, &message);
    quote!(const _: () = { #call };)
}
