//! Indices, with the copy that lets a draw be checked against its vertices.

use super::store::{BufferUsage, Purpose, Store, admit_size};
use crate::driver::Error;
use crate::driver::error::within;
use crate::layout::vertex::indices::{IndexBounds, bounds};
use crate::objects::Gpu;
use std::cell::{Cell, RefCell};
use std::{fmt, ops::Range, rc::Rc};

/// `u8`, `u16` or `u32`. Sealed.
#[diagnostic::on_unimplemented(
    message = "GL has no indices of type `{Self}`",
    note = "use `u8`, `u16` or `u32`; a bare literal is an `i32`, so write `0_u16`"
)]
pub trait Index: sealed::Unsigned {}

#[diagnostic::do_not_recommend]
impl<T: sealed::Unsigned> Index for T {}

mod sealed {
    pub trait Unsigned: crate::layout::vertex::indices::Unsigned {
        const GL_TYPE: u32;
    }

    impl Unsigned for u8 {
        const GL_TYPE: u32 = glow::UNSIGNED_BYTE;
    }

    impl Unsigned for u16 {
        const GL_TYPE: u32 = glow::UNSIGNED_SHORT;
    }

    impl Unsigned for u32 {
        const GL_TYPE: u32 = glow::UNSIGNED_INT;
    }
}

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
pub struct IndexBuffer<I>(Rc<IndexData<RefCell<Vec<I>>>>);

/// What an index buffer shares with the arrays that draw from it.
pub(crate) struct IndexData<C: ?Sized = dyn Shadow> {
    pub gpu: Gpu,
    store: RefCell<Rc<Store>>,
    /// Where the indices start in it.
    offset: Cell<usize>,
    pub gl_type: u32,
    pub index_size: usize,
    /// The type's largest value, which can mean "restart the primitive".
    pub sentinel: u32,
    len: Cell<usize>,
    /// No index but the sentinel reaches this. Exact after `write`, and otherwise perhaps too high.
    bound: Cell<usize>,
    has_sentinel: Cell<bool>,
    shadow: C,
}

/// The copy in main memory, with its type erased.
pub(crate) trait Shadow {
    fn largest(&self, range: Range<usize>, except: Option<u32>) -> Option<u32>;
}

impl<I: Index> Shadow for RefCell<Vec<I>> {
    fn largest(&self, range: Range<usize>, except: Option<u32>) -> Option<u32> {
        self.borrow()[range].iter().map(|&index| index.into()).filter(|&index| Some(index) != except).max()
    }
}

impl<C: ?Sized> IndexData<C> {
    #[inline]
    pub(crate) fn raw(&self) -> glow::Buffer {
        self.store.borrow().raw
    }

    #[inline]
    pub(crate) fn offset(&self) -> usize {
        self.offset.get()
    }

    /// 0 if a failed allocation took the indices away, so that no draw reads them.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        if self.offset() + self.len.get() * self.index_size <= self.store.borrow().size() { self.len.get() } else { 0 }
    }
}

impl IndexData {
    /// The vertices that `range` needs: exact if that is more than `available`, and otherwise at most
    /// `available`. `restart` asks for the index that restarts primitives, which needs no vertex.
    #[inline]
    pub(crate) fn vertices_needed(
        &self,
        range: Range<usize>,
        available: usize,
        restart: impl FnOnce() -> Option<u32>,
    ) -> usize {
        let bound = self.bound.get();
        if bound <= available && (!self.has_sentinel.get() || (self.sentinel as usize) < available) {
            return bound;
        }
        let restart = restart();
        if bound <= available && restart == Some(self.sentinel) {
            return bound;
        }
        self.shadow.largest(range, restart).map_or(0, |index| (index as usize).saturating_add(1))
    }
}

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
        let buffer = Self::in_store(Store::new(gpu, Purpose::indices::<Self>(usage), size)?);
        buffer.make_room(capacity).map(|()| buffer)
    }

    pub(super) fn in_store(store: Rc<Store>) -> Self {
        Self(Rc::new(IndexData {
            gpu: store.gpu.clone(),
            store: store.into(),
            offset: Cell::new(0),
            gl_type: I::GL_TYPE,
            index_size: size_of::<I>(),
            sentinel: I::MAX.into(),
            len: Cell::new(0),
            bound: Cell::new(0),
            has_sentinel: Cell::new(false),
            shadow: RefCell::default(),
        }))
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
        let range = first..first.saturating_add(indices.len());
        within(|| "indices".into(), range.clone(), self.len())?;
        self.0.store.borrow().upload(first * size_of::<I>(), bytemuck::cast_slice(indices))?;
        self.0.shadow.borrow_mut()[range].copy_from_slice(indices);
        self.include(indices);
        Ok(())
    }

    fn replace_from(&mut self, first: usize, indices: &[I]) -> Result<(), Error> {
        let store = self.0.store.borrow();
        let kept = first * size_of::<I>();
        self.make_room(first + indices.len())?;
        store.reserve(kept + size_of_val(indices), kept)?;
        store.upload(kept, bytemuck::cast_slice(indices))?;
        self.remember(first, indices);
        Ok(())
    }

    /// Lets the copy in main memory hold `len` indices.
    pub(super) fn make_room(&self, len: usize) -> Result<(), Error> {
        let bytes = len.saturating_mul(size_of::<I>());
        let mut shadow = self.0.shadow.borrow_mut();
        admit_size(bytes)?;
        let more = len.saturating_sub(shadow.len());
        shadow.try_reserve(more).map_err(|_| Error::OutOfMemory { bytes })
    }

    /// `indices` are now the last ones, from `first` on.
    pub(super) fn remember(&self, first: usize, indices: &[I]) {
        let data = &self.0;
        let mut shadow = self.0.shadow.borrow_mut();
        shadow.truncate(first);
        if first == 0 {
            data.bound.set(0);
            data.has_sentinel.set(false);
        }
        // Piece by piece, so that the survey finds each in the cache.
        for piece in indices.chunks(2048) {
            shadow.extend_from_slice(piece);
            self.include(piece);
        }
        data.len.set(shadow.len());
    }

    pub(super) fn move_to(&self, store: &Rc<Store>, offset: usize) {
        self.0.store.replace(store.clone());
        self.0.offset.set(offset);
    }

    fn include(&self, indices: &[I]) {
        let IndexBounds { bound, has_sentinel } = bounds(indices);
        self.0.bound.set(self.0.bound.get().max(bound));
        self.0.has_sentinel.set(self.0.has_sentinel.get() || has_sentinel);
    }

    /// The number of indices that fit before the buffer has to grow.
    pub fn capacity(&self) -> usize {
        self.0.store.borrow().size() / size_of::<I>()
    }

    /// The number of indices.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are no indices.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The GL buffer, which stays the same for life; a stream's, until its next write.
    pub fn raw(&self) -> glow::Buffer {
        self.0.raw()
    }

    pub(crate) fn data(&self) -> Rc<IndexData> {
        self.0.clone()
    }
}

impl<C: ?Sized> fmt::Debug for IndexData<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("IndexBuffer").field("store", &self.store).field("len", &self.len()).finish()
    }
}

impl<I> fmt::Debug for IndexBuffer<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
