//! Where a run of vertices or indices lies. A typed buffer changes this, and each draw of a vertex array reads it.

use super::{RawBuffer, grow, ring::Ring};
use crate::driver::{Error, error::within};
use crate::objects::gpu::Gpu;
use std::cell::{Cell, Ref, RefCell};
use std::rc::Rc;

/// The alignment of a run of vertices. It suits every component, and the drivers that want four bytes.
pub(crate) const VERTEX_ALIGN: usize = 8;

#[derive(Debug)]
pub(crate) struct ElementRange {
    pub gpu: Gpu,
    /// Bytes from one element to the next.
    pub stride: usize,
    buffer: RefCell<Rc<RawBuffer>>,
    offset: Cell<usize>,
    len: Cell<usize>,
    /// The size that the buffer needs in order to hold the elements.
    end: Cell<usize>,
    /// The bytes that the range owns in a `SharedBuffer`. `None` if the whole buffer is its own.
    reserved: Cell<Option<usize>>,
    /// Counts the moves, so that a vertex array knows when to point its attributes at the new place.
    revision: Cell<u64>,
}

impl ElementRange {
    /// An empty range at `offset`.
    pub(crate) fn new(buffer: Rc<RawBuffer>, offset: usize, stride: usize) -> Self {
        Self {
            gpu: buffer.gpu.clone(),
            stride,
            buffer: buffer.into(),
            offset: offset.into(),
            len: Cell::new(0),
            end: Cell::new(0),
            reserved: Cell::new(None),
            revision: Cell::new(0),
        }
    }

    /// An empty range with room for `size` bytes, at the end of a `SharedBuffer`.
    pub(crate) fn append_to(buffer: &Rc<RawBuffer>, size: usize, stride: usize) -> Result<Self, Error> {
        let offset = buffer.append(size, VERTEX_ALIGN)?;
        Ok(Self { reserved: Cell::new(Some(size)), ..Self::new(buffer.clone(), offset, stride) })
    }

    /// Keeps the elements before `first`, and uploads `bytes` as the `count` elements that follow them.
    pub(crate) fn replace_from(&self, first: usize, count: usize, bytes: &[u8]) -> Result<(), Error> {
        let buffer = self.buffer();
        let kept = first * self.stride;
        let needed = kept + bytes.len();
        let old_size = buffer.size();
        match self.reserved.get() {
            None if first == 0 => return buffer.replace(bytes).map(|()| self.set_len(count)),
            None => buffer.reserve(needed, kept)?,
            Some(reserved) if needed > reserved => grow(reserved, needed, |size| {
                // If the first allocation failed and lost the buffer's contents, the second try fails too.
                buffer.require_range(0, old_size)?;
                let offset = buffer.append(size, VERTEX_ALIGN)?;
                buffer.copy_from(&buffer, self.offset(), offset, kept);
                self.reserved.set(Some(size));
                self.move_to(offset);
                Ok(())
            })?,
            Some(_) => {}
        }
        buffer.upload(self.offset() + kept, bytes).map(|()| self.set_len(first + count))
    }

    /// The byte offset of element `first`, if there are `count` elements from there on. `what` names them in the error.
    #[inline]
    pub(crate) fn offset_of(&self, what: impl FnOnce() -> String, first: usize, count: usize) -> Result<usize, Error> {
        within(what, first..first.saturating_add(count), self.len()).map(|()| self.offset() + first * self.stride)
    }

    /// Makes the `len` elements that were just written to `ring` the range.
    #[inline]
    pub(crate) fn follow(&self, ring: &Ring, len: usize) {
        if ring.offset() != self.offset() || !Rc::ptr_eq(ring.buffer(), &self.buffer()) {
            self.buffer.replace(ring.buffer().clone());
            self.move_to(ring.offset());
        }
        self.set_len(len);
    }

    fn move_to(&self, offset: usize) {
        self.offset.set(offset);
        self.revision.set(self.revision() + 1);
    }

    pub(crate) fn set_len(&self, len: usize) {
        self.set_len_and_end(len, self.offset() + len * self.stride);
    }

    /// Sets the length of a range whose last element need not have a whole stride.
    pub(crate) fn set_len_and_end(&self, len: usize, end: usize) {
        self.len.set(len);
        self.end.set(end);
    }

    #[inline]
    pub(crate) fn buffer(&self) -> Ref<'_, Rc<RawBuffer>> {
        self.buffer.borrow()
    }

    #[inline]
    pub(crate) fn offset(&self) -> usize {
        self.offset.get()
    }

    pub(crate) fn end(&self) -> usize {
        self.end.get()
    }

    /// The number of elements. It is 0 if a failed allocation has shrunk the buffer, so that no draw reads them.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        if self.end.get() <= self.buffer().size() { self.len.get() } else { 0 }
    }

    pub(crate) fn capacity(&self) -> usize {
        self.reserved.get().unwrap_or_else(|| self.buffer().size()) / self.stride
    }

    #[inline]
    pub(crate) fn revision(&self) -> u64 {
        self.revision.get()
    }
}
