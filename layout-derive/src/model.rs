//! The deriving type, reduced to what expansion needs.

use crate::attributes::{Attributes, Key, Site};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Attribute, Data, DataEnum, DeriveInput, Error, Fields, Member, Meta, Result, Type};

pub(crate) struct Model<'a> {
    pub input: &'a DeriveInput,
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
    pub ty: &'a Type,
    pub attributes: Attributes,
    pub glsl_name: String,
}

pub(crate) struct Enum<'a> {
    pub signed: bool,
    pub variants: Vec<&'a Ident>,
}

impl<'a> Model<'a> {
    pub(crate) fn new(input: &'a DeriveInput) -> Result<Self> {
        let attributes = Attributes::parse(&input.attrs, Site::Type)?;
        let body = match &input.data {
            Data::Struct(data) => Body::Struct(Struct::new(input, &data.fields, &attributes)?),
            Data::Enum(data) => Body::Enum(Enum::new(input, data)?),
            Data::Union(data) => {
                return Err(Error::new(
                    data.union_token.span,
                    "GLSL has no unions; use a struct with the field that the shader reads",
                ));
            }
        };
        Ok(Self { input, attributes, body })
    }

    pub(crate) fn glsl_name(&self) -> String {
        self.attributes.text(Key::Name).map_or_else(|| self.input.ident.unraw().to_string(), |name| name.value())
    }

    /// Whether its layout depends on parameters. Lifetimes never change one.
    pub(crate) fn is_generic(&self) -> bool {
        self.parameters().next().is_some()
    }

    pub(crate) fn mentions_parameter(&self, ty: &Type) -> bool {
        self.is_generic() && any_ident(ty.to_token_stream(), &|ident| self.parameters().any(|name| name == ident))
    }

    fn parameters(&self) -> impl Iterator<Item = &Ident> {
        let generics = &self.input.generics;
        generics.type_params().map(|param| &param.ident).chain(generics.const_params().map(|param| &param.ident))
    }
}

impl<'a> Struct<'a> {
    fn new(input: &DeriveInput, fields: &'a Fields, outer: &Attributes) -> Result<Self> {
        let prefix = outer.text(Key::Prefix).map(|prefix| prefix.value()).unwrap_or_default();
        let (mut members, mut skipped) = (Vec::new(), Vec::new());
        for (field, member) in fields.iter().zip(fields.members()) {
            let attributes = Attributes::parse(&field.attrs, Site::Field)?;
            let glsl_name =
                attributes.text(Key::Name).map_or_else(|| prefix.clone() + &rust_name(&member), |name| name.value());
            let list = if attributes.has(Key::Skip) { &mut skipped } else { &mut members };
            list.push(Field { member, ty: &field.ty, attributes, glsl_name });
        }
        let packed = has_repr(&input.attrs, "packed");
        Ok(Self { members, skipped, transparent: outer.has(Key::Transparent), packed })
    }
}

impl Field<'_> {
    pub(crate) fn rust_name(&self) -> String {
        rust_name(&self.member)
    }

    /// Where an error about the whole field points.
    pub(crate) fn span(&self) -> Span {
        self.member.span()
    }
}

impl<'a> Enum<'a> {
    fn new(input: &DeriveInput, data: &'a DataEnum) -> Result<Self> {
        for variant in &data.variants {
            if !matches!(variant.fields, Fields::Unit) {
                let message = "a shader sees an enum as one integer, so variants cannot carry data; \
                               use a struct with a fieldless enum as its tag";
                return Err(Error::new_spanned(&variant.fields, message));
            }
            if let Some(attribute) = variant.attrs.iter().find(|attribute| attribute.path().is_ident("layout")) {
                return Err(Error::new_spanned(attribute, "`layout` has no keys for a variant; remove it"));
            }
        }
        let signed = has_repr(&input.attrs, "i32");
        if !signed && !has_repr(&input.attrs, "u32") {
            let message = "add `#[repr(u32)]` to make this enum a `uint`, or `#[repr(i32)]` to make it an `int`";
            return Err(Error::new(input.ident.span(), message));
        }
        Ok(Self { signed, variants: data.variants.iter().map(|variant| &variant.ident).collect() })
    }
}

fn rust_name(member: &Member) -> String {
    match member {
        Member::Named(ident) => ident.unraw().to_string(),
        Member::Unnamed(index) => index.index.to_string(),
    }
}

fn has_repr(attributes: &[Attribute], word: &str) -> bool {
    attributes.iter().any(|attribute| match &attribute.meta {
        Meta::List(list) if list.path.is_ident("repr") => any_ident(list.tokens.clone(), &|ident| ident == word),
        _ => false,
    })
}

pub(crate) fn any_ident(tokens: TokenStream, test: &dyn Fn(&Ident) -> bool) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => test(&ident),
        TokenTree::Group(group) => any_ident(group.stream(), test),
        _ => false,
    })
}
