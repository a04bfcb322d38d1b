//! The indexed binding points through which a block finds its buffer.

use super::store::Store;
use super::tenants::Tenant;
use crate::driver::reflect::blocks::ActiveBlock;
use crate::driver::{Backend, Error, Linked};
use crate::layout::block::shape::size::allocated_size;
use crate::objects::Gpu;
use crate::objects::program::{ProgramHandle, linked};
use crate::verify::{BlockKind, block::Expected};
use glow::HasContext;
use std::ops::Range;

/// A binding point that the device has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Binding {
    kind: BlockKind,
    index: u32,
}

impl Binding {
    #[inline]
    pub(super) fn new(gpu: &Gpu, kind: BlockKind, index: u32) -> Result<Self, Error> {
        gpu.limits().of_block(kind).bindings.allow_index("the binding", index as usize).map(|()| Self { kind, index })
    }

    /// Verifies the block `name`, then points it at binding `index`.
    pub(crate) fn assign(
        gpu: &Gpu,
        program: &impl ProgramHandle,
        name: &str,
        index: u32,
        expected: Expected,
    ) -> Result<(Self, ActiveBlock), Error> {
        let binding = Self::new(gpu, expected.kind, index)?;
        let program = linked(gpu, program)?;
        let block = program.verified_block(name, expected)?;
        binding.point(gpu, &program, &block, expected).map(|()| (binding, block))
    }

    /// `assign`, for one of our buffers.
    pub(super) fn attach(
        gpu: &Gpu,
        program: &impl ProgramHandle,
        name: &str,
        index: u32,
        tenant: &Tenant,
        expected: Expected,
    ) -> Result<Self, Error> {
        let (binding, block) = Self::assign(gpu, program, name, index, expected)?;
        tenant.note_attached(&block.name);
        Ok(binding)
    }

    /// Points a block that matches `expected` here.
    pub(super) fn point(
        self,
        gpu: &Gpu,
        program: &Linked<'_>,
        block: &ActiveBlock,
        expected: Expected,
    ) -> Result<(), Error> {
        if !expected.shape.runtime_sized {
            gpu.tenants().note_size(allocated_size(expected.shape), program.block_size(block)?);
        }
        program.assign_binding(block, self.index)
    }

    #[inline]
    fn target(self) -> u32 {
        match self.kind {
            BlockKind::Uniform => glow::UNIFORM_BUFFER,
            BlockKind::Storage => glow::SHADER_STORAGE_BUFFER,
        }
    }

    /// The binding follows the buffer's size as it changes.
    pub(super) fn bind_whole(self, store: &Store) -> Result<(), Error> {
        store.gpu.driver().require_alive()?;
        self.note(store, store.size());
        // SAFETY: the buffer is alive, and the binding point exists.
        unsafe { store.gpu.gl().bind_buffer_base(self.target(), self.index, Some(store.raw)) };
        Ok(())
    }

    /// Binds a block of fixed size, with the padding that this driver wants behind it.
    #[inline]
    pub(super) fn bind_block(self, store: &Store, offset: usize, size: usize) -> Result<(), Error> {
        let padded = store.gpu.tenants().padded(size);
        if padded > size {
            store.make_room_for_padding(offset + padded)?;
        }
        self.bind_range(store, offset..offset + padded)
    }

    #[inline(always)]
    fn note(self, store: &Store, size: usize) {
        store.gpu.driver().note_binding(self.index, store.id, size);
    }

    /// `bytes` is not empty, and starts at a multiple of the offset alignment.
    #[inline]
    pub(super) fn bind_range(self, store: &Store, bytes: Range<usize>) -> Result<(), Error> {
        store.holds(bytes.start, bytes.len())?;
        self.note(store, bytes.len());
        let offset = bytes.start as i32;
        let size = bytes.len() as i32;
        // SAFETY: the range lies within the buffer, and the binding point exists.
        unsafe { store.gpu.gl().bind_buffer_range(self.target(), self.index, Some(store.raw), offset, size) };
        Ok(())
    }

    pub(super) fn is_bound_to(self, store: &Store) -> bool {
        store.gpu.driver().bound_buffer(self.kind, self.index).is_ok_and(|bound| bound == Some(store.id))
    }
}
