//! The indexed binding points through which a block finds its buffer.

use super::store::Store;
use crate::objects::program::{ProgramHandle, linked};
use crate::reflect::blocks::{ActiveBlock, storage_block};
use crate::reflect::device::BlockLimits;
use crate::text::verify::block::Expected;
use crate::{Api, BlockKind, Error, Gpu};
use glow::HasContext;
use std::ops::Range;

/// A binding point that the device has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Binding {
    kind: BlockKind,
    index: u32,
}

impl Gpu {
    #[inline]
    pub(super) fn block_limits(&self, kind: BlockKind) -> &BlockLimits {
        match kind {
            BlockKind::Uniform => &self.limits().uniform,
            BlockKind::Storage => &self.limits().storage,
        }
    }
}

impl Binding {
    #[inline]
    pub(super) fn new(gpu: &Gpu, kind: BlockKind, index: u32) -> Result<Self, Error> {
        gpu.block_limits(kind).bindings.allow_index("the binding", index as usize).map(|()| Self { kind, index })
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
        let gl = gpu.gl();
        // SAFETY: the block exists, and each function is one that this kind of context has.
        unsafe {
            match (self.kind, gpu.version().api) {
                (BlockKind::Uniform, _) => gl.uniform_block_binding(program, block.index, self.index),
                (BlockKind::Storage, Api::Gl) => gl.shader_storage_block_binding(program, block.index, self.index),
                (BlockKind::Storage, Api::Gles) => {
                    let declared = gpu.resources()?.value(storage_block(program, block.index), glow::BUFFER_BINDING);
                    if declared != self.index as i32 {
                        return Err(Error::Usage(format!(
                            "storage block `{}` has binding {declared}, which OpenGL ES cannot change; \
                             attach it at {declared}, or write `layout(binding = {})` in the shader",
                            block.name, self.index
                        )));
                    }
                }
            }
        }
        Ok(())
    }

    /// The bind target, and the parameter that tells what is bound.
    #[inline]
    fn target(self) -> (u32, u32) {
        match self.kind {
            BlockKind::Uniform => (glow::UNIFORM_BUFFER, glow::UNIFORM_BUFFER_BINDING),
            BlockKind::Storage => (glow::SHADER_STORAGE_BUFFER, glow::SHADER_STORAGE_BUFFER_BINDING),
        }
    }

    /// The binding follows the buffer's size as it changes.
    pub(super) fn bind_whole(self, store: &Store) {
        // SAFETY: the buffer is alive, and the binding point exists.
        unsafe { store.gpu.gl().bind_buffer_base(self.target().0, self.index, Some(store.raw)) }
    }

    /// `bytes` is not empty, and starts at a multiple of the offset alignment.
    #[inline]
    pub(super) fn bind_range(self, store: &Store, bytes: Range<usize>) -> Result<(), Error> {
        store.holds(bytes.start, bytes.len())?;
        let (offset, size) = (bytes.start as i32, bytes.len() as i32);
        // SAFETY: the range lies within the buffer, and the binding point exists.
        unsafe { store.gpu.gl().bind_buffer_range(self.target().0, self.index, Some(store.raw), offset, size) };
        Ok(())
    }

    pub(super) fn is_bound_to(self, store: &Store) -> bool {
        // SAFETY: the binding point exists.
        unsafe { store.gpu.gl().get_parameter_indexed_i32(self.target().1, self.index) as u32 == store.raw.0.get() }
    }
}
