//! `Shape`: a type's GLSL type and layout, as a const.
//!
//! Each type that implements `Layout` has one. A derive builds it with `placement`, and `check` refuses the layouts
//! that GLSL does not allow. Packing, `field!`, the GLSL writer and the verifiers all read their offsets from it.

pub(crate) mod check;
pub(crate) mod placement;
pub(crate) mod readability;
mod same_layout;
pub(crate) mod size;
pub(crate) mod suggestion;
pub(crate) mod to_description;

use super::rules::{Explicit, Extent, Standard};
use crate::layout::{Conversion, Majority, Scalar, ValueType};
use readability::Readability;

/// A Rust type's GLSL meaning and layout under one set of rules.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub(crate) kind: Kind,
    /// The extent if its matrices are column-major, and if they are row-major. Both are needed because a type inherits
    /// `row_major` from the member that holds it. Indexed by `Majority`.
    pub(crate) extents: [Extent; 2],
    /// The value's memory already is its column-major block layout, and neither has padding.
    pub(crate) same_bytes: bool,
    /// The type is, or ends in, a runtime-sized array.
    pub(crate) runtime_sized: bool,
    /// The type contains an enum, so its bytes must be validated before they are read.
    pub(crate) has_enum: bool,
    /// The type is a scalar, or a vector written as `[T; N]`. Only then can `[Self; 2..=4]` be a vector or matrix.
    pub(crate) primitive: bool,
    pub(crate) readability: Readability,
    /// The type, or one inside it, already has a compile error. Checks skip it, to avoid follow-on errors.
    pub(crate) reported: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
    /// A scalar, vector or matrix.
    Value(ValueType),
    /// A fieldless enum, stored as one `int` or `uint`. `values` are its discriminants.
    Enum { name: &'static str, scalar: Scalar, values: &'static [u32] },
    /// An array. `len` is `None` if it is runtime-sized.
    Array { element: &'static Shape, len: Option<usize> },
    /// A derived struct, which may be a transparent newtype.
    Struct(Struct),
}

/// A derived struct.
#[derive(Clone, Copy, Debug)]
pub struct Struct {
    /// Its name in GLSL.
    pub name: &'static str,
    /// Its fields that are not skipped, with the offsets that `place` gave them.
    pub fields: &'static [FieldShape],
    /// It is a `#[layout(transparent)]` newtype, which has the layout of its only field.
    pub transparent: bool,
    /// It has type or const parameters, so its fields could not be checked where it was defined.
    pub generic: bool,
}

/// One field of a derived struct: its names, its shape, its `#[layout(..)]` keys and its offset.
#[derive(Clone, Copy, Debug)]
pub struct FieldShape {
    pub(crate) rust_name: &'static str,
    /// The name in GLSL.
    pub(crate) name: &'static str,
    pub(crate) shape: &'static Shape,
    /// `Some` if the field's type has no layout. It holds the advice that the type's spelling suggests, or is empty.
    pub(crate) lacks_layout: Option<&'static str>,
    /// The type to suggest, if the field's type is a known unsupported one such as `u8`.
    pub(crate) suggestion: Option<&'static suggestion::TypeSuggestion>,
    pub(crate) row_major: bool,
    pub(crate) explicit: Explicit,
    /// `Some` for a field with `as`. The flag says whether the stored type converts back, which reading needs.
    pub(crate) converted: Option<bool>,
    #[cfg_attr(not(feature = "gl"), allow(dead_code, reason = "only buffers are drawn as vertices"))]
    pub(crate) location: Option<u32>,
    #[cfg_attr(not(feature = "gl"), allow(dead_code, reason = "only buffers are drawn as vertices"))]
    pub(crate) conversion: Conversion,
    /// The field is a `[T; LEN]` that is a vector or matrix only because the const `LEN` is 2, 3 or 4.
    pub(crate) accidental_vector: bool,
    /// The byte offset if the struct is column-major, and if it is row-major. Indexed by `Majority`.
    offsets: [usize; 2],
}

impl Shape {
    /// The shape of a type whose derive has failed.
    pub const REPORTED: Self = Self { reported: true, ..Self::scalar(Standard::Std430, Scalar::UInt) };

    pub(crate) const fn value(standard: Standard, ty: ValueType) -> Self {
        Self {
            kind: Kind::Value(ty),
            extents: [standard.value(ty, Majority::ColumnMajor), standard.value(ty, Majority::RowMajor)],
            same_bytes: false,
            runtime_sized: false,
            has_enum: false,
            primitive: false,
            readability: Readability::Always,
            reported: false,
        }
    }

    pub(crate) const fn scalar(standard: Standard, scalar: Scalar) -> Self {
        let same_bytes = !matches!(scalar, Scalar::Bool);
        Self { same_bytes, primitive: true, ..Self::value(standard, ValueType::new(scalar, 1, 1)) }
    }

