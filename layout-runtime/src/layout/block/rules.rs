//! The std140 and std430 rules for size, alignment and stride, from OpenGL 4.6, section 7.6.2.2.
//!
//! Sums saturate: a type that is too large gets a clear error from `check`, not an overflow.

use crate::layout::value_type::{Majority, Scalar, ValueType};

/// The most bytes that a block or buffer may have: glow passes sizes and offsets as `i32`.
pub(crate) const MAX_SIZE: usize = i32::MAX as usize;

/// Selects std140 or std430, which differ only in the alignment of arrays and structs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standard {
    /// Arrays and structs are aligned to 16 bytes at least.
    Std140,
    /// Arrays and structs are aligned as their contents are.
    Std430,
}

/// A set of layout rules: [`Std140Layout`] or [`Std430Layout`]. Sealed.
pub trait Rules: sealed::Sealed + 'static {
    #[doc(hidden)]
    const STANDARD: Standard;
}

/// The std140 rules, as a type parameter.
#[derive(Clone, Copy, Debug)]
pub enum Std140Layout {}

/// The std430 rules, as a type parameter.
#[derive(Clone, Copy, Debug)]
pub enum Std430Layout {}

impl Rules for Std140Layout {
    const STANDARD: Standard = Standard::Std140;
}

impl Rules for Std430Layout {
    const STANDARD: Standard = Standard::Std430;
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for super::Std140Layout {}
    impl Sealed for super::Std430Layout {}
}

/// A type's size, base alignment and stride, in bytes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    /// The size, not counting the elements of a runtime-sized array.
    pub size: usize,
    pub align: usize,
    /// The distance between an array's elements, a matrix's columns (rows if it is row-major) or a vector's components.
    pub stride: usize,
}

pub(crate) const fn round_up(value: usize, multiple: usize) -> usize {
    value.div_ceil(multiple).saturating_mul(multiple)
}

pub(crate) const fn max(left: usize, right: usize) -> usize {
    if left > right { left } else { right }
}

/// `==` of two array lengths, for const evaluation.
pub(crate) const fn same_len(left: Option<usize>, right: Option<usize>) -> bool {
    match (left, right) {
        (Some(left), Some(right)) => left == right,
        (None, None) => true,
        _ => false,
    }
}

/// A member's `offset = N` and `align = N`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Explicit {
    pub offset: Option<usize>,
    pub align: Option<usize>,
}

/// Why GLSL does not allow an `offset`.
pub(crate) enum BadOffset {
    /// The offset lies before the end of the previous member.
    Overlaps,
    /// The offset is not a multiple of the member's base alignment.
    Misaligned,
}

impl Explicit {
    pub(crate) const NONE: Self = Self { offset: None, align: None };

    /// The `align` value, if it is invalid because it is not a power of two.
    pub(crate) const fn bad_align(self) -> Option<usize> {
        match self.align {
            Some(align) if !align.is_power_of_two() => Some(align),
            _ => None,
        }
    }

    /// Why the `offset` is invalid, if it is, for a member with `base_align` whose predecessor ends at byte `free`.
    pub(crate) const fn bad_offset(self, base_align: usize, free: usize) -> Option<BadOffset> {
        match self.offset {
            Some(offset) if offset < free => Some(BadOffset::Overlaps),
            Some(offset) if offset % base_align != 0 => Some(BadOffset::Misaligned),
            _ => None,
        }
    }
}

/// Places the members of a struct or a block one after another, whether Rust or a shader declares them.
#[derive(Clone, Copy)]
pub(crate) struct Cursor {
    /// The first free byte, which is where the previous member ends.
    pub free: usize,
    /// The largest base alignment of the members so far.
    pub align: usize,
}

impl Cursor {
    pub(crate) const START: Self = Self { free: 0, align: 0 };

    /// Places the next member and returns its offset. It never overlaps the previous one, whatever `explicit` says.
    pub(crate) const fn place(&mut self, member: Extent, explicit: Explicit) -> usize {
        let earliest = if let Some(offset) = explicit.offset { max(self.free, offset) } else { self.free };
        let align = if let Some(align) = explicit.align { max(member.align, align) } else { member.align };
        let start = round_up(earliest, align);
        self.free = start.saturating_add(member.size);
        self.align = max(self.align, member.align);
        start
    }
}

impl Standard {
    pub(crate) const fn name(self) -> &'static str {
        match self {
            Self::Std140 => "std140",
            Self::Std430 => "std430",
        }
    }

    /// The alignment of an array or struct whose most aligned part has `align`.
    const fn aggregate_align(self, align: usize) -> usize {
        match self {
            Self::Std140 => max(align, 16),
            Self::Std430 => align,
        }
    }

    pub(crate) const fn array(self, element: Extent, len: usize) -> Extent {
        let align = self.aggregate_align(element.align);
        let stride = round_up(element.size, align);
        Extent { size: stride.saturating_mul(len), align, stride }
    }

    /// The extent of a struct, given the cursor after its last member.
    pub(crate) const fn structure(self, placed: Cursor, runtime_sized: bool) -> Extent {
        let end = placed.free;
        let align = self.aggregate_align(max(placed.align, 4));
        Extent { size: if runtime_sized { end } else { round_up(end, align) }, align, stride: 0 }
    }

    pub(crate) const fn value(self, ty: ValueType, majority: Majority) -> Extent {
        match majority {
            _ if !ty.is_matrix() => vector(ty.scalar, ty.rows),
            Majority::ColumnMajor => self.array(vector(ty.scalar, ty.rows), ty.columns),
            Majority::RowMajor => self.array(vector(ty.scalar, ty.columns), ty.rows),
        }
    }
}

const fn vector(scalar: Scalar, components: usize) -> Extent {
    let stride = scalar.size();
    Extent { size: stride * components, align: stride * components.next_power_of_two(), stride }
}
