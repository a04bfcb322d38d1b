//! `#[layout(mirror = ..)]`: views another crate's vertex type as a struct that has the derive.

use crate::layout::message::Part::{Number, Text};
use crate::layout::message::fail;
use crate::layout::{Attribute, Vertex};
use core::alloc::Layout;

/// A [`Vertex`](trait@Vertex) with `#[layout(mirror = Type)]`.
///
/// # Safety
/// Implement it only through the derive, which checks these:
/// - It has the size of `Original`, and no larger alignment.
/// - Any bytes are a valid value of it, and it has no interior mutability.
#[diagnostic::on_unimplemented(
    message = "`{Self}` mirrors no type",
    note = "add `#[layout(mirror = other::Vertex)]` to it"
)]
pub unsafe trait Mirror: Vertex {
    /// The type that it describes.
    type Original: bytemuck::Pod;
}

/// Another crate's vertices as those of `V`, with no copy.
///
/// ```
/// use layout_runtime::{Vertex, vertex};
/// # mod ui {
/// #     #[derive(Clone, Copy)] #[repr(C)] pub struct Vertex { pub pos: [f32; 2], pub color: u32 }
/// #     unsafe impl layout_runtime::__private::Zeroable for Vertex {}
/// #     unsafe impl layout_runtime::__private::Pod for Vertex {}
/// # }
///
/// #[derive(Vertex)]
/// #[repr(C)]
/// #[layout(mirror = ui::Vertex)]
/// struct UiVertex { pos: [f32; 2], #[layout(normalized)] color: [u8; 4] }
///
/// let theirs = [ui::Vertex { pos: [1.0, 2.0], color: u32::MAX }];
/// assert_eq!(vertex::mirror::<UiVertex>(&theirs)[0].color, [255; 4]);
/// ```
pub fn mirror<V: Mirror>(vertices: &[V::Original]) -> &[V] {
    // SAFETY: every byte of a `Pod` value is initialised, and `Mirror` promises the rest.
    unsafe { core::slice::from_raw_parts(vertices.as_ptr().cast(), vertices.len()) }
}

/// The size of the field that `_place` points to. The function is never called: it only lets rustc infer `F`.
pub const fn size_of_field<T, F>(_place: fn(&T) -> *const F) -> usize {
    size_of::<F>()
}

/// Checks the field `name` against the `offset` and `size` of the mirrored type's field.
#[track_caller]
pub const fn check_mirrored_field(ours: &Attribute, name: &str, offset: usize, size: usize) {
    if ours.format.size() != size {
        fail(
            "`{}` takes {} bytes here, but {} in the mirrored type; give it a type of that size",
            &[Text(name), Number(ours.format.size()), Number(size)],
        );
    }
    if ours.offset != offset {
        fail(
            "`{}` is at byte {} here, but at {} in the mirrored type; add `#[repr(C)]`, and declare all of its fields in their order",
            &[Text(name), Number(ours.offset), Number(offset)],
        );
    }
    if !ours.format.any_bits {
        fail(
            "`{}` holds a `bool` or an enum, for which the mirrored bytes may be no value; use an integer",
            &[Text(name)],
        );
    }
}

/// Checks the struct's size and alignment against those of the mirrored type.
#[track_caller]
pub const fn check_mirror(ours: Layout, theirs: Layout) {
    if ours.size() != theirs.size() {
        fail(
            "the mirrored type takes {} bytes, but this one {}; declare all of its fields",
            &[Number(theirs.size()), Number(ours.size())],
        );
    }
    if ours.align() > theirs.align() {
        fail(
            "the mirrored type is aligned to {} bytes, but this one to {}; use plain arrays for its fields",
            &[Number(theirs.align()), Number(ours.align())],
        );
    }
}
