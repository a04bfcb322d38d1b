//! The impl of `Layout`.

use super::siblings::{Siblings, require_for};
use super::{
    Standard, bounds, call_at, concrete, discriminants, first_of, impl_header, number, same_fields, with_stored,
};
use crate::attributes::{Key, VERTEX_KEYS};
use crate::error::Result;
use crate::model::{Body, Enum, Field, Model, Struct};
use crate::syntax::Item;
use crate::syntax::tokens::{any_ident, is_mark, is_word, list, stream, ungrouped};
use proc_macro2::{Delimiter, Literal, TokenStream, TokenTree};
use quote::quote;

/// For incremental builds, rustc hashes the const around an `offset_of!` again for each one in it. So
/// that the cost stays linear, a struct with more fields than this is never packed with one copy.
const MAX_OFFSETS: usize = 32;

/// The parts of the impl that differ between kinds of type.
struct Parts {
    bounds: Vec<TokenStream>,
    shape: TokenStream,
    pack: TokenStream,
    unpack: TokenStream,
    more: TokenStream,
}

pub(super) fn expand(model: &Model<'_>, standard: Standard) -> Result<TokenStream> {
    Ok(match &model.body {
        Body::Enum(enumeration) => {
            let (mut tokens, ty) = (assemble(model.item, standard, enum_parts(model, enumeration)), concrete(model));
            tokens.extend(ty.map(|ty| quote!(const _: &__layout::Shape = <#ty as __layout::Layout<__Rules>>::SHAPE;)));
            tokens
        }
        Body::Struct(structure) => {
            let mut tokens = quote! {
                use __layout::NoLayout as _;
                type __Member<T> = __layout::Probe<T, __Rules>;
            };
            tokens.extend(assemble(model.item, standard, struct_parts(model, structure, standard)));
            tokens.extend(concrete(model).map(|ty| checks(&ty, model, structure, standard)));
            tokens.extend(crate::shader::block(model, structure, standard).unwrap_or_else(|error| error.to_tokens()));
            tokens
        }
    })
}

/// Stands beside a compile error, so it never runs.
pub(super) fn fallback(item: &Item, standard: Standard) -> TokenStream {
    let (shape, never) = (quote!(__layout::Shape::REPORTED), quote!(::core::unreachable!()));
    assemble(item, standard, Parts { bounds: Vec::new(), shape, pack: never.clone(), unpack: never, more: quote!() })
}

fn assemble(item: &Item, standard: Standard, parts: Parts) -> TokenStream {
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
    let (name, variants, values) = (model.glsl_name(), &enumeration.variants, discriminants(enumeration));
    let scalar = if enumeration.signed { quote!(Int) } else { quote!(UInt) };
    Parts {
        bounds: Vec::new(),
        shape: quote!(__layout::Shape::enumeration(#name, __layout::Scalar::#scalar, #values, __layout::size_of::<Self>())),
        pack: quote!(__out[__at] = __layout::u32::to_ne_bytes(match *self { #(Self::#variants => Self::#variants as __layout::u32),* });),
        unpack: quote!(unsafe { __layout::unpack_enum(__place, __words, __at) }),
        more: quote!(),
    }
}

fn struct_parts(model: &Model<'_>, structure: &Struct<'_>, standard: Standard) -> Parts {
    let mut pack = same_fields(structure);
    pack.extend(quote!(let __out = __layout::struct_words_mut::<__Rules, Self, __Order>(__out, __at);));
    let (mut unpack, mut more) = (TokenStream::new(), TokenStream::new());
    for (index, field @ Field { ty, member, .. }) in structure.members.iter().enumerate() {
        let (stored, literal) = (field.stored(), Literal::usize_unsuffixed(index));
        let order = if field.attributes.has(Key::RowMajor) { quote!(__layout::ByRow) } else { quote!(__Order) };
        let call = with_stored(
            structure,
            field,
            |value| quote!(__Member::<#stored>::pack::<Self, __Order, #order, #literal>(#value, __out)),
        );
        pack.extend(quote!(#call;));
        let reader = if field.attributes.has(Key::As) {
            quote!(__layout::Converted::<#ty, #stored, __Rules>)
        } else {
            quote!(__Member::<#ty>)
        };
        // A raw pointer is never coerced through `Deref`, so this also ties `ty` to the field's real type.
        unpack.extend(
            quote!(#reader::unpack::<Self, __Order, #order, __Target, #literal>(&raw mut (*__place).#member, __words);),
        );
        if index + 1 == structure.members.len() {
            let mut len = with_stored(structure, field, |value| quote!(__Member::<#stored>::tail_len(#value)));
            if structure.packed || field.attributes.has(Key::As) {
                len = quote!(if __Member::<#stored>::IS_RUNTIME_SIZED { #len } else { 0 });
            }
            more = quote!(#[inline] fn tail_len(&self) -> __layout::usize { #len });
        }
    }
    let mut bounds = bounds(model, structure, &quote!(__layout::Layout<__Rules>));
    for Field { ty, member, .. } in &structure.skipped {
        unpack.extend(quote!(__layout::Probe::<#ty>::unpack_skipped::<__Target>(&raw mut (*__place).#member);));
        // Inside a generic impl, only a bound can tell that a parameter has a default.
        let is_pointer =
            ungrouped(&list((*ty).clone())).first().is_some_and(|first| is_mark(first, '&') || is_mark(first, '*'));
        let is_slice = matches!(list((*ty).clone()).last(), Some(TokenTree::Group(group)) if !list(group.stream()).iter().any(|token| is_mark(token, ';')));
        if model.mentions_parameter(ty) && (!is_pointer || is_slice) {
            bounds.push(quote!(#ty: __layout::Skippable));
        }
    }
    let unpack = quote! {
        let __words = __layout::struct_words::<__Rules, Self, __Order>(__words, __at);
        unsafe { #unpack }
    };
    Parts { bounds, shape: struct_shape(model, structure, standard), pack, unpack, more }
}

fn struct_shape(model: &Model<'_>, structure: &Struct<'_>, standard: Standard) -> TokenStream {
    let Struct { members, skipped, transparent, .. } = structure;
    let (name, slots, generic) = (model.glsl_name(), members.iter().map(slot), model.is_generic());
    // The last field may be unsized, and so have no `offset_of!`.
    let offsets = members[..members.len() - 1].iter().map(|field| field.member);
    let storage = if skipped.is_empty() && members.len() <= MAX_OFFSETS {
        quote!(__layout::Probe::<Self>::SIZE, &[#(__layout::offset_of!(Self, #offsets)),*])
    } else {
        quote!(__layout::None, &[])
    };
    let skipped = skipped.iter().map(|field @ Field { ty, .. }| {
        let name = field.rust_name();
        quote!(.skipping(#name, __layout::Probe::<#ty>::HAS_DEFAULT))
    });

    quote! {
        __layout::Struct { name: #name, slots: &const { __layout::place([#(#slots),*]) }, transparent: #transparent, generic: #generic }
            .shape(#standard, #storage)
            #(#skipped)*

    }
}

fn slot(field: &Field<'_>) -> TokenStream {
    let (Field { ty, attributes, glsl_name, .. }, stored, rust_name) = (field, field.stored(), field.rust_name());
    let mut slot = quote!(__layout::Slot::new(#rust_name, __Member::<#stored>::SHAPE));
    slot.extend((*glsl_name != rust_name).then(|| quote!(.named(#glsl_name))));
    for entry in attributes.entries() {
        let number = |ty| attributes.tokens(entry.key).map(|expression| number(expression, ty));
        let (count, location) = (number(quote!(usize)), number(quote!(u32)));
        slot.extend(match entry.key {
            Key::As => quote!(.converted(__layout::Converted::<#ty, #stored, __Rules>::REVERSIBLE)),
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
    for_each_named_length(stored.clone(), &mut |array| {
        slot.extend(quote!(.named_length(__Member::<#array>::IS_VECTOR)))
    });
    slot
}

/// Visits each `[T; LEN]` within `ty` whose length is spelled with a name.
fn for_each_named_length(ty: TokenStream, visit: &mut dyn FnMut(&TokenTree)) {
    let tokens = list(ty);
    for (index, token) in tokens.iter().enumerate() {
        let TokenTree::Group(group) = token else { continue };
        let is_argument = (index > 0 && is_mark(&tokens[index - 1], '!'))
            || tokens.get(index + 1).is_some_and(|next| is_word(next, "as"));
        if is_argument || group.delimiter() == Delimiter::Brace {
            continue;
        }
        let inside = list(group.stream());
        let (element, len) =
            inside.split_at(inside.iter().position(|token| is_mark(token, ';')).unwrap_or(inside.len()));
        if any_ident(stream(len), &|_| true) {
            visit(token);
        }
        for_each_named_length(stream(element), visit);
    }
}

/// Consts that `cargo check` evaluates, with each call on the token that it is about.
fn checks(ty: &TokenStream, model: &Model<'_>, structure: &Struct<'_>, standard: Standard) -> TokenStream {
    let mut calls = TokenStream::new();
    for (index, field) in structure.members.iter().enumerate() {
        let index = Literal::usize_unsuffixed(index);
        for (key, check) in [(Key::Align, quote!(check_align)), (Key::Offset, quote!(check_offset))] {
            if let Some(number) = field.attributes.tokens(key) {
                calls.extend(call_at(number, quote!(__layout::Shape::#check), quote!(__shape, #index)));
            }
        }
        calls.extend(call_at(field.stored(), quote!(__layout::Shape::check_member), quote!(__shape, #index)));
    }
    let Siblings { std140, is_vertex, is_vertex_field, .. } = Siblings::of(ty);
    if standard == Standard::Std430 {
        // The same mistake would be reported twice, with other numbers.
        calls = quote!(if __layout::is_sound(#std140) { #calls });
    }

    let vertex_key = model.attributes.get(Key::Mirror).or(first_of(structure, &VERTEX_KEYS));
    let sibling = require_for(vertex_key, &quote!(#is_vertex || #is_vertex_field), "a vertex", "`Vertex`");
    quote! {
        const _: () = {
            let __shape = <#ty as __layout::Layout<__Rules>>::SHAPE;
            #calls
        };
        #sibling
    }
}
