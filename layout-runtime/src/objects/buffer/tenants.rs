//! Which typed block lies where, so that a binding point can be traced back to one.

use super::raw::RawBuffer;
use crate::driver::matching::word_offsets::WordOffset;
use crate::driver::{
    BufferId, Error, Linked, hash::QuickMap, matching::word_offsets::require_word_offsets, reflect::blocks::ActiveBlock,
};
use crate::layout::block::shape::{Shape, size::allocated_size};
use crate::verify::BlockKind;
use crate::verify::block::{Expected, rust_side};
use std::cell::{Cell, RefCell};
use std::collections::HashSet;
use std::ops::Range;
use std::rc::{Rc, Weak};

pub(crate) type Placement = Rc<[WordOffset]>;

/// A typed buffer's claim on some bytes, which ends when it is dropped.
#[derive(Debug)]
pub(crate) struct Tenant {
    pub holds: Holds,
    /// The names of the blocks that it was attached to.
    attached: RefCell<Vec<String>>,
    /// For a `UniformArray`.
    pub(super) values: Cell<Option<Values>>,
}

/// Values that lie one after another from the start of a buffer.
#[derive(Clone, Copy, Debug)]
pub(super) struct Values {
    pub stride: usize,
    pub len: usize,
}

#[derive(Debug)]
pub(crate) enum Holds {
    Standard(Expected),
    Reflected(&'static Shape, Placement),
}

/// Who has the bytes at a binding point.
pub(crate) enum Occupant {
    Live(Rc<Tenant>),
    /// A range of a buffer that lives on.
    Dropped,
    /// No block of ours.
    Foreign,
}

#[derive(Debug)]
struct Lease {
    bytes: Range<usize>,
    tenant: Weak<Tenant>,
}

/// The claims on one buffer, in the order of their bytes.
#[derive(Debug, Default)]
pub(super) struct Leases(RefCell<Vec<Lease>>);

#[derive(Default)]
pub(crate) struct Tenants {
    stores: RefCell<QuickMap<BufferId, Weak<RawBuffer>>>,
    /// Sizes of blocks that this driver has been seen to pad further, and to what.
    padded: RefCell<Vec<(usize, usize)>>,
    placements: RefCell<HashSet<Placement>>,
}

impl Holds {
    pub(crate) fn kind(&self) -> BlockKind {
        if let Self::Standard(expected) = self { expected.kind } else { BlockKind::Uniform }
    }

    pub(crate) fn verify(&self, program: &Linked<'_>, block: &ActiveBlock) -> Result<(), Error> {
        match self {
            Self::Standard(expected) => program.verify_block(block, Expected { kind: block.kind, ..*expected }),
            Self::Reflected(shape, offsets) => require_word_offsets(program, block, shape, offsets),
        }
    }
}

impl Tenant {
    pub(super) fn new(buffer: &RawBuffer, bytes: Range<usize>, holds: Holds) -> Rc<Self> {
        let tenant = Rc::new(Self { holds, attached: RefCell::default(), values: Cell::new(None) });
        tenant.occupy(buffer, bytes);
        tenant
    }

    /// `bytes` lie behind all that was claimed before.
    pub(super) fn occupy(self: &Rc<Self>, buffer: &RawBuffer, bytes: Range<usize>) {
        buffer.leases.0.borrow_mut().push(Lease { bytes, tenant: Rc::downgrade(self) });
    }

    pub(super) fn note_attached(&self, block: &str) {
        if !self.was_attached_to(block) {
            self.attached.borrow_mut().push(block.into());
        }
    }

    pub(crate) fn was_attached_to(&self, block: &str) -> bool {
        self.attached.borrow().iter().any(|name| name == block)
    }

    #[inline]
    pub(crate) fn has_value_at(&self, offset: usize) -> bool {
        self.values.get().is_none_or(|Values { stride, len }| offset % stride == 0 && offset / stride < len)
    }

    pub(crate) fn type_name(&self) -> String {
        let (Holds::Standard(Expected { shape, .. }) | Holds::Reflected(shape, _)) = &self.holds;
        format!("a buffer of `{}`", rust_side(shape, None).name)
    }
}

impl RawBuffer {
    #[inline]
    pub(crate) fn occupant(&self, offset: usize) -> Occupant {
        let leases = self.leases.0.borrow();
        let lease = leases.get(leases.partition_point(|lease| lease.bytes.end <= offset));
        let lease = lease.filter(|lease| lease.bytes.contains(&offset));
        lease.map_or(Occupant::Foreign, |lease| lease.tenant.upgrade().map_or(Occupant::Dropped, Occupant::Live))
    }
}

impl Tenants {
    pub(super) fn register(&self, buffer: &Rc<RawBuffer>) {
        self.stores.borrow_mut().insert(buffer.id, Rc::downgrade(buffer));
    }

    pub(super) fn unregister(&self, buffer: &RawBuffer) {
        self.stores.borrow_mut().remove(&buffer.id);
    }

    /// `None` for a buffer of the user's own.
    #[inline]
    pub(crate) fn store(&self, id: BufferId) -> Option<Rc<RawBuffer>> {
        self.stores.borrow().get(&id)?.upgrade()
    }

    pub(crate) fn stores(&self) -> Vec<Rc<RawBuffer>> {
        self.stores.borrow().values().filter_map(Weak::upgrade).collect()
    }

    /// Gives equal placements one address, so that the checks verify each once and not once for each buffer.
    pub(super) fn share(&self, placement: Placement) -> Placement {
        let mut known = self.placements.borrow_mut();
        known.get(&placement).cloned().unwrap_or_else(|| {
            known.retain(|other| Rc::strong_count(other) > 1);
            known.insert(placement.clone());
            placement
        })
    }

    /// The bytes to bind for a block that we give `size`. A shorter range would be undefined.
    #[inline]
    pub(super) fn padded(&self, size: usize) -> usize {
        self.padded.borrow().iter().rfind(|(ours, _)| *ours == size).map_or(size, |(_, reported)| *reported)
    }

    pub(crate) fn note_size(&self, shape: &Shape, reported: usize) {
        let size = allocated_size(shape);
        if !shape.runtime_sized && reported > self.padded(size) {
            self.padded.borrow_mut().push((size, reported));
        }
    }
}
