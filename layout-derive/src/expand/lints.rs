//! Generated code repeats the user's tokens, and must not trigger a lint that the type itself does not.

use crate::model::arguments;
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, Data, DeriveInput, Meta};

/// An `#[allow]` for each lint that the user has relaxed anywhere in the type. A blanket `allow` would be an error
/// under a `forbid`.
pub(super) fn allowances(item: &DeriveInput) -> TokenStream {
    let levels =
        attributes(item).filter(|attribute| ["allow", "expect", "warn"].iter().any(|level| is(attribute, level)));
    let lints = levels.flat_map(arguments).filter_map(|lint| match lint {
        // These are the lints of the group `unused` that a type's tokens can trigger.
        Meta::Path(path) if path.is_ident("unused") => Some(quote!(unused_braces, unused_parens)),
        Meta::Path(_) if !is_about_dead_code(&lint) => Some(quote!(#lint)),
        _ => None,
    });
    let deprecated =
        attributes(item).any(|attribute| is(attribute, "deprecated")).then(|| quote!(#[allow(deprecated)]));
    let long_evaluation = long_evaluation(if let Data::Struct(data) = &item.data { data.fields.len() } else { 0 });
    quote!(#(#[allow(#lints)])* #deprecated #long_evaluation)
}

/// The `#[allow]` without which rustc stops a const that works through this many members. A type of any usual size needs
/// none, and gets none.
pub(crate) fn long_evaluation(members: usize) -> Option<TokenStream> {
    (members > 256).then(|| quote!(#[allow(long_running_const_eval)]))
}

/// Whether the type has `#[expect(dead_code)]` or `#[expect(unused)]` anywhere. Generated code must then not count as a
/// use of it.
pub(super) fn expects_dead_code(item: &DeriveInput) -> bool {
    attributes(item)
        .filter(|attribute| is(attribute, "expect"))
        .flat_map(arguments)
        .any(|lint| is_about_dead_code(&lint))
}

/// The name of a const that holds checks. rustc evaluates it under any name. What `const _` mentions counts as used,
/// and what an unused named const mentions does not.
pub(super) fn name_of_check(item: &DeriveInput) -> TokenStream {
    if expects_dead_code(item) { quote!(__CHECK) } else { quote!(_) }
}

/// Whether the lint covers dead code. Such an `allow` is not copied, since rustc treats an item that has it as used,
/// with everything that the item names.
fn is_about_dead_code(lint: &Meta) -> bool {
    lint.path().is_ident("dead_code") || lint.path().is_ident("unused")
}

/// The attributes on the type, and on its fields or variants.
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
