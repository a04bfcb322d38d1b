//! Gives a value the type that a declaration or a constructor names.

use super::Constant::{self, Int, List, Matrix, Repeated, Struct};
use crate::{Type, Value, Variable, limits};
use std::{cell::Cell, rc::Rc, slice};

/// The number of array elements and struct members that may still be converted. One name can stand for a large array,
/// so without this limit the work would not be linear in the length of the text.
pub(crate) struct Budget(Cell<usize>);

impl Budget {
    pub(crate) fn for_tokens(count: usize) -> Self {
        Self(Cell::new(2 * limits::MEMBERS + 4 * count))
    }

    fn spend(&self, count: usize) -> bool {
        self.0.get().checked_sub(count).map(|left| self.0.set(left)).is_some()
    }
}

const TOO_LARGE: &str = "the shader's constants are too large to be worked out";

impl Constant {
    /// Converts the value to `ty`, inside arrays of these `lengths`. An unknown value gets the type's shape too, so that
    /// `length()` works on it and on its parts.
    pub(crate) fn with_type(&self, ty: &Type, lengths: &[Option<u32>], budget: &Budget) -> Self {
        match (lengths, ty) {
            ([len, inner @ ..], _) => {
                let convert = |element: &Self| element.with_type(ty, inner, budget);
                match self {
                    List(elements) if len.is_none_or(|len| len as usize == elements.len()) => {
                        if budget.spend(elements.len()) {
                            List(elements.iter().map(convert).collect())
                        } else {
                            Repeated { len: self.len(), element: convert(&Self::unknown(TOO_LARGE)).into() }
                        }
                    }
                    Repeated { len: own, element } => Repeated { len: len.or(*own), element: convert(element).into() },
                    _ => Repeated { len: *len, element: convert(&self.mismatch()).into() },
                }
            }
            ([], Type::Struct(inner)) if budget.spend(inner.members.len()) => {
                let convert = |(index, member): (usize, &Variable)| {
                    let value = match self {
                        List(values) if values.len() == inner.members.len() => values[index].clone(),
                        Struct(_) => self.member(&member.name),
                        _ => self.mismatch(),
                    };
                    (member.name.clone(), value.with_type(&member.ty, &member.lengths, budget))
                };
                Struct(Rc::new(inner.members.iter().enumerate().map(convert).collect()))
            }
            ([], Type::Struct(_)) => Self::unknown(TOO_LARGE),
            ([], Type::Value(ty)) => self.with_value_type(*ty),
            // A constant of a type such as `int16_t` can still be a length.
            ([], Type::Unknown(_)) if self.is_scalar() || self.as_vector().is_some() => self.clone(),
            ([], Type::Unknown(_) | Type::Opaque(_)) => self.mismatch(),
        }
    }

    fn with_value_type(&self, ty: Value) -> Self {
        let parts = |count: u8, part_type: Value| match self {
            List(parts) | Matrix(parts) if parts.len() == usize::from(count) => {
                parts.iter().map(|part| part.with_value_type(part_type)).collect()
            }
            _ => vec![self.mismatch().with_value_type(part_type); count.into()].into(),
        };
        match (ty.columns, ty.rows) {
            (1, 1) if self.is_scalar() => self.convert(&ty.to_string()),
            (1, 1) => self.mismatch(),
            (1, rows) => List(parts(rows, ty.component())),
            (columns, _) => Matrix(parts(columns, Value { columns: 1, ..ty })),
        }
    }

    /// What stands for a value that is unknown, or that does not fit its type.
    fn mismatch(&self) -> Self {
        if self.is_unknown() { self.clone() } else { Self::unknown("a value does not have its declared type") }
    }

    /// The constructor of a scalar, a vector or a matrix, by section 5.4 of GLSL 4.60.
    pub(super) fn construct(ty: Value, arguments: &[Self]) -> Self {
        let columns = usize::from(ty.columns);
        let rows = usize::from(ty.rows);
        let given = Vec::from_iter(arguments.iter().flat_map(Self::components).take(columns * rows));
        let component = |column: usize, row: usize| match (arguments, &given[..]) {
            ([Matrix(source)], _) if columns > 1 => {
                let copied = source.get(column).and_then(|column| column.as_vector()?.get(row));
                copied.cloned().unwrap_or(Int((column == row).into()))
            }
            (_, [only]) if columns == 1 || column == row || only.is_unknown() => (*only).clone(),
            (_, [_]) => Int(0),
            _ if given.len() == columns * rows => given[column * rows + row].clone(),
            // An unknown argument may be a vector, so the places of the later components are unknown too.
            _ => match given.iter().position(|part| part.is_unknown()) {
                Some(first_unknown) => given[first_unknown.min(column * rows + row)].clone(),
                None => Self::unknown("a constructor has too few components"),
            },
        };
        let column = |column| List((0..rows).map(|row| component(column, row)).collect());
        let value = match (columns, rows) {
            (1, 1) => component(0, 0),
            (1, _) => column(0),
            _ => Matrix((0..columns).map(column).collect()),
        };
        value.with_value_type(ty)
    }

    /// The scalars of a scalar, a vector or a matrix, column by column.
    pub(crate) fn components(&self) -> impl Iterator<Item = &Self> {
        let columns = if let Matrix(columns) = self { columns } else { slice::from_ref(self) };
        columns.iter().flat_map(|column| column.as_vector().unwrap_or(slice::from_ref(column)))
    }
}
