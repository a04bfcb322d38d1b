//! Puts a stand-in in front of a driver's function.

/// For each function: if it is the one asked for, returns a stand-in, in which `$real` is the driver's.
macro_rules! intercept {
    ($wanted:ident, $real:ident: $($name:literal ($($argument:ident: $ty:ty),*) $(-> $result:ty)? $body:block)*) => {$(
        if $wanted == $name {
            use std::{cell::Cell, ffi::c_void, mem::transmute, ptr::null};
            type Function = unsafe extern "system" fn($($ty),*) $(-> $result)?;
            thread_local!(static REAL: Cell<*const c_void> = const { Cell::new(null()) });
            unsafe extern "system" fn stand_in($($argument: $ty),*) $(-> $result)? {
                // SAFETY: `REAL` is the driver's function, and every pointer is one that GL may write through.
                unsafe {
                    let $real = || transmute::<*const c_void, Function>(REAL.get())($($argument),*);
                    $body
                }
            }
            REAL.set($real);
            return stand_in as Function as *const c_void;
        }
    )*};
}

pub(super) use intercept;
