//! Buffers, and the binding points through which blocks find them.

use super::reflect::blocks::ActiveBlock;
use super::{BlockLimits, Driver, Error, Limits};
use crate::verify::BlockKind;
use glow::HasContext;

impl Limits {
    #[inline]
    pub(crate) fn of_block(&self, kind: BlockKind) -> &BlockLimits {
        match kind {
            BlockKind::Uniform => &self.uniform,
            BlockKind::Storage => &self.storage,
        }
    }
}

impl Driver<'_> {
    /// The error for an allocation that failed.
    #[cold]
    pub(crate) fn out_of_memory(self, bytes: usize) -> Error {
        // SAFETY: takes no arguments. It clears the error that is being reported.
        unsafe { self.gl.get_error() };
        Error::OutOfMemory { bytes }
    }

    /// The buffer at a binding point that exists.
    pub(crate) fn bound_buffer(self, kind: BlockKind, binding: u32) -> Option<glow::Buffer> {
        let parameter = match kind {
            BlockKind::Uniform => glow::UNIFORM_BUFFER_BINDING,
            BlockKind::Storage => glow::SHADER_STORAGE_BUFFER_BINDING,
        };
        self.indexed_buffer(parameter, binding)
    }

    /// Points one of the program's blocks at a binding point that exists.
    pub(crate) unsafe fn assign_binding(
        self,
        program: glow::Program,
        block: &ActiveBlock,
        binding: u32,
    ) -> Result<(), Error> {
        // SAFETY: the caller's promise, and each function is one that this kind of context has.
        unsafe {
            match block.kind {
                BlockKind::Uniform => self.gl.uniform_block_binding(program, block.index, binding),
                BlockKind::Storage if !self.capabilities.quirks.fixed_storage_bindings => {
                    self.gl.shader_storage_block_binding(program, block.index, binding);
                }
                BlockKind::Storage => {
                    let declared = self.block_binding(program, block)?;
                    if declared != binding {
                        return Err(Error::Usage(format!(
                            "storage block `{}` has binding {declared}, which OpenGL ES cannot change; \
                             attach it at {declared}, or write `layout(binding = {binding})` in the shader",
                            block.name
                        )));
                    }
                }
            }
        }
        Ok(())
    }
}
