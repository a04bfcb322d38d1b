//! Blocks that are replaced every frame.

use super::range::{BlockRange, BoundSize, WHOLE_BUFFER};
use super::upload::{block_size, with_bytes};
use crate::driver::Error;
use crate::layout::block::pack::measured::Measured;
use crate::layout::block::static_assert::StaticAssert;
use crate::layout::{Layout, Rules, Std140, Std140Layout, Std430, Std430Layout};
use crate::objects::buffer::raw::ring::{Ring, StreamMode};
use crate::objects::buffer::raw::{BufferUsage, Purpose};
use crate::objects::registry::blocks::BlockLayout;
use crate::objects::{gpu::Gpu, program::ProgramHandle};
use crate::verify::{BlockKind, block::Expected};
use std::{cell::RefCell, fmt, marker::PhantomData};

/// A block in a ring. Each write moves the block, and so binds it again.
#[derive(Debug)]
struct BlockStream {
    ring: Ring,
    range: BlockRange,
    /// The binding points at which `attach` and `bind` have put the block.
    bindings: RefCell<Vec<u32>>,
}

impl BlockStream {
    fn new<R: Rules, T: Layout<R> + ?Sized>(
        gpu: &Gpu,
        purpose: Purpose,
        kind: BlockKind,
        value: &T,
        mode: StreamMode,
    ) -> Result<Self, Error> {
        let value = &Measured::new(value);
        let size = block_size::<R, T>(gpu, kind, value.tail_len)?;
        let ring = Ring::new(gpu, purpose, mode, gpu.limits().of_block(kind).offset_alignment, size)?;
        let layout = BlockLayout::Standard(Expected::of::<T, R>(kind));
        let size = if T::SHAPE.runtime_sized { BoundSize::Exact(size) } else { BoundSize::Fixed(size) };
        let range = BlockRange::register(ring.buffer().clone(), WHOLE_BUFFER, layout, size);
        let mut stream = Self { ring, range, bindings: RefCell::default() };
        stream.write::<R, T>(value).map(|()| stream)
    }

    #[inline]
    fn write<R: Rules, T: Layout<R> + ?Sized>(&mut self, value: &Measured<'_, T, R>) -> Result<(), Error> {
        let gpu = &self.range.buffer.gpu;
        let size = block_size::<R, T>(gpu, self.range.kind, value.tail_len)?;
        let bindings = self.bindings.get_mut();
        // A binding point that another buffer has taken since must be left alone.
        bindings.retain(|&binding| self.range.is_bound_at(binding));
        with_bytes::<R, T>(gpu, value, size, |bytes| self.ring.write(bytes))?;
        self.range.follow(&self.ring, size);
        bindings.iter().try_for_each(|&binding| self.range.bind(binding))
    }

    fn note_binding(&self, binding: u32) {
        let mut bindings = self.bindings.borrow_mut();
        if !bindings.contains(&binding) {
            bindings.push(binding);
        }
    }
}

/// A uniform block that is replaced every frame, without waiting for earlier draws.
///
/// Each [`write`](Self::write) goes to memory that no draw is using, and a draw sees the write before
/// it. A frame may have any number of writes, such as one before each draw. See [`StreamMode`].
///
/// ```
/// use layout_runtime::{Gpu, Program, Std140, UniformStream};
///
/// #[derive(Std140)]
/// struct Frame { time: f32 }
///
/// # let gpu = Gpu::headless()?;
/// # let program = Program::builder(&gpu).vertex("#version 330
/// # layout(std140) uniform Frame { float time; }; void main() { gl_Position = vec4(time); }").build()?;
/// let mut frame = UniformStream::new(&gpu, &Frame { time: 0.0 })?;
/// frame.attach(&program, "Frame", 0)?;
/// for tick in 0..10 {
///     frame.write(&Frame { time: tick as f32 / 60.0 })?;
///     // draw
/// }
/// # Ok::<(), layout_runtime::Error>(())
/// ```
pub struct UniformStream<T>(BlockStream, PhantomData<fn(&T)>);

