//! The Rust types for GLSL's.

use super::names::upper_camel_case;
use crate::{Scalar, Type, Value, Variable};

/// Whose types stand for vectors and matrices.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Math {
    /// Plain arrays.
    #[default]
    Arrays,
    /// glam's, where it has one.
    Glam,
}

/// A Rust type, from its element outwards.
pub(super) struct Spelling {
    pub text: String,
    /// `[Self; 2..=4]` would be a vector or a matrix.
    pub would_merge: bool,
}

impl Spelling {
    pub(super) fn value(value: Value, math: Math, glam: &str) -> Self {
        let component = match value.scalar {
            Scalar::Float => "f32",
            Scalar::Double => "f64",
            Scalar::Int => "i32",
            Scalar::UInt => "u32",
            Scalar::Bool => "bool",
            Scalar::Int64 => "i64",
            Scalar::UInt64 => "u64",
        };
        if let Some(name) = glam_name(value).filter(|_| math == Math::Glam) {
            return Self { text: format!("{glam}::{name}"), would_merge: false };
        }
        let Value { columns, rows, scalar } = value;
        let is_float = matches!(scalar, Scalar::Float | Scalar::Double);
        match (columns, rows) {
            (1, 1) => Self { text: component.into(), would_merge: true },
            (1, _) => Self { text: format!("[{component}; {rows}]"), would_merge: is_float },
            _ => Self { text: format!("[[{component}; {rows}]; {columns}]"), would_merge: false },
        }
    }

    /// Inside arrays of these lengths. `array` and `vec` are the paths of `Array` and `Vec`.
    pub(super) fn within(self, lengths: &[Option<u32>], array: &str, vec: &str) -> String {
        let wrap = |inner: Self, len: &Option<u32>| {
            let text = match len {
                None => format!("{vec}<{}>", inner.text),
                Some(len @ 2..=4) if inner.would_merge => format!("{array}<{}, {len}>", inner.text),
                Some(len) => format!("[{}; {len}]", inner.text),
            };
            Self { text, would_merge: false }
        };
        lengths.iter().rev().fold(self, wrap).text
    }
}

/// glam's type, where it has one.
pub(super) fn glam_name(Value { scalar, columns, rows }: Value) -> Option<String> {
    let prefix = match scalar {
        Scalar::Float => "",
        Scalar::Double => "D",
        Scalar::Int => "I",
        Scalar::UInt => "U",
        Scalar::Bool => "B",
        Scalar::Int64 => "I64",
        Scalar::UInt64 => "U64",
    };
    match (columns, rows) {
        (1, 1) => None,
        (1, _) => Some(format!("{prefix}Vec{rows}")),
        _ => (columns == rows).then(|| format!("{prefix}Mat{rows}")),
    }
}

/// What a variable is part of, which decides what stands for a sampler or an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holder {
    /// It is a bindless handle.
    Block,
    /// It is a unit.
    Uniform,
}

impl Holder {
    /// The type of a variable that is no struct.
    pub(super) fn value_of(self, variable: &Variable) -> Value {
        match (&variable.ty, self) {
            (Type::Value(value), _) => *value,
            (_, Self::Block) => Value::HANDLE,
            (_, Self::Uniform) => Value { scalar: Scalar::Int, ..Value::HANDLE },
        }
    }
}

/// The plain Rust type that matches a variable.
pub fn type_of(variable: &Variable, holder: Holder) -> String {
    let element = match &variable.ty {
        Type::Struct(inner) => Spelling { text: upper_camel_case(&inner.name), would_merge: false },
        _ => Spelling::value(holder.value_of(variable), Math::Arrays, ""),
    };
    element.within(&variable.lengths, "Array", "Vec")
}
