//! A buffer of indices.

use crate::driver::Error;
use crate::objects::buffer::index::{Index, IndexData};
use crate::objects::buffer::raw::{BufferUsage, Purpose, RawBuffer};
use crate::objects::gpu::Gpu;
use std::{cell::RefCell, fmt, rc::Rc};

/// A buffer of indices.
///
/// It keeps a copy of them in main memory, so that a draw can refuse an index past its vertices.
/// Every [`VertexArray`](crate::VertexArray) that uses it sees its changes, and keeps it alive.
/// Uploads change only the `GL_COPY_WRITE_BUFFER` binding, and `GL_COPY_READ_BUFFER` when they grow
/// the buffer.
///
/// ```
/// use layout_runtime::{Gpu, IndexBuffer};
///
/// # let gpu = Gpu::headless()?;
/// let mut quad = IndexBuffer::new(&gpu, &[0_u16, 1, 2])?; // for `VertexArrayBuilder::indices`
/// quad.extend(&[2, 3, 0])?;
/// assert_eq!(quad.len(), 6);
/// # Ok::<(), layout_runtime::Error>(())
/// ```
pub struct IndexBuffer<I>(pub(super) Rc<IndexData<RefCell<Vec<I>>>>);

impl<I: Index> IndexBuffer<I> {
    /// Uploads `indices` to a new buffer.
    ///
    /// # Errors
    /// The buffer would be too large, or memory is short.
    pub fn new(gpu: &Gpu, indices: &[I]) -> Result<Self, Error> {
        let mut buffer = Self::with_capacity(gpu, indices.len(), BufferUsage::Static)?;
        buffer.write(indices).map(|()| buffer)
    }

    /// An empty buffer with room for `capacity` indices, and a hint for the driver.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn with_capacity(gpu: &Gpu, capacity: usize, usage: BufferUsage) -> Result<Self, Error> {
        let size = capacity.saturating_mul(size_of::<I>());
        let buffer = Self(IndexData::new(RawBuffer::new(gpu, Purpose::indices::<Self>(usage), size)?));
        buffer.0.reserve_copy(capacity).map(|()| buffer)
    }

    /// Replaces all the indices. Their number may change.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn write(&mut self, indices: &[I]) -> Result<(), Error> {
        self.replace_from(0, indices)
    }

    /// Adds indices at the end, keeping those that are there.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn extend(&mut self, indices: &[I]) -> Result<(), Error> {
        self.replace_from(self.len(), indices)
    }

    /// Replaces the indices from `first` on, with one `glBufferSubData`.
    ///
    /// # Errors
    /// They reach past the end.
    pub fn write_at(&mut self, first: usize, indices: &[I]) -> Result<(), Error> {
        let range = &self.0.range;
        let offset = range.offset_of(|| "indices".into(), first, indices.len())?;
        range.buffer().upload(offset, bytemuck::cast_slice(indices)).map(|()| self.0.copy_at(first, indices))
    }

    fn replace_from(&mut self, first: usize, indices: &[I]) -> Result<(), Error> {
        self.0.reserve_copy(first + indices.len())?;
        self.0.range.replace_from(first, indices.len(), bytemuck::cast_slice(indices))?;
        self.0.copy_from(first, indices);
        Ok(())
    }

    /// The number of indices that fit before the buffer has to grow.
    pub fn capacity(&self) -> usize {
        self.0.range.capacity()
    }

    /// The number of indices.
    pub fn len(&self) -> usize {
        self.0.range.len()
    }

    /// Whether there are no indices.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The GL buffer, which stays the same for life; a stream's, until its next write.
    pub fn raw(&self) -> glow::Buffer {
        self.0.range.buffer().raw()
    }

    pub(crate) fn data(&self) -> Rc<IndexData> {
        self.0.clone()
    }
}

impl<I> fmt::Debug for IndexBuffer<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("IndexBuffer").field(&self.0.range).finish()
    }
}
