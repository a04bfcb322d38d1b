//! One GL buffer, handed out in ranges.

use super::block::{range::BlockRange, storage::StorageBuffer, uniform::UniformBuffer, upload::block_size};
use super::mesh::vertices::VertexBuffer;
use super::raw::{BufferUsage, Purpose, RawBuffer};
use crate::driver::Error;
use crate::layout::block::pack::measured::Measured;
use crate::layout::block::static_assert::StaticAssert;
use crate::layout::{Layout, Rules, Std140, Std140Layout, Std430, Std430Layout, Vertex};
use crate::objects::gpu::Gpu;
use crate::verify::BlockKind;
use std::rc::Rc;

/// One GL buffer that holds blocks of different types, or runs of vertices, one after another.
///
/// ```
/// use layout_runtime::{Gpu, SharedBuffer, Vertex};
///
/// #[derive(Vertex)]
/// struct Position { position: [f32; 2] }
/// #[derive(Vertex)]
/// struct Shade { shade: f32 }
///
/// # let gpu = Gpu::headless()?;
/// let buffer = SharedBuffer::new(&gpu)?;
/// let positions = buffer.vertices(&[Position { position: [0.0, 0.0] }, Position { position: [1.0, 0.0] }])?;
/// let shades = buffer.vertices(&[Shade { shade: 0.2 }, Shade { shade: 0.8 }])?;
/// assert_eq!(positions.raw(), shades.raw());
/// assert_eq!(shades.offset(), 16);
/// # Ok::<(), layout_runtime::Error>(())
/// ```
///
/// - Each method appends at the alignment that the device needs, and returns an ordinary typed buffer for that range.
/// - The GL buffer grows as needed, and lives until its last range is dropped. A range's room is not reused until then.
/// - Appending changes the `GL_COPY_WRITE_BUFFER` and `GL_COPY_READ_BUFFER` bindings.
/// - It has nothing to do with GLSL's `layout(shared)`. For that, see [`ReflectedBuffer`](crate::ReflectedBuffer).
#[derive(Clone, Debug)]
pub struct SharedBuffer {
    buffer: Rc<RawBuffer>,
}

impl SharedBuffer {
    /// An empty buffer.
    ///
    /// # Errors
    /// The driver gives no buffer.
    pub fn new(gpu: &Gpu) -> Result<Self, Error> {
        Ok(Self { buffer: RawBuffer::empty(gpu, Purpose::data::<Self>(BufferUsage::Dynamic))? })
    }

    /// Appends a uniform block.
    ///
    /// # Errors
    /// As for [`UniformBuffer::new`].
    pub fn uniform<T: Std140>(&self, value: &T) -> Result<UniformBuffer<T>, Error> {
        let _ = StaticAssert::<Std140Layout, T>::FIXED_SIZE;
        self.block::<Std140Layout, T>(BlockKind::Uniform, value).map(UniformBuffer::in_range)
    }

    /// Appends a std430 storage block. Does not compile for a type with a runtime-sized array.
    ///
    /// # Errors
    /// As for [`StorageBuffer::new`].
    pub fn storage<T: Std430>(&self, value: &T) -> Result<StorageBuffer<T>, Error> {
        let _ = StaticAssert::<Std430Layout, T>::FIXED_SIZE;
        self.block::<Std430Layout, T>(BlockKind::Storage, value).map(|range| StorageBuffer::in_range(range, 0))
    }

    /// Appends vertices. If they later outgrow their range, they move to the end of the buffer.
    ///
    /// # Errors
    /// As for [`VertexBuffer::new`].
    pub fn vertices<V: Vertex>(&self, vertices: &[V]) -> Result<VertexBuffer<V>, Error> {
        VertexBuffer::in_shared(&self.buffer, vertices)
    }

    /// The GL buffer, which stays the same for life.
    pub fn raw(&self) -> glow::Buffer {
        self.buffer.raw()
    }

    fn block<R: Rules, T: Layout<R>>(&self, kind: BlockKind, value: &T) -> Result<BlockRange, Error> {
        let value = &Measured::new(value);
        let size = block_size::<R, T>(&self.buffer.gpu, kind, value.tail_len)?;
        let offset = self.buffer.append(size, self.buffer.gpu.limits().of_block(kind).offset_alignment)?;
        BlockRange::filled::<R, T>(self.buffer.clone(), offset..offset + size, kind, value)
    }
}
