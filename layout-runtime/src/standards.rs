//! The functions that the modules `std140` and `std430` share.

/// `offset_of!` under the rules `$rules`.
#[doc(hidden)]
#[macro_export]
macro_rules! __offset_of {
    ($rules:ident, $block:ty, $($path:tt)+) => {
        const { $crate::__field!(@start $block, $crate::$rules, locate, $($path)+).__const_offset() }
    };
}

/// The offset of a member under std140, at compile time: `offset_of!(Type, path)`.
///
/// The path is as in [`field!`](crate::field), with constant indices. One that is out of range does
/// not compile. For an index known only at run time, use [`Field::offset`](crate::Field::offset).
#[doc(hidden)]
#[macro_export]
macro_rules! __std140_offset_of {
    ($block:ty, $($path:tt)+) => { $crate::__offset_of!(Std140Layout, $block, $($path)+) };
}

/// The offset of a member under std430, at compile time: `offset_of!(Type, path)`.
///
/// The path is as in [`field!`](crate::field), with constant indices. One that is out of range does
/// not compile. For an index known only at run time, use [`Field::offset`](crate::Field::offset).
#[doc(hidden)]
#[macro_export]
macro_rules! __std430_offset_of {
    ($block:ty, $($path:tt)+) => { $crate::__offset_of!(Std430Layout, $block, $($path)+) };
}

macro_rules! functions {
    ($bound:ident, $rules:ident) => {
        use crate::glsl::block::declare;
        use crate::glsl::{GlslError, GlslOptions};
        use crate::layout::block::{pack, shape::to_description, static_assert::StaticAssert, unpack::Reader};
        use crate::layout::{Block, DataError, Rules, $bound, $rules};
        use alloc::{string::String, vec::Vec};

        /// The size of `T` in bytes, with the padding at its end.
        ///
        /// Does not compile for a type that ends in a runtime-sized array: see [`size_of_val`].
        pub const fn size_of<T: $bound + ?Sized>() -> usize {
            StaticAssert::<$rules, T>::FIXED_SIZE
        }

        /// The size of `value` in bytes. A runtime-sized array ends it with no further padding.
        #[inline]
        pub fn size_of_val<T: $bound + ?Sized>(value: &T) -> usize {
            pack::size_of_val::<$rules, T>(value)
        }

        /// The bytes of `value`, with padding zeroed.
        ///
        /// Like any `Vec`, it aborts the process if memory runs out. [`write()`] allocates nothing.
        pub fn to_vec<T: $bound + ?Sized>(value: &T) -> Vec<u8> {
            pack::to_vec::<$rules, T>(value)
        }

        /// Writes `value` to the start of `out`, with padding zeroed, and returns its size.
        ///
        /// `out` may have any alignment. Nothing is allocated.
        ///
        /// # Errors
        /// `out` is too short. It is then untouched.
        #[inline]
        pub fn write<T: $bound + ?Sized>(value: &T, out: &mut [u8]) -> Result<usize, DataError> {
            pack::write::<$rules, T>(value, out)
        }

        /// Reads a value from the start of `bytes`. A runtime-sized array takes all that is left.
        ///
        /// Skipped fields get their default; if one of those panics, what was read so far is leaked. A
        /// `Box` is filled on the heap, never on the stack. Does not compile for a type that can only be
        /// written, such as one with a reference.
        ///
        /// # Errors
        /// `bytes` is too short, ends within an element, or holds an unknown enum value.
        #[inline]
        pub fn read<T: $bound>(bytes: &[u8]) -> Result<T, DataError> {
            Reader::<$rules, T, _>::CHECKED.read(bytes)
        }

        /// Like [`read`], into an existing value. Reuses its boxes and `Vec`, and leaves its skipped
        /// fields as they are.
        ///
        /// # Errors
        /// As for [`read`]. The value is then untouched.
        #[inline]
        pub fn read_into<T: $bound>(bytes: &[u8], value: &mut T) -> Result<(), DataError> {
            Reader::<$rules, T, _>::CHECKED.read_into(bytes, value)
        }

        /// The layout of `T`, which displays as a table.
        pub fn describe<T: $bound + ?Sized>() -> Block {
            to_description::describe(const { T::SHAPE.checked() })
        }

        /// The GLSL declaration of `T` as a block, after the structs that it needs.
        ///
        /// It is a `uniform` block where GLSL allows one, and a `buffer` block otherwise.
        ///
        /// # Errors
        /// A name is reserved or declared twice, or GLSL cannot express the layout.
        pub fn glsl<T: $bound + ?Sized>() -> Result<String, GlslError> {
            glsl_with::<T>(&GlslOptions::new())
        }

        /// Like [`glsl`], with an instance name, a binding or other names.
        ///
        /// # Errors
        /// As for [`glsl`].
        pub fn glsl_with<T: $bound + ?Sized>(options: &GlslOptions<'_>) -> Result<String, GlslError> {
            declare(const { T::SHAPE.checked() }, $rules::STANDARD, options)
        }
    };
}

/// Sizes, offsets, bytes and GLSL text under the std140 rules, with no GL.
///
/// ```
/// use layout_runtime::{Std140, std140};
///
/// #[derive(Std140, Debug, PartialEq)]
/// struct Light { position: [f32; 3], radius: f32, on: bool }
///
/// assert_eq!(std140::size_of::<Light>(), 32);
/// assert_eq!(std140::offset_of!(Light, radius), 12);
///
/// let light = Light { position: [1.0, 2.0, 3.0], radius: 4.0, on: true };
/// let bytes = std140::to_vec(&light);
/// assert_eq!(std140::read::<Light>(&bytes)?, light);
/// # Ok::<(), layout_runtime::DataError>(())
/// ```
pub mod std140 {
    #[doc(inline)]
    pub use crate::__std140_offset_of as offset_of;
    functions!(Std140, Std140Layout);
}

/// Sizes, offsets, bytes and GLSL text under the std430 rules, with no GL.
///
/// ```
/// use layout_runtime::{Std430, std430};
///
/// #[derive(Std430)]
/// struct Histogram { range: [f32; 4], counts: Vec<u32> }
///
/// let histogram = Histogram { range: [0.0; 4], counts: vec![7, 8, 9] };
/// assert_eq!(std430::to_vec(&histogram).len(), 28);
/// assert_eq!(
///     std430::glsl::<Histogram>()?,
///     "layout(std430) buffer Histogram {\n    vec4 range;\n    uint counts[];\n};\n",
/// );
/// # Ok::<(), layout_runtime::GlslError>(())
/// ```
pub mod std430 {
    #[doc(inline)]
    pub use crate::__std430_offset_of as offset_of;
    functions!(Std430, Std430Layout);
}
