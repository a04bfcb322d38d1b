//! Compares a type with a shader's text, in const evaluation. The derive reads the text, and hands it
//! over as [`Declared`]s.

mod by_name;
mod finding;
mod in_order;
mod inputs;
mod pairing;
mod subject;
mod variable;

pub use finding::{Coverage, Finding};
pub use in_order::{Shapes, Use};
pub use pairing::Pairing;
pub use subject::Subject;
pub use variable::{Declared, DeclaredStruct};
