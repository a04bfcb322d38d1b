//! Numbers and math types that a block cannot hold, and what to use in their place.

use super::array::Array;
use crate::layout::block::shape::suggestion::TypeSuggestion;
use alloc::{boxed::Box, vec::Vec};

/// A type that a block cannot hold, and for which the compile error can suggest another.
pub trait Unsupported {
    /// The type to use in its place.
    const SUGGESTION: TypeSuggestion;
}

/// Implements `Unsupported` for types that convert `Into` the suggested type, and asserts that they do.
macro_rules! convertible {
    ($($($found:ident)::+ => $($wanted:ident)::+),* $(,)?) => {$(
        const _: fn($($found)::+) -> $($wanted)::+ = Into::into;
        $crate::layout::types::unsupported::unsupported!($($found)::+ => $($wanted)::+, converts: true);
    )*};
}

/// Implements `Unsupported`. It takes paths segment by segment, since `stringify!` would put spaces into a whole path.
macro_rules! unsupported {
    ($found:ident $(::$found_name:ident)? => $wanted:ident $(::$wanted_name:ident)?, converts: $converts:literal) => {
        const _: () = {
            use $crate::layout::{block::shape::suggestion::TypeSuggestion, types::unsupported::Unsupported};
            impl Unsupported for $found $(::$found_name)? {
                const SUGGESTION: TypeSuggestion = TypeSuggestion {
                    found: concat!(stringify!($found) $(, "::", stringify!($found_name))?),
                    wanted: concat!(stringify!($wanted) $(, "::", stringify!($wanted_name))?),
                    converts: $converts,
                };
            }
        };
    };
}

#[allow(unused_imports, reason = "glam is behind its features")]
pub(crate) use {convertible, unsupported};

convertible!(u8 => u32, u16 => u32, char => u32, i8 => i32, i16 => i32);
unsupported!(usize => u32, converts: false);
unsupported!(u128 => u32, converts: false);
unsupported!(isize => i32, converts: false);
unsupported!(i128 => i32, converts: false);

macro_rules! containers {
    ($([$($parameter:tt)*] $container:ty,)*) => {$(
        impl<$($parameter)*> Unsupported for $container {
            const SUGGESTION: TypeSuggestion = TypeSuggestion { converts: false, ..T::SUGGESTION };
        }
    )*};
}

containers! {
    [T: Unsupported, const N: usize] [T; N],
    [T: Unsupported, const N: usize] Array<T, N>,
    [T: Unsupported] [T],
    [T: Unsupported] Vec<T>,
    [T: Unsupported + ?Sized] Box<T>,
    [T: Unsupported + ?Sized] &T,
}
