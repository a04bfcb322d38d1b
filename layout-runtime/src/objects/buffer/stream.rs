//! Buffers for data that is replaced every frame.

use super::binding::Binding;
use super::block::{admit, pack_padded};
use super::ring::{Ring, StreamMode};
use super::store::{BufferUsage, Purpose};
use super::tenants::{Holds, Tenant};
use super::vertex_data::{VERTEX_ALIGN, VertexData, sealed::Source};
use crate::driver::Error;
use crate::layout::block::pack::measured::Measured;
use crate::layout::block::static_assert::StaticAssert;
use crate::layout::vertex::bytes;
use crate::layout::{Layout, Rules, Std140, Std140Layout, Std430, Std430Layout, Vertex};
use crate::objects::{Gpu, ProgramHandle};
use crate::verify::BlockKind;
use crate::verify::block::Expected;
use std::{cell::RefCell, fmt, marker::PhantomData, rc::Rc};

/// A block in a ring, and the binding points that have to follow it around.
#[derive(Debug)]
struct BlockRing {
    ring: Ring,
    expected: Expected,
    tenant: Rc<Tenant>,
    size: usize,
    bindings: RefCell<Vec<Binding>>,
}

impl BlockRing {
    fn new<R: Rules, T: Layout<R> + ?Sized>(
        gpu: &Gpu,
        purpose: Purpose,
        kind: BlockKind,
        value: &T,
        mode: StreamMode,
    ) -> Result<Self, Error> {
        let value = &Measured::new(value);
        let size = admit::<R, T>(gpu, kind, value)?;
        let ring = Ring::new(gpu, purpose, mode, gpu.limits().of_block(kind).offset_alignment, size)?;
        let expected = Expected::of::<T, R>(kind);
        let tenant = Tenant::new(&ring.store, Tenant::WHOLE, Holds::Standard(expected));
        let mut block = Self { ring, expected, tenant, size, bindings: RefCell::default() };
        block.write::<R, T>(value).map(|()| block)
    }

    #[inline]
    fn write<R: Rules, T: Layout<R> + ?Sized>(&mut self, value: &Measured<'_, T, R>) -> Result<(), Error> {
        let size = admit::<R, T>(&self.ring.store.gpu, self.expected.kind, value)?;
        // A binding point that another buffer has taken since is no longer ours to move.
        self.bindings.get_mut().retain(|binding| binding.is_bound_to(&self.ring.store));
        let ready = value.bytes().filter(|bytes| bytes.len() == size);
        let before = Rc::as_ptr(&self.ring.store);
        self.ring.write(size, ready, |out| pack_padded::<R, T>(value, out))?;
        if Rc::as_ptr(&self.ring.store) != before {
            self.tenant.occupy(&self.ring.store, Tenant::WHOLE);
        }
        self.size = size;
        self.bindings.borrow().iter().try_for_each(|&binding| self.bind_newest(binding))
    }

    fn bind(&self, binding: Binding) -> Result<(), Error> {
        let mut bindings = self.bindings.borrow_mut();
        if !bindings.contains(&binding) {
            bindings.push(binding);
        }
        self.bind_newest(binding)
    }

    fn bind_newest(&self, binding: Binding) -> Result<(), Error> {
        if !self.expected.shape.runtime_sized {
            return binding.bind_block(&self.ring.store, self.ring.offset(), self.size);
        }
        // GL refuses an empty range. One byte is less than any element, so `.length()` is still 0.
        binding.bind_range(&self.ring.store, self.ring.offset()..self.ring.offset() + self.size.max(1))
    }
}

/// A uniform block that is replaced every frame, without waiting for earlier draws.
///
/// Each [`write`](Self::write) goes to memory that no draw is using, and a draw sees the write before
/// it. See [`StreamMode`]; with a persistent ring, a fourth write may wait for the draws of the first.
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
pub struct UniformStream<T>(BlockRing, PhantomData<fn(&T)>);

