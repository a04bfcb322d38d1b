//! A vertex shader's input.

use crate::layout::GlslType;
use alloc::string::String;

/// An active input of a vertex shader.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Input {
    /// Its name, without brackets.
    pub name: String,
    /// Its first location.
    pub location: u32,
    /// Its type, or that of each element of an array.
    pub ty: GlslType,
    /// The number of active elements, if it is an array.
    pub array_len: Option<usize>,
    /// The input's `layout(component = N)`, or 0 if it has none or that is not known.
    pub(crate) component: usize,
    /// The index of the array element at `location`, since a driver may leave out unused leading elements. `None` if it
    /// has left some out and their number is not known.
    pub(crate) first_element: Option<usize>,
}

impl Input {
    /// The type as GLSL spells it, with its array length.
    pub fn type_name(&self) -> String {
        self.ty.with_length(self.array_len)
    }

    /// The plain Rust type that matches it, such as `[f32; 3]`.
    pub fn rust_type(&self) -> Option<String> {
        self.ty.rust_type(self.array_len.map(Some).into_iter())
    }
}
