//! One field of a vertex, and the checks that const evaluation makes on it.

use super::format::{Conversion, Format};
use crate::layout::block::rules::{max, round_up};
use crate::layout::message::Part::{Number, Text};
use crate::layout::message::fail;

/// One field of a [`Vertex`](trait@crate::Vertex).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Attribute {
    /// The name of the shader input.
    pub name: &'static str,
    /// `#[layout(location = N)]`. Without one, the input is found by name.
    pub location: Option<u32>,
    /// Bytes from the start of the vertex in its buffer.
    pub offset: usize,
    /// How it is stored, and what the shader receives.
    pub format: Format,
}

impl Attribute {
    /// For a field with a `location`, the first location that it takes and the one after its last.
    const fn explicit_locations(&self) -> Option<(usize, usize)> {
        match self.location {
            Some(start) => Some((start as usize, (start as usize).saturating_add(self.format.locations()))),
            None => None,
        }
    }

    /// The byte offset in the vertex of the data for the attribute's `index`th location.
    pub(crate) const fn offset_at(&self, index: usize) -> usize {
        self.offset + index * self.format.step
    }
}

/// Makes an `Attribute`, for generated code, which cannot write a `non_exhaustive` struct's literal.
pub const fn attribute(name: &'static str, location: Option<u32>, offset: usize, format: Format) -> Attribute {
    Attribute { name, location, offset, format }
}

/// The format of a field's type, or else a placeholder that `check_has_format` refuses.
pub const fn format_or_none(format: Option<Format>) -> Format {
    if let Some(format) = format { format } else { Format::NONE }
}

/// Gives the attributes consecutive offsets. It is for a vertex with an `as` field, which is converted on upload, so
/// that its Rust offsets do not apply.
pub const fn place_in_order<const N: usize>(mut attributes: [Attribute; N]) -> [Attribute; N] {
    let mut end = 0;
    let mut index = 0;
    while index < N {
        let attribute = &mut attributes[index];
        attribute.offset = round_up(end, placed_alignment(&attribute.format));
        end = attribute.offset + attribute.format.size();
        index += 1;
    }
    attributes
}

/// The stride of a vertex whose attributes `place_in_order` has placed.
pub(super) const fn placed_stride(attributes: &[Attribute]) -> usize {
    let mut end = 0;
    let mut align = 1;
    let mut index = 0;
    while index < attributes.len() {
        let Attribute { offset, format, .. } = &attributes[index];
        end = *offset + format.size();
        align = max(align, placed_alignment(format));
        index += 1;
    }
    round_up(end, align)
}

/// The alignment that `place_in_order` gives an attribute. It is at least four bytes, since some drivers copy an
/// attribute that is less aligned.
const fn placed_alignment(format: &Format) -> usize {
    max(format.component.alignment(), 4)
}

/// Checks that the type of the field `name` can be in a vertex. `advice` is what the type's spelling suggests, or is empty.
#[track_caller]
pub const fn check_has_format(format: &Format, name: &str, advice: &str) {
    if format.columns == 0 {
        let template = if advice.is_empty() {
            "the type of `{}` cannot be a vertex attribute\n\
             help: use `f32`, `f64`, an 8, 16 or 32-bit integer, or an array of them; `#[layout(skip)]` leaves a field out\n\
             help: vertices do not nest; for a newtype or `bitflags!`, derive `Vertex` on \
             `#[layout(transparent)] struct Flags(u32);` and then write `bitflags! { impl Flags: u32 { .. } }`\n\
             help: `#[layout(as = [f32; 3])]` stores a field that has `Clone` and `Into<[f32; 3]>`, as \
             `as = glam::Mat4` does an `Affine3A`, and \
             `#[layout(mirror = Type)]` describes another crate's whole vertex\n\
             help: the types of glam 0.32 to 0.34, half, mint and nalgebra 0.35 each need a feature of layout-runtime"
        } else {
            "the type of `{}` cannot be a vertex attribute\n\
             help: {}\n\
             help: if it is a type of your own, use `f32`, `f64`, an 8, 16 or 32-bit integer, or an array of them"
        };
        fail(template, &[Text(name), Text(advice)]);
    }
}

/// Checks that the field `name` has components that its `normalized` or `cast` can convert.
#[track_caller]
pub const fn check_conversion(format: &Format, name: &str) {
    if format.converts_floats() {
        let key = if matches!(format.conversion, Conversion::Cast) { "cast" } else { "normalized" };
        fail("`{}` turns integers into floats, but `{}` already holds floats; remove it", &[Text(key), Text(name)]);
    }
}

/// Checks that the field `name`, if it has `bgra`, has a format that GL allows with `GL_BGRA`.
#[track_caller]
pub const fn check_bgra(format: &Format, name: &str) {
    if format.is_bgra && !format.can_be_bgra() {
        fail(
            "`bgra` needs a `[u8; 4]` or a 2-10-10-10 type with `normalized`, and `{}` is not that; write \
             `#[layout(normalized, bgra)]` on such a field",
            &[Text(name)],
        );
    }
}

/// Checks that attribute `index` is not an empty array, or a packed integer type with no conversion to floats.
#[track_caller]
pub const fn check_format(attributes: &[Attribute], index: usize) {
    let Attribute { name, format, .. } = attributes[index];
    if format.locations() == 0 {
        fail(
            "`{}` has an array of length 0, which GLSL does not allow; give it an element, or remove it",
            &[Text(name)],
        );
    }
    if format.lacks_conversion() {
        fail(
            "GL delivers the packed attribute `{}` only as floats; add `#[layout(normalized)]`, or \
             `#[layout(cast)]` for unscaled values",
            &[Text(name)],
        );
    }
}

/// Checks that the field takes no location that an earlier one has.
#[track_caller]
pub const fn check_location(attributes: &[Attribute], index: usize) {
    let next = &attributes[index];
    let Some((start, end)) = next.explicit_locations() else { return };
    let mut earlier = 0;
    while earlier < index {
        let other = &attributes[earlier];
        match other.explicit_locations() {
            Some((other_start, other_end)) if start < other_end && other_start < end => fail(
                "`{}` and `{}` both take location {}; the first location after `{}` is {}",
                &[
                    Text(next.name),
                    Text(other.name),
                    Number(max(start, other_start)),
                    Text(other.name),
                    Number(other_end),
                ],
            ),
            _ => earlier += 1,
        }
    }
}
