//! Numbers and math types that a block cannot hold, and what to use in their place.

use super::array::Array;
use crate::layout::block::shape::stand_in::StandIn;
use alloc::{boxed::Box, vec::Vec};

/// A type that has a [`StandIn`].
pub trait Unfit {
    /// Which.
    const STAND_IN: StandIn;
}

/// For types that `as` can store as their stand-in, which is checked here.
macro_rules! convertible {
    ($($($found:ident)::+ => $($wanted:ident)::+),* $(,)?) => {$(
        const _: fn($($found)::+) -> $($wanted)::+ = Into::into;
        $crate::layout::types::unsupported::unfit!($($found)::+ => $($wanted)::+, converts: true);
    )*};
}

/// `stringify!` would put spaces into a path.
macro_rules! unfit {
    ($found:ident $(::$found_name:ident)? => $wanted:ident $(::$wanted_name:ident)?, converts: $converts:literal) => {
        const _: () = {
            use $crate::layout::{block::shape::stand_in::StandIn, types::unsupported::Unfit};
            impl Unfit for $found $(::$found_name)? {
                const STAND_IN: StandIn = StandIn {
                    found: concat!(stringify!($found) $(, "::", stringify!($found_name))?),
                    wanted: concat!(stringify!($wanted) $(, "::", stringify!($wanted_name))?),
                    converts: $converts,
                };
            }
        };
    };
}

#[allow(unused_imports, reason = "glam is behind its features")]
pub(crate) use {convertible, unfit};

convertible!(u8 => u32, u16 => u32, char => u32, i8 => i32, i16 => i32);
unfit!(usize => u32, converts: false);
unfit!(u128 => u32, converts: false);
unfit!(isize => i32, converts: false);
unfit!(i128 => i32, converts: false);

macro_rules! holders {
    ($([$($parameter:tt)*] $holder:ty,)*) => {$(
        impl<$($parameter)*> Unfit for $holder {
            const STAND_IN: StandIn = StandIn { converts: false, ..T::STAND_IN };
        }
    )*};
}

holders! {
    [T: Unfit, const N: usize] [T; N],
    [T: Unfit, const N: usize] Array<T, N>,
    [T: Unfit] [T],
    [T: Unfit] Vec<T>,
    [T: Unfit + ?Sized] Box<T>,
    [T: Unfit + ?Sized] &T,
}
