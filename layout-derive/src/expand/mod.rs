//! Turns a model into impls that hold only consts and calls into the runtime crate.
//!
//! Items are not hygienic, so every name that generated code brings into scope starts with `__`. Calls are written as
//! `Type::method(..)`, since a user's trait could capture a method call.

mod block;
pub(crate) mod derives;
mod foreign;
pub(crate) mod lints;
mod named_length;
mod skipped;
pub(crate) mod spans;
mod vertex;

use crate::attributes::{Attributes, Entry, Key, Site};
use crate::item::{self, Item};
use crate::model::{Enum, Field, Model, Struct};
use crate::validate::validate;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{DeriveInput, Result};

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
    derive(input, &|model| Ok(block::expand(model, standard)), &|item, _| block::fallback(item, standard))
}

pub(crate) fn vertex(input: TokenStream) -> TokenStream {
    derive(input, &vertex::expand, &vertex::fallback)
}

/// Parses, validates and expands an item. On an error it also emits the dummy impl from `fallback`, which prevents
/// follow-on errors where the type is used.
fn derive(
    input: TokenStream,
    expand: &dyn Fn(&Model<'_>) -> Result<TokenStream>,
    fallback: &dyn Fn(&DeriveInput, &Attributes) -> TokenStream,
) -> TokenStream {
    let dummy_impl = |item: &DeriveInput| {
        let attributes = Attributes::parse_leniently(&item.attrs, Site::Type);
        scoped(item, &attributes, fallback(item, &attributes))
    };
    let item = match item::parse(input) {
        Ok(Item::Whole(item)) => item,
        Ok(Item::Reported(item)) => return dummy_impl(&item),
        Err(error) => return error.to_compile_error(),
    };
    let expanded = Model::new(&item).and_then(|model| {
        validate(&model)?;
        crate::shader::check_field_count(&model)?;
        Ok(scoped(&item, &model.attributes, expand(&model)?))
    });
    expanded.unwrap_or_else(|error| TokenStream::from_iter([error.to_compile_error(), dummy_impl(&item)]))
}

/// Wraps `items` in an anonymous const, in which `__layout` names the runtime crate's `__private` module.
fn scoped(item: &DeriveInput, attributes: &Attributes, items: TokenStream) -> TokenStream {
    let runtime = attributes.crate_path().map_or_else(|| quote!(::layout_runtime), ToTokens::to_token_stream);
    let allowances = lints::allowances(item);
    quote! {
        #allowances
        const _: () = {
            use #runtime::__private as __layout;
            use __layout::{FallbackMethods as _, FallbackConsts as _};
            #items
        };
    }
}

/// `unsafe impl<..> Trait for Type<..> where ..`, with `bounds` after the user's own.
fn impl_header(item: &DeriveInput, name: TokenStream, bounds: &[TokenStream]) -> TokenStream {
    let ident = &item.ident;
    let (parameters, arguments, clause) = item.generics.split_for_impl();
    let own = clause.into_iter().flat_map(|clause| &clause.predicates);
    quote!(#[automatically_derived] unsafe impl #parameters #name for #ident #arguments where #(#own,)* #(#bounds,)*)
}

/// The `where` bounds for the fields whose types mention a generic parameter. The other fields are checked by the
/// consts of `checks`.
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

/// The type's name with `'static` for its lifetimes, for consts outside the impl. `None` if it has type or const
/// parameters.
pub(crate) fn concrete(model: &Model<'_>) -> Option<TokenStream> {
    let ident = &model.item.ident;
    let lifetimes = model.item.generics.lifetimes().map(|_| quote!('static));
    (!model.is_generic()).then(|| quote!(#ident<#(#lifetimes),*>))
}

/// A statement that compiles only if `Self` has exactly the fields that the derive saw. An attribute
/// macro below the derive may have changed the type since.
fn same_fields(structure: &Struct<'_>) -> TokenStream {
    let members = structure.fields().map(|field| &field.member);
    quote!(let Self { #(#members: _),* } = *self;)
}

/// Generates code that borrows the value which `field` stores, after any `as` conversion or unaligned copy. `work` gets
/// the expression for that reference, and returns the code that uses it.
fn with_stored(structure: &Struct<'_>, field: &Field<'_>, work: impl Fn(TokenStream) -> TokenStream) -> TokenStream {
    let Field { member, ty, .. } = field;
    let with_own = |own: TokenStream| match field.attributes.ty(Key::As) {
        Some(stored) => {
            let work = work(quote!(__stored));
            quote!(<#ty as __layout::ConvertsTo<#stored>>::__with_converted(#own, |__stored| #work))
        }
        None => work(own),
    };
    if structure.packed {
        let work = with_own(quote!(__field));
        quote!(unsafe { __layout::with_aligned::<#ty, _>(&raw const self.#member, |__field| #work) })
    } else {
        with_own(quote!(&self.#member))
    }
}

/// A const expression for the discriminants of the enum `ty`, which fails unless it really stores them in 32 bits.
fn discriminants(ty: &TokenStream, Enum { variants, .. }: &Enum<'_>) -> TokenStream {
    quote!(unsafe { __layout::discriminants([#(<#ty>::#variants),*]) })
}

/// The first use of any of `keys` on a field that is not skipped.
fn first_of<'a>(structure: &'a Struct<'_>, keys: &[Key]) -> Option<&'a Entry> {
    structure.members.iter().flat_map(|field| field.attributes.entries()).find(|entry| keys.contains(&entry.key))
}
