//! The Rust types for GLSL's.

use crate::{Scalar, Value};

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
        let (component, prefix) = match value.scalar {
            Scalar::Float => ("f32", ""),
            Scalar::Double => ("f64", "D"),
            Scalar::Int => ("i32", "I"),
            Scalar::UInt => ("u32", "U"),
            Scalar::Bool => ("bool", "B"),
            Scalar::Int64 => ("i64", "I64"),
            Scalar::UInt64 => ("u64", "U64"),
        };
        let Value { columns, rows, scalar } = value;
        let is_float = matches!(scalar, Scalar::Float | Scalar::Double);
        let (text, would_merge) = match (columns, rows, math) {
            (1, 1, _) => (component.into(), true),
            (1, _, Math::Glam) => (format!("{glam}::{prefix}Vec{rows}"), false),
            (1, _, _) => (format!("[{component}; {rows}]"), is_float),
            (_, _, Math::Glam) if columns == rows => (format!("{glam}::{prefix}Mat{rows}"), false),
            _ => (format!("[[{component}; {rows}]; {columns}]"), false),
        };
        Self { text, would_merge }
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

/// The plain Rust type for `value` inside arrays of these lengths.
pub fn type_for(value: Value, lengths: &[Option<u32>]) -> String {
    Spelling::value(value, Math::Arrays, "").within(lengths, "Array", "Vec")
}
