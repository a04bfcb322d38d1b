//! The value after a plain uniform's `=`.

use super::Parser;
use crate::constant::Constant;
use crate::{Initial, Literal, Type};

impl Parser<'_> {
    /// `value` has been converted to the uniform's type, whose elements are of type `ty`.
    pub(super) fn initial(&mut self, value: &Constant, ty: &Type) -> Initial {
        let mut scalars = Vec::new();
        let is_known = self.initial_scalars < Initial::MOST_SCALARS && flatten(value, ty, &mut scalars).is_some();
        self.initial_scalars += scalars.len();
        if is_known { Initial::Known(scalars.into()) } else { Initial::Unknown }
    }
}

/// Adds the scalars of `value` to `out`. Returns `None` if one of them is unknown.
fn flatten(value: &Constant, ty: &Type, out: &mut Vec<Literal>) -> Option<()> {
    match (value, ty) {
        (Constant::List(parts) | Constant::Matrix(parts), _) => {
            parts.iter().try_for_each(|part| flatten(part, ty, out))
        }
        (Constant::Struct(_), Type::Struct(inner)) => {
            inner.members.iter().try_for_each(|member| flatten(&value.member(&member.name), &member.ty, out))
        }
        (_, Type::Value(_)) => value.as_literal().map(|scalar| out.push(scalar)),
        _ => None,
    }
}
