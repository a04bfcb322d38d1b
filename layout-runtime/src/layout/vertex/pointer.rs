//! The arguments of `glVertexAttribPointer`.

use super::{checked, stride};
use crate::layout::{Attribute, Conversion, Scalar, Vertex};

const GL_BGRA: i32 = 0x80E1;

/// The arguments for one location, typed as GL takes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pointer {
    /// The name of the shader input.
    pub name: &'static str,
    /// The number of components, or `GL_BGRA` for four in that order.
    pub size: i32,
    /// Their `GLenum`, such as `GL_FLOAT`.
    pub gl_type: u32,
    /// Whether integers are scaled to floats.
    pub normalized: bool,
    /// Bytes from one vertex to the next.
    pub stride: i32,
    /// Bytes from the start of the vertex.
    pub offset: i32,
    /// Which function to call.
    pub function: PointerFunction,
    /// This pointer's own location, if the field has `#[layout(location = N)]`.
    pub location: Option<u32>,
    /// Counts the locations of a matrix or an array. Add it to the location of the input `name`.
    pub index: u32,
}

/// The three forms of `glVertexAttribPointer`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PointerFunction {
    /// `glVertexAttribPointer`
    Float,
    /// `glVertexAttribIPointer`
    Integer,
    /// `glVertexAttribLPointer`
    Double,
}

impl Attribute {
    /// The `glVertexAttribPointer` arguments for the attribute's `index`th location.
    pub(crate) fn pointer(&self, index: usize, stride: usize) -> Pointer {
        let ty = self.format.value_type();
        Pointer {
            name: self.name,
            size: if self.format.is_bgra { GL_BGRA } else { ty.rows as i32 },
            gl_type: self.format.component.gl_type(),
            normalized: self.format.conversion == Conversion::Normalized,
            stride: stride as i32,
            offset: self.offset_at(index) as i32,
            function: match ty.scalar {
                Scalar::Float => PointerFunction::Float,
                Scalar::Double => PointerFunction::Double,
                _ => PointerFunction::Integer,
            },
            location: self.location.map(|first| first.saturating_add(index as u32)),
            index: index as u32,
        }
    }
}

/// One [`Pointer`] for each location of `V`, so four for a `mat4`. Nothing is verified.
///
/// ```
/// use layout_runtime::{Vertex, vertex};
///
/// #[derive(Vertex)]
/// #[repr(C)]
/// struct Point { position: [f32; 3], #[layout(normalized)] color: [u8; 4] }
///
/// let facts: Vec<_> = vertex::pointers::<Point>().map(|p| (p.name, p.size, p.normalized, p.stride, p.offset)).collect();
/// assert_eq!(facts, [("position", 3, false, 16, 0), ("color", 4, true, 16, 12)]);
/// ```
pub fn pointers<V: Vertex>() -> impl Iterator<Item = Pointer> + Clone {
    const { assert!(stride::<V>() <= i32::MAX as usize, "this vertex is larger than GL can count") };
    let of = |attribute: &'static Attribute| {
        (0..attribute.format.locations()).map(|index| attribute.pointer(index, stride::<V>()))
    };
    checked::<V>().iter().flat_map(of)
}
