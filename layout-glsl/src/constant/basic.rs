//! The basic expressions, which decide the constants that Rust gets.
//!
//! This set must stay as it is, whatever else the reader learns. A new Rust `const` could clash with one of the user's
//! own, or with its namesake in another shader.

use super::Constant::{self, Float, List};
use super::functions;
use crate::Type;

/// Calls a function, or the constructor of `ty`.
pub(super) fn call(name: &str, ty: Option<Type>, arguments: &[Constant]) -> Constant {
    let is_vector = matches!(name.trim_end_matches(['2', '3', '4']), "vec" | "ivec" | "uvec" | "bvec" | "dvec");
    match (name, ty, arguments) {
        ("int" | "uint" | "float" | "double" | "bool", Some(Type::Value(ty)), [_]) => {
            Constant::construct(ty, arguments)
        }
        (_, Some(Type::Value(ty)), _) if is_vector => Constant::construct(ty, arguments),
        ("min" | "max" | "clamp" | "abs", ..) | ("floor" | "ceil" | "trunc", _, [Float(_)]) => {
            functions::call(name, arguments)
        }
        _ => not_basic(),
    }
}

/// An array, of whose elements only scalars and lists of up to four scalars are known.
pub(super) fn list(elements: Vec<Constant>) -> Constant {
    let shallow =
        |element: Constant| if element.is_scalar() || element.as_vector().is_some() { element } else { not_basic() };
    List(elements.into_iter().map(shallow).collect())
}

/// The value of a `const` whose elements have the type `ty`, and whose initialiser has `token_count` tokens.
pub(crate) fn declared(value: Constant, ty: &Type, is_array: bool, token_count: usize) -> Constant {
    match (ty, &value) {
        // A list that is longer than its initialiser is another array of this type. Sharing it keeps the work linear.
        (_, List(elements)) if elements.len() > token_count.max(4) => value,
        (Type::Value(ty), _) if ty.columns > 1 && !is_array => not_basic(),
        (Type::Value(ty), _) => converted(&value, &ty.component().to_string()),
        _ => value,
    }
}

fn converted(value: &Constant, scalar: &str) -> Constant {
    match value {
        List(parts) => List(parts.iter().map(|part| converted(part, scalar)).collect()),
        _ => value.convert(scalar),
    }
}

pub(super) fn not_basic() -> Constant {
    Constant::unknown("it is no basic expression")
}
