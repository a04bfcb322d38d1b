//! Indices that are replaced every frame.

use super::index::{Index, IndexBuffer};
use super::ring::{Ring, StreamMode};
use super::store::{BufferUsage, Purpose};
use crate::driver::Error;
use crate::objects::Gpu;
use std::{fmt, ops::Deref};

/// Indices that are replaced every frame: as [`UniformStream`](crate::UniformStream), for a
/// [`VertexArray`](crate::VertexArray), which follows it from write to write.
///
/// It goes wherever a `&IndexBuffer` does.
pub struct IndexStream<I> {
    ring: Ring,
    indices: IndexBuffer<I>,
}

impl<I: Index> IndexStream<I> {
    /// Starts with `indices`, in the best mode that the context has.
    ///
    /// # Errors
    /// As for [`IndexBuffer::new`].
    pub fn new(gpu: &Gpu, indices: &[I]) -> Result<Self, Error> {
        Self::with_mode(gpu, indices, StreamMode::best(gpu))
    }

    /// Starts with `indices`, in `mode`.
    ///
    /// # Errors
    /// As for [`new`](Self::new), or the context lacks the mode.
    pub fn with_mode(gpu: &Gpu, indices: &[I], mode: StreamMode) -> Result<Self, Error> {
        let ring = Ring::new(
            gpu,
            Purpose::indices::<Self>(BufferUsage::Stream),
            mode,
            size_of::<u32>(),
            size_of_val(indices),
        )?;
        let mut stream = Self { indices: IndexBuffer::in_store(ring.store.clone()), ring };
        stream.write(indices).map(|()| stream)
    }

    /// Replaces the indices for the draws that follow. Their number may change.
    ///
    /// Changes only the `GL_COPY_WRITE_BUFFER` binding.
    ///
    /// # Errors
    /// The buffer would be too large, or memory is short.
    pub fn write(&mut self, indices: &[I]) -> Result<(), Error> {
        self.indices.make_room(indices.len())?;
        let bytes = bytemuck::cast_slice(indices);
        self.ring.write(bytes.len(), Some(bytes), |out| out.copy_from_slice(bytes))?;
        self.indices.move_to(&self.ring.store, self.ring.offset());
        self.indices.remember(0, indices);
        Ok(())
    }

    /// The mode in use.
    pub fn mode(&self) -> StreamMode {
        self.ring.mode()
    }

    /// Where the indices start in [`raw`](IndexBuffer::raw), until the next write.
    pub fn offset(&self) -> usize {
        self.ring.offset()
    }
}

impl<I> Deref for IndexStream<I> {
    type Target = IndexBuffer<I>;

    fn deref(&self) -> &IndexBuffer<I> {
        &self.indices
    }
}

impl<I> fmt::Debug for IndexStream<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("IndexStream").field(&self.ring).finish()
    }
}
