//! Writes the GLSL `in` declarations for a vertex type.

use super::{GlslError, names::Globals};
use crate::layout::message::Part::Brackets;
use crate::layout::vertex::checked;
use crate::layout::{Format, Vertex};
use alloc::format;
use alloc::string::{String, ToString};

/// The vertex shader's `in` declarations for `V`.
///
/// A field with a `location` gets that qualifier, which needs GLSL 3.30 or GLSL ES 3.00.
///
/// ```
/// use layout_runtime::{Vertex, vertex};
///
/// #[derive(Vertex)]
/// struct Point {
///     #[layout(location = 0)]
///     position: [f32; 3],
///     #[layout(normalized)]
///     color: [u8; 4],
/// }
///
/// assert_eq!(vertex::glsl::<Point>()?, "layout(location = 0) in vec3 position;\nin vec4 color;\n");
/// # Ok::<(), layout_runtime::GlslError>(())
/// ```
///
/// # Errors
/// A field's name is one that GLSL reserves.
pub fn glsl<V: Vertex>() -> Result<String, GlslError> {
    let mut globals = Globals::new();
    let mut text = String::new();
    for attribute in checked::<V>() {
        globals.declare(attribute.name, "an input")?;
        if let Some(location) = attribute.location {
            text += &format!("layout(location = {location}) ");
        }
        text += &format!("in {} {}{};\n", attribute.format.value_type(), attribute.name, brackets(&attribute.format));
    }
    Ok(text)
}

pub(crate) fn brackets(format: &Format) -> String {
    format.array_len().map(|len| Brackets(Some(len)).to_string()).unwrap_or_default()
}
