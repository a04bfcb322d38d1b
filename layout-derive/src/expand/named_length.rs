//! `[f32; CASCADES]` is a vector or an array by the constant's value, and only its spelling shows that.

use crate::model::any_ident;
use quote::ToTokens;
use syn::{GenericArgument, PathArguments, Type};

/// Each `[T; LEN]` with a name in its length that `ty` may store, as `Vec<[f32; N]>` does. Const evaluation
/// passes over one that has another GLSL type than the field stores, as a marker's parameter may.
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
