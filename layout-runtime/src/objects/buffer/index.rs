//! The index types, and what a buffer of indices shares with the vertex arrays that draw from it.

use super::raw::{RawBuffer, element_range::ElementRange, require_buffer_size};
use crate::driver::Error;
use crate::layout::vertex::index_ranges::{Largest, RunCache};
use crate::layout::vertex::indices::{IndexBounds, bounds};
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

/// Where the indices lie, and a copy of them in main memory with which a draw is checked against its vertices.
#[derive(Debug)]
pub(crate) struct IndexData<C: ?Sized = dyn IndexCopy> {
    pub range: ElementRange,
    pub gl_type: u32,
    /// The type's largest value, which can mean "restart the primitive".
    pub fixed_restart_index: u32,
    /// Every index but the fixed restart index is below this. It is exact after `write`, and otherwise may be too high.
    bound: Cell<usize>,
    has_fixed_restart_index: Cell<bool>,
    runs: RefCell<RunCache>,
    copy: C,
}

/// The copy in main memory, with its index type erased.
pub(crate) trait IndexCopy {
    fn largest(&self, runs: &mut RunCache, range: Range<usize>) -> Largest;
    fn smallest(&self, range: Range<usize>, restart: Option<u32>) -> Option<u32>;
}

impl fmt::Debug for dyn IndexCopy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("[..]")
    }
}

impl<I: Index> IndexCopy for RefCell<Vec<I>> {
    fn largest(&self, runs: &mut RunCache, range: Range<usize>) -> Largest {
        runs.largest(&self.borrow(), range)
    }

    fn smallest(&self, range: Range<usize>, restart: Option<u32>) -> Option<u32> {
        self.borrow()[range].iter().map(|&index| index.into()).filter(|&index| Some(index) != restart).min()
    }
}

impl IndexData {
    /// The number of vertices that the indices in `range` need. It is exact if it is more than `available`, and
    /// otherwise may be too high. `restart` asks GL for the primitive restart index, which needs no vertex. It
    /// is called only if the range has an index past the vertices.
    #[inline]
    pub(crate) fn vertices_needed(
        &self,
        range: Range<usize>,
        available: usize,
        restart: impl Fn() -> Option<u32>,
    ) -> usize {
        let bound = self.bound.get();
        if bound <= available
            && (!self.has_fixed_restart_index.get() || (self.fixed_restart_index as usize) < available)
        {
            return bound;
        }
        // A stream of strips is drawn whole, and this spares it a scan after each write.
        if bound <= available && range.len() == self.range.len() && restart() == Some(self.fixed_restart_index) {
            return bound;
        }
        let Largest { first, second } = self.copy.largest(&mut self.runs.borrow_mut(), range);
        let needed = |largest: Option<u32>| largest.map_or(0, |index| (index as usize).saturating_add(1));
        needed(if needed(first) > available && restart() == first { second } else { first })
    }

    /// The smallest index in `range`, other than the `restart` index.
    pub(crate) fn smallest(&self, range: Range<usize>, restart: Option<u32>) -> Option<u32> {
        self.copy.smallest(range, restart)
    }
}

impl<I: Index> IndexData<RefCell<Vec<I>>> {
    pub(super) fn new(buffer: Rc<RawBuffer>) -> Rc<Self> {
        Rc::new(Self {
            range: ElementRange::new(buffer, 0, size_of::<I>()),
            gl_type: I::GL_TYPE,
            fixed_restart_index: I::MAX.into(),
            bound: Cell::new(0),
            has_fixed_restart_index: Cell::new(false),
            runs: RefCell::default(),
            copy: RefCell::default(),
        })
    }

    /// Makes room in the copy for `len` indices. This comes before an upload, so that copying cannot fail after it.
    pub(super) fn reserve_copy(&self, len: usize) -> Result<(), Error> {
        let bytes = len.saturating_mul(size_of::<I>());
        require_buffer_size(bytes)?;
        let mut copy = self.copy.borrow_mut();
        let more = len.saturating_sub(copy.len());
        copy.try_reserve(more).map_err(|_| Error::OutOfMemory { bytes })
    }

    /// Replaces the copy with `indices` if `first` is 0, and otherwise appends them. `first` is then its length.
    pub(super) fn copy_from(&self, first: usize, indices: &[I]) {
        let mut copy = self.copy.borrow_mut();
        copy.truncate(first);
        if first == 0 {
            self.runs.borrow_mut().clear();
            self.bound.set(0);
            self.has_fixed_restart_index.set(false);
        }
        // The indices are copied in small pieces, so that each is still in the cache when it is scanned.
        for piece in indices.chunks(2048) {
            copy.extend_from_slice(piece);
            self.widen_bounds(piece);
        }
    }

    /// Overwrites as many indices of the copy as `indices` has, from `first` on.
    pub(super) fn copy_at(&self, first: usize, indices: &[I]) {
        let mut copy = self.copy.borrow_mut();
        let changed = first..first + indices.len();
        copy[changed.clone()].copy_from_slice(indices);
        self.runs.borrow_mut().forget(changed, copy.len());
        self.widen_bounds(indices);
    }

    fn widen_bounds(&self, indices: &[I]) {
        let IndexBounds { bound, has_fixed_restart_index } = bounds(indices);
        self.bound.set(self.bound.get().max(bound));
        self.has_fixed_restart_index.set(self.has_fixed_restart_index.get() || has_fixed_restart_index);
    }
}
