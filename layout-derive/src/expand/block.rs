//! Generates the impl of `Layout` for `#[derive(Std140)]` and `#[derive(Std430)]`.

use super::derives::{Derives, require_for};
use super::lints::name_of_check;
use super::skipped::needs_default_bound;
use super::spans::{call_at, number};
use super::{
    Standard, bounds, concrete, discriminants, first_of, foreign, impl_header, named_length, same_fields, with_stored,
};
use crate::attributes::{Key, VERTEX_KEYS};
use crate::model::{Body, Enum, Field, Model, Struct};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use syn::{DeriveInput, Error};

/// A struct with more fields than this is never packed with one `memcpy`, since proving that safe takes an `offset_of!`
/// for each field. In incremental builds rustc hashes the enclosing const again for each one, at a quadratic cost.
const MAX_OFFSETS: usize = 32;

/// The parts of the impl that differ between kinds of type.
struct Parts {
    bounds: Vec<TokenStream>,
    shape: TokenStream,
    pack: TokenStream,
    unpack: TokenStream,
    more: TokenStream,
}

pub(super) fn expand(model: &Model<'_>, standard: Standard) -> TokenStream {
    match &model.body {
        Body::Enum(enumeration) => {
            let mut tokens = assemble(model.item, standard, enum_parts(model, enumeration));
            let name = name_of_check(model.item);
            let check = |ty| quote!(const #name: &__layout::Shape = <#ty as __layout::Layout<__Rules>>::SHAPE;);
            tokens.extend(concrete(model).map(check));
            tokens
        }
        Body::Struct(structure) => {
            // Only `unpack` checks a field's declared type against the real field. A field type that mentioned its
            // parameters `__Order` or `__Target` would mean another type in `SHAPE`. Binding those names to a module
            // out here makes that an error.
            let mut tokens = quote! {
                use __layout::{reserved as __Order, reserved as __Target};
                type __Member<T> = __layout::Probe<T, __Rules>;
            };
            tokens.extend(assemble(model.item, standard, struct_parts(model, structure, standard)));
            tokens.extend(concrete(model).map(|ty| checks(&ty, model, structure, standard)));
            tokens.extend(crate::shader::block(model, structure, standard).unwrap_or_else(Error::into_compile_error));
            tokens
        }
    }
}

/// A dummy impl to emit with a compile error, which prevents follow-on errors. It never runs.
pub(super) fn fallback(item: &DeriveInput, standard: Standard) -> TokenStream {
    let shape = quote!(__layout::Shape::REPORTED);
    let never = quote!(::core::unreachable!());
    assemble(item, standard, Parts { bounds: Vec::new(), shape, pack: never.clone(), unpack: never, more: quote!() })
}

fn assemble(item: &DeriveInput, standard: Standard, parts: Parts) -> TokenStream {
    let Parts { bounds, shape, pack, unpack, more } = parts;
    let header = impl_header(item, quote!(__layout::Layout<__Rules>), &bounds);
    let rules = match standard {
        Standard::Std140 => quote!(Std140Layout),
        Standard::Std430 => quote!(Std430Layout),
    };
    quote! {
        use __layout::#rules as __Rules;
        #header {
            const SHAPE: &'static __layout::Shape = &#shape;

            #[inline]
            fn pack<__Order: __layout::Order>(&self, __out: &mut [__layout::Word], __at: __layout::usize) {
                #pack
            }

            #[inline]
            unsafe fn unpack<__Order: __layout::Order, __Target: __layout::Target>(
                __place: *mut Self,
                __words: &[__layout::Word],
                __at: __layout::usize,
            ) {
                #unpack
            }

            #more
        }
    }
}

