//! The types that a field of a vertex can have.

use super::format::{Component, Format};
use crate::layout::Array;

/// A type that can be a field of a [`Vertex`](trait@crate::Vertex).
///
/// `#[derive(Vertex)]` implements it for transparent newtypes and fieldless enums.
///
/// # Safety
/// Implement it only through the derive. The crate relies on these:
/// - The type is exactly `FORMAT.locations()` equal parts.
/// - Each part starts with the initialised components that `FORMAT` describes.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a vertex attribute",
    label = "GL has no vertex format for this type",
    note = "use `f32`, `f64`, an 8, 16 or 32-bit integer, or an array of them; `#[layout(skip)]` leaves a field out",
    note = "vertices do not nest: give a struct a buffer of its own, or derive `Vertex` \
            on a `#[layout(transparent)]` newtype",
    note = "`#[layout(as = Type)]` converts a field with `Into`",
    note = "the types of glam 0.32 to 0.34, half, mint and nalgebra 0.35 each need a feature of layout-runtime"
)]
pub unsafe trait VertexField {
    #[doc(hidden)]
    const FORMAT: Format;

    /// Never called. It compiles only if no attribute macro has changed the type since the derive saw it.
    #[doc(hidden)]
    fn __declared(&mut self) {}
}

/// `Sized`, with an error that says why it is needed.
#[diagnostic::on_unimplemented(
    message = "every vertex has the same size, so it cannot hold a `{Self}`",
    label = "has no fixed size",
    note = "in place of a slice, use `[T; N]`"
)]
pub trait FixedSize {}

#[diagnostic::do_not_recommend]
impl<T> FixedSize for T {}

/// Four signed components in 32 bits: x in the lowest ten, then y and z, and w in the highest two.
///
/// The field needs `#[layout(normalized)]` or `#[layout(cast)]`, and feeds a `vec4` or less.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Int2_10_10_10(pub u32);

/// Four unsigned components in 32 bits, laid out as in [`Int2_10_10_10`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct UInt2_10_10_10(pub u32);

/// Three floats with no sign in 32 bits: x in the lowest 11, y in the next 11, and z in the highest 10. Each has five
/// bits of exponent.
///
/// It feeds a `vec3`, and needs OpenGL 4.4.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
#[allow(non_camel_case_types, reason = "it is GL's name")]
pub struct UInt10F_11F_11F(pub u32);

impl UInt10F_11F_11F {
    /// Packs the components, rounding to nearest. A negative one becomes 0, and a finite one stays finite.
    pub fn from_floats([x, y, z]: [f32; 3]) -> Self {
        Self(small_float(x, 6) | small_float(y, 6) << 11 | small_float(z, 5) << 22)
    }
}

/// Encodes an unsigned 11-bit or 10-bit float, as in section 2.3.4.3 of the OpenGL 4.6 specification.
fn small_float(value: f32, fraction_bits: u32) -> u32 {
    const SMALLEST_NORMAL: f32 = 1.0 / 16384.0;
    let infinity = 31 << fraction_bits;
    let dropped = 23 - fraction_bits;
    match value {
        _ if value.is_nan() => infinity | 1,
        f32::INFINITY => infinity,
        ..=0.0 => 0,
        ..SMALLEST_NORMAL => (value / SMALLEST_NORMAL * (1 << fraction_bits) as f32 + 0.5) as u32,
        // The exponent's bias goes from 127 to 15.
        _ => ((value.to_bits() - (112 << 23) + (1 << (dropped - 1))) >> dropped).min(infinity - 1),
    }
}

impl Int2_10_10_10 {
    /// Packs components in -1..=1 for a `normalized` field, rounding to nearest and clamping.
    pub fn from_normalized(components: [f32; 4]) -> Self {
        Self(quantize(components, -1.0, [511.0, 511.0, 511.0, 1.0]))
    }
}

impl UInt2_10_10_10 {
    /// Packs components in 0..=1 for a `normalized` field, rounding to nearest and clamping.
    pub fn from_normalized(components: [f32; 4]) -> Self {
        Self(quantize(components, 0.0, [1023.0, 1023.0, 1023.0, 3.0]))
    }
}

fn quantize(components: [f32; 4], least: f32, scales: [f32; 4]) -> u32 {
    (0..4).fold(0, |bits, index| {
        let scaled = components[index].clamp(least, 1.0) * scales[index];
        // `round` needs std.
        let rounded = (scaled + 0.5_f32.copysign(scaled)) as i32;
        bits | (rounded as u32 & 0x3ff) << (10 * index)
    })
}

macro_rules! fields {
    ($($rust:ty => $format:expr,)*) => {$(
        // SAFETY: the type is one number of the size that its component has, with no padding.
        #[diagnostic::do_not_recommend]
        unsafe impl VertexField for $rust {
            const FORMAT: Format = $format;
        }
    )*};
}

fields! {
    bool => Format::primitive(Component::U8).with_any_bits(false),
    i8 => Format::primitive(Component::I8),
    u8 => Format::primitive(Component::U8),
    i16 => Format::primitive(Component::I16),
    u16 => Format::primitive(Component::U16),
    i32 => Format::primitive(Component::I32),
    u32 => Format::primitive(Component::U32),
    f32 => Format::primitive(Component::F32),
    f64 => Format::primitive(Component::F64),
    Int2_10_10_10 => Format::new(Component::Int2_10_10_10, 1, 4, 4),
    UInt2_10_10_10 => Format::new(Component::UInt2_10_10_10, 1, 4, 4),
    UInt10F_11F_11F => Format::new(Component::UInt10F_11F_11F, 1, 3, 4),
}

#[cfg(feature = "half")]
fields! {
    half::f16 => Format::primitive(Component::F16),
}

// SAFETY: an array is N elements with nothing between them, so it has N times the element's locations.
#[diagnostic::do_not_recommend]
unsafe impl<T: VertexField, const N: usize> VertexField for [T; N] {
    const FORMAT: Format = T::FORMAT.plain_array(N);
}

// SAFETY: as for `[T; N]`, over which it is transparent.
#[diagnostic::do_not_recommend]
unsafe impl<T: VertexField, const N: usize> VertexField for Array<T, N> {
    const FORMAT: Format = T::FORMAT.array(N);
}
