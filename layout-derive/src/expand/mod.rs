//! Turns a model into impls that hold only consts and calls into the runtime crate.
//!
//! Items are not hygienic, so every name that generated code brings into scope starts with `__`.

mod block;
pub(crate) mod siblings;
mod vertex;

use crate::attributes::{Attributes, Entry, Key, Site};
use crate::error::{Result, ends};
use crate::model::{Enum, Field, Model, Struct};
use crate::syntax::{Data, Item};
use crate::validate::validate;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Standard {
    Std140,
    Std430,
}

impl ToTokens for Standard {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(match self {
            Self::Std140 => quote!(__layout::Standard::Std140),
            Self::Std430 => quote!(__layout::Standard::Std430),
        });
    }
}

pub(crate) fn block(input: TokenStream, standard: Standard) -> TokenStream {
    derive(input, &|model| block::expand(model, standard), &|item, _| block::fallback(item, standard))
}

pub(crate) fn vertex(input: TokenStream) -> TokenStream {
    derive(input, &vertex::expand, &vertex::fallback)
}

/// Beside an error stands the impl from `fallback`, which keeps the type's users from adding errors of their own.
fn derive(
    input: TokenStream,
    expand: &dyn Fn(&Model<'_>) -> Result<TokenStream>,
    fallback: &dyn Fn(&Item, &Attributes) -> TokenStream,
) -> TokenStream {
    // rustc reports an item that is no type.
    let Some(item) = Item::parse(input) else { return TokenStream::new() };
    let expanded = Model::new(&item).and_then(|model| {
        validate(&model)?;
        Ok(scoped(&item, &model.attributes, expand(&model)?))
    });
    expanded.unwrap_or_else(|error| {
        let attributes = Attributes::parse_leniently(&item.attributes, Site::Type);
        let mut tokens = error.to_tokens();
        tokens.extend(scoped(&item, &attributes, fallback(&item, &attributes)));
        tokens
    })
}

fn scoped(item: &Item, attributes: &Attributes, items: TokenStream) -> TokenStream {
    let runtime = attributes.tokens(Key::Crate).cloned().unwrap_or_else(|| quote!(::layout_runtime));
    // Only where needed: an `allow` is itself an error under a `forbid`.
    let allow = has_deprecated_part(item).then(|| quote!(#[allow(deprecated)]));
    quote! {
        #allow
        const _: () = {
            use #runtime::__private as __layout;
            use __layout::Otherwise as _;
            #items
        };
    }
}

fn has_deprecated_part(item: &Item) -> bool {
    let inner: Vec<_> = match &item.data {
        Data::Struct(fields) => fields.iter().flat_map(|field| &field.attributes).collect(),
        Data::Enum(variants) => variants.iter().flat_map(|variant| &variant.attributes).collect(),
        Data::Union(_) => Vec::new(),
    };
    item.attributes.iter().chain(inner).any(|attribute| attribute.is("deprecated"))
}

/// `unsafe impl<..> Trait for Type<..> where ..`, with `bounds` before the user's own.
fn impl_header(item: &Item, name: TokenStream, bounds: &[TokenStream]) -> TokenStream {
    let Item { ident, parameters, predicates, .. } = item;
    let (declarations, arguments) = (parameters.iter().map(|p| &p.declaration), parameters.iter().map(|p| &p.name));
    quote!(#[automatically_derived] unsafe impl<#(#declarations),*> #name for #ident<#(#arguments),*> where #(#bounds,)* #predicates)
}

/// What the members' types must be if they have parameters. The others are checked where they stand.
fn bounds(model: &Model<'_>, structure: &Struct<'_>, bound: &TokenStream) -> Vec<TokenStream> {
    let mut bounds = Vec::new();
    for field @ Field { ty, .. } in &structure.members {
        let stored = field.stored();
        bounds.extend(model.mentions_parameter(stored).then(|| quote!(#stored: #bound)));
        if field.attributes.has(Key::As) && (model.mentions_parameter(ty) || model.mentions_parameter(stored)) {
            bounds.push(quote!(#ty: __layout::ConvertsTo<#stored>));
        }
    }
    bounds
}

/// The type as a const outside the impl can name it, unless its layout depends on parameters.
pub(crate) fn concrete(model: &Model<'_>) -> Option<TokenStream> {
    let (ident, lifetimes) = (&model.item.ident, model.item.parameters.iter().map(|_| quote!('static)));
    (!model.is_generic()).then(|| quote!(#ident<#(#lifetimes),*>))
}

/// A statement that compiles only if `Self` has exactly the fields that the derive saw. An attribute
/// macro below the derive may have changed the type since.
fn same_fields(structure: &Struct<'_>) -> TokenStream {
    let members = structure.fields().map(|field| field.member);
    quote!(let Self { #(#members: _),* } = *self;)
}

/// Hands `work` an expression for a reference to what `field` stores.
fn with_stored(structure: &Struct<'_>, field: &Field<'_>, work: impl Fn(TokenStream) -> TokenStream) -> TokenStream {
    let Field { member, ty, .. } = field;
    let stored = |own: TokenStream| match field.attributes.tokens(Key::As) {
        Some(stored) => quote!(&__layout::convert::<#ty, #stored>(#own)),
        None => own,
    };
    if structure.packed {
        let work = work(stored(quote!(__field)));
        quote!(unsafe { __layout::with_aligned::<#ty, _>(&raw const self.#member, |__field| #work) })
    } else {
        work(stored(quote!(&self.#member)))
    }
}

/// A const expression for the enum's discriminants, which fails unless it really stores them in 32 bits.
fn discriminants(Enum { variants, .. }: &Enum<'_>) -> TokenStream {
    quote!(unsafe { __layout::discriminants(&[#(Self::#variants),*], &[#(Self::#variants as __layout::u32),*]) })
}

/// The user's number as `ty`. A mistake in it is shown on its own tokens, so that several derives give one error.
fn number(expression: &TokenStream, ty: TokenStream) -> TokenStream {
    match &crate::syntax::tokens::list(expression.clone())[..] {
        [proc_macro2::TokenTree::Literal(_)] => expression.clone(),
        _ => {
            let ty = respanned(quote!(__layout::#ty), ends(expression)[0]);
            quote!({ let __number: #ty = #expression; __number })
        }
    }
}

fn respanned(tokens: TokenStream, span: proc_macro2::Span) -> TokenStream {
    let respan = |mut token: proc_macro2::TokenTree| {
        token.set_span(span);
        token
    };
    tokens.into_iter().map(respan).collect()
}

/// A call that spans the user's `tokens`, so that its panic in const evaluation is shown on them.
pub(crate) fn call_at(tokens: &dyn ToTokens, callee: TokenStream, arguments: TokenStream) -> TokenStream {
    let [first, last] = ends(tokens);
    let callee = respanned(callee, first);
    quote_spanned!(last=> #callee(#arguments);)
}

/// The first of `keys` on a member.
fn first_of<'a>(structure: &'a Struct<'_>, keys: &[Key]) -> Option<&'a Entry> {
    structure.members.iter().flat_map(|field| field.attributes.entries()).find(|entry| keys.contains(&entry.key))
}
