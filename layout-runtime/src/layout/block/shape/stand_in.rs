//! Rust's numbers that a block cannot hold, and what to use in their place.

use crate::layout::Array;
use crate::layout::probe::Probe;
use alloc::{boxed::Box, vec::Vec};

/// The advice for a field that is, or holds, such a number.
#[derive(Clone, Copy, Debug)]
pub struct StandIn {
    pub(super) found: &'static str,
    pub(super) wanted: &'static str,
    /// The field has `Into` for `wanted`, so `as` works.
    pub(super) converts: bool,
}

/// A type that has a [`StandIn`].
pub trait Unfit {
    /// Which.
    const STAND_IN: StandIn;
}

impl<T: Unfit + ?Sized, R> Probe<T, R> {
    /// What a block can hold in place of `T`.
    pub const __STAND_IN: Option<&'static StandIn> = Some(&T::STAND_IN);
}

macro_rules! numbers {
    (converts: $converts:literal, $($found:ident => $wanted:ident),*) => {$(
        impl Unfit for $found {
            const STAND_IN: StandIn =
                StandIn { found: stringify!($found), wanted: stringify!($wanted), converts: $converts };
        }
    )*};
}

numbers!(converts: true, u8 => u32, u16 => u32, char => u32, i8 => i32, i16 => i32);
numbers!(converts: false, usize => u32, isize => i32, u128 => u32, i128 => i32);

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
