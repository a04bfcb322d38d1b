//! Vertices as bytes, without ever reading their padding or skipped fields.

use super::{Attribute, Vertex};
use crate::layout::block::pack::stores::raw_bytes;

const fn payload(attributes: &[Attribute]) -> usize {
    let (mut total, mut index) = (0, 0);
    while index < attributes.len() {
        let format = &attributes[index].format;
        total += format.vector_size() * format.locations();
        index += 1;
    }
    total
}

/// The slice's own bytes, if attributes fill the whole vertex.
#[inline]
pub(crate) fn own_bytes<V: Vertex>(vertices: &[V]) -> Option<&[u8]> {
    if const { payload(V::ATTRIBUTES) == size_of::<V>() } {
        // SAFETY: attributes are initialised and do not overlap, so they cover every byte.
        Some(unsafe { raw_bytes(vertices) })
    } else {
        None
    }
}

/// Copies the attributes to the same offsets in `out`, and zeroes the rest.
#[inline]
pub(crate) fn pack<V: Vertex>(vertices: &[V], out: &mut [u8]) {
    for (vertex, out) in vertices.iter().zip(out.chunks_exact_mut(size_of::<V>())) {
        out.fill(0);
        for attribute in V::ATTRIBUTES {
            for index in 0..attribute.format.locations() {
                let (offset, size) = (attribute.offset_at(index), attribute.format.vector_size());
                // SAFETY: `Vertex` promises that this range of the borrowed vertex is initialised.
                let data = unsafe { core::slice::from_raw_parts((&raw const *vertex).cast::<u8>().add(offset), size) };
                out[offset..offset + size].copy_from_slice(data);
            }
        }
    }
}