fn enum_parts(model: &Model<'_>, enumeration: &Enum<'_>) -> Parts {
    let name = model.glsl_name();
    let variants = &enumeration.variants;
    let values = discriminants(&quote!(Self), enumeration);
    let scalar = if enumeration.signed { quote!(Int) } else { quote!(UInt) };
    Parts {
        bounds: Vec::new(),
        shape: quote!(__layout::Shape::enumeration(#name, __layout::Scalar::#scalar, &const { #values }, __layout::size_of::<Self>())),
        pack: quote!(__out[__at] = __layout::u32::to_ne_bytes(match *self { #(Self::#variants => Self::#variants as __layout::u32),* });),
        unpack: quote!(unsafe { __layout::unpack_enum(__place, __words, __at) }),
        more: quote!(),
    }
}

fn struct_parts(model: &Model<'_>, structure: &Struct<'_>, standard: Standard) -> Parts {
    let mut bounds = bounds(model, structure, &quote!(__layout::Layout<__Rules>));
    let defaulted = structure.skipped.iter().map(|field| field.ty).filter(|ty| needs_default_bound(model, ty));
    bounds.extend(defaulted.map(|ty| quote!(#ty: __layout::Skippable)));
    Parts {
        bounds,
        shape: struct_shape(model, structure, standard),
        pack: pack(structure),
        unpack: unpack(structure),
        more: tail_methods(structure),
    }
}

/// The `Order` type of a field: `ByRow` if it has `row_major`, or else the order of the struct.
fn order(field: &Field<'_>) -> TokenStream {
    if field.attributes.has(Key::RowMajor) { quote!(__layout::ByRow) } else { quote!(__Order) }
}

fn pack(structure: &Struct<'_>) -> TokenStream {
    let same_fields = same_fields(structure);
    let calls = structure.members.iter().enumerate().map(|(index, field)| {
        let stored = field.stored();
        let order = order(field);
        let may_be_tail = index + 1 == structure.members.len() && field.attributes.has(Key::As);
        let index = Literal::usize_unsuffixed(index);
        let pack = |value| quote!(__Member::<#stored>::__pack::<Self, __Order, #order, #index>(#value, __out));
        let call = with_stored(structure, field, pack);
        if may_be_tail {
            quote!(if __layout::reaches_member::<__Rules, Self, __Order, #index>(__out) { #call })
        } else {
            call
        }
    });
    quote! {
        #same_fields
        let __out = __layout::struct_words_mut::<__Rules, Self, __Order>(__out, __at);
        #(#calls;)*
    }
}

/// The body of `Layout::unpack`. A raw pointer is never coerced through `Deref`, so each call also checks that the
/// field really has the type that the derive saw.
fn unpack(structure: &Struct<'_>) -> TokenStream {
    let members = structure.members.iter().enumerate().map(|(index, field @ Field { ty, member, .. })| {
        let reader = match field.attributes.ty(Key::As) {
            Some(stored) => quote!(__layout::ConvertedProbe::<#ty, #stored, __Rules>),
            None => quote!(__Member::<#ty>),
        };
        let order = order(field);
        let index = Literal::usize_unsuffixed(index);
        quote!(#reader::__unpack::<Self, __Order, #order, __Target, #index>(&raw mut (*__place).#member, __words);)
    });
    let skipped = structure.skipped.iter().map(|Field { ty, member, .. }| {
        quote!(__layout::Probe::<#ty>::__unpack_skipped::<__Target>(&raw mut (*__place).#member);)
    });
    quote! {
        let __words = __layout::struct_words::<__Rules, Self, __Order>(__words, __at);
        unsafe { #(#members)* #(#skipped)* }
    }
}

fn tail_methods(structure: &Struct<'_>) -> TokenStream {
    let Some(last) = structure.members.last() else { return TokenStream::new() };
    let stored = last.stored();
    let mut len = with_stored(structure, last, |value| quote!(__Member::<#stored>::__tail_len(#value)));
    if structure.packed || last.attributes.has(Key::As) {
        len = quote!(if __Member::<#stored>::__IS_RUNTIME_SIZED { #len } else { 0 });
    }
    let order = order(last);
    let call = |value| quote!(__Member::<#stored>::__pack_converted_tail::<Self, __Order, #order>(#value, __out, __at));
    let pack = with_stored(structure, last, call);
    quote! {
        #[inline]
        fn tail_len(&self) -> __layout::usize { #len }

        fn pack_converted_tail<__Order: __layout::Order>(
            &self,
            __out: &mut __layout::Vec<__layout::Word>,
            __at: __layout::usize,
        ) -> __layout::usize {
            #pack
        }
    }
}

fn struct_shape(model: &Model<'_>, structure: &Struct<'_>, standard: Standard) -> TokenStream {
    let Struct { members, skipped, transparent, .. } = structure;
    let name = model.glsl_name();
    let fields = members.iter().map(field_shape);
    let generic = model.is_generic();
    // The last field may be unsized, and so have no `offset_of!`.
    let offsets = members[..members.len() - 1].iter().map(|field| &field.member);
    let storage = if skipped.is_empty() && members.len() <= MAX_OFFSETS {
        quote!(__layout::Probe::<Self>::__SIZE, &[#(__layout::offset_of!(Self, #offsets)),*])
    } else {
        quote!(__layout::None, &[])
    };
    let skipped = skipped.iter().map(|field @ Field { ty, .. }| {
        let name = field.rust_name();
        quote!(.skipping(#name, __layout::Probe::<#ty>::__HAS_DEFAULT))
    });

    quote! {
        __layout::Struct { name: #name, fields: &const { __layout::place([#(#fields),*]) }, transparent: #transparent, generic: #generic }
            .shape(#standard, #storage)
            #(#skipped)*
    }
}

fn field_shape(field: &Field<'_>) -> TokenStream {
    let Field { ty, attributes, glsl_name, .. } = field;
    let stored = field.stored();
    let rust_name = field.rust_name();
    let mut shape =
        quote!(__layout::FieldShape::new(#rust_name, __Member::<#stored>::__SHAPE, __Member::<#stored>::__SUGGESTION));
    shape.extend((*glsl_name != rust_name).then(|| quote!(.named(#glsl_name))));
    shape.extend(foreign::advice(stored).map(|advice| quote!(.advice(#advice))));
    for entry in attributes.entries() {
        let number = |ty| attributes.count(entry.key).map(|expression| number(expression, ty));
        let count = number(quote!(Bytes));
        let location = number(quote!(Location));
        shape.extend(match entry.key {
            Key::As => quote!(.converted(__layout::ConvertedProbe::<#ty, #stored, __Rules>::__REVERSIBLE)),
            Key::RowMajor => quote!(.row_major()),
            Key::Offset => quote!(.offset(#count)),
            Key::Align => quote!(.align(#count)),
            // For a storage buffer that is drawn as vertices.
            Key::Location => quote!(.location(#location)),
            Key::Normalized => quote!(.conversion(__layout::Conversion::Normalized)),
            Key::Cast => quote!(.conversion(__layout::Conversion::Cast)),
            _ => continue,
        });
    }
    shape.extend(
        named_length::arrays(stored).into_iter().map(|array| quote!(.named_length(__Member::<#array>::__SHAPE))),
    );
    shape
}

/// Consts that check the layout during `cargo check`. Each call has the span of the token that it checks.
fn checks(ty: &TokenStream, model: &Model<'_>, structure: &Struct<'_>, standard: Standard) -> TokenStream {
    let mut calls = TokenStream::new();
    for (index, field) in structure.members.iter().enumerate() {
        let index = Literal::usize_unsuffixed(index);
        for (key, check) in [(Key::Align, quote!(check_align)), (Key::Offset, quote!(check_offset))] {
            if let Some(number) = field.attributes.count(key) {
                calls.extend(call_at(number, quote!(__layout::Shape::#check), quote!(__shape, #index)));
            }
        }
        calls.extend(call_at(field.stored(), quote!(__layout::Shape::check_member), quote!(__shape, #index)));
    }
    let Derives { std140, is_vertex, is_vertex_field, .. } = Derives::of(ty);
    if standard == Standard::Std430 {
        // If the std140 checks fail too, stay silent. The same mistake would be reported twice, with other numbers.
        calls = quote!(if __layout::is_sound(#std140) { #calls });
    }

    let vertex_key = model.attributes.get(Key::Mirror).or(first_of(structure, &VERTEX_KEYS));
    let needs_vertex = require_for(vertex_key, &quote!(#is_vertex || #is_vertex_field), "a vertex", "`Vertex`");
    quote! {
        const _: () = {
            let __shape = <#ty as __layout::Layout<__Rules>>::SHAPE;
            #calls
        };
        #needs_vertex
    }
}
