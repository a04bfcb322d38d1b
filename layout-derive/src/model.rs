//! The parsed item that has the derive, reduced to what expansion needs.

use crate::attributes::{Attributes, Key, Site};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Data, DataEnum, DeriveInput, Error, Fields, Index, LitStr, Member, Meta, Result, Token, Type};

const INTEGERS: [&str; 12] = ["u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"];

pub(crate) struct Model<'a> {
    pub item: &'a DeriveInput,
    pub attributes: Attributes,
    pub body: Body<'a>,
}

pub(crate) enum Body<'a> {
    Struct(Struct<'a>),
    Enum(Enum<'a>),
}

pub(crate) struct Struct<'a> {
    pub members: Vec<Field<'a>>,
    pub skipped: Vec<Field<'a>>,
    pub transparent: bool,
    /// `repr(packed)`: fields cannot be borrowed.
    pub packed: bool,
}

pub(crate) struct Field<'a> {
    pub member: Member,
    /// The declared type. `stored` gives the type after any `as`.
    pub ty: &'a Type,
    pub attributes: Attributes,
    pub glsl_name: String,
}

pub(crate) struct Enum<'a> {
    pub signed: bool,
    pub variants: Vec<&'a Ident>,
}

impl<'a> Model<'a> {
    pub(crate) fn new(item: &'a DeriveInput) -> Result<Self> {
        let attributes = Attributes::parse(&item.attrs, Site::Type)?;
        let body = match &item.data {
            Data::Struct(data) => Body::Struct(Struct::new(item, &data.fields, &attributes)?),
            Data::Enum(data) => Body::Enum(Enum::new(item, data)?),
            Data::Union(data) => {
                let message = "GLSL has no unions; use a struct with the field that the shader reads";
                return Err(Error::new_spanned(data.union_token, message));
            }
        };
        Ok(Self { item, attributes, body })
    }

    pub(crate) fn glsl_name(&self) -> String {
        self.attributes.name(Key::Name).map_or_else(|| self.item.ident.unraw().to_string(), LitStr::value)
    }

    /// Whether the type has type or const parameters. Lifetimes do not count, since they never change a layout.
    pub(crate) fn is_generic(&self) -> bool {
        self.parameters().next().is_some()
    }

    pub(crate) fn mentions_parameter(&self, ty: &Type) -> bool {
        self.is_generic() && any_ident(ty.to_token_stream(), &|ident| self.parameters().any(|name| name == ident))
    }

    fn parameters(&self) -> impl Iterator<Item = &Ident> {
        let generics = &self.item.generics;
        let types = generics.type_params().map(|parameter| &parameter.ident);
        types.chain(generics.const_params().map(|parameter| &parameter.ident))
    }
}

impl<'a> Struct<'a> {
    fn new(item: &DeriveInput, fields: &'a Fields, outer: &Attributes) -> Result<Self> {
        let prefix = outer.name(Key::Prefix).map(LitStr::value).unwrap_or_default();
        let mut members = Vec::new();
        let mut skipped = Vec::new();
        for (index, field) in (0..).zip(fields) {
            let attributes = Attributes::parse(&field.attrs, Site::Field)?;
            let position = || Member::Unnamed(Index { index, span: field.ty.span() });
            let member = field.ident.clone().map_or_else(position, Member::Named);
            let glsl_name =
                attributes.name(Key::Name).map_or_else(|| format!("{prefix}{}", rust_name(&member)), LitStr::value);
            let list = if attributes.has(Key::Skip) { &mut skipped } else { &mut members };
            list.push(Field { member, ty: &field.ty, attributes, glsl_name });
        }
        Ok(Self { members, skipped, transparent: outer.has(Key::Transparent), packed: has_repr(item, "packed") })
    }

    pub(crate) fn fields(&self) -> impl Iterator<Item = &Field<'a>> {
        self.members.iter().chain(&self.skipped)
    }
}

impl Field<'_> {
    pub(crate) fn rust_name(&self) -> String {
        rust_name(&self.member)
    }

    /// The type that is stored in the buffer: the one after `as`, or else the field's own.
    pub(crate) fn stored(&self) -> &Type {
        self.attributes.ty(Key::As).unwrap_or(self.ty)
    }
}

impl<'a> Enum<'a> {
    fn new(item: &DeriveInput, data: &'a DataEnum) -> Result<Self> {
        for variant in &data.variants {
            if !matches!(variant.fields, Fields::Unit) {
                let message = "a shader sees an enum as one integer, so variants cannot carry data; \
                               use a struct with a fieldless enum as its tag";
                return Err(Error::new_spanned(&variant.fields, message));
            }
            if let Some(attribute) = variant.attrs.iter().find(|attribute| attribute.path().is_ident("layout")) {
                return Err(Error::new_spanned(&attribute.meta, "`layout` has no keys for a variant; remove it"));
            }
        }
        let variants = data.variants.iter().map(|variant| &variant.ident).collect();
        let integers: Vec<_> = INTEGERS.into_iter().filter(|integer| has_repr(item, integer)).collect();
        let message = match integers[..] {
            ["u32"] => return Ok(Self { signed: false, variants }),
            ["i32"] => return Ok(Self { signed: true, variants }),
            [] | [_] => "add `#[repr(u32)]` to make this enum a `uint`, or `#[repr(i32)]` to make it an `int`",
            _ => "this enum has more than one integer `repr`; keep only `u32` or `i32`",
        };
        Err(Error::new_spanned(&item.ident, message))
    }
}

fn rust_name(member: &Member) -> String {
    match member {
        Member::Named(ident) => ident.unraw().to_string(),
        Member::Unnamed(position) => position.index.to_string(),
    }
}

fn has_repr(item: &DeriveInput, word: &str) -> bool {
    let reprs = item.attrs.iter().filter(|attribute| attribute.path().is_ident("repr"));
    reprs.flat_map(arguments).any(|hint| hint.path().is_ident(word))
}

/// The arguments of a built-in attribute such as `repr` or `allow`. Empty if they are malformed, which rustc reports.
pub(crate) fn arguments(attribute: &syn::Attribute) -> Punctuated<Meta, Token![,]> {
    attribute.parse_args_with(Punctuated::parse_terminated).unwrap_or_default()
}

pub(crate) fn any_ident(tokens: TokenStream, test: &dyn Fn(&Ident) -> bool) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => test(&ident),
        TokenTree::Group(group) => any_ident(group.stream(), test),
        _ => false,
    })
}
