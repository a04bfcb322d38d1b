//! Vertex formats: what each field of a vertex is to GL, and where it lies.

pub(crate) mod attribute;
pub(crate) mod bytes;
pub(crate) mod format;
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

    /// It has an `as` field, so `ATTRIBUTES` describes what `__convert` writes.
    #[doc(hidden)]
    const __CONVERTS: bool = false;

    #[doc(hidden)]
    fn __convert(&self, _out: &mut [u8]) {}

    /// Compiles only if the type is the one that the derive saw.
    #[doc(hidden)]
    fn __declared(&mut self) {}
}

/// The attributes of `V`, with the checks that a generic type could not have where it was defined.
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
