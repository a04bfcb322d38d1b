//! Vertex formats: what each field of a vertex is to GL, and where it lies.

pub(crate) mod attribute;
#[cfg(feature = "gl")]
pub(crate) mod bytes;
pub(crate) mod format;
pub(crate) mod types;

use attribute::Attribute;

/// A struct whose fields are vertex attributes. Derive it.
///
/// The buffer has the struct's own layout: the stride is its `size_of`, and each attribute lies at
/// its field's real offset.
///
/// # Safety
/// Implement it only through the derive. The crate reads the bytes that `ATTRIBUTES` points at, so
/// they must be initialised fields of the struct that do not overlap.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a vertex type",
    note = "add `#[derive(Vertex)]` to a struct whose fields are named like the shader's inputs"
)]
pub unsafe trait Vertex: Sized {
    /// The struct's name, for messages.
    const NAME: &'static str;
    /// One attribute for each field that is not skipped, in the order of declaration.
    const ATTRIBUTES: &'static [Attribute];
}
