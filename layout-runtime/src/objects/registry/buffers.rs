//! Our live buffers, and the blocks in each, so that a binding point can be traced back to a Rust type.

use super::{blocks::BlockInfo, label::Label};
use crate::driver::matching::word_offsets::WordOffset;
use crate::driver::{Backend, BufferId, Driver, hash::QuickMap};
use crate::layout::block::shape::{Shape, size::allocated_size};
use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};
use std::{collections::HashSet, ops::Range};

#[derive(Default)]
pub(crate) struct Buffers {
    by_id: RefCell<QuickMap<BufferId, Rc<BufferInfo>>>,
    /// Maps the size that we give a block to the larger size that this driver has reported for such a block.
    padded_sizes: RefCell<QuickMap<usize, usize>>,
    /// The distinct layouts of all `ReflectedBuffer`s.
    word_offsets: RefCell<HashSet<Rc<[WordOffset]>>>,
}

/// One GL buffer of ours.
#[derive(Debug)]
pub(crate) struct BufferInfo {
    pub raw: glow::Buffer,
    pub id: BufferId,
    /// The size that the driver has allocated. After a failed allocation, it may be less than the contents need.
    pub size: Cell<usize>,
    /// The label, until it has been given to GL.
    label: Cell<Option<Label>>,
    /// The blocks in the buffer, in the order of their offsets.
    blocks: RefCell<Vec<BlockEntry>>,
}

#[derive(Debug)]
struct BlockEntry {
    bytes: Range<usize>,
    block: Weak<BlockInfo>,
}

impl BufferInfo {
    /// Records that `block` lies in `bytes`, which come after those of every block that was added before.
    pub(crate) fn add_block(&self, bytes: Range<usize>, block: &Rc<BlockInfo>) {
        self.blocks.borrow_mut().push(BlockEntry { bytes, block: Rc::downgrade(block) });
    }

    /// The block that has the byte at `offset`. It cannot be upgraded if its typed buffer has been dropped.
    #[inline]
    pub(crate) fn block_at(&self, offset: usize) -> Option<Weak<BlockInfo>> {
        let blocks = self.blocks.borrow();
        let entry = blocks.get(blocks.partition_point(|entry| entry.bytes.end <= offset))?;
        entry.bytes.contains(&offset).then(|| entry.block.clone())
    }

    /// Labels the buffer only once, so that a label that the user gives it later stays.
    pub(crate) fn apply_label(&self, driver: Driver<'_>) {
        if let Some(label) = self.label.take() {
            driver.label(self.raw, &label.text());
        }
    }
}

impl Buffers {
    pub(crate) fn add(&self, raw: glow::Buffer, id: BufferId, label: Label) -> Rc<BufferInfo> {
        let info = BufferInfo { raw, id, size: Cell::new(0), label: Some(label).into(), blocks: RefCell::default() };
        let info = Rc::new(info);
        self.by_id.borrow_mut().insert(id, info.clone());
        info
    }

    pub(crate) fn remove(&self, id: BufferId) {
        self.by_id.borrow_mut().remove(&id);
    }

    /// Returns `None` for a buffer of the user's own.
    #[inline]
    pub(crate) fn get(&self, id: BufferId) -> Option<Rc<BufferInfo>> {
        self.by_id.borrow().get(&id).cloned()
    }

    pub(crate) fn all(&self) -> Vec<Rc<BufferInfo>> {
        self.by_id.borrow().values().cloned().collect()
    }

    /// Gives equal offsets one address, so that the checks verify each layout once and not once for each buffer.
    pub(crate) fn share_offsets(&self, offsets: Rc<[WordOffset]>) -> Rc<[WordOffset]> {
        let mut known = self.word_offsets.borrow_mut();
        known.get(&offsets).cloned().unwrap_or_else(|| {
            known.retain(|other| Rc::strong_count(other) > 1);
            known.insert(offsets.clone());
            offsets
        })
    }

    /// The number of bytes to bind for a block of `size` bytes. Binding fewer than the driver reports is undefined.
    #[inline]
    pub(crate) fn padded_size(&self, size: usize) -> usize {
        self.padded_sizes.borrow().get(&size).copied().unwrap_or(size)
    }

    /// Records the size that the driver has reported for a block of this shape, if that is a fixed size.
    pub(crate) fn note_block_size(&self, shape: &Shape, reported: usize) {
        if !shape.runtime_sized && reported > self.padded_size(allocated_size(shape)) {
            self.padded_sizes.borrow_mut().insert(allocated_size(shape), reported);
        }
    }
}
