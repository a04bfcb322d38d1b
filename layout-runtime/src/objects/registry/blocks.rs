//! The description of a block in one of our buffers.

use crate::driver::matching::word_offsets::{WordOffset, require_word_offsets};
use crate::driver::{Error, Linked, matching::find_block::FoundBlock};
use crate::layout::block::shape::Shape;
use crate::verify::BlockKind;
use crate::verify::block::{Expected, rust_side};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// A block in one of our buffers. It lives as long as the typed buffer, such as a `UniformBuffer`, that holds it.
#[derive(Debug)]
pub(crate) struct BlockInfo {
    pub layout: BlockLayout,
    /// The names of the shader blocks that it was attached to.
    attached: RefCell<Vec<String>>,
    /// Where the values lie, if the buffer is a `UniformArray`.
    pub array: Cell<Option<ArrayValues>>,
}

/// Values that lie one after another from the start of a buffer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ArrayValues {
    pub stride: usize,
    pub len: usize,
}

/// How a buffer's bytes are laid out.
#[derive(Clone, Debug)]
pub(crate) enum BlockLayout {
    /// By the rules of std140 or std430.
    Standard(Expected),
    /// At the offsets that the driver chose for a `shared` or `packed` block.
    Reflected { shape: &'static Shape, offsets: Rc<[WordOffset]> },
}

impl BlockInfo {
    pub(crate) fn new(layout: BlockLayout) -> Rc<Self> {
        Rc::new(Self { layout, attached: RefCell::default(), array: Cell::new(None) })
    }

    pub(crate) fn note_attached(&self, block: &str) {
        if !self.was_attached_to(block) {
            self.attached.borrow_mut().push(block.into());
        }
    }

    pub(crate) fn was_attached_to(&self, block: &str) -> bool {
        self.attached.borrow().iter().any(|name| name == block)
    }

    /// The first block that it was attached to, unless it was also attached to one named `block`.
    pub(crate) fn meant_for_other_than(&self, block: &str) -> Option<String> {
        self.attached.borrow().first().filter(|_| !self.was_attached_to(block)).cloned()
    }

    #[inline]
    pub(crate) fn has_value_at(&self, offset: usize) -> bool {
        self.array.get().is_none_or(|ArrayValues { stride, len }| offset % stride == 0 && offset / stride < len)
    }

    /// What a report calls the buffer.
    pub(crate) fn description(&self) -> String {
        let (BlockLayout::Standard(Expected { shape, .. }) | BlockLayout::Reflected { shape, .. }) = &self.layout;
        format!("a buffer of `{}`", rust_side(shape, None).name)
    }
}

impl BlockLayout {
    pub(crate) fn kind(&self) -> BlockKind {
        if let Self::Standard(expected) = self { expected.kind } else { BlockKind::Uniform }
    }

    /// Checks that `block` reads each of its members where this layout has it.
    pub(crate) fn verify(&self, program: &Linked<'_>, block: &FoundBlock<'_>) -> Result<(), Error> {
        match self {
            Self::Standard(expected) => {
                let kind = block.active().map_or(expected.kind, |block| block.kind);
                program.verify_block(block, Expected { kind, ..*expected })
            }
            Self::Reflected { shape, offsets } => require_word_offsets(program, block, shape, offsets),
        }
    }

    /// Compares types by address, which is quick. Equal layouts that this misses are only verified once more.
    #[inline]
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Standard(own), Self::Standard(other)) => {
                own.standard == other.standard && std::ptr::eq(own.shape, other.shape)
            }
            (Self::Reflected { shape, offsets }, Self::Reflected { shape: other_shape, offsets: other_offsets }) => {
                std::ptr::eq(*shape, *other_shape) && (Rc::ptr_eq(offsets, other_offsets) || offsets == other_offsets)
            }
            _ => false,
        }
    }
}
