//! Vertices as bytes, without ever reading their padding or skipped fields.

use super::runs::{Run, are_runs, next_data, payload, run};
use super::{Attribute, Vertex, checked, stride};
use crate::layout::Format;
use crate::layout::block::pack::stores::raw_bytes;
use alloc::{borrow::Cow, vec};

/// The memory of `vertices`, if it can be uploaded as it is: with no padding, skipped field or `as` field.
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
        if V::__CONVERTS {
            out.fill(0);
            vertex.__convert(out);
        } else if const { are_runs(V::ATTRIBUTES) } {
            copy_runs(vertex, out);
        } else {
            out.fill(0);
            for Attribute { offset, format, .. } in V::ATTRIBUTES {
                // SAFETY: `Vertex` promises that the borrowed vertex has a field of this format there.
                unsafe { copy_field((&raw const *vertex).cast::<u8>().add(*offset), format, &mut out[*offset..]) }
            }
        }
    }
}

/// Copies one vertex run by run. It zeroes only the padding, since the number of stores decides the speed.
///
/// The loop is unrolled by hand up to `runs::MAX_ATTRIBUTES`. An incremental build does not unroll a loop at any level
/// of optimisation, and would call `memcpy` for each run.
#[inline(always)]
fn copy_runs<V: Vertex>(vertex: &V, out: &mut [u8]) {
    macro_rules! unrolled {
        ($($index:literal)*) => {
            const { assert!([$($index),*].len() == super::runs::MAX_ATTRIBUTES) };
            $(if const { run(V::ATTRIBUTES, $index, stride::<V>()).size > 0 } {
                let Run { start, size, padding } = const { run(V::ATTRIBUTES, $index, stride::<V>()) };
                let end = start + size;
                // SAFETY: `Vertex` promises that the attributes of a run are initialised fields of the borrowed vertex.
                let data = unsafe { core::slice::from_raw_parts((&raw const *vertex).cast::<u8>().add(start), size) };
                out[start..end].copy_from_slice(data);
                out[end..end + padding].fill(0);
            })*
        };
    }
    out[..const { next_data(V::ATTRIBUTES, 0, stride::<V>()) }].fill(0);
    unrolled!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
}

/// Copies the components of one field to the start of `out`, without the padding between its columns.
///
/// # Safety
/// `field` points to a valid value of a type whose `VertexField::FORMAT` has the layout of `format`.
#[inline(always)]
pub(crate) unsafe fn copy_field(field: *const u8, format: &Format, out: &mut [u8]) {
    for index in 0..format.locations() {
        let offset = index * format.step;
        let size = format.vector_size();
        // SAFETY: the data of each location starts with its initialised components.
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
