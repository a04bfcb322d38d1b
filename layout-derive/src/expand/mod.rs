//! Turns a model into impls that hold only consts and calls into the runtime crate.
//!
//! Items are not hygienic, so every name that generated code brings into scope starts with `__`.

mod block;
mod vertex;

use crate::attributes::{Attributes, Key, Site};
use crate::model::{Field, Model, Struct};
use crate::validate::validate;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Data, DeriveInput, Error, Result};

#[derive(Clone, Copy)]
pub(crate) enum Standard {
    Std140,
    Std430,
}

pub(crate) fn block(input: &DeriveInput, standard: Standard) -> TokenStream {
    match model(input) {
        Ok(model) => scoped(input, &model.attributes, block::expand(&model, standard)),
        Err(error) => failed(input, &error, |_| block::fallback(input, standard)),
    }
}

pub(crate) fn vertex(input: &DeriveInput) -> TokenStream {
    match model(input) {
        Ok(model) => scoped(input, &model.attributes, vertex::expand(&model)),
        Err(error) => failed(input, &error, |attributes| vertex::fallback(input, attributes)),
    }
}

fn model(input: &DeriveInput) -> Result<Model<'_>> {
    let model = Model::new(input)?;
    validate(&model).map(|()| model)
}

/// The error, and an impl that keeps the type's users from adding errors of their own.
fn failed(input: &DeriveInput, error: &Error, fallback: impl Fn(&Attributes) -> TokenStream) -> TokenStream {
    let attributes = Attributes::parse_leniently(&input.attrs, Site::Type);
    let mut tokens = error.to_compile_error();
    tokens.extend(scoped(input, &attributes, fallback(&attributes)));
    tokens
}

fn scoped(input: &DeriveInput, attributes: &Attributes, items: TokenStream) -> TokenStream {
    let runtime = attributes.crate_path().map_or_else(|| quote!(::layout_runtime), ToTokens::to_token_stream);
    // Only where needed: an `allow` is itself an error under a `forbid`.
    let allow = has_deprecated_part(input).then(|| quote!(#[allow(deprecated)]));
    quote! {
        #allow
        const _: () = {
            use #runtime::__private as __layout;
            #items
        };
    }
}

fn has_deprecated_part(input: &DeriveInput) -> bool {
    let inner: Vec<_> = match &input.data {
        Data::Struct(data) => data.fields.iter().flat_map(|field| &field.attrs).collect(),
        Data::Enum(data) => data.variants.iter().flat_map(|variant| &variant.attrs).collect(),
        Data::Union(_) => Vec::new(),
    };
    input.attrs.iter().chain(inner).any(|attribute| attribute.path().is_ident("deprecated"))
}

/// `unsafe impl<..> Trait for Type<..> where ..`, with `bounds` after the user's own.
fn impl_header(input: &DeriveInput, name: TokenStream, bounds: &[TokenStream]) -> TokenStream {
    let (parameters, arguments, own) = input.generics.split_for_impl();
    let own = own.into_iter().flat_map(|clause| &clause.predicates);
    let ident = &input.ident;
    quote!(#[automatically_derived] unsafe impl #parameters #name for #ident #arguments where #(#own,)* #(#bounds,)*)
}

/// `bound` on each field type that has parameters. The others are checked where they stand.
fn bounds(model: &Model<'_>, fields: &[Field<'_>], bound: &TokenStream) -> Vec<TokenStream> {
    let types = fields.iter().map(|field| field.ty).filter(|ty| model.mentions_parameter(ty));
    types.map(|ty| quote!(#ty: #bound)).collect()
}

/// The type as a const outside the impl can name it, unless its layout depends on parameters.
fn concrete(model: &Model<'_>) -> Option<TokenStream> {
    let (ident, lifetimes) = (&model.input.ident, model.input.generics.lifetimes().map(|_| quote!('static)));
    (!model.is_generic()).then(|| quote!(#ident<#(#lifetimes),*>))
}

/// A call that spans the user's `tokens`, so that its panic in const evaluation is shown on them.
fn call_at(tokens: &dyn ToTokens, callee: TokenStream, arguments: TokenStream) -> TokenStream {
    let mut spans = tokens.to_token_stream().into_iter().map(|token| token.span());
    let first = spans.next().unwrap_or_else(Span::call_site);
    let callee = callee.into_iter().map(|mut token| {
        token.set_span(first);
        token
    });
    quote_spanned!(spans.last().unwrap_or(first)=> #(#callee)*(#arguments);)
}

/// A derive cannot see its siblings, so it asks the type system whether one of them takes `keys`.
fn require_sibling(
    structure: &Struct<'_>,
    keys: &[Key],
    answers: TokenStream,
    kind: &str,
    derive: &str,
) -> TokenStream {
    let mut entries = structure.members.iter().flat_map(|field| field.attributes.entries());
    let Some(entry) = entries.find(|entry| keys.contains(&entry.key)) else { return TokenStream::new() };
    let message = format!("`{}` applies only to {kind}; remove it, or also derive {derive}", entry.key.spelling());
    let call = call_at(&entry.word, quote!(__layout::require_either), quote!(#answers, #message));
    quote! {
        const _: () = {
            use __layout::Otherwise as _;
            #call
        };
    }
}
