//! Where a run of vertices lies now: what a buffer shares with the arrays that draw from it.

use super::store::Store;
use crate::objects::Gpu;
use crate::verify::vertex::VertexType;
use std::cell::{Cell, Ref, RefCell};
use std::rc::Rc;

/// Enough for any component, and for the drivers that want four bytes.
pub(super) const VERTEX_ALIGN: usize = 8;

/// A [`VertexBuffer`](crate::VertexBuffer), a [`VertexStream`](crate::VertexStream), or a
/// [`StorageBuffer`](crate::StorageBuffer) that ends in an array of structs. Sealed.
pub trait VertexSource: sealed::Source {}

impl<T: sealed::Source> VertexSource for T {}

pub(crate) mod sealed {
    pub trait Source {
        fn data(&self) -> &std::rc::Rc<super::VertexData>;
    }
}

#[derive(Debug)]
pub struct VertexData {
    pub(crate) gpu: Gpu,
    pub(crate) ty: VertexType,
    store: RefCell<Rc<Store>>,
    offset: Cell<usize>,
    len: Cell<usize>,
    /// Counts moves, so that an array knows when to point at the new place.
    revision: Cell<u64>,
}

impl VertexData {
    pub(super) fn new(ty: VertexType, store: Rc<Store>, offset: usize) -> Rc<Self> {
        let gpu = store.gpu.clone();
        let store = store.into();
        let offset = offset.into();
        Rc::new(Self { gpu, ty, store, offset, len: Cell::new(0), revision: Cell::new(0) })
    }

    pub(super) fn move_to(&self, store: &Rc<Store>, offset: usize) {
        if offset != self.offset() || !Rc::ptr_eq(store, &self.store()) {
            self.store.replace(store.clone());
            self.offset.set(offset);
            self.revision.set(self.revision() + 1);
        }
    }

    pub(super) fn set_len(&self, len: usize) {
        self.len.set(len);
    }

    #[inline]
    pub(crate) fn store(&self) -> Ref<'_, Rc<Store>> {
        self.store.borrow()
    }

    pub(crate) fn raw(&self) -> glow::Buffer {
        self.store().raw
    }

    #[inline]
    pub(crate) fn offset(&self) -> usize {
        self.offset.get()
    }

    /// 0 if a failed allocation took the vertices away, so that no draw reads them.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        let len = self.len.get();
        if self.offset() + len * self.ty.stride <= self.store().size() { len } else { 0 }
    }

    #[inline]
    pub(crate) fn revision(&self) -> u64 {
        self.revision.get()
    }
}
