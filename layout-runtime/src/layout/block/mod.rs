//! std140 and std430: where members go, and moving values to and from those bytes.
//!
//! Each module uses only those above it.
//!
//! | module | job |
//! |---|---|
//! | `rules` | the specification's arithmetic |
//! | `shape` | what is known about a type at compile time |
//! | `traits` | what a type implements |
//! | `static_assert` | what a function asks of a type beyond that |
//! | `pack`, `unpack` | values to bytes, and back |
//! | `path` | the way to one member |

pub(crate) mod error;
pub(crate) mod pack;
pub(crate) mod path;
pub(crate) mod rules;
pub(crate) mod shape;
pub(crate) mod static_assert;
pub(crate) mod traits;
pub(crate) mod unpack;
