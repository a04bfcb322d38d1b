//! Vertex formats: the GL type and the offset of each field of a vertex.

pub(crate) mod attribute;
pub(crate) mod bytes;
pub(crate) mod format;
#[cfg(feature = "gl")]
pub(crate) mod index_ranges;
#[cfg(feature = "gl")]
pub(crate) mod indices;
pub(crate) mod mirror;
pub(crate) mod pointer;
mod run_time;
mod runs;
#[cfg(feature = "gl")]
pub(crate) mod stored;
pub(crate) mod types;

use attribute::{Attribute, check_bgra, check_conversion, check_format, check_location, placed_stride};

/// A struct whose fields are vertex attributes. Derive it.
///
/// The buffer has the struct's own layout: the stride is its `size_of`, and each attribute lies at
/// its field's real offset. Only a struct with an `as` field is converted on the way, and has its
/// attributes one after another.
///
/// # Safety
/// Implement it only through the derive. The crate reads the bytes that `ATTRIBUTES` points at, so
/// they must be initialised fields of the struct that do not overlap.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a vertex type",
    note = "add `#[derive(Vertex)]` to a struct whose fields are named like the shader's inputs",
    note = "plain arrays or bytes need no struct: upload them with `ByteBuffer::new(&gpu, bytemuck::cast_slice(..))`, from the crate bytemuck, and name them with its `attribute`",
    note = "for a `Pod` struct of another crate, declare one with the same fields and `#[layout(mirror = TheirStruct)]`"
)]
pub unsafe trait Vertex: Sized {
    /// The struct's name, for messages.
    const NAME: &'static str;
    /// One attribute for each field that is not skipped, in the order of declaration.
    const ATTRIBUTES: &'static [Attribute];

    /// The struct has an `as` field, so `ATTRIBUTES` describes the bytes that `__convert` writes, and not its memory.
    #[doc(hidden)]
    const __CONVERTS: bool = false;

    #[doc(hidden)]
    fn __convert(&self, _out: &mut [u8]) {}

    /// Never called. It compiles only if no attribute macro has changed the type since the derive saw it.
    #[doc(hidden)]
    fn __declared(&mut self) {}
}

/// The attributes of `V`, checked at compile time. A generic type cannot be checked where it is defined.
pub(crate) fn checked<V: Vertex>() -> &'static [Attribute] {
    const {
        let mut index = 0;
        while index < V::ATTRIBUTES.len() {
            check_conversion(&V::ATTRIBUTES[index].format, V::ATTRIBUTES[index].name);
            check_bgra(&V::ATTRIBUTES[index].format, V::ATTRIBUTES[index].name);
            check_format(V::ATTRIBUTES, index);
            check_location(V::ATTRIBUTES, index);
            index += 1;
        }
        V::ATTRIBUTES
    }
}

/// Bytes from one vertex to the next in a buffer.
pub(crate) const fn stride<V: Vertex>() -> usize {
    const { if V::__CONVERTS { placed_stride(V::ATTRIBUTES) } else { size_of::<V>() } }
}