/// A std430 storage block that is replaced every frame: as [`UniformStream`], and its runtime-sized
/// array may change length. What shaders write to it is lost at the next write.
pub struct StorageStream<T: ?Sized>(BlockStream, PhantomData<fn(&T)>);

macro_rules! block_stream {
    ($stream:ident, [$($bound:tt)+], $rules:ident, $kind:ident, $buffer:ident $(, $assertion:ident)?) => {
        impl<T: $($bound)+> $stream<T> {
            /// Starts with `value`, in the best mode that the context has.
            ///
            /// # Errors
            #[doc = concat!("As for [`", stringify!($buffer), "::new`](crate::", stringify!($buffer), "::new).")]
            pub fn new(gpu: &Gpu, value: &T) -> Result<Self, Error> {
                $(let _ = StaticAssert::<$rules, T>::$assertion;)?
                Self::with_mode(gpu, value, StreamMode::best(gpu))
            }

            /// Starts with `value`, in `mode`.
            ///
            /// # Errors
            /// As for [`new`](Self::new), or the context lacks the mode.
            pub fn with_mode(gpu: &Gpu, value: &T, mode: StreamMode) -> Result<Self, Error> {
                $(let _ = StaticAssert::<$rules, T>::$assertion;)?
                let purpose = Purpose::block::<Self>(BlockKind::$kind, BufferUsage::Stream);
                BlockStream::new::<$rules, T>(gpu, purpose, BlockKind::$kind, value, mode).map(|stream| Self(stream, PhantomData))
            }

            /// Replaces the value for the draws that follow.
            ///
            /// Changes the `GL_COPY_WRITE_BUFFER` binding, and binds again wherever `attach` or
            /// `bind` put the stream and it still is. To know that, it asks GL about each of those binding points.
            ///
            /// # Errors
            /// `value` is too large for the device, or memory is short.
            #[inline]
            pub fn write(&mut self, value: &T) -> Result<(), Error> {
                self.0.write::<$rules, T>(&Measured::new(value))
            }

            /// [`write`](Self::write), from another type with the same members: `T` with shorter lifetimes, or a twin
            /// that borrows what `T` owns. Does not compile for any other.
            ///
            /// # Errors
            /// As for `write`.
            #[inline]
            pub fn write_from<U: $($bound)+>(&mut self, value: &U) -> Result<(), Error> {
                let () = StaticAssert::<$rules, T, U>::SAME_LAYOUT;
                self.0.write::<$rules, U>(&Measured::new(value))
            }

            /// Verifies `T` against the program's block `name`, then binds both to `binding`.
            ///
            /// # Errors
            #[doc = concat!("As for [`", stringify!($buffer), "::attach`](crate::", stringify!($buffer), "::attach).")]
            pub fn attach(&self, program: impl ProgramHandle, name: &str, binding: u32) -> Result<(), Error> {
                self.0.range.attach(&program, name, binding).map(|()| self.0.note_binding(binding))
            }

            /// Binds the stream to `binding` with no verification.
            ///
            /// # Errors
            /// The device has no such binding.
            pub fn bind(&self, binding: u32) -> Result<(), Error> {
                self.0.range.bind(binding).map(|()| self.0.note_binding(binding))
            }

            /// The mode in use.
            pub fn mode(&self) -> StreamMode {
                self.0.ring.mode()
            }

            /// The GL buffer, until the next write.
            pub fn raw(&self) -> glow::Buffer {
                self.0.ring.buffer().raw()
            }

            /// Where the value starts in [`raw`](Self::raw), until the next write.
            pub fn offset(&self) -> usize {
                self.0.ring.offset()
            }
        }

        impl<T: $($bound)+> fmt::Debug for $stream<T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_tuple(stringify!($stream)).field(&self.0).finish()
            }
        }
    };
}

block_stream!(UniformStream, [Std140], Std140Layout, Uniform, UniformBuffer, FIXED_SIZE);
block_stream!(StorageStream, [Std430 + ?Sized], Std430Layout, Storage, StorageBuffer);
