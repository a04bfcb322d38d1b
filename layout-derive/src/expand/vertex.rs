//! Generates the impl of `Vertex`, or of `VertexField` for a newtype or an enum.

use super::derives::{Derives, require_for};
use super::lints::{expects_dead_code, name_of_check};
use super::spans::{call_at, number, respanned};
use super::{bounds, concrete, discriminants, first_of, foreign, impl_header, same_fields, with_stored};
use crate::attributes::{Attributes, BLOCK_KEYS, Entry, Key};
use crate::model::{Body, Enum, Field, Model, Struct};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Error, Result, Type};

pub(super) fn expand(model: &Model<'_>) -> Result<TokenStream> {
    let structure = match &model.body {
        Body::Struct(structure) => structure,
        Body::Enum(enumeration) => return Ok(enum_impl(model, enumeration)),
    };
    let mut bounds = bounds(model, structure, &quote!(__layout::VertexField));
    bounds.extend(fixed_size(model.item));
    let mut tokens = if structure.transparent {
        newtype_impl(model, structure, &bounds)?
    } else {
        vertex_impl(model, structure, &bounds)
    };
    tokens.extend(concrete(model).map(|ty| checks(&ty, model, structure)));
    tokens.extend(crate::shader::vertex(model, structure).unwrap_or_else(|error| error.to_compile_error()));
    Ok(tokens)
}

/// A dummy impl to emit with a compile error, which prevents follow-on errors. It never runs.
pub(super) fn fallback(item: &DeriveInput, attributes: &Attributes) -> TokenStream {
    if attributes.has(Key::Transparent) || matches!(item.data, Data::Enum(_)) {
        let header = impl_header(item, quote!(__layout::VertexField), &[]);
        return quote!(#header { const FORMAT: __layout::Format = <__layout::u32 as __layout::VertexField>::FORMAT; });
    }
    let header = impl_header(item, quote!(__layout::Vertex), &fixed_size(item));
    let mirror = attributes.ty(Key::Mirror).map(|other| mirror_impl(item, other));
    quote! {
        #header {
            const NAME: &'static __layout::str = "";
            const ATTRIBUTES: &'static [__layout::Attribute] = &[];
        }
        #mirror
    }
}

