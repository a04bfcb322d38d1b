//! Vertices and indices that are replaced every frame.

use super::indices::IndexBuffer;
use super::vertices::{supported_type, with_bytes};
use crate::driver::Error;
use crate::layout::{Vertex, vertex::bytes};
use crate::objects::buffer::index::{Index, IndexData};
use crate::objects::buffer::raw::element_range::{ElementRange, VERTEX_ALIGN};
use crate::objects::buffer::raw::ring::{Ring, StreamMode};
use crate::objects::buffer::raw::{BufferUsage, Purpose};
use crate::objects::buffer::vertex_data::{VertexData, sealed::Source};
use crate::objects::gpu::Gpu;
use std::{fmt, marker::PhantomData, ops::Deref, rc::Rc};

/// Vertices or instances that are replaced every frame: as [`UniformStream`](crate::UniformStream), for a
/// [`VertexArray`](crate::VertexArray), which follows it from write to write.
pub struct VertexStream<V> {
    ring: Ring,
    data: Rc<VertexData>,
    marker: PhantomData<fn(&V)>,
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
        let ty = supported_type::<V>(gpu)?;
        let ring =
            Ring::new(gpu, Purpose::data::<Self>(BufferUsage::Stream), mode, VERTEX_ALIGN, bytes::size(vertices))?;
        let range = ElementRange::new(ring.buffer().clone(), 0, ty.stride);
        let mut stream = Self { data: VertexData::new(ty, range, None), ring, marker: PhantomData };
        stream.write(vertices).map(|()| stream)
    }

    /// Replaces the vertices for the draws that follow. Their number may change.
    ///
    /// Changes only the `GL_COPY_WRITE_BUFFER` binding.
    ///
    /// # Errors
    /// The buffer would be too large, or memory is short.
    pub fn write(&mut self, vertices: &[V]) -> Result<(), Error> {
        with_bytes(&self.data.range.gpu, vertices, |bytes| self.ring.write(bytes))?;
        self.data.range.follow(&self.ring, vertices.len());
        Ok(())
    }

    /// The number of vertices.
    pub fn len(&self) -> usize {
        self.data.range.len()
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
        self.ring.buffer().raw()
    }

    /// Where the vertices start in [`raw`](Self::raw), until the next write.
    pub fn offset(&self) -> usize {
        self.ring.offset()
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
        let purpose = Purpose::indices::<Self>(BufferUsage::Stream);
        let ring = Ring::new(gpu, purpose, mode, size_of::<u32>(), size_of_val(indices))?;
        let mut stream = Self { indices: IndexBuffer(IndexData::new(ring.buffer().clone())), ring };
        stream.write(indices).map(|()| stream)
    }

    /// Replaces the indices for the draws that follow. Their number may change.
    ///
    /// Changes only the `GL_COPY_WRITE_BUFFER` binding.
    ///
    /// # Errors
    /// The buffer would be too large, or memory is short.
    pub fn write(&mut self, indices: &[I]) -> Result<(), Error> {
        let data = &self.indices.0;
        data.reserve_copy(indices.len())?;
        self.ring.write(bytemuck::cast_slice(indices))?;
        data.range.follow(&self.ring, indices.len());
        data.copy_from(0, indices);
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
