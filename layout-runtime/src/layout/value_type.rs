//! GLSL's types, as both the Rust side and the driver's side name them.

use super::message::Part;
use super::spelling::RustType;
use alloc::{format, string::String, vec::Vec};
use core::fmt;

/// The component type of a GLSL scalar, vector or matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scalar {
    /// `float`
    Float,
    /// `double`
    Double,
    /// `int`
    Int,
    /// `uint`
    UInt,
    /// `bool`, four bytes in a block
    Bool,
    /// `int64_t`
    Int64,
    /// `uint64_t`
    UInt64,
}

impl Scalar {
    /// Bytes that one component takes in a block.
    pub const fn size(self) -> usize {
        match self {
            Self::Double | Self::Int64 | Self::UInt64 => 8,
            _ => 4,
        }
    }

    pub(crate) const fn is_float(self) -> bool {
        matches!(self, Self::Float | Self::Double)
    }
}

/// A GLSL scalar, vector or matrix type. Displays as GLSL spells it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct ValueType {
    /// The type of each component.
    pub scalar: Scalar,
    /// A matrix's columns; 1 for a scalar or vector.
    pub columns: usize,
    /// Components in a vector, or in one column of a matrix; 1 for a scalar.
    pub rows: usize,
}

impl ValueType {
    pub(crate) const fn new(scalar: Scalar, columns: usize, rows: usize) -> Self {
        Self { scalar, columns, rows }
    }

    pub(crate) const fn is_matrix(self) -> bool {
        self.columns > 1
    }

    pub(crate) const fn is_vector(self) -> bool {
        self.columns == 1 && self.rows > 1
    }

    /// `==` for const evaluation.
    pub(crate) const fn same_as(self, other: Self) -> bool {
        self.scalar as u8 == other.scalar as u8 && self.columns == other.columns && self.rows == other.rows
    }
}

impl fmt::Display for ValueType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Part::Type(*self).fmt(f)
    }
}

/// Any type that a driver can report for a variable. Displays as GLSL spells it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GlslType {
    /// A scalar, vector or matrix.
    Value(ValueType),
    /// A sampler, with its GLSL name.
    Sampler(&'static str),
    /// An image, with its GLSL name.
    Image(&'static str),
    /// A type that Rust values cannot feed, with the driver's `GLenum` for it.
    Other(u32),
}

impl GlslType {
    /// The plain Rust type for this one with these array lengths, outermost first.
    pub(crate) fn rust_type(self, lengths: impl Iterator<Item = Option<usize>>) -> Option<String> {
        let Self::Value(ty) = self else { return None };
        Some(RustType::Value(ty).within(&Vec::from_iter(lengths)).text().into())
    }

    /// Whether a block's member of this type takes a value of type `rust`. A sampler or an image in a
    /// block is a bindless handle.
    #[cfg(any(feature = "gl", feature = "shaders"))]
    pub(crate) const fn takes_in_block(self, rust: ValueType) -> bool {
        match self {
            Self::Value(ty) => ty.same_as(rust),
            Self::Sampler(_) | Self::Image(_) => {
                matches!((rust.scalar, rust.rows), (Scalar::UInt64, 1) | (Scalar::UInt, 2))
            }
            Self::Other(_) => false,
        }
    }

    /// Whether a plain uniform of this type takes a value of type `rust`. A sampler or an image takes its unit.
    #[cfg(any(feature = "gl", feature = "shaders"))]
    pub(crate) const fn takes_as_uniform(self, rust: ValueType) -> bool {
        match self {
            Self::Value(ty) => ty.same_as(rust),
            Self::Sampler(_) | Self::Image(_) => matches!((rust.scalar, rust.rows), (Scalar::Int | Scalar::UInt, 1)),
            Self::Other(_) => false,
        }
    }

    /// The type's name with an optional array length: `vec4`, or `vec4[3]`.
    pub(crate) fn with_length(self, array_len: Option<usize>) -> String {
        array_len.map_or_else(|| format!("{self}"), |len| format!("{self}{}", Part::Brackets(Some(len))))
    }
}

impl fmt::Display for GlslType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Value(value) => value.fmt(f),
            Self::Sampler(name) | Self::Image(name) => f.write_str(name),
            Self::Other(code) => write!(f, "type {code:#06x}"),
        }
    }
}

/// Whether a matrix is stored column by column or row by row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Majority {
    /// GLSL's default.
    ColumnMajor,
    /// `layout(row_major)`
    RowMajor,
}

impl Majority {
    pub(crate) const fn is_row_major(self) -> bool {
        matches!(self, Self::RowMajor)
    }

    /// The majority of a member inside a struct of this majority. `row_major` on the member overrides it.
    pub(crate) const fn of_member(self, row_major: bool) -> Self {
        if row_major { Self::RowMajor } else { self }
    }
}
