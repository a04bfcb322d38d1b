//! Writes a shader's declarations as the consts that the runtime crate compares a type with.

use layout_glsl::rust::{Holder, letters, type_of};
use layout_glsl::{Struct, Type, Variable};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use std::collections::HashMap;

/// Each struct is written once, however often it is used.
pub(super) struct Writer {
    holder: Holder,
    structs: HashMap<*const Struct, TokenStream>,
    consts: TokenStream,
}

impl Writer {
    /// A block expression that is the slice of these variables.
    pub(super) fn slice<'a>(variables: impl IntoIterator<Item = &'a Variable>, holder: Holder) -> TokenStream {
        let mut writer = Self { holder, structs: HashMap::new(), consts: TokenStream::new() };
        let (list, consts) = (writer.list(variables.into_iter().collect()), writer.consts);
        if consts.is_empty() { quote!(&const { #list }) } else { quote!({ #consts &const { #list } }) }
    }

    fn list(&mut self, variables: Vec<&Variable>) -> TokenStream {
        let mut namesakes = HashMap::<_, usize>::new();
        variables.iter().for_each(|variable| *namesakes.entry(letters(&variable.name)).or_default() += 1);
        let has_any = namesakes.len() < variables.len();
        let all =
            variables.iter().map(|variable| self.one(variable, has_any && namesakes[&letters(&variable.name)] > 1));
        quote!([#(#all),*])
    }

    fn one(&mut self, variable: &Variable, has_namesake: bool) -> TokenStream {
        let texts =
            [&variable.name, &variable.place.to_string(), &variable.type_name(), &type_of(variable, self.holder)];
        let texts = quote!([#(#texts),*]);
        let mut tokens = match &variable.ty {
            Type::Value(value) => {
                let scalar = format_ident!("{}", format!("{:?}", value.scalar));
                let [columns, rows] = [value.columns, value.rows].map(Literal::u8_unsuffixed);
                quote!(__layout::Declared::value(#texts, __layout::Scalar::#scalar, #columns, #rows))
            }
            Type::Struct(inner) => {
                let members = self.structure(inner);
                quote!(__layout::Declared::structure(#texts, #members))
            }
            // A type that is not known has been refused, unless no field stands for it.
            Type::Opaque(_) | Type::Unknown(_) => quote!(__layout::Declared::handle(#texts)),
        };
        let number = Literal::u32_unsuffixed;
        if !variable.lengths.is_empty() {
            let some = |len| quote!(__layout::Some(#len));
            let lengths = variable.lengths.iter().map(|len| len.map(number).map_or(quote!(__layout::None), some));
            tokens.extend(quote!(.lengths(&[#(#lengths),*])));
        }
        let component = number(variable.component);
        tokens.extend(variable.row_major.then(|| quote!(.row_major())));
        tokens.extend(variable.offset.map(number).map(|offset| quote!(.offset(#offset))));
        tokens.extend(variable.align.map(number).map(|align| quote!(.align(#align))));
        tokens.extend(variable.location.map(number).map(|location| quote!(.location(#location, #component))));
        tokens.extend(has_namesake.then(|| quote!(.has_namesake())));
        tokens
    }

    /// The arguments that stand for it.
    fn structure(&mut self, inner: &Struct) -> TokenStream {
        if let Some(written) = self.structs.get(&std::ptr::from_ref(inner)) {
            return written.clone();
        }
        let list = self.list(inner.members.iter().collect());
        let (name, fingerprint) = (format_ident!("__STRUCT_{}", self.structs.len()), inner.fingerprint());
        self.consts.extend(quote!(const #name: &[__layout::Declared] = &#list;));
        self.structs.entry(inner).or_insert(quote!(#name, #fingerprint)).clone()
    }
}
