//! Compares a type with a shader's text, in const evaluation. The derive reads the text, and hands it
//! over as [`Declared`]s.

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