    pub(crate) const fn array(standard: Standard, element: &'static Self, len: Option<usize>) -> Self {
        let count = match len {
            Some(len) => len,
            None => 0,
        };
        let extents = [standard.array(element.extents[0], count), standard.array(element.extents[1], count)];
        Self {
            kind: Kind::Array { element, len },
            extents,
            same_bytes: element.same_bytes && extents[0].stride == element.extents[0].size,
            runtime_sized: len.is_none(),
            has_enum: element.has_enum,
            readability: if len.is_some() { element.readability } else { element.readability.of_new_values() },
            reported: element.reported,
            primitive: false,
        }
    }

    /// The shape of `[T; N]`, which is a vector, a matrix or an array, depending on `T` and `N`.
    pub(crate) const fn plain_array(standard: Standard, element: &'static Self, len: usize) -> Self {
        let array = Self::array(standard, element, Some(len));
        match element.kind {
            Kind::Value(ty) if element.primitive && len >= 2 && len <= 4 => {
                if ty.rows == 1 {
                    let vector = Self::value(standard, ValueType::new(ty.scalar, 1, len));
                    Self { same_bytes: element.same_bytes, primitive: true, ..vector }
                } else if ty.scalar.is_float() {
                    let matrix = Self::value(standard, ValueType::new(ty.scalar, len, ty.rows));
                    Self { same_bytes: array.same_bytes, ..matrix }
                } else {
                    array
                }
            }
            _ => array,
        }
    }

    /// The shape of a fieldless enum whose `size_of` is `rust_size`.
    pub const fn enumeration(name: &'static str, scalar: Scalar, values: &'static [u32], rust_size: usize) -> Self {
        Self {
            kind: Kind::Enum { name, scalar, values },
            same_bytes: rust_size == scalar.size(),
            has_enum: true,
            primitive: false,
            ..Self::scalar(Standard::Std430, scalar)
        }
    }

    /// The shape of a Rust type that wraps this one or converts to it, such as a `Box` or a glam vector. `same_bytes`
    /// says whether the wrapper's memory is that of this type.
    pub(crate) const fn wrapped(&self, same_bytes: bool) -> Self {
        Self { same_bytes: same_bytes && self.same_bytes, primitive: false, ..*self }
    }

    pub(crate) const fn extent(&self, majority: Majority) -> Extent {
        self.extents[majority as usize]
    }

    /// Whether a single `memcpy` packs or unpacks the value.
    pub(crate) const fn is_one_copy(&self, majority: Majority) -> bool {
        self.same_bytes && !majority.is_row_major()
    }

    /// The type of a scalar, vector, matrix or enum.
    pub(crate) const fn value_type(&self) -> Option<ValueType> {
        match self.kind {
            Kind::Value(ty) => Some(ty),
            Kind::Enum { scalar, .. } => Some(ValueType::new(scalar, 1, 1)),
            Kind::Array { .. } | Kind::Struct(_) => None,
        }
    }

    /// The shape inside any transparent newtypes, and its majority after their `row_major` keys.
    pub(crate) const fn without_newtypes(&self, majority: Majority) -> (&Self, Majority) {
        match self.kind {
            Kind::Struct(Struct { transparent: true, fields: [inner], .. }) => {
                inner.shape.without_newtypes(inner.majority(majority))
            }
            _ => (self, majority),
        }
    }

    /// The shape inside any transparent newtypes.
    pub(crate) const fn innermost(&self) -> &Self {
        match self.kind {
            Kind::Struct(Struct { transparent: true, fields: [inner], .. }) => inner.shape.innermost(),
            _ => self,
        }
    }

    /// Whether the type contains a component of type `scalar`, at any depth.
    #[cfg(feature = "gl")]
    pub(crate) const fn contains_scalar(&self, scalar: Scalar) -> bool {
        match self.kind {
            Kind::Value(ty) => ty.scalar as u8 == scalar as u8,
            Kind::Array { element, .. } => element.contains_scalar(scalar),
            _ => {
                let fields = self.fields();
                let mut index = 0;
                while index < fields.len() && !fields[index].shape.contains_scalar(scalar) {
                    index += 1;
                }
                index < fields.len()
            }
        }
    }

    /// How many 32-bit integers the type starts with, up to the first padding or value of another kind.
    #[cfg(feature = "gl")]
    pub(crate) const fn leading_integers(&self) -> usize {
        match self.kind {
            Kind::Value(ty) if matches!(ty.scalar, Scalar::Int | Scalar::UInt) => ty.rows,
            Kind::Array { element, len: Some(len) } => {
                let each = element.leading_integers();
                if each * 4 == self.extent(Majority::ColumnMajor).stride { each * len } else { each }
            }
            _ => {
                let fields = self.fields();
                let mut count = 0;
                let mut index = 0;
                while index < fields.len() && fields[index].start(Majority::ColumnMajor) == count * 4 {
                    count += fields[index].shape.leading_integers();
                    index += 1;
                }
                count
            }
        }
    }

    /// The stride of the runtime-sized array at the end.
    pub(crate) const fn tail_stride(&self, majority: Majority) -> Option<usize> {
        match self.kind {
            Kind::Array { len: None, .. } => Some(self.extent(majority).stride),
            Kind::Struct(Struct { fields: [.., last], .. }) => last.shape.tail_stride(last.majority(majority)),
            _ => None,
        }
    }
}
