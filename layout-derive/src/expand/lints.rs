//! Generated code repeats the user's tokens, and must draw no lint that the type itself does not.

use crate::model::arguments;
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, Data, DeriveInput, Meta};

/// An `allow` of what the user has let pass anywhere in the type. A blanket one would be an error under a `forbid`.
pub(super) fn allowances(item: &DeriveInput) -> TokenStream {
    let levels =
        attributes(item).filter(|attribute| ["allow", "expect", "warn"].iter().any(|level| is(attribute, level)));
    let lints = levels.flat_map(arguments).filter_map(|lint| match lint {
        // Those of the group that a type's tokens can draw.
        Meta::Path(path) if path.is_ident("unused") => Some(quote!(unused_braces, unused_parens)),
        Meta::Path(_) if !is_about_dead_code(&lint) => Some(quote!(#lint)),
        _ => None,
    });
    let deprecated =
        attributes(item).any(|attribute| is(attribute, "deprecated")).then(|| quote!(#[allow(deprecated)]));
    quote!(#(#[allow(#lints)])* #deprecated)
}

/// Whether the user counts on a part of the type being unused, so that generated code must not use it.
pub(super) fn expects_dead_code(item: &DeriveInput) -> bool {
    attributes(item)
        .filter(|attribute| is(attribute, "expect"))
        .flat_map(arguments)
        .any(|lint| is_about_dead_code(&lint))
}

/// A const is evaluated whatever its name, but what one with a name mentions does not count as used.
pub(super) fn name_of_check(item: &DeriveInput) -> TokenStream {
    if expects_dead_code(item) { quote!(__CHECK) } else { quote!(_) }
}

/// rustc takes whatever allows these as used, with all that it names.
fn is_about_dead_code(lint: &Meta) -> bool {
    lint.path().is_ident("dead_code") || lint.path().is_ident("unused")
}

/// Those on the type, and on its fields or variants.
fn attributes(item: &DeriveInput) -> impl Iterator<Item = &Attribute> {
    let inner: Vec<_> = match &item.data {
        Data::Struct(data) => data.fields.iter().flat_map(|field| &field.attrs).collect(),
        Data::Enum(data) => data.variants.iter().flat_map(|variant| &variant.attrs).collect(),
        Data::Union(_) => Vec::new(),
    };
    item.attrs.iter().chain(inner)
}

fn is(attribute: &Attribute, name: &str) -> bool {
    attribute.path().is_ident(name)
}
