//! Compares a type with a shader's text in const evaluation, for `#[layout(shader = ..)]`.
//!
//! The derive parses the shader, emits its declarations as [`Declared`] consts, and calls the methods of
//! [`FirstMismatch`]. `in_order` has those for std140 and std430 blocks, `by_name` for plain uniforms and reflected
//! blocks, and `inputs` for vertex inputs.

mod by_name;
mod declarations;
mod in_order;
mod inputs;
mod mismatch;
mod pairing;
mod variable;

pub use declarations::Declarations;
pub use in_order::{Shapes, StructUse};
pub use mismatch::FirstMismatch;
pub use pairing::Pairing;
pub use variable::{Coverage, Declared, DeclaredStruct};
