//! A block as a tree, known to neither the derive nor the runtime.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Scalar {
    Float,
    Double,
    Int,
    UInt,
    Bool,
}

/// Whose type spells a vector or matrix in Rust.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Library {
    Plain,
    Glam,
    /// `Vec3A` and `Mat3A`
    GlamAligned,
    Mint,
    MintByRow,
    Nalgebra,
}

/// Rust types that are their contents in GLSL.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Wrapper {
    Box,
    Newtype,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Type {
    Value { scalar: Scalar, columns: usize, rows: usize, library: Library },
    Enum { signed: bool },
    Array(Box<Type>, usize),
    RuntimeArray(Box<Type>),
    Struct(Struct),
    Wrapped(Wrapper, Box<Type>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Struct {
    pub name: String,
    pub fields: Vec<Field>,
    /// Rust calls it something else, and says `name = ".."`.
    pub renamed: bool,
    pub prefixed: bool,
    pub has_skipped_field: bool,
    /// Its first field's type, and that type's array length, are parameters.
    pub generic: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Field {
    /// In GLSL. Unique in its block.
    pub name: String,
    pub ty: Type,
    pub renamed: bool,
    pub row_major: bool,
    pub offset: Option<usize>,
    pub align: Option<usize>,
}

/// How much of GLSL a block may use, from the least.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Dialect {
    /// Also no arrays of arrays, and no storage blocks.
    Es30,
    /// No doubles, `offset` or `align`.
    Es31,
    Desktop,
}

impl Struct {
    /// The least dialect that can declare it.
    pub(crate) fn dialect(&self) -> Dialect {
        let of =
            |field: &Field| if field.offset.or(field.align).is_some() { Dialect::Desktop } else { field.ty.dialect(0) };
        self.fields.iter().map(of).fold(Dialect::Es30, |most, next| if next > most { next } else { most })
    }
}

/// Elements given to a runtime-sized array.
pub(crate) const RUNTIME_LEN: usize = 3;

pub(crate) const PREFIX: &str = "u_";

/// The discriminants of the two enums.
pub(crate) const VARIANTS: [[i64; 3]; 2] = [[0, 7, 4_000_000_000], [-2_000_000_000, -1, 5]];

impl Type {
    pub(crate) fn plain(scalar: Scalar, columns: usize, rows: usize) -> Self {
        Self::Value { scalar, columns, rows, library: Library::Plain }
    }

    /// What is inside all arrays and wrappers.
    pub(crate) fn core(&self) -> &Self {
        match self {
            Self::Array(inner, _) | Self::RuntimeArray(inner) | Self::Wrapped(_, inner) => inner.core(),
            _ => self,
        }
    }

    fn dialect(&self, dimensions: usize) -> Dialect {
        let inner = match self {
            Self::Array(element, _) => element.dialect(dimensions + 1),
            Self::RuntimeArray(element) => element.dialect(2),
            Self::Wrapped(_, inner) => inner.dialect(dimensions),
            Self::Struct(inner) => inner.dialect(),
            Self::Value { scalar: Scalar::Double, .. } => Dialect::Desktop,
            _ => Dialect::Es30,
        };
        if dimensions > 1 && inner == Dialect::Es30 { Dialect::Es31 } else { inner }
    }

    pub(crate) fn has_matrix(&self) -> bool {
        match self.core() {
            Self::Value { columns, .. } => *columns > 1,
            Self::Struct(inner) => inner.fields.iter().any(|field| field.ty.has_matrix()),
            _ => false,
        }
    }
}
