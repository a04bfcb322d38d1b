//! The impl of `Vertex`, or of `VertexField` for a newtype or an enum.

use super::siblings::{Siblings, require_for};
use super::{bounds, call_at, concrete, discriminants, first_of, impl_header, number, same_fields, with_stored};
use crate::attributes::{Attributes, BLOCK_KEYS, Entry, Key};
use crate::error::{Error, Result};
use crate::model::{Body, Enum, Field, Model, Struct};
use crate::syntax::tokens::{is_mark, list, ungrouped, unraw};
use crate::syntax::{Data, Item};
use proc_macro2::{Delimiter, Literal, TokenStream, TokenTree};
use quote::quote;

pub(super) fn expand(model: &Model<'_>) -> Result<TokenStream> {
    let structure = match &model.body {
        Body::Struct(structure) => structure,
        Body::Enum(enumeration) => return Ok(enum_impl(model, enumeration)),
    };
    if let Some(field) = structure.fields().find(|field| is_slice(field.ty)) {
        return Err(Error::new(field.ty, "every vertex has the same size, so it cannot hold a slice; use `[T; N]`"));
    }
    let bounds = bounds(model, structure, &quote!(__layout::VertexField));
    let mut tokens = if structure.transparent {
        newtype_impl(model, structure, &bounds)?
    } else {
        vertex_impl(model, structure, &bounds)
    };
    tokens.extend(concrete(model).map(|ty| checks(&ty, model, structure)));
    tokens.extend(crate::shader::vertex(model, structure).unwrap_or_else(|error| error.to_tokens()));
    Ok(tokens)
}

/// Stands beside a compile error, so it never runs.
pub(super) fn fallback(item: &Item, attributes: &Attributes) -> TokenStream {
    let fields = if let Data::Struct(fields) = &item.data { &fields[..] } else { &[] };
    if fields.iter().any(|field| is_slice(&field.ty)) {
        return TokenStream::new();
    }
    if attributes.has(Key::Transparent) || matches!(item.data, Data::Enum(_)) {
        let header = impl_header(item, quote!(__layout::VertexField), &[]);
        return quote!(#header { const FORMAT: __layout::Format = <__layout::u32 as __layout::VertexField>::FORMAT; });
    }
    let header = impl_header(item, quote!(__layout::Vertex), &[]);
    let mirror = attributes.tokens(Key::Mirror).map(|other| mirror_impl(item, other));
    quote! {
        #header {
            const NAME: &'static __layout::str = "";
            const ATTRIBUTES: &'static [__layout::Attribute] = &[];
        }
        #mirror
    }
}

fn is_slice(ty: &TokenStream) -> bool {
    matches!(&ungrouped(&list(ty.clone()))[..], [TokenTree::Group(group)]
        if group.delimiter() == Delimiter::Bracket && !list(group.stream()).iter().any(|token| is_mark(token, ';')))
}

