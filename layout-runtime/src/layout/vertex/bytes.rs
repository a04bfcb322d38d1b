//! Vertices as bytes, without ever reading their padding or skipped fields.

use super::{Attribute, Vertex, checked, stride};
use crate::layout::block::pack::stores::raw_bytes;
use crate::layout::block::rules::max;
use crate::layout::probe::Probe;
use crate::layout::{Format, VertexField};
use alloc::{borrow::Cow, vec};

const fn payload(attributes: &[Attribute]) -> usize {
    let mut total = 0;
    let mut index = 0;
    while index < attributes.len() {
        let format = &attributes[index].format;
        total += format.vector_size() * format.locations();
        index += 1;
    }
    total
}

/// Where the last attribute ends.
const fn end(attributes: &[Attribute]) -> usize {
    let mut end = 0;
    let mut index = 0;
    while index < attributes.len() {
        let Attribute { offset, format, .. } = &attributes[index];
        end = max(end, *offset + format.locations().saturating_sub(1) * format.step + format.vector_size());
        index += 1;
    }
    end
}

/// The slice's own bytes, if attributes fill the whole vertex.
#[inline]
pub(crate) fn own_bytes<V: Vertex>(vertices: &[V]) -> Option<&[u8]> {
    if const { !V::__CONVERTS && payload(V::ATTRIBUTES) == size_of::<V>() } {
        // SAFETY: attributes are initialised and do not overlap, so they cover every byte.
        Some(unsafe { raw_bytes(vertices) })
    } else {
        None
    }
}

/// The size of `vertices` in a buffer.
#[inline]
pub(crate) fn size<V: Vertex>(vertices: &[V]) -> usize {
    vertices.len().saturating_mul(stride::<V>())
}

/// Copies the attributes to their offsets in `out`, and zeroes the rest.
#[inline]
pub(crate) fn pack<V: Vertex>(vertices: &[V], out: &mut [u8]) {
    for (vertex, out) in vertices.iter().zip(out.chunks_exact_mut(stride::<V>())) {
        out.fill(0);
        if V::__CONVERTS {
            vertex.__convert(out);
        } else if const { payload(V::ATTRIBUTES) == end(V::ATTRIBUTES) } {
            // All the padding is at the end, as Rust usually arranges.
            let size = const { payload(V::ATTRIBUTES) };
            // SAFETY: attributes are initialised and do not overlap, so they cover these bytes.
            out[..size].copy_from_slice(unsafe { core::slice::from_raw_parts((&raw const *vertex).cast(), size) });
        } else {
            copy_attributes(vertex, out);
        }
    }
}

/// The first sixteen, which is all that many devices have, are written out. An incremental build does not unroll the
/// loop at any level of optimisation, and calls `memcpy` for each field.
#[inline(always)]
fn copy_attributes<V: Vertex>(vertex: &V, out: &mut [u8]) {
    macro_rules! copy {
        ($attribute:expr) => {{
            let Attribute { offset, format, .. } = $attribute;
            // SAFETY: `Vertex` promises that the borrowed vertex has a field of this format there.
            unsafe { copy_field((&raw const *vertex).cast::<u8>().add(*offset), format, &mut out[*offset..]) }
        }};
    }
    macro_rules! unrolled {
        ($($index:literal)*) => {$(
            if const { $index < V::ATTRIBUTES.len() } {
                copy!(&V::ATTRIBUTES[$index]);
            }
        )*};
    }
    unrolled!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
    if const { V::ATTRIBUTES.len() > 16 } {
        for attribute in &V::ATTRIBUTES[16..] {
            copy!(attribute);
        }
    }
}

impl<T: VertexField> Probe<T> {
    /// Copies one field of a vertex that is converted.
    #[inline(always)]
    pub fn __pack_attribute(field: &T, offset: usize, out: &mut [u8]) {
        // SAFETY: `VertexField` promises the format.
        unsafe { copy_field((&raw const *field).cast(), &T::FORMAT, &mut out[offset..]) }
    }
}

/// # Safety
/// `field` points to a value of `format`.
#[inline(always)]
unsafe fn copy_field(field: *const u8, format: &Format, out: &mut [u8]) {
    for index in 0..format.locations() {
        let offset = index * format.step;
        let size = format.vector_size();
        // SAFETY: each part of the value starts with its initialised components.
        out[offset..offset + size].copy_from_slice(unsafe { core::slice::from_raw_parts(field.add(offset), size) });
    }
}

/// The bytes for a vertex buffer, as [`pointers`](crate::vertex::pointers) describes them.
///
/// They are borrowed, unless the type has padding to zero, a skipped field or an `as` field.
///
/// ```
/// use layout_runtime::{Vertex, vertex};
///
/// #[derive(Vertex)]
/// #[repr(C)]
/// struct Mark { id: u8, weight: u16 }
///
/// assert_eq!(*vertex::bytes(&[Mark { id: 7, weight: 0x0101 }]), [7, 0, 1, 1]);
/// ```
pub fn bytes<V: Vertex>(vertices: &[V]) -> Cow<'_, [u8]> {
    checked::<V>();
    own_bytes(vertices).map(Cow::Borrowed).unwrap_or_else(|| {
        let mut out = vec![0; size(vertices)];
        pack(vertices, &mut out);
        Cow::Owned(out)
    })
}
