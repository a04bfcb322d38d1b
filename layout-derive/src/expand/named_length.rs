//! Finds array types whose length is a named const. `[f32; CASCADES]` is a vector or an array depending on the const's
//! value, which is refused. Only the type's spelling shows that the length is a name.

use crate::model::any_ident;
use quote::ToTokens;
use syn::{GenericArgument, PathArguments, Type};

/// Each `[T; LEN]` inside `ty` whose length mentions a name, as in `Vec<[f32; N]>`. `FieldShape::named_length` later
/// ignores those that the field does not store, such as the parameter of a marker type.
pub(super) fn arrays(ty: &Type) -> Vec<&Type> {
    match ty {
        Type::Array(array) => {
            let is_named = any_ident(array.len.to_token_stream(), &|_| true);
            is_named.then_some(ty).into_iter().chain(arrays(&array.elem)).collect()
        }
        Type::Group(group) => arrays(&group.elem),
        Type::Paren(paren) => arrays(&paren.elem),
        Type::Reference(reference) => arrays(&reference.elem),
        Type::Slice(slice) => arrays(&slice.elem),
        Type::Path(path) if path.qself.is_none() => match path.path.segments.last().map(|last| &last.arguments) {
            Some(PathArguments::AngleBracketed(list)) => list.args.iter().flat_map(in_argument).collect(),
            _ => Vec::new(),
        },
        _ => Vec::new(),
    }
}

fn in_argument(argument: &GenericArgument) -> Vec<&Type> {
    if let GenericArgument::Type(ty) = argument { arrays(ty) } else { Vec::new() }
}
