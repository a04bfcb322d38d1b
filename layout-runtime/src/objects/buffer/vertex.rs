//! Vertices, or instances, of one type.

use super::store::{BufferUsage, Purpose, Store, admit_size, grow};
use super::vertex_data::{VERTEX_ALIGN, VertexData, sealed::Source};
use crate::driver::Error;
use crate::driver::error::within;
use crate::layout::Vertex;
use crate::layout::vertex::{bytes, stride};
use crate::objects::{Gpu, SharedBuffer};
use crate::verify::source::VertexType;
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
    room: Room,
    holds: PhantomData<fn(&V)>,
}

enum Room {
    OwnBuffer,
    Range { of: SharedBuffer, size: usize },
}

/// Lends the bytes of `vertices`, without a copy if the type has no padding.
#[inline]
pub(super) fn with_bytes<V: Vertex>(
    gpu: &Gpu,
    vertices: &[V],
    work: impl FnOnce(&[u8]) -> Result<(), Error>,
) -> Result<(), Error> {
    admit_size(bytes::size(vertices))?;
    match bytes::own_bytes(vertices) {
        Some(bytes) => work(bytes),
        None => gpu.scratch().with(bytes::size(vertices), |out| {
            bytes::pack(vertices, out);
            work(out)
        }),
    }
}

pub(super) fn admit<V: Vertex>(gpu: &Gpu) -> Result<VertexType, Error> {
    let ty = VertexType::of::<V>();
    let driver = gpu.driver();
    driver.admit_vertex(&ty)?;
    ty.fields.iter().try_for_each(|attribute| driver.admit_attribute(&ty, attribute, 0)).map(|()| ty)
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
        let ty = admit::<V>(gpu)?;
        let store = Store::new(gpu, Purpose::data::<Self>(usage), capacity.saturating_mul(ty.stride))?;
        Ok(Self { data: VertexData::new(ty, store, 0), room: Room::OwnBuffer, holds: PhantomData })
    }

    pub(super) fn in_shared(shared: &SharedBuffer, vertices: &[V]) -> Result<Self, Error> {
        let ty = admit::<V>(&shared.store.gpu)?;
        let size = bytes::size(vertices);
        let data = VertexData::new(ty, shared.store.clone(), shared.append(size, VERTEX_ALIGN)?);
        Self { data, room: Room::Range { of: shared.clone(), size }, holds: PhantomData }.filled(vertices)
    }

    fn filled(mut self, vertices: &[V]) -> Result<Self, Error> {
        self.data.gpu.clone().scratch().transient(|| self.write(vertices)).map(|()| self)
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
        within(|| format!("vertices of `{}`", V::NAME), first..first.saturating_add(vertices.len()), self.len())?;
        let offset = self.offset() + first * stride::<V>();
        with_bytes(&self.data.gpu, vertices, |bytes| self.data.store().upload(offset, bytes))
    }

    fn replace_from(&mut self, first: usize, vertices: &[V]) -> Result<(), Error> {
        let data = &self.data;
        let kept = first * stride::<V>();
        with_bytes(&data.gpu, vertices, |bytes| {
            let needed = kept + bytes.len();
            match &mut self.room {
                Room::OwnBuffer => data.store().reserve(needed, kept)?,
                Room::Range { of, size } if needed > *size => {
                    let (offset, roomy) = grow(*size, needed, |size| Ok((of.append(size, VERTEX_ALIGN)?, size)))?;
                    of.store.copy_from(&of.store, data.offset(), offset, kept);
                    data.move_to(&of.store, offset);
                    *size = roomy;
                }
                Room::Range { .. } => {}
            }
            data.store().upload(data.offset() + kept, bytes)
        })?;
        data.set_len(first + vertices.len());
        Ok(())
    }

    /// The number of vertices that fit before the buffer has to grow.
    pub fn capacity(&self) -> usize {
        let bytes = if let Room::Range { size, .. } = self.room { size } else { self.data.store().size() };
        bytes / stride::<V>()
    }

    /// The number of vertices.
    pub fn len(&self) -> usize {
        self.data.len()
    }

    /// Whether there are no vertices.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The GL buffer, which stays the same for life.
    pub fn raw(&self) -> glow::Buffer {
        self.data.raw()
    }

    /// Where the vertices start in [`raw`](Self::raw): 0 unless they are in a [`SharedBuffer`].
    pub fn offset(&self) -> usize {
        self.data.offset()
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
