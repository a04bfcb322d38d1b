//! Indices, with the copy that lets a draw be checked against its vertices.

use super::store::{Store, Usage, admit_size};
use crate::driver::Error;
use crate::driver::error::within;
use crate::objects::Gpu;
use std::cell::{Cell, RefCell};
use std::{fmt, ops::Range, rc::Rc};

/// `u8`, `u16` or `u32`. Sealed.
pub trait Index: sealed::Unsigned {}

impl<T: sealed::Unsigned> Index for T {}

mod sealed {
    pub trait Unsigned: bytemuck::Pod + Ord + Into<u32> {
        const GL_TYPE: u32;
        const MAX: Self;
    }

    macro_rules! unsigned {
        ($($rust:ty => $gl:ident,)*) => {$(
            impl Unsigned for $rust {
                const GL_TYPE: u32 = glow::$gl;
                const MAX: Self = <$rust>::MAX;
            }
        )*};
    }

    unsigned! { u8 => UNSIGNED_BYTE, u16 => UNSIGNED_SHORT, u32 => UNSIGNED_INT, }
}

/// A buffer of indices.
///
/// It keeps a copy of them in main memory, so that a draw can refuse an index past its vertices.
/// Every [`VertexArray`](crate::VertexArray) that uses it sees its changes, and keeps it alive.
/// Uploads change only the `GL_COPY_WRITE_BUFFER` binding, and `GL_COPY_READ_BUFFER` when they grow
/// the buffer.
pub struct IndexBuffer<I>(Rc<IndexData<RefCell<Vec<I>>>>);

/// What an index buffer shares with the arrays that draw from it.
pub(crate) struct IndexData<C: ?Sized = dyn Shadow> {
    store: Store,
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
    pub(crate) fn gpu(&self) -> &Gpu {
        &self.store.gpu
    }

    pub(crate) fn raw(&self) -> glow::Buffer {
        self.store.raw
    }

    /// 0 if a failed allocation took the indices away, so that no draw reads them.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        if self.len.get() * self.index_size <= self.store.size() { self.len.get() } else { 0 }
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
        let mut buffer = Self(Rc::new(IndexData {
            store: Store::new(gpu, Usage::Static, size_of_val(indices))?,
            gl_type: I::GL_TYPE,
            index_size: size_of::<I>(),
            sentinel: I::MAX.into(),
            len: Cell::new(0),
            bound: Cell::new(0),
            has_sentinel: Cell::new(false),
            shadow: RefCell::default(),
        }));
        buffer.write(indices).map(|()| buffer)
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
        self.0.store.upload(first * size_of::<I>(), bytemuck::cast_slice(indices))?;
        self.0.shadow.borrow_mut()[range].copy_from_slice(indices);
        self.include(indices);
        Ok(())
    }

    fn replace_from(&mut self, first: usize, indices: &[I]) -> Result<(), Error> {
        let (data, kept, len) = (&self.0, first * size_of::<I>(), first + indices.len());
        let (bytes, mut shadow) = (kept + size_of_val(indices), data.shadow.borrow_mut());
        admit_size(bytes)?;
        let more = len.saturating_sub(shadow.len());
        shadow.try_reserve(more).map_err(|_| Error::OutOfMemory { bytes })?;
        data.store.reserve(bytes, kept)?;
        data.store.upload(kept, bytemuck::cast_slice(indices))?;
        shadow.truncate(first);
        shadow.extend_from_slice(indices);
        data.len.set(len);
        if first == 0 {
            data.bound.set(0);
            data.has_sentinel.set(false);
        }
        self.include(indices);
        Ok(())
    }

    fn include(&self, indices: &[I]) {
        let largest = indices.iter().copied().filter(|&index| index != I::MAX).max();
        self.0.bound.set(self.0.bound.get().max(largest.map_or(0, |index| index.into() as usize + 1)));
        self.0.has_sentinel.set(self.0.has_sentinel.get() || indices.contains(&I::MAX));
    }

    /// The number of indices.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are no indices.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The GL buffer, which stays the same for life.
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
