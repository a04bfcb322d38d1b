//! The errors of writing a value as bytes, reading it back, and describing a vertex format.

use alloc::string::String;
use core::fmt;

/// Why a value could not be written to or read from bytes, or bytes not described. Nothing was changed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DataError {
    /// The bytes are too few for the value, or end within an element of a runtime-sized array.
    #[non_exhaustive]
    TooShort {
        /// Bytes needed.
        needed: usize,
        /// Bytes given.
        available: usize,
    },
    /// The bytes hold a number that is no variant of an enum.
    #[non_exhaustive]
    UnknownVariant {
        /// The path of the member, such as `lights[2].kind`.
        member: String,
        /// The enum's name.
        enumeration: &'static str,
        /// The number found.
        value: i64,
    },
    /// An index in a [`field!`](crate::field) path is past the end of its array.
    #[non_exhaustive]
    IndexOutOfRange {
        /// The path, as it was written.
        path: &'static str,
        /// The index.
        index: usize,
        /// The array's length.
        len: usize,
    },
    /// A runtime-sized member was set to a value of another length.
    #[non_exhaustive]
    LengthChanged {
        /// The path, as it was written.
        path: &'static str,
        /// Elements in the new value.
        new: usize,
        /// Elements in the buffer.
        current: usize,
    },
    /// GL has no vertex format of the components, size and conversion that were asked for.
    #[non_exhaustive]
    NoSuchFormat {
        /// The rule that it breaks.
        reason: &'static str,
    },
}

impl fmt::Display for DataError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoSuchFormat { reason } => write!(f, "GL has no such vertex format: {reason}"),
            Self::TooShort { needed, available } => {
                write!(f, "the value takes {needed} bytes, but the slice has only {available}")
            }
            Self::UnknownVariant { member, enumeration, value } => write!(
                f,
                "`{member}` holds {value}, which is no variant of `{enumeration}`; \
                 add the variant, or read the member as an integer"
            ),
            Self::IndexOutOfRange { path, index, len } => {
                write!(f, "index {index} in `{path}` is out of range: the length is {len}")
            }
            Self::LengthChanged { path, new, current } => write!(
                f,
                "`{path}` has {current} elements and the new value has {new}; use `write` to change the length"
            ),
        }
    }
}

impl core::error::Error for DataError {}
