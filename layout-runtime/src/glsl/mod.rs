//! Floor 2: writes GLSL declarations for derived types.

pub(crate) mod block;
pub(crate) mod inputs;
pub(crate) mod names;

pub use block::GlslOptions;

use alloc::string::String;
use core::fmt;

/// Why a type has no GLSL declaration.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GlslError {
    /// A name is not an identifier, or is one that GLSL reserves.
    #[non_exhaustive]
    BadName {
        /// The name.
        name: String,
        /// What is wrong with it.
        reason: &'static str,
    },
    /// One name would be declared twice.
    #[non_exhaustive]
    Collision {
        /// The name.
        name: String,
        /// The two things that have it.
        between: [&'static str; 2],
    },
    /// A member has an attribute that GLSL has no way to write where it stands.
    #[non_exhaustive]
    Inexpressible {
        /// The member, as `Struct.member`.
        member: String,
        /// What cannot be written, and what to do.
        reason: &'static str,
    },
}

impl fmt::Display for GlslError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const FIX: &str = "choose another name, for a field or struct with `#[layout(name = \"..\")]`";
        match self {
            Self::BadName { name, reason } => write!(f, "`{}` {reason}; {FIX}", name.escape_debug()),
            Self::Collision { name, between: [first, second] } => {
                write!(f, "`{name}` would name both {first} and {second} in GLSL; {FIX}")
            }
            Self::Inexpressible { member, reason } => write!(f, "`{member}`: {reason}"),
        }
    }
}

impl core::error::Error for GlslError {}