/// Two bounds that give a vertex that ends in a slice exactly one error. rustc checks the `FixedSize` bound, and
/// assumes the higher-ranked `Sized` one. Other types get no bounds, since they could form a cycle.
fn fixed_size(item: &DeriveInput) -> Vec<TokenStream> {
    let Data::Struct(data) = &item.data else { return Vec::new() };
    let Some(ty @ Type::Slice(_)) = data.fields.iter().last().map(|last| &last.ty) else { return Vec::new() };
    let checked = respanned(quote!(: __layout::FixedSize), ty.span());
    vec![quote!(#ty #checked), quote!(for<'__any> #ty: __layout::Sized)]
}

fn enum_impl(model: &Model<'_>, enumeration: &Enum<'_>) -> TokenStream {
    let tag = if enumeration.signed { quote!(i32) } else { quote!(u32) };
    let header = impl_header(model.item, quote!(__layout::VertexField), &[]);
    let variants = &enumeration.variants;
    let check_inside = model.is_generic().then(|| discriminants(&quote!(Self), enumeration));
    let check_outside = concrete(model).map(|ty| {
        let name = name_of_check(model.item);
        let values = discriminants(&ty, enumeration);
        quote!(const #name: __layout::Format = { #values; <#ty as __layout::VertexField>::FORMAT };)
    });
    quote! {
        #header {
            const FORMAT: __layout::Format = {
                #check_inside;
                <__layout::#tag as __layout::VertexField>::FORMAT.__newtype(0, __layout::size_of::<Self>(), false)
            };
            fn __declared(&mut self) {
                match *self { #(Self::#variants => {})* }
            }
        }
        #check_outside
    }
}

fn newtype_impl(model: &Model<'_>, structure: &Struct<'_>, bounds: &[TokenStream]) -> Result<TokenStream> {
    let inner = &structure.members[0];
    if let Some(entry) = inner.attributes.get(Key::As) {
        let message = "a newtype in a vertex is uploaded as it lies; put `as` on the vertex's own field";
        return Err(Error::new_spanned(&entry.word, message));
    }
    let header = impl_header(model.item, quote!(__layout::VertexField), bounds);
    let format = format(model, inner);
    let member = &inner.member;
    let same_declaration = same_declaration(model, structure);
    let is_plain = structure.skipped.is_empty();
    Ok(quote! {
        #header {
            const FORMAT: __layout::Format = #format.__newtype(__layout::offset_of!(Self, #member), __layout::size_of::<Self>(), #is_plain);
            #same_declaration
        }
    })
}

fn vertex_impl(model: &Model<'_>, structure: &Struct<'_>, bounds: &[TokenStream]) -> TokenStream {
    let header = impl_header(model.item, quote!(__layout::Vertex), bounds);
    let name = model.item.ident.unraw().to_string();
    let attributes = structure.members.iter().map(|field| attribute(model, field));
    let mut attributes = quote!([#(#attributes),*]);
    let mut more = same_declaration(model, structure);
    if first_of(structure, &[Key::As]).is_some() {
        attributes = quote!(__layout::place_in_order(#attributes));
        let calls = structure.members.iter().enumerate().map(|(index, field)| {
            let stored = field.stored();
            with_stored(structure, field, |value| {
                quote!(__layout::Probe::<#stored>::__pack_attribute(#value, <Self as __layout::Vertex>::ATTRIBUTES[#index].offset, __out))
            })
        });
        more.extend(quote! {
            const __CONVERTS: __layout::bool = true;
            #[inline]
            fn __convert(&self, __out: &mut [__layout::u8]) {
                #(#calls;)*
            }
        });
    }
    let mirror = model.attributes.ty(Key::Mirror).map(|other| mirror_impl(model.item, other));
    quote! {
        #header {
            const NAME: &'static __layout::str = #name;
            const ATTRIBUTES: &'static [__layout::Attribute] = &#attributes;
            #more
        }
        #mirror
    }
}

fn mirror_impl(item: &DeriveInput, other: &Type) -> TokenStream {
    let header = impl_header(item, quote!(__layout::Mirror), &[]);
    quote!(#header { type Original = #other; })
}

/// The method `__declared`, which compiles only if the fields and their types are those that the derive saw.
fn same_declaration(model: &Model<'_>, structure: &Struct<'_>) -> TokenStream {
    let same_fields = same_fields(structure);
    // A skipped field's type does not matter, but naming the field spares the user a `dead_code` warning.
    let skipped = if expects_dead_code(model.item) { &[][..] } else { &structure.skipped };
    let fields = structure.members.iter().chain(skipped);
    let same_types = fields.map(|Field { member, ty, .. }| quote!(let _: *mut #ty = &raw mut self.#member;));
    quote!(fn __declared(&mut self) { #same_fields #(#same_types)* })
}

fn attribute(model: &Model<'_>, field: &Field<'_>) -> TokenStream {
    let Field { glsl_name: name, member, .. } = field;
    let format = format(model, field);
    let location = match field.attributes.count(Key::Location).map(|location| number(location, quote!(Location))) {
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
    let order = field.attributes.has(Key::Bgra).then(|| quote!(.__bgra()));
    // For a type that is not generic, `checks` reports a field with no format, unless a block derive has reported an
    // error.
    if model.is_generic() {
        quote!(<#ty as __layout::VertexField>::FORMAT #converted #order)
    } else {
        quote!(__layout::format_or_none(__layout::Probe::<#ty>::__FORMAT) #converted #order)
    }
}

fn conversion<'a>(field: &'a Field<'_>) -> Option<&'a Entry> {
    field.attributes.get(Key::Normalized).or(field.attributes.get(Key::Cast))
}

/// Consts that check the attributes during `cargo check`. Each call has the span of the token that it checks.
fn checks(ty: &TokenStream, model: &Model<'_>, structure: &Struct<'_>) -> TokenStream {
    let mut calls = TokenStream::new();
    for (index, field) in structure.members.iter().enumerate() {
        let index = Literal::usize_unsuffixed(index);
        let name = field.rust_name();
        let format = if structure.transparent { quote!(__derived) } else { quote!(__derived[#index].format) };
        let advice = foreign::advice(field.stored()).unwrap_or_default();
        calls.extend(call_at(field.stored(), quote!(__layout::check_has_format), quote!(&#format, #name, #advice)));
        if let Some(entry) = conversion(field) {
            calls.extend(call_at(&entry.word, quote!(__layout::check_conversion), quote!(&#format, #name)));
        }
        if let Some(entry) = field.attributes.get(Key::Bgra) {
            calls.extend(call_at(&entry.word, quote!(__layout::check_bgra), quote!(&#format, #name)));
        }
        if !structure.transparent {
            calls.extend(call_at(field.stored(), quote!(__layout::check_format), quote!(__derived, #index)));
        }
        if let Some(location) = field.attributes.count(Key::Location) {
            calls.extend(call_at(location, quote!(__layout::check_location), quote!(__derived, #index)));
        }
        if let Some(other) = model.attributes.ty(Key::Mirror) {
            let member = &field.member;
            let offset = quote!(__layout::offset_of!(#other, #member));
            // The closure's parameter type contains the `offset_of!`. If the field is missing, that type is an error
            // already, so rustc does not report the field a second time in the closure's body.
            let size = quote!(__layout::size_of_field(|__other: &[#other; (#offset < __layout::usize::MAX) as __layout::usize]| &raw const __other[0].#member));
            let arguments = quote!(&__derived[#index], #name, #offset, #size);
            calls.extend(call_at(field.ty, quote!(__layout::check_mirrored_field), arguments));
        }
    }
    if let Some(other) = model.attributes.ty(Key::Mirror) {
        let layouts = quote!(::core::alloc::Layout::new::<#ty>(), ::core::alloc::Layout::new::<#other>());
        calls.extend(call_at(other, quote!(__layout::check_mirror), layouts));
    }
    let Derives { is_block, are_sound, .. } = Derives::of(ty);
    let derived = if structure.transparent { quote!(__FORMAT) } else { quote!(__ATTRIBUTES) };
    let needs_block = require_for(first_of(structure, &BLOCK_KEYS), &is_block, "a block", "`Std140` or `Std430`");
    quote! {
        const _: () = if let __layout::Some(__derived) = __layout::Probe::<#ty>::#derived {
            if #are_sound { #calls }
        };
        #needs_block
    }
}
