//! The deriving type, reduced to what expansion needs.

use crate::attributes::{Attributes, Key, Site};
use crate::error::{Error, Result};
use crate::syntax::tokens::{any_ident, stream, unraw};
use crate::syntax::{self, Data, Item, Variant};
use proc_macro2::{Ident, TokenStream, TokenTree};

const INTEGERS: [&str; 12] = ["u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"];

pub(crate) struct Model<'a> {
    pub item: &'a Item,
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
    pub member: &'a TokenTree,
    /// As it is declared.
    pub ty: &'a TokenStream,
    pub attributes: Attributes,
    pub glsl_name: String,
}

pub(crate) struct Enum<'a> {
    pub signed: bool,
    pub variants: Vec<&'a Ident>,
}

impl<'a> Model<'a> {
    pub(crate) fn new(item: &'a Item) -> Result<Self> {
        let attributes = Attributes::parse(&item.attributes, Site::Type)?;
        let body = match &item.data {
            Data::Struct(fields) => Body::Struct(Struct::new(item, fields, &attributes)?),
            Data::Enum(variants) => Body::Enum(Enum::new(item, variants)?),
            Data::Union(keyword) => {
                return Err(Error::new(
                    keyword,
                    "GLSL has no unions; use a struct with the field that the shader reads",
                ));
            }
        };
        Ok(Self { item, attributes, body })
    }

    pub(crate) fn glsl_name(&self) -> String {
        self.attributes.text(Key::Name).map_or_else(|| unraw(&self.item.ident), String::from)
    }

    /// Whether its layout depends on parameters. Lifetimes never change one.
    pub(crate) fn is_generic(&self) -> bool {
        self.parameters().next().is_some()
    }

    pub(crate) fn mentions_parameter(&self, ty: &TokenStream) -> bool {
        self.is_generic() && any_ident(ty.clone(), &|ident| self.parameters().any(|name| name == ident))
    }

    fn parameters(&self) -> impl Iterator<Item = &Ident> {
        self.item.parameters.iter().filter_map(|parameter| parameter.ident.as_ref())
    }
}

impl<'a> Struct<'a> {
    fn new(item: &Item, fields: &'a [syntax::Field], outer: &Attributes) -> Result<Self> {
        let prefix = outer.text(Key::Prefix).unwrap_or_default();
        let (mut members, mut skipped) = (Vec::new(), Vec::new());
        for syntax::Field { attributes, member, ty } in fields {
            let attributes = Attributes::parse(attributes, Site::Field)?;
            let glsl_name =
                attributes.text(Key::Name).map_or_else(|| format!("{prefix}{}", rust_name(member)), String::from);
            let list = if attributes.has(Key::Skip) { &mut skipped } else { &mut members };
            list.push(Field { member, ty, attributes, glsl_name });
        }
        Ok(Self { members, skipped, transparent: outer.has(Key::Transparent), packed: has_repr(item, "packed") })
    }

    pub(crate) fn fields(&self) -> impl Iterator<Item = &Field<'a>> {
        self.members.iter().chain(&self.skipped)
    }
}

impl Field<'_> {
    pub(crate) fn rust_name(&self) -> String {
        rust_name(self.member)
    }

    /// The type that the shader is given: that of `as`, or else its own.
    pub(crate) fn stored(&self) -> &TokenStream {
        self.attributes.tokens(Key::As).unwrap_or(self.ty)
    }
}

impl<'a> Enum<'a> {
    fn new(item: &Item, variants: &'a [Variant]) -> Result<Self> {
        for variant in variants {
            if let Some(fields) = &variant.fields {
                let message = "a shader sees an enum as one integer, so variants cannot carry data; \
                               use a struct with a fieldless enum as its tag";
                return Err(Error::new(fields, message));
            }
            if let Some(attribute) = variant.attributes.iter().find(|attribute| attribute.is("layout")) {
                return Err(Error::new(&stream(&attribute.0), "`layout` has no keys for a variant; remove it"));
            }
        }
        let message = match INTEGERS.into_iter().filter(|integer| has_repr(item, integer)).collect::<Vec<_>>()[..] {
            [integer @ ("u32" | "i32")] => {
                return Ok(Self {
                    signed: integer == "i32",
                    variants: variants.iter().map(|variant| &variant.ident).collect(),
                });
            }
            [] | [_] => "add `#[repr(u32)]` to make this enum a `uint`, or `#[repr(i32)]` to make it an `int`",
            _ => "this enum has more than one integer `repr`; keep only `u32` or `i32`",
        };
        Err(Error::new(&item.ident, message))
    }
}

fn rust_name(member: &TokenTree) -> String {
    member.to_string().trim_start_matches("r#").into()
}

fn has_repr(item: &Item, word: &str) -> bool {
    let reprs = item.attributes.iter().filter(|attribute| attribute.is("repr"));
    reprs.filter_map(syntax::Attribute::arguments).any(|arguments| any_ident(arguments, &|ident| ident == word))
}
