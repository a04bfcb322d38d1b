//! The indexed binding points through which a block finds its buffer.

use super::store::Store;
use crate::driver::Error;
use crate::driver::reflect::blocks::ActiveBlock;
use crate::objects::Gpu;
use crate::objects::program::{ProgramHandle, linked};
use crate::verify::BlockKind;
use crate::verify::block::Expected;
use glow::HasContext;
use std::ops::Range;

/// A binding point that the device has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Binding {
    kind: BlockKind,
    index: u32,
}

impl Binding {
    #[inline]
    pub(super) fn new(gpu: &Gpu, kind: BlockKind, index: u32) -> Result<Self, Error> {
        gpu.limits().of_block(kind).bindings.allow_index("the binding", index as usize).map(|()| Self { kind, index })
    }

    /// Verifies the block `name`, then points it at binding `index`.
    pub(super) fn attach(
        gpu: &Gpu,
        program: &impl ProgramHandle,
        name: &str,
        index: u32,
        expected: Expected,
    ) -> Result<Self, Error> {
        let binding = Self::new(gpu, expected.kind, index)?;
        let program = linked(gpu, program)?;
        binding.assign(gpu, program, &gpu.verified_block(program, name, expected)?)?;
        Ok(binding)
    }

    /// `block` is a block of this kind in the linked `program`.
    pub(super) fn assign(self, gpu: &Gpu, program: glow::Program, block: &ActiveBlock) -> Result<(), Error> {
        // SAFETY: the block and the binding point exist.
        unsafe { gpu.driver().assign_binding(program, block, self.index) }
    }

    #[inline]
    fn target(self) -> u32 {
        match self.kind {
            BlockKind::Uniform => glow::UNIFORM_BUFFER,
            BlockKind::Storage => glow::SHADER_STORAGE_BUFFER,
        }
    }

    /// The binding follows the buffer's size as it changes.
    pub(super) fn bind_whole(self, store: &Store) {
        // SAFETY: the buffer is alive, and the binding point exists.
        unsafe { store.gpu.gl().bind_buffer_base(self.target(), self.index, Some(store.raw)) }
    }

    /// `bytes` is not empty, and starts at a multiple of the offset alignment.
    #[inline]
    pub(super) fn bind_range(self, store: &Store, bytes: Range<usize>) -> Result<(), Error> {
        store.holds(bytes.start, bytes.len())?;
        let (offset, size) = (bytes.start as i32, bytes.len() as i32);
        // SAFETY: the range lies within the buffer, and the binding point exists.
        unsafe { store.gpu.gl().bind_buffer_range(self.target(), self.index, Some(store.raw), offset, size) };
        Ok(())
    }

    pub(super) fn is_bound_to(self, store: &Store) -> bool {
        store.gpu.driver().bound_buffer(self.kind, self.index) == Some(store.raw)
    }
}
