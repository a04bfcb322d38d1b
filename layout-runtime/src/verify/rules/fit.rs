//! Whether a field can feed a vertex input.

use crate::layout::message::Message;
use crate::layout::message::Part::{Number, Text, Type};
use crate::layout::{Attribute, Conversion, Format, Scalar, ValueType};

/// The type of a vertex shader's input, and its `layout(component = N)`.
#[derive(Clone, Copy)]
pub(crate) struct InputType {
    pub ty: ValueType,
    pub array_len: Option<usize>,
    pub component: usize,
}

/// The names and types that a message about an input and its field quotes.
#[derive(Clone, Copy)]
pub(crate) struct MessageParts<'a> {
    pub field: &'a str,
    /// The input's name.
    pub name: &'a str,
    /// The input's GLSL type and where it is declared, such as `` `vec3` in the shader ``.
    pub declared: &'a str,
    /// The Rust type that matches the input.
    pub rust: &'a str,
}

/// Why a field cannot feed an input.
#[derive(Clone, Copy)]
pub(crate) enum Misfit {
    /// The types differ in a way that no other variant covers, such as in the number of locations.
    Shape,
    /// The field holds integers, and the input takes floats.
    Integers,
    /// The field holds doubles, and the input takes floats.
    Doubles,
    /// `normalized` or `cast` makes floats, and the input takes another type.
    Converted,
    /// The field has fewer doubles than the input, and GL has no defaults for those.
    MissingDoubles,
    /// The field has fewer rows than the input, and one of them is a matrix.
    MissingRows,
    /// The input has a `component` qualifier that the field does not cover.
    Component,
}

impl InputType {
    pub(crate) const fn locations(self) -> usize {
        if let Some(len) = self.array_len { self.ty.columns * len } else { self.ty.columns }
    }

    /// Whether `given` has too few rows for a matrix. GL fills missing components from `(0, 0, 0, 1)`, which suits a
    /// position or a colour, but not a matrix's column.
    pub(crate) const fn lacks_rows(self, given: ValueType) -> bool {
        given.rows < self.ty.rows && (given.is_matrix() || self.ty.is_matrix())
    }

    /// Why `field` cannot feed this input, or `None` if it can. `start_together` says whether both have the same first
    /// location.
    pub(crate) const fn misfit(self, field: &Attribute, start_together: bool) -> Option<Misfit> {
        let given = field.format.value_type();
        let wanted = self.ty;
        let locations = field.format.locations();
        let same_shape = match field.location {
            // A field with a location holds all the components there, whichever inputs share them.
            Some(_) if self.component > 0 && given.rows >= self.component + wanted.rows => true,
            _ if self.component > 0 => return Some(Misfit::Component),
            // With an explicit location, one matrix or array may feed several vector inputs, or several vectors one
            // matrix.
            Some(_) if !start_together => given.rows == wanted.rows,
            _ if locations == self.locations() => true,
            Some(_) => given.rows >= wanted.rows || locations == 1,
            // A driver may leave out the unused end of an array.
            None => given.columns == wanted.columns && self.array_len.is_some(),
        };
        Some(match (given.scalar, wanted.scalar) {
            (Scalar::Double, Scalar::Double) if same_shape && given.rows < wanted.rows => Misfit::MissingDoubles,
            (ours, theirs) if ours as u8 == theirs as u8 && same_shape && self.lacks_rows(given) => Misfit::MissingRows,
            (ours, theirs) if ours as u8 == theirs as u8 && same_shape => return None,
            (ours, theirs) if ours as u8 == theirs as u8 => Misfit::Shape,
            (Scalar::Int | Scalar::UInt, Scalar::Float) => Misfit::Integers,
            (Scalar::Double, Scalar::Float) => Misfit::Doubles,
            _ if !matches!(field.format.conversion(), Conversion::Exact) => Misfit::Converted,
            _ => Misfit::Shape,
        })
    }
}

impl Misfit {
    /// Appends the explanation and the fix to `out`.
    pub(crate) const fn explain(self, out: &mut Message, format: &Format, wanted: InputType, input: MessageParts<'_>) {
        let MessageParts { declared, rust, .. } = input;
        let name = Text(input.field);
        let input = Text(input.name);
        match self {
            Self::Shape => out.push("`{}` is {}; change it there, or change `{}` to `{}`", &[input, Text(declared), name, Text(rust)]),
            Self::Integers => out.push(
                "`{}` holds integers and the shader's `{}` takes floats; \
                 add `#[layout(normalized)]` or `#[layout(cast)]`",
                &[name, input],
            ),
            Self::Doubles => out.push(
                "`{}` holds doubles and the shader's `{}` takes floats; store `f32`, or add `#[layout(cast)]` to round",
                &[name, input],
            ),
            Self::Converted => out.push(
                "`normalized` or `cast` turns `{}` into floats; remove it, or declare `{}` as `{}`",
                &[name, input, Type(format.value_type())],
            ),
            Self::MissingDoubles => out.push(
                "doubles get no default components, so `{}` needs all {} of them; change `{}` to `{}`",
                &[input, Number(wanted.ty.rows), name, Text(rust)],
            ),
            Self::MissingRows => out.push(
                "`{}` has {} rows and `{}` takes {}, so GL would fill up every column from `(0, 0, 0, 1)`; change the \
                 input, or change `{}` to `{}`",
                &[name, Number(format.value_type().rows), input, Number(wanted.ty.rows), name, Text(rust)],
            ),
            Self::Component => out.push(
                "`{}` starts at `component = {}` of its location, and a field fills a location from its start; give the \
                 input a location of its own, or feed the whole location from one vector with `#[layout(location = N)]`",
                &[input, Number(wanted.component)],
            ),
        }
    }
}
