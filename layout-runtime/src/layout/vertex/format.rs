//! The format of one field of a vertex.

use crate::layout::message::fail;
use crate::layout::value_type::{Scalar, ValueType};
use core::fmt;

/// How one component of an attribute is stored. Displays as the name of its `GLenum`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Component {
    /// `i8`
    I8,
    /// `u8`, or `bool`
    U8,
    /// `i16`
    I16,
    /// `u16`
    U16,
    /// `i32`
    I32,
    /// `u32`
    U32,
    /// `half::f16`
    F16,
    /// `f32`
    F32,
    /// `f64`
    F64,
    /// [`Int2_10_10_10`](crate::Int2_10_10_10): four components in four bytes
    Int2_10_10_10,
    /// [`UInt2_10_10_10`](crate::UInt2_10_10_10): four components in four bytes
    UInt2_10_10_10,
    /// [`UInt10F_11F_11F`](crate::UInt10F_11F_11F): three floats with no sign in four bytes
    #[allow(non_camel_case_types, reason = "it is GL's name")]
    UInt10F_11F_11F,
}

impl Component {
    /// The bytes of one component. It is 1 for a packed type, whose components share four bytes.
    pub(crate) const fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 | Self::Int2_10_10_10 | Self::UInt2_10_10_10 | Self::UInt10F_11F_11F => 1,
            Self::I16 | Self::U16 | Self::F16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::F64 => 8,
        }
    }

    /// The `GLenum` for it, such as `GL_FLOAT`.
    pub const fn gl_type(self) -> u32 {
        match self {
            Self::I8 => 0x1400,
            Self::U8 => 0x1401,
            Self::I16 => 0x1402,
            Self::U16 => 0x1403,
            Self::I32 => 0x1404,
            Self::U32 => 0x1405,
            Self::F32 => 0x1406,
            Self::F64 => 0x140A,
            Self::F16 => 0x140B,
            Self::Int2_10_10_10 => 0x8D9F,
            Self::UInt2_10_10_10 => 0x8368,
            Self::UInt10F_11F_11F => 0x8C3B,
        }
    }

    /// What the offset and the stride of an attribute should be multiples of.
    pub(crate) const fn alignment(self) -> usize {
        if self.is_packed() { 4 } else { self.size() }
    }

    pub(crate) const fn is_float(self) -> bool {
        matches!(self, Self::F16 | Self::F32 | Self::F64 | Self::UInt10F_11F_11F)
    }

    pub(crate) const fn is_packed(self) -> bool {
        matches!(self, Self::Int2_10_10_10 | Self::UInt2_10_10_10 | Self::UInt10F_11F_11F)
    }
}

impl fmt::Display for Component {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::I8 => "GL_BYTE",
            Self::U8 => "GL_UNSIGNED_BYTE",
            Self::I16 => "GL_SHORT",
            Self::U16 => "GL_UNSIGNED_SHORT",
            Self::I32 => "GL_INT",
            Self::U32 => "GL_UNSIGNED_INT",
            Self::F16 => "GL_HALF_FLOAT",
            Self::F32 => "GL_FLOAT",
            Self::F64 => "GL_DOUBLE",
            Self::Int2_10_10_10 => "GL_INT_2_10_10_10_REV",
            Self::UInt2_10_10_10 => "GL_UNSIGNED_INT_2_10_10_10_REV",
            Self::UInt10F_11F_11F => "GL_UNSIGNED_INT_10F_11F_11F_REV",
        })
    }
}

/// What happens to an attribute's components on the way to the shader.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Conversion {
    /// None: integers stay integers, floats stay floats and doubles stay doubles.
    Exact,
    /// `#[layout(normalized)]`: integers become floats in 0..=1, or -1..=1 if signed.
    Normalized,
    /// `#[layout(cast)]`: integers and doubles become floats, unscaled.
    Cast,
}

/// How a field is stored, and what the shader receives.
///
/// The derive works it out from a field's type. For bytes from a file, make one with [`vector`](Self::vector) or
/// [`matrix`](Self::matrix), and give it to `ByteBuffer::attribute`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    pub(crate) component: Component,
    pub(crate) conversion: Conversion,
    /// The components are stored as blue, green, red and alpha (`GL_BGRA`).
    pub(crate) is_bgra: bool,
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    /// Arrays of arrays are flattened into one length.
    pub(crate) array_len: Option<usize>,
    /// Bytes from one location's data to the next.
    pub(crate) step: usize,
    /// The type is a scalar, or a vector written as `[T; N]`. Only then can `[Self; 2..=4]` be a vector or matrix.
    pub(super) primitive: bool,
    /// Any bytes are a valid value of the Rust type.
    pub(crate) any_bits: bool,
}

