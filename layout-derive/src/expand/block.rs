//! The impl of `Layout`.

use super::{Standard, bounds, call_at, concrete, impl_header, require_sibling};
use crate::attributes::{Key, VERTEX_KEYS};
use crate::model::{Body, Enum, Field, Model, Struct, any_ident};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};
use syn::{DeriveInput, GenericArgument, PathArguments, Type};

/// For incremental builds, rustc hashes the const around an `offset_of!` again for each one in it. A
/// struct with more fields than this spreads them over several consts, so that its cost stays linear.
const OFFSETS_PER_CONST: usize = 32;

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
        Body::Enum(enumeration) => assemble(model.input, standard, enum_parts(model, enumeration)),
        Body::Struct(structure) => {
            let mut tokens = quote! {
                use __layout::NoLayout as _;
                type __Member<T> = __layout::Probe<T, __Rules>;
            };
            tokens.extend(assemble(model.input, standard, struct_parts(model, structure, standard)));
            tokens.extend(offset_consts(model.input, &structure.members));
            tokens.extend(concrete(model).map(|ty| checks(&ty, structure)));
            tokens
        }
    }
}

/// Stands beside a compile error, so it never runs.
pub(super) fn fallback(input: &DeriveInput, standard: Standard) -> TokenStream {
    let shape = quote!(*<__layout::u32 as __layout::Layout<__Rules>>::SHAPE);
    let never = quote!(::core::unreachable!());
    assemble(input, standard, Parts { bounds: Vec::new(), shape, pack: never.clone(), unpack: never, more: quote!() })
}