fn enum_impl(model: &Model<'_>, enumeration: &Enum<'_>) -> TokenStream {
    let tag = if enumeration.signed { quote!(i32) } else { quote!(u32) };
    let (header, values) = (impl_header(model.item, quote!(__layout::VertexField), &[]), discriminants(enumeration));
    let (variants, ty) = (&enumeration.variants, concrete(model));
    let check = ty.map(|ty| quote!(const _: __layout::Format = <#ty as __layout::VertexField>::FORMAT;));
    quote! {
        #header {
            const FORMAT: __layout::Format = {
                #values;
                <__layout::#tag as __layout::VertexField>::FORMAT.__newtype(0, __layout::size_of::<Self>(), false)
            };
            fn __declared(&mut self) {
                match *self { #(Self::#variants => {})* }
            }
        }
        #check
    }
}

fn newtype_impl(model: &Model<'_>, structure: &Struct<'_>, bounds: &[TokenStream]) -> Result<TokenStream> {
    let inner = &structure.members[0];
    if let Some(entry) = inner.attributes.get(Key::As) {
        let message = "a newtype in a vertex is uploaded as it lies; put `as` on the vertex's own field";
        return Err(Error::new(&entry.word, message));
    }
    let header = impl_header(model.item, quote!(__layout::VertexField), bounds);
    let (format, member, declared, is_plain) =
        (format(model, inner), inner.member, declared(structure), structure.skipped.is_empty());
    Ok(quote! {
        #header {
            const FORMAT: __layout::Format = #format.__newtype(__layout::offset_of!(Self, #member), __layout::size_of::<Self>(), #is_plain);
            #declared
        }
    })
}

fn vertex_impl(model: &Model<'_>, structure: &Struct<'_>, bounds: &[TokenStream]) -> TokenStream {
    let (header, name) = (impl_header(model.item, quote!(__layout::Vertex), bounds), unraw(&model.item.ident));
    let attributes = structure.members.iter().map(|field| attribute(model, field));
    let (mut attributes, mut more) = (quote!([#(#attributes),*]), declared(structure));
    if first_of(structure, &[Key::As]).is_some() {
        attributes = quote!(__layout::one_after_another(#attributes));
        let calls = structure.members.iter().enumerate().map(|(index, field)| {
            let stored = field.stored();
            with_stored(structure, field, |value| {
                quote!(__layout::Probe::<#stored>::pack_attribute(#value, <Self as __layout::Vertex>::ATTRIBUTES[#index].offset, __out))
            })
        });
        more.extend(quote! {
            const __CONVERTS: __layout::bool = true;
            #[inline]
            fn __convert(&self, __out: &mut [__layout::u8]) {
                use __layout::NoLayout as _;
                #(#calls;)*
            }
        });
    }
    let mirror = model.attributes.tokens(Key::Mirror).map(|other| mirror_impl(model.item, other));
    quote! {
        #header {
            const NAME: &'static __layout::str = #name;
            const ATTRIBUTES: &'static [__layout::Attribute] = &#attributes;
            #more
        }
        #mirror
    }
}

fn mirror_impl(item: &Item, other: &TokenStream) -> TokenStream {
    let header = impl_header(item, quote!(__layout::Mirror), &[]);
    quote!(#header { type Original = #other; })
}

/// A function that compiles only if the fields are those that the derive saw.
fn declared(structure: &Struct<'_>) -> TokenStream {
    let same_fields = same_fields(structure);
    let same_types =
        structure.fields().map(|Field { member, ty, .. }| quote!(let _: *mut #ty = &raw mut self.#member;));
    quote!(fn __declared(&mut self) { #same_fields #(#same_types)* })
}

fn attribute(model: &Model<'_>, field: &Field<'_>) -> TokenStream {
    let (name, member, format) = (&field.glsl_name, field.member, format(model, field));
    let location = match field.attributes.tokens(Key::Location).map(|location| number(location, quote!(u32))) {
        Some(location) => quote!(__layout::Some(#location)),
        None => quote!(__layout::None),
    };
    quote!(__layout::attribute(#name, #location, __layout::offset_of!(Self, #member), #format))
}

fn format(model: &Model<'_>, field: &Field<'_>) -> TokenStream {
    let ty = field.stored();
    let converted = conversion(field).map(|entry| match entry.key {
        Key::Normalized => quote!(.__converted(__layout::Conversion::Normalized)),
        _ => quote!(.__converted(__layout::Conversion::Cast)),
    });
    // Where `checks` runs, it reports a type with no format, unless a sibling derive has done so.
    if model.is_generic() {
        quote!(<#ty as __layout::VertexField>::FORMAT #converted)
    } else {
        quote!(__layout::format_or_none(__layout::Probe::<#ty>::FORMAT) #converted)
    }
}

fn conversion<'a>(field: &'a Field<'_>) -> Option<&'a Entry> {
    field.attributes.get(Key::Normalized).or(field.attributes.get(Key::Cast))
}

/// Consts that `cargo check` evaluates, with each call on the token that it is about.
fn checks(ty: &TokenStream, model: &Model<'_>, structure: &Struct<'_>) -> TokenStream {
    let mut calls = TokenStream::new();
    for (index, field) in structure.members.iter().enumerate() {
        let (index, name) = (Literal::usize_unsuffixed(index), field.rust_name());
        let format = if structure.transparent { quote!(__derived) } else { quote!(__derived[#index].format) };
        calls.extend(call_at(field.stored(), quote!(__layout::check_has_format), quote!(&#format, #name)));
        if let Some(entry) = conversion(field) {
            calls.extend(call_at(&entry.word, quote!(__layout::check_conversion), quote!(&#format, #name)));
        }
        if !structure.transparent {
            calls.extend(call_at(field.stored(), quote!(__layout::check_format), quote!(__derived, #index)));
        }
        if let Some(location) = field.attributes.tokens(Key::Location) {
            calls.extend(call_at(location, quote!(__layout::check_location), quote!(__derived, #index)));
        }
        if let (Some(other), member) = (model.attributes.tokens(Key::Mirror), field.member) {
            let offset = quote!(__layout::offset_of!(#other, #member));
            // With the offset in its type, the closure is silent about a field that is missing.
            let size = quote!(__layout::size_of_field(|__other: &[#other; (#offset < usize::MAX) as usize]| &raw const __other[0].#member));
            let theirs = quote!(#offset, #size);
            calls.extend(call_at(
                field.ty,
                quote!(__layout::check_mirrored_field),
                quote!(&__derived[#index], #name, #theirs),
            ));
        }
    }
    if let Some(other) = model.attributes.tokens(Key::Mirror) {
        let layouts = quote!(::core::alloc::Layout::new::<#ty>(), ::core::alloc::Layout::new::<#other>());
        calls.extend(call_at(other, quote!(__layout::check_mirror), layouts));
    }
    let derived = if structure.transparent {
        quote!(<#ty as __layout::VertexField>::FORMAT)
    } else {
        quote!(<#ty as __layout::Vertex>::ATTRIBUTES)
    };
    let Siblings { is_block, are_sound, .. } = Siblings::of(ty);
    let sibling = require_for(first_of(structure, &BLOCK_KEYS), &is_block, "a block", "`Std140` or `Std430`");
    quote! {
        const _: () = {
            let __derived = #derived;
            if #are_sound { #calls }
        };
        #sibling
    }
}
