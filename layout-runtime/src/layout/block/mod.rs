//! std140 and std430: where members go, and moving values to and from those bytes.
//!
//! Each module imports only those above it in this table, by the module's own name.
//!
//! | module | job |
//! |---|---|
//! | `error` | `DataError` |
//! | `rules` | the specification's arithmetic |
//! | `shape` | what is known about a type at compile time |
//! | `traits` | what a type implements |
//! | `static_assert` | compile-time requirements that a trait bound cannot express |
//! | `pack` | writes a value as bytes |
//! | `unpack` | reads a value from bytes |
//! | `path` | `field!`, which finds one member's offset |

pub(crate) mod error;
pub(crate) mod pack;
pub(crate) mod path;
pub(crate) mod rules;
pub(crate) mod shape;
pub(crate) mod static_assert;
pub(crate) mod traits;
pub(crate) mod unpack;
