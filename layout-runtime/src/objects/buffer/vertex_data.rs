//! Where a run of vertices lies now: what a buffer shares with the arrays that draw from it.

use super::store::Store;
use super::window::Window;
use crate::driver::{Error, Limit};
use crate::objects::Gpu;
use crate::verify::source::VertexType;
use std::cell::{Cell, Ref, RefCell};
use std::rc::Rc;

/// Enough for any component, and for the drivers that want four bytes.
pub(super) const VERTEX_ALIGN: usize = 8;

/// A [`VertexBuffer`](crate::VertexBuffer), a [`VertexStream`](crate::VertexStream), a
/// [`ByteAttribute`](crate::ByteAttribute), or a [`StorageBuffer`](crate::StorageBuffer) that ends in an array of structs. Sealed.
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
    /// Where the elements end in the buffer.
    end: Cell<usize>,
    /// The elements that were asked for, and that the buffer has since lost.
    lost: Cell<usize>,
    view: Option<View>,
}

/// What an attribute of a `ByteBuffer` has beside that.
#[derive(Debug)]
struct View {
    window: Window,
    /// In the whole buffer.
    bytes: Cell<usize>,
}

impl VertexData {
    pub(super) fn new(ty: VertexType, store: Rc<Store>, offset: usize) -> Rc<Self> {
        Rc::new(Self::empty(ty, store, offset))
    }

    /// The elements that `window` shows of a buffer of this many bytes.
    pub(super) fn through(ty: VertexType, store: Rc<Store>, window: Window, bytes: usize) -> Rc<Self> {
        let data = Self { view: Some(View { window, bytes: Cell::new(0) }), ..Self::empty(ty, store, window.offset) };
        data.fit_into(bytes);
        Rc::new(data)
    }

    fn empty(ty: VertexType, store: Rc<Store>, offset: usize) -> Self {
        Self {
            gpu: store.gpu.clone(),
            ty,
            store: store.into(),
            offset: offset.into(),
            len: Cell::new(0),
            revision: Cell::new(0),
            end: Cell::new(0),
            lost: Cell::new(0),
            view: None,
        }
    }

    /// The `ByteBuffer` now has this many bytes.
    pub(super) fn fit_into(&self, bytes: usize) {
        let Some(view) = &self.view else { return };
        let len = view.window.fitting(bytes);
        view.bytes.set(bytes);
        self.len.set(len);
        self.end.set(bytes);
        self.lost.set(view.window.needed(bytes).saturating_sub(len));
    }

    /// What a typed buffer checks when it is made, for an attribute whose numbers were given since. It makes no GL call.
    pub(crate) fn admit(&self) -> Result<(), Error> {
        let Some(View { window, bytes }) = &self.view else { return Ok(()) };
        let name = &self.ty.name;
        let device = self.gpu.driver();
        device.admit_vertex(&self.ty)?;
        window.require_within(name, bytes.get())?;
        Limit::I32.allow(format_args!("the end of the first `{name}`"), window.offset.saturating_add(window.size))?;
        self.ty.fields.iter().try_for_each(|field| device.admit_attribute(&self.ty, field, window.offset))
    }

    pub(super) fn move_to(&self, store: &Rc<Store>, offset: usize) {
        if offset != self.offset() || !Rc::ptr_eq(store, &self.store()) {
            self.store.replace(store.clone());
            self.offset.set(offset);
            self.revision.set(self.revision() + 1);
            self.set_len(self.len.get());
        }
    }

    pub(super) fn set_len(&self, len: usize) {
        self.len.set(len);
        self.end.set(self.offset() + len * self.ty.stride);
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
        if self.end.get() <= self.store().size() { self.len.get() } else { 0 }
    }

    /// How many a draw of all of them takes. If that is more than `len`, it is refused.
    #[inline]
    pub(crate) fn wanted_len(&self) -> usize {
        self.len() + self.lost.get()
    }

    #[inline]
    pub(crate) fn revision(&self) -> u64 {
        self.revision.get()
    }
}