impl Format {
    /// A placeholder for a type that has no vertex format. It covers no bytes, and always comes with a compile error.
    pub(super) const NONE: Self = Self { step: 0, columns: 0, ..Self::primitive(Component::U8) };

    /// The format of a Rust type of `size` bytes that has `columns` columns of equal size. Each starts with `rows`
    /// components, and may end in padding.
    pub(crate) const fn new(component: Component, columns: usize, rows: usize, size: usize) -> Self {
        let step = size / columns;
        assert!(component.size() * rows <= step);
        Self {
            component,
            conversion: Conversion::Exact,
            is_bgra: false,
            rows,
            columns,
            array_len: None,
            step,
            primitive: false,
            any_bits: true,
        }
    }

    pub(crate) const fn primitive(component: Component) -> Self {
        Self { primitive: true, ..Self::new(component, 1, 1, component.size()) }
    }

    /// Sets whether any bytes are a valid value of the Rust type, which is false for `bool`.
    pub(crate) const fn with_any_bits(self, any_bits: bool) -> Self {
        Self { any_bits, ..self }
    }

    /// The format of a fieldless enum or a newtype of `size` bytes, whose data has this format and lies at `offset`.
    #[doc(hidden)]
    #[track_caller]
    pub const fn __newtype(self, offset: usize, size: usize, any_bits: bool) -> Self {
        if self.columns > 0 && (offset != 0 || size != self.size()) {
            fail(
                "a newtype or enum in a vertex must be as large as its data; remove `repr(align)` and skipped \
                 fields that take room",
                &[],
            );
        }
        Self { primitive: false, any_bits: self.any_bits && any_bits, ..self }
    }

    /// Applies `#[layout(normalized)]` or `#[layout(cast)]`.
    #[doc(hidden)]
    pub const fn __converted(self, conversion: Conversion) -> Self {
        Self { conversion, ..self }
    }

    /// Applies `#[layout(bgra)]`.
    #[doc(hidden)]
    pub const fn __bgra(self) -> Self {
        Self { is_bgra: true, ..self }
    }

    pub(crate) const fn array(self, len: usize) -> Self {
        let inner = match self.array_len {
            Some(inner) => inner,
            None => 1,
        };
        Self { array_len: Some(inner * len), primitive: false, ..self }
    }

    /// The format of `[T; N]`, which is a vector, a matrix or an array by the same rule as in a block.
    pub(crate) const fn plain_array(self, len: usize) -> Self {
        if !self.primitive || len < 2 || len > 4 {
            self.array(len)
        } else if self.rows == 1 {
            Self { rows: len, step: self.step * len, ..self }
        } else if self.component.is_float() {
            Self { columns: len, primitive: false, ..self }
        } else {
            self.array(len)
        }
    }

    /// How each component is stored.
    pub const fn component(&self) -> Component {
        self.component
    }

    /// What happens to the components on the way to the shader.
    pub const fn conversion(&self) -> Conversion {
        self.conversion
    }

    /// The GLSL type that the shader receives, or that of each element of an array.
    pub const fn value_type(&self) -> ValueType {
        let scalar = match (self.conversion, self.component) {
            (Conversion::Exact, Component::I8 | Component::I16 | Component::I32) => Scalar::Int,
            (Conversion::Exact, Component::U8 | Component::U16 | Component::U32) => Scalar::UInt,
            (Conversion::Exact, Component::F64) => Scalar::Double,
            _ => Scalar::Float,
        };
        ValueType::new(scalar, self.columns, self.rows)
    }

    /// The number of elements, if it is an array.
    pub const fn array_len(&self) -> Option<usize> {
        self.array_len
    }

    /// The number of consecutive locations that it takes.
    pub const fn locations(&self) -> usize {
        match self.array_len {
            Some(len) => self.columns * len,
            None => self.columns,
        }
    }

    /// The `size_of` of the Rust type.
    pub(crate) const fn size(&self) -> usize {
        self.step * self.locations()
    }

    /// Bytes of data at each location.
    pub(crate) const fn vector_size(&self) -> usize {
        if self.component.is_packed() { 4 } else { self.component.size() * self.rows }
    }
}