/// A std430 storage block that is replaced every frame: as [`UniformStream`], and its runtime-sized
/// array may change length. What shaders write to it is lost at the next write.
pub struct StorageStream<T: ?Sized>(BlockRing, PhantomData<fn(&T)>);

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
                let purpose = Purpose::data::<Self>(BufferUsage::Stream);
                BlockRing::new::<$rules, T>(gpu, purpose, BlockKind::$kind, value, mode).map(|ring| Self(ring, PhantomData))
            }

            /// Replaces the value for the draws that follow.
            ///
            /// Changes the `GL_COPY_WRITE_BUFFER` binding, and binds again wherever `attach` or
            /// `bind` put the stream and it still is.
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
                let BlockRing { ring, expected, tenant, .. } = &self.0;
                self.0.bind(Binding::attach(&ring.store.gpu, &program, name, binding, tenant, *expected)?)
            }

            /// Binds the stream to `binding` with no verification.
            ///
            /// # Errors
            /// The device has no such binding.
            pub fn bind(&self, binding: u32) -> Result<(), Error> {
                self.0.bind(Binding::new(&self.0.ring.store.gpu, BlockKind::$kind, binding)?)
            }

            /// The mode in use.
            pub fn mode(&self) -> StreamMode {
                self.0.ring.mode()
            }

            /// The GL buffer, until the next write.
            pub fn raw(&self) -> glow::Buffer {
                self.0.ring.store.raw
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

/// Vertices or instances that are replaced every frame: as [`UniformStream`], for a
/// [`VertexArray`](crate::VertexArray), which follows it from write to write.
pub struct VertexStream<V> {
    ring: Ring,
    data: Rc<VertexData>,
    holds: PhantomData<fn(&V)>,
}

impl<V: Vertex> VertexStream<V> {
    /// Starts with `vertices`, in the best mode that the context has.
    ///
    /// # Errors
    /// As for [`VertexBuffer::new`](crate::VertexBuffer::new).
    pub fn new(gpu: &Gpu, vertices: &[V]) -> Result<Self, Error> {
        Self::with_mode(gpu, vertices, StreamMode::best(gpu))
    }

    /// Starts with `vertices`, in `mode`.
    ///
    /// # Errors
    /// As for [`new`](Self::new), or the context lacks the mode.
    pub fn with_mode(gpu: &Gpu, vertices: &[V], mode: StreamMode) -> Result<Self, Error> {
        let ty = super::vertex::admit::<V>(gpu)?;
        let ring =
            Ring::new(gpu, Purpose::data::<Self>(BufferUsage::Stream), mode, VERTEX_ALIGN, bytes::size(vertices))?;
        let mut stream = Self { data: VertexData::new(ty, ring.store.clone(), 0), ring, holds: PhantomData };
        stream.write(vertices).map(|()| stream)
    }

    /// Replaces the vertices for the draws that follow. Their number may change.
    ///
    /// Changes only the `GL_COPY_WRITE_BUFFER` binding.
    ///
    /// # Errors
    /// The buffer would be too large, or memory is short.
    pub fn write(&mut self, vertices: &[V]) -> Result<(), Error> {
        self.ring.write(bytes::size(vertices), bytes::own_bytes(vertices), |out| bytes::pack(vertices, out))?;
        self.data.move_to(&self.ring.store, self.ring.offset());
        self.data.set_len(vertices.len());
        Ok(())
    }

    /// The number of vertices.
    pub fn len(&self) -> usize {
        self.data.len()
    }

    /// Whether there are no vertices.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The mode in use.
    pub fn mode(&self) -> StreamMode {
        self.ring.mode()
    }

    /// The GL buffer, until the next write.
    pub fn raw(&self) -> glow::Buffer {
        self.data.raw()
    }

    /// Where the vertices start in [`raw`](Self::raw), until the next write.
    pub fn offset(&self) -> usize {
        self.data.offset()
    }
}

impl<V> Source for VertexStream<V> {
    fn data(&self) -> &Rc<VertexData> {
        &self.data
    }
}

impl<V> fmt::Debug for VertexStream<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("VertexStream").field(&self.ring).finish()
    }
}
