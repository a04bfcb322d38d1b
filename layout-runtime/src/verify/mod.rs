//! Floor 2: compares what Rust will upload with what a shader expects.
//!
//! `declared` compares at compile time, with the shader's text. `block`, `leaves` and `vertex` compare at run time,
//! with what the driver reports, and return a `Report`. `rules` has what both share.

#[cfg(feature = "gl")]
pub(crate) mod attribute_map;
#[cfg(feature = "gl")]
pub(crate) mod block;
#[cfg(feature = "shaders")]
pub(crate) mod declared;
mod input;
#[cfg(feature = "gl")]
pub(crate) mod leaves;
#[cfg(feature = "gl")]
pub(crate) mod names;
pub(crate) mod report;
#[cfg(any(feature = "gl", feature = "shaders"))]
pub(crate) mod rules;
#[cfg(feature = "gl")]
pub(crate) mod scope;
#[cfg(feature = "gl")]
pub(crate) mod vertex;
#[cfg(feature = "gl")]
mod vertex_advice;
#[cfg(feature = "gl")]
pub(crate) mod vertex_type;

pub use input::Input;
pub use report::{Fault, Report};

use core::fmt;

/// The two kinds of block that a buffer can back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BlockKind {
    /// `uniform Name { .. }`
    Uniform,
    /// `buffer Name { .. }`
    Storage,
}

impl fmt::Display for BlockKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Uniform => "uniform block",
            Self::Storage => "storage block",
        })
    }
}
