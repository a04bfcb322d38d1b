//! The impl of `Vertex`, or of `VertexField` for a newtype or an enum.

use super::{bounds, call_at, concrete, impl_header, require_sibling};
use crate::attributes::{Attributes, BLOCK_KEYS, Entry, Key};
use crate::model::{Body, Field, Model, Struct};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use syn::ext::IdentExt;
use syn::{Data, DeriveInput};

pub(super) fn expand(model: &Model<'_>) -> TokenStream {
    let structure = match &model.body {
        Body::Struct(structure) => structure,
        Body::Enum(enumeration) => {
            let tag = if enumeration.signed { quote!(i32) } else { quote!(u32) };
            return field_impl(model.input, &[], quote!(<__layout::#tag as __layout::VertexField>::FORMAT), quote!(0));
        }
    };
    let bounds = bounds(model, &structure.members, &quote!(__layout::VertexField));
    let mut tokens = if structure.transparent {
        let (inner, member) = (&structure.members[0], &structure.members[0].member);
        field_impl(model.input, &bounds, format(inner), quote!(__layout::offset_of!(Self, #member)))
    } else {
        vertex_impl(model.input, &bounds, structure.members.iter().map(attribute).collect())
    };
    tokens.extend(concrete(model).map(|ty| checks(&ty, structure)));
    tokens
}

/// Stands beside a compile error, so it never runs.
pub(super) fn fallback(input: &DeriveInput, attributes: &Attributes) -> TokenStream {
    if attributes.has(Key::Transparent) || matches!(input.data, Data::Enum(_)) {
        let header = impl_header(input, quote!(__layout::VertexField), &[]);
        quote!(#header { const FORMAT: __layout::Format = <__layout::u32 as __layout::VertexField>::FORMAT; })
    } else {
        vertex_impl(input, &[], Vec::new())
    }
}

fn vertex_impl(input: &DeriveInput, bounds: &[TokenStream], attributes: Vec<TokenStream>) -> TokenStream {
    let (header, name) = (impl_header(input, quote!(__layout::Vertex), bounds), input.ident.unraw().to_string());
    quote! {
        #header {
            const NAME: &'static __layout::str = #name;
            const ATTRIBUTES: &'static [__layout::Attribute] = &[#(#attributes),*];
        }
    }
}

fn field_impl(input: &DeriveInput, bounds: &[TokenStream], inner: TokenStream, offset: TokenStream) -> TokenStream {
    let header = impl_header(input, quote!(__layout::VertexField), bounds);
    quote!(#header { const FORMAT: __layout::Format = #inner.__newtype(#offset, __layout::size_of::<Self>()); })
}

fn attribute(field: &Field<'_>) -> TokenStream {
    let (name, member, format) = (&field.glsl_name, &field.member, format(field));
    let location = match field.attributes.number(Key::Location) {
        Some(location) => quote!(__layout::Some(#location)),
        None => quote!(__layout::None),
    };
    quote!(__layout::attribute(#name, #location, __layout::offset_of!(Self, #member), #format))
}

fn format(field: &Field<'_>) -> TokenStream {
    let ty = field.ty;
    let converted = conversion(field).map(|entry| match entry.key {
        Key::Normalized => quote!(.__converted(__layout::Conversion::Normalized)),
        _ => quote!(.__converted(__layout::Conversion::Cast)),
    });
    quote!(<#ty as __layout::VertexField>::FORMAT #converted)
}

fn conversion<'a>(field: &'a Field<'_>) -> Option<&'a Entry> {
    field.attributes.get(Key::Normalized).or(field.attributes.get(Key::Cast))
}

/// Consts that `cargo check` evaluates, with each call on the token that it is about.
fn checks(ty: &TokenStream, structure: &Struct<'_>) -> TokenStream {
    let mut calls = TokenStream::new();
    for (index, field) in structure.members.iter().enumerate() {
        let (index, name) = (Literal::usize_unsuffixed(index), field.rust_name());
        let format = if structure.transparent { quote!(__derived) } else { quote!(__derived[#index].format) };
        if let Some(entry) = conversion(field) {
            calls.extend(call_at(&entry.word, quote!(__layout::check_conversion), quote!(&#format, #name)));
        }
        if !structure.transparent {
            calls.extend(call_at(field.ty, quote!(__layout::check_format), quote!(__derived, #index)));
        }
        if let Some(location) = field.attributes.number(Key::Location) {
            calls.extend(call_at(location, quote!(__layout::check_location), quote!(__derived, #index)));
        }
    }
    let derived = if structure.transparent {
        quote!(<#ty as __layout::VertexField>::FORMAT)
    } else {
        quote!(<#ty as __layout::Vertex>::ATTRIBUTES)
    };
    let answers = quote!([
        __layout::Probe::<#ty, __layout::Std140Layout>::IS_BLOCK,
        __layout::Probe::<#ty, __layout::Std430Layout>::IS_BLOCK,
    ]);
    let sibling = require_sibling(structure, &BLOCK_KEYS, answers, "a block", "`Std140` or `Std430`");
    quote! {
        const _: () = {
            let __derived = #derived;
            #calls
        };
        #sibling
    }
}