fn assemble(input: &DeriveInput, standard: Standard, parts: Parts) -> TokenStream {
    let Parts { bounds, shape, pack, unpack, more } = parts;
    let header = impl_header(input, quote!(__layout::Layout<__Rules>), &bounds);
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
    let (name, variants) = (model.glsl_name(), &enumeration.variants);
    let scalar = if enumeration.signed { quote!(Int) } else { quote!(UInt) };
    Parts {
        bounds: Vec::new(),
        shape: quote! {
            __layout::Shape::enumeration(
                #name,
                __layout::Scalar::#scalar,
                &[#(Self::#variants as __layout::u32),*],
                __layout::size_of::<Self>(),
            )
        },
        pack: quote!(unsafe { __layout::pack_enum(self, __out, __at) }),
        unpack: quote!(unsafe { __layout::unpack_enum(__place, __words, __at) }),
        more: quote!(),
    }
}

fn struct_parts(model: &Model<'_>, structure: &Struct<'_>, standard: Standard) -> Parts {
    let layout = quote!(__layout::Layout<__Rules>);
    let unpack_member = if structure.packed { quote!(unpack_unaligned) } else { quote!(unpack) };
    let mut pack = quote!(let __out = __layout::struct_words_mut::<__Rules, Self, __Order>(__out, __at););
    let (mut unpack, mut more) = (TokenStream::new(), TokenStream::new());
    for (index, field) in structure.members.iter().enumerate() {
        let (ty, member, literal) = (field.ty, &field.member, Literal::usize_unsuffixed(index));
        let order = if field.attributes.has(Key::RowMajor) { quote!(__layout::ByRow) } else { quote!(__Order) };
        let value = if structure.packed { quote!(&{ self.#member }) } else { quote!(&self.#member) };
        pack.extend(quote!(__Member::<#ty>::pack::<Self, __Order, #order, #literal>(#value, __out);));
        unpack.extend(
            quote!(__Member::<#ty>::#unpack_member::<Self, __Order, #order, __Target, #literal>(__place, __words);),
        );
        if index + 1 == structure.members.len() {
            more = quote!(#[inline] fn tail_len(&self) -> __layout::usize { __Member::<#ty>::tail_len(#value) });
        }
    }
    for Field { ty, member, .. } in &structure.skipped {
        unpack.extend(quote!(__layout::unpack_skipped::<#ty, __Target>(&raw mut (*__place).#member);));
    }
    let unpack = quote! {
        let __words = __layout::struct_words::<__Rules, Self, __Order>(__words, __at);
        unsafe { #unpack }
    };
    let mut all_bounds = bounds(model, &structure.members, &layout);
    all_bounds.extend(bounds(model, &structure.skipped, &quote!(__layout::Skippable)));
    Parts { bounds: all_bounds, shape: struct_shape(model, structure, standard), pack, unpack, more }
}

fn struct_shape(model: &Model<'_>, structure: &Struct<'_>, standard: Standard) -> TokenStream {
    let members = &structure.members;
    let (name, slots) =
        (model.glsl_name(), (0..members.len()).map(|index| slot(&members[index], rust_offset(members, index))));
    let (transparent, generic, skips) = (structure.transparent, model.is_generic(), !structure.skipped.is_empty());
    let standard = match standard {
        Standard::Std140 => quote!(Std140),
        Standard::Std430 => quote!(Std430),
    };
    quote! {
        __layout::Struct {
            name: #name,
            slots: &const { __layout::place([#(#slots),*]) },
            rust_size: __layout::size_of::<Self>(),
            skips: #skips,
            transparent: #transparent,
            generic: #generic,
        }
        .shape(__layout::Standard::#standard)
    }
}

fn offset_consts(input: &DeriveInput, members: &[Field<'_>]) -> TokenStream {
    let chunks = members.chunks(OFFSETS_PER_CONST).enumerate().skip(1);
    let impls = chunks.map(|(chunk, fields)| {
        let (header, members) = (
            impl_header(input, quote!(__layout::RustOffsets<__Rules, #chunk>), &[]),
            fields.iter().map(|field| &field.member),
        );
        quote!(#header { const AT: &'static [__layout::usize] = &[#(__layout::offset_of!(Self, #members)),*]; })
    });
    impls.collect()
}

fn rust_offset(members: &[Field<'_>], index: usize) -> TokenStream {
    let member = &members[index].member;
    match (index / OFFSETS_PER_CONST, index % OFFSETS_PER_CONST) {
        (0, _) => quote!(__layout::offset_of!(Self, #member)),
        (chunk, within) => quote!(<Self as __layout::RustOffsets<__Rules, #chunk>>::AT[#within]),
    }
}

fn slot(field: &Field<'_>, rust_offset: TokenStream) -> TokenStream {
    let Field { ty, attributes, glsl_name, .. } = field;
    let rust_name = field.rust_name();
    let mut slot = quote! {
        __layout::Slot::new(#rust_name, #rust_offset, __Member::<#ty>::SHAPE)
    };
    slot.extend((*glsl_name != rust_name).then(|| quote!(.named(#glsl_name))));
    slot.extend(attributes.has(Key::RowMajor).then(|| quote!(.row_major())));
    slot.extend(attributes.number(Key::Offset).map(|offset| quote!(.offset(#offset))));
    slot.extend(attributes.number(Key::Align).map(|align| quote!(.align(#align))));
    for_each_named_length(ty, &mut |array| {
        slot.extend(quote!(.named_length({
            use __layout::Otherwise as _;
            __Member::<#array>::IS_VECTOR
        })));
    });
    slot
}

/// Visits each `[T; LEN]` within `ty` whose length is spelled with a name.
fn for_each_named_length(ty: &Type, visit: &mut dyn FnMut(&Type)) {
    match ty {
        Type::Array(array) => {
            if any_ident(array.len.to_token_stream(), &|_| true) {
                visit(ty);
            }
            for_each_named_length(&array.elem, visit);
        }
        Type::Group(group) => for_each_named_length(&group.elem, visit),
        Type::Paren(paren) => for_each_named_length(&paren.elem, visit),
        Type::Path(path) => {
            for segment in &path.path.segments {
                let PathArguments::AngleBracketed(list) = &segment.arguments else { continue };
                for argument in &list.args {
                    if let GenericArgument::Type(inner) = argument {
                        for_each_named_length(inner, visit);
                    }
                }
            }
        }
        _ => {}
    }
}

/// Consts that `cargo check` evaluates, with each call on the token that it is about.
fn checks(ty: &TokenStream, structure: &Struct<'_>) -> TokenStream {
    let mut calls = TokenStream::new();
    for (index, field) in structure.members.iter().enumerate() {
        let index = Literal::usize_unsuffixed(index);
        for (key, check) in [(Key::Align, quote!(check_align)), (Key::Offset, quote!(check_offset))] {
            if let Some(number) = field.attributes.number(key) {
                calls.extend(call_at(number, quote!(__layout::Shape::#check), quote!(__shape, #index)));
            }
        }
        calls.extend(call_at(field.ty, quote!(__layout::Shape::check_member), quote!(__shape, #index)));
    }
    let answers = quote!([__layout::Probe::<#ty>::IS_VERTEX, __layout::Probe::<#ty>::IS_VERTEX_FIELD]);
    let sibling = require_sibling(structure, &VERTEX_KEYS, answers, "a vertex", "`Vertex`");
    quote! {
        const _: () = {
            let __shape = <#ty as __layout::Layout<__Rules>>::SHAPE;
            #calls
        };
        #sibling
    }
}
