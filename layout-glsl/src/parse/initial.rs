//! The value after a plain uniform's `=`.

use super::Parser;
use super::cursor::Cursor;
use crate::constant::Constant;
use crate::{Initial, Literal, Type, Value};

/// In all of a shader's initial values. The name of a `const` array stands for any number.
const MOST_SCALARS: usize = 100_000;

impl Parser<'_> {
    pub(super) fn initial(&mut self, ty: &Type, lengths: &[Option<u32>], expression: Cursor<'_>) -> Initial {
        let mut scalars = Vec::new();
        let is_known =
            self.initial_scalars < MOST_SCALARS && self.scalars(ty, lengths, expression, &mut scalars).is_some();
        self.initial_scalars += scalars.len();
        if is_known { Initial::Known(scalars.into()) } else { Initial::Unknown }
    }

    fn scalars(
        &self,
        ty: &Type,
        lengths: &[Option<u32>],
        expression: Cursor<'_>,
        out: &mut Vec<Literal>,
    ) -> Option<()> {
        match (lengths, ty) {
            ([len, inner @ ..], _) => {
                let len = (*len)? as usize;
                let Some(elements) = arguments(expression) else {
                    // The name of a `const` array.
                    let (Constant::List(elements), Type::Value(value), []) = (self.evaluate(expression), ty, inner)
                    else {
                        return None;
                    };
                    (elements.len() == len && out.len() < MOST_SCALARS).then_some(())?;
                    return elements
                        .iter()
                        .try_for_each(|element| components(*value, std::slice::from_ref(element), out));
                };
                (elements.len() == len).then_some(())?;
                elements.into_iter().try_for_each(|element| self.scalars(ty, inner, element, out))
            }
            ([], Type::Struct(inner)) => {
                let given = arguments(expression).filter(|given| given.len() == inner.members.len())?;
                let mut pairs = inner.members.iter().zip(given);
                pairs.try_for_each(|(member, value)| self.scalars(&member.ty, &member.lengths, value, out))
            }
            ([], Type::Value(value)) if value.columns > 1 => {
                let is_constructor = expression.peek() == "{" || self.is_type(expression.peek());
                let given = arguments(expression).filter(|_| is_constructor)?;
                components(*value, &Vec::from_iter(given.into_iter().map(|part| self.evaluate(part))), out)
            }
            ([], Type::Value(value)) => components(*value, &[self.evaluate(expression)], out),
            ([], Type::Opaque(_) | Type::Unknown(_)) => None,
        }
    }
}

/// The parts of `{a, b}`, `T(a, b)` or `T[2](a, b)`.
fn arguments(mut expression: Cursor<'_>) -> Option<Vec<Cursor<'_>>> {
    let mut list = match expression.group("{").ok()? {
        Some(list) => list,
        None => {
            expression.name("").ok()?;
            while expression.group("[").ok()?.is_some() {}
            expression.group("(").ok()??
        }
    };
    expression
        .rest
        .is_empty()
        .then(|| std::iter::from_fn(|| (!list.rest.is_empty()).then(|| list.until(","))).collect())
}

/// Adds the scalars of a `ty` that is made of `parts`. One scalar is a matrix's diagonal.
fn components(ty: Value, parts: &[Constant], out: &mut Vec<Literal>) -> Option<()> {
    let flat = parts
        .iter()
        .flat_map(|part| if let Constant::List(all) = part { &all[..] } else { std::slice::from_ref(part) });
    let component = ty.component().to_string();
    let rows = usize::from(ty.rows);
    let count = usize::from(ty.columns) * rows;
    let given = flat.take(count + 1).map(|part| part.convert(&component).as_literal()).collect::<Option<Vec<_>>>()?;
    match given[..] {
        [diagonal] if ty.columns > 1 => {
            let zero = Constant::Int(0).convert(&component).as_literal()?;
            out.extend((0..count).map(|at| if at / rows == at % rows { diagonal } else { zero }));
        }
        _ if given.len() == count => out.extend(given),
        _ => return None,
    }
    Some(())
}
