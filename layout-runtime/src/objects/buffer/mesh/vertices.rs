//! Vertices, or instances, of one type.

use crate::driver::Error;
use crate::layout::{Vertex, vertex::bytes};
use crate::objects::buffer::raw::{BufferUsage, Purpose, RawBuffer, element_range::ElementRange, require_buffer_size};
use crate::objects::buffer::vertex_data::{VertexData, sealed::Source};
use crate::objects::gpu::Gpu;
use crate::verify::vertex_type::VertexType;
use std::{fmt, marker::PhantomData, rc::Rc};

/// A buffer of vertices, or of instances. Give it to a [`VertexArray`](crate::VertexArray) to draw it.
///
/// ```
/// use layout_runtime::{Gpu, Vertex, VertexBuffer};
///
/// #[derive(Vertex)]
/// struct Point { position: [f32; 2], #[layout(normalized)] color: [u8; 4] }
/// let white = |position| Point { position, color: [255; 4] };
///
/// # let gpu = Gpu::headless()?;
/// let mut line = VertexBuffer::new(&gpu, &[white([0.0, 0.0]), white([1.0, 0.0])])?;
/// line.extend(&[white([1.0, 1.0])])?; // adds a third point
/// line.write_at(0, &[white([0.5, 0.0])])?; // replaces the first
/// assert_eq!(line.len(), 3);
/// # Ok::<(), layout_runtime::Error>(())
/// ```
///
/// - Every array that uses it sees its changes, and keeps it alive.
/// - For vertices that are replaced every frame, use a [`VertexStream`](crate::VertexStream).
/// - Uploads change only the `GL_COPY_WRITE_BUFFER` binding, and `GL_COPY_READ_BUFFER` when they grow the buffer.
pub struct VertexBuffer<V> {
    data: Rc<VertexData>,
    marker: PhantomData<fn(&V)>,
}

/// Runs `work` on the bytes of `vertices`, without a copy if the type has no padding.
#[inline]
pub(super) fn with_bytes<V: Vertex>(
    gpu: &Gpu,
    vertices: &[V],
    work: impl FnOnce(&[u8]) -> Result<(), Error>,
) -> Result<(), Error> {
    require_buffer_size(bytes::size(vertices))?;
    match bytes::own_bytes(vertices) {
        Some(bytes) => work(bytes),
        None => gpu.scratch().with(bytes::size(vertices), |out| {
            bytes::pack(vertices, out);
            work(out)
        }),
    }
}

/// The description of `V`, if the context can read such vertices.
pub(super) fn supported_type<V: Vertex>(gpu: &Gpu) -> Result<VertexType, Error> {
    let ty = VertexType::of::<V>();
    let driver = gpu.driver();
    driver.require_vertex_type(&ty)?;
    ty.fields.iter().try_for_each(|attribute| driver.require_attribute(&ty, attribute, 0)).map(|()| ty)
}

impl<V: Vertex> VertexBuffer<V> {
    /// Uploads `vertices` to a new buffer: straight from the slice if `V` has no padding, and
    /// otherwise with the padding zeroed.
    ///
    /// # Errors
    /// `V` is past the device's limits or has doubles that it lacks, or memory is short.
    pub fn new(gpu: &Gpu, vertices: &[V]) -> Result<Self, Error> {
        Self::with_capacity(gpu, vertices.len(), BufferUsage::Static)?.filled(vertices)
    }

    /// An empty buffer with room for `capacity` vertices, and a hint for the driver.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn with_capacity(gpu: &Gpu, capacity: usize, usage: BufferUsage) -> Result<Self, Error> {
        let ty = supported_type::<V>(gpu)?;
        let buffer = RawBuffer::new(gpu, Purpose::data::<Self>(usage), capacity.saturating_mul(ty.stride))?;
        let range = ElementRange::new(buffer, 0, ty.stride);
        Ok(Self { data: VertexData::new(ty, range, None), marker: PhantomData })
    }

    pub(crate) fn in_shared(buffer: &Rc<RawBuffer>, vertices: &[V]) -> Result<Self, Error> {
        let ty = supported_type::<V>(&buffer.gpu)?;
        let range = ElementRange::append_to(buffer, bytes::size(vertices), ty.stride)?;
        Self { data: VertexData::new(ty, range, None), marker: PhantomData }.filled(vertices)
    }

    fn filled(self, vertices: &[V]) -> Result<Self, Error> {
        self.data.range.gpu.scratch().transient(|| self.replace_from(0, vertices)).map(|()| self)
    }

    /// Replaces all the vertices. Their number may change.
    ///
    /// # Errors
    /// The buffer would be too large, or memory is short.
    pub fn write(&mut self, vertices: &[V]) -> Result<(), Error> {
        self.replace_from(0, vertices)
    }

    /// Adds vertices at the end, keeping those that are there.
    ///
    /// # Errors
    /// As for [`write`](Self::write).
    pub fn extend(&mut self, vertices: &[V]) -> Result<(), Error> {
        self.replace_from(self.len(), vertices)
    }

    /// Replaces the vertices from `first` on, with one `glBufferSubData`.
    ///
    /// # Errors
    /// They reach past the end.
    #[inline]
    pub fn write_at(&mut self, first: usize, vertices: &[V]) -> Result<(), Error> {
        let range = &self.data.range;
        let offset = range.offset_of(|| format!("vertices of `{}`", V::NAME), first, vertices.len())?;
        with_bytes(&range.gpu, vertices, |bytes| range.buffer().upload(offset, bytes))
    }

    fn replace_from(&self, first: usize, vertices: &[V]) -> Result<(), Error> {
        let range = &self.data.range;
        with_bytes(&range.gpu, vertices, |bytes| range.replace_from(first, vertices.len(), bytes))
    }

    /// The number of vertices that fit before the buffer has to grow.
    pub fn capacity(&self) -> usize {
        self.data.range.capacity()
    }

    /// The number of vertices.
    pub fn len(&self) -> usize {
        self.data.range.len()
    }

    /// Whether there are no vertices.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The GL buffer, which stays the same for life.
    pub fn raw(&self) -> glow::Buffer {
        self.data.range.buffer().raw()
    }

    /// Where the vertices start in [`raw`](Self::raw): 0 unless they are in a [`SharedBuffer`](crate::SharedBuffer).
    pub fn offset(&self) -> usize {
        self.data.range.offset()
    }
}

impl<V> Source for VertexBuffer<V> {
    fn data(&self) -> &Rc<VertexData> {
        &self.data
    }
}

impl<V> fmt::Debug for VertexBuffer<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("VertexBuffer").field(&self.data).finish()
    }
}
