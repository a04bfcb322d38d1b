//! Writes a shader's declarations as the consts that the runtime crate compares a type with.

use layout_glsl::rust::{letters, upper_camel_case};
use layout_glsl::{Struct, Type, Variable};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use std::collections::HashMap;

/// The order in which declarations are emitted. Comparisons by name need them sorted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum MemberOrder {
    AsDeclared,
    ByName,
}

/// An expression of type `&Declarations` that lists `variables`.
pub(super) fn declarations(title: &str, variables: &[&Variable], order: MemberOrder) -> TokenStream {
    let mut writer = Writer { order, structs: HashMap::new(), consts: TokenStream::new() };
    let members = writer.list(variables);
    let consts = writer.consts;
    quote!(&const { #consts __layout::Declarations { title: #title, members: &const { #members } } })
}

/// Emits declarations. Each GLSL struct becomes one const, however often it is used.
struct Writer {
    order: MemberOrder,
    structs: HashMap<*const Struct, Ident>,
    consts: TokenStream,
}

impl Writer {
    fn list(&mut self, variables: &[&Variable]) -> TokenStream {
        let mut named: Vec<_> = variables.iter().map(|variable| (letters(&variable.name), *variable)).collect();
        if self.order == MemberOrder::ByName {
            named.sort_by(|(left, _), (right, _)| left.cmp(right));
        }
        let mut name_counts = HashMap::<_, usize>::new();
        named.iter().for_each(|(letters, _)| *name_counts.entry(letters).or_default() += 1);
        let all = named.iter().map(|(letters, variable)| {
            let mut tokens = self.one(variable);
            tokens.extend((name_counts[letters] > 1).then(|| quote!(.has_similar_name())));
            tokens
        });
        quote!([#(#all),*])
    }

    fn one(&mut self, variable: &Variable) -> TokenStream {
        let name = &variable.name;
        let place = variable.place.to_string();
        let mut tokens = match &variable.ty {
            Type::Value(value) => {
                let scalar = format_ident!("{}", format!("{:?}", value.scalar));
                let columns = Literal::u8_unsuffixed(value.columns);
                let rows = Literal::u8_unsuffixed(value.rows);
                quote!(__layout::Declared::value(#name, #place, __layout::Scalar::#scalar, #columns, #rows))
            }
            Type::Struct(inner) => {
                let ty = self.structure(inner);
                quote!(__layout::Declared::structure(#name, #place, #ty))
            }
            // A variable of an unknown type has been refused already, unless the struct is `partial` and has no field
            // for it.
            Type::Opaque(_) | Type::Unknown(_) => {
                let type_name = variable.ty.to_string();
                quote!(__layout::Declared::handle(#name, #place, #type_name))
            }
        };
        let number = Literal::u32_unsuffixed;
        if !variable.lengths.is_empty() {
            let some = |len| quote!(__layout::Some(#len));
            let lengths = variable.lengths.iter().map(|len| len.map(number).map_or(quote!(__layout::None), some));
            tokens.extend(quote!(.lengths(&[#(#lengths),*])));
        }
        let component = number(variable.component);
        tokens.extend(variable.initial.is_some().then(|| quote!(.has_initialiser())));
        tokens.extend(variable.row_major.then(|| quote!(.row_major())));
        tokens.extend(variable.offset.map(number).map(|offset| quote!(.offset(#offset))));
        tokens.extend(variable.align.map(number).map(|align| quote!(.align(#align))));
        tokens.extend(variable.location.map(number).map(|location| quote!(.location(#location, #component))));
        tokens
    }

    /// Emits the const for a GLSL struct, unless it exists already, and returns its name.
    fn structure(&mut self, inner: &Struct) -> Ident {
        if let Some(written) = self.structs.get(&std::ptr::from_ref(inner)) {
            return written.clone();
        }
        let members = self.list(&Vec::from_iter(&inner.members));
        let name = if inner.name.is_empty() { "struct" } else { &inner.name };
        let rust_name = upper_camel_case(&inner.name);
        let ident = format_ident!("__STRUCT_{}", self.structs.len());
        self.consts.extend(quote! {
            const #ident: &__layout::DeclaredStruct =
                &__layout::DeclaredStruct { name: #name, rust_name: #rust_name, members: &#members };
        });
        self.structs.entry(inner).or_insert(ident).clone()
    }
}
