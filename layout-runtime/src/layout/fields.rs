//! Access to a field that cannot simply be borrowed: one with `as`, or one of a `repr(packed)` struct.

use alloc::boxed::Box;

/// `Clone + Into`, with an error that says why they are needed.
#[diagnostic::on_unimplemented(
    message = "`as` cannot convert this field from `{Self}` to `{A}`",
    label = "needs `Clone` and `Into<{A}>`",
    note = "a matrix of glam 0.32, 0.33 or 0.34 needs no `as`, only the feature `glam-032`, `glam-033` or `glam-034`; \
            with any other release, make the field a plain array, which `to_cols_array_2d()` gives",
    note = "`Into` cannot narrow a number or convert a `usize`; \
            remove `as`, and give the field the type that the shader has",
    note = "`as` makes a value, which cannot be a slice; write `Vec<T>` in place of `[T]`",
    note = "for a type of another crate with no such conversion, \
            wrap it in a newtype of your own and implement `From` on that"
)]
pub trait ConvertsTo<A: ?Sized>: Clone {
    /// Converts the field and passes the result to `work`. Returning it would give several errors for an unsized `A`,
    /// in place of one.
    fn __with_converted<U>(&self, work: impl FnOnce(&A) -> U) -> U;
}

#[diagnostic::do_not_recommend]
impl<T: Clone + Into<A>, A> ConvertsTo<A> for T {
    #[inline(always)]
    fn __with_converted<U>(&self, work: impl FnOnce(&A) -> U) -> U {
        work(&self.clone().into())
    }
}

/// `Copy`, with an error that says why it is needed.
#[diagnostic::on_unimplemented(
    message = "a field of a `repr(packed)` struct must be `Copy`, and `{Self}` is not",
    note = "derive `Clone` and `Copy` for it, or remove `packed`, which a block does not need"
)]
pub trait PackedField: Copy {}

#[diagnostic::do_not_recommend]
impl<T: Copy> PackedField for T {}

/// `with_aligned` copies a misaligned value of more than this many bytes to the heap.
const MAX_ON_STACK: usize = 4096;

/// Calls `work` with an aligned reference to `field` or to a copy of it.
///
/// # Safety
/// - `field` points to a valid value, at any alignment.
/// - Nothing changes that value during the call.
#[inline(always)]
pub unsafe fn with_aligned<T: PackedField, U>(field: *const T, work: impl FnOnce(&T) -> U) -> U {
    // SAFETY: the caller's promise, and a `Copy` value may be duplicated byte by byte.
    unsafe {
        if const { size_of::<T>() <= MAX_ON_STACK } {
            return on_stack(field, work);
        }
        if field.is_aligned() {
            return work(&*field);
        }
        let mut copy = Box::<T>::new_uninit();
        copy.as_mut_ptr().cast::<u8>().copy_from_nonoverlapping(field.cast(), size_of::<T>());
        work(&copy.assume_init())
    }
}

/// Calls `work` with a copy of `field` on the stack. It is a separate function so that a debug build of `with_aligned`
/// reserves no stack space for a large `T`.
///
/// # Safety
/// `field` points to a valid value, at any alignment.
#[inline]
unsafe fn on_stack<T: Copy, U>(field: *const T, work: impl FnOnce(&T) -> U) -> U {
    // SAFETY: the caller gives a valid value, and `T` is `Copy`.
    work(&unsafe { field.read_unaligned() })
}
