//! Decides whether the impl needs a `Default` bound on a skipped field's type.
//!
//! Inside a generic impl, only a bound can tell that a parameter has a default. No bound can say "has a default, or
//! else is a pointer", so this is decided from the type's spelling. It never changes a layout, only which types
//! implement `Layout`.

use crate::model::Model;
use syn::{Generics, Ident, Type, TypeParamBound, WherePredicate};

/// Whether to bound `ty` by `Default`. A reference or pointer to a sized parameter is taken to have no default, so a
/// bound would only keep the struct from being written. One to an unsized parameter may have one, as `&str` does.
pub(super) fn needs_default_bound(model: &Model<'_>, ty: &Type) -> bool {
    let may_be_unsized = |ty| ident(ty).is_some_and(|ident| is_unsized_parameter(&model.item.generics, ident));
    model.mentions_parameter(ty) && pointee(ty).is_none_or(may_be_unsized)
}

fn pointee(ty: &Type) -> Option<&Type> {
    match ungrouped(ty) {
        Type::Reference(reference) => Some(&reference.elem),
        Type::Ptr(pointer) => Some(&pointer.elem),
        _ => None,
    }
}

fn ident(ty: &Type) -> Option<&Ident> {
    if let Type::Path(path) = ungrouped(ty) { path.path.get_ident() } else { None }
}

fn ungrouped(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => ungrouped(&group.elem),
        Type::Paren(paren) => ungrouped(&paren.elem),
        other => other,
    }
}

fn is_unsized_parameter(generics: &Generics, name: &Ident) -> bool {
    let own =
        generics.type_params().filter(|parameter| parameter.ident == *name).flat_map(|parameter| &parameter.bounds);
    let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let later = predicates.filter_map(|predicate| match predicate {
        WherePredicate::Type(predicate) if ident(&predicate.bounded_ty) == Some(name) => Some(&predicate.bounds),
        _ => None,
    });
    own.chain(later.flatten()).any(|bound| matches!(bound, TypeParamBound::Trait(bound) if bound.maybe.is_some()))
}
