//! One field of a vertex, and the checks that const evaluation makes on it.

use super::Vertex;
use super::format::{Component, Conversion, Format};
use crate::layout::block::rules::max;
use crate::layout::message::{
    Part::{Number, Text},
    fail,
};

/// One field of a [`Vertex`](trait@crate::Vertex).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Attribute {
    /// The name of the shader input.
    pub name: &'static str,
    /// `#[layout(location = N)]`. Without one, the input is found by name.
    pub location: Option<u32>,
    /// Bytes from the start of the vertex.
    pub offset: usize,
    /// How it is stored, and what the shader receives.
    pub format: Format,
}

impl Attribute {
    /// The first location and the one after the last.
    const fn explicit_locations(&self) -> Option<(usize, usize)> {
        match self.location {
            Some(start) => Some((start as usize, (start as usize).saturating_add(self.format.locations()))),
            None => None,
        }
    }

    /// Where the data of its `index`th location starts in the vertex.
    #[cfg(feature = "gl")]
    pub(crate) const fn offset_at(&self, index: usize) -> usize {
        self.offset + index * self.format.step
    }
}

/// Describes a field.
pub const fn attribute(name: &'static str, location: Option<u32>, offset: usize, format: Format) -> Attribute {
    Attribute { name, location, offset, format }
}

/// Checks that the field `name` has components that its `normalized` or `cast` can convert.
#[track_caller]
pub const fn check_conversion(format: &Format, name: &str) {
    let key = match (format.conversion, format.component) {
        (Conversion::Cast, Component::F16 | Component::F32) => "cast",
        (Conversion::Normalized, component) if component.is_float() => "normalized",
        _ => return,
    };
    fail("`{}` turns integers into floats, but `{}` already holds floats; remove it", &[Text(key), Text(name)]);
}

/// Checks that GL can take the field's type.
#[track_caller]
pub const fn check_format(attributes: &[Attribute], index: usize) {
    let Attribute { name, format, .. } = attributes[index];
    if format.locations() == 0 {
        fail(
            "`{}` has an array of length 0, which GLSL does not allow; give it an element, or remove it",
            &[Text(name)],
        );
    }
    if format.component.is_packed() && matches!(format.conversion, Conversion::Exact) {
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

/// The attributes of `V`, with the checks that a generic type could not have where it was defined.
pub(crate) fn checked<V: Vertex>() -> &'static [Attribute] {
    const {
        let mut index = 0;
        while index < V::ATTRIBUTES.len() {
            check_conversion(&V::ATTRIBUTES[index].format, V::ATTRIBUTES[index].name);
            check_format(V::ATTRIBUTES, index);
            check_location(V::ATTRIBUTES, index);
            index += 1;
        }
        V::ATTRIBUTES
    }
}
