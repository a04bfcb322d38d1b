//! Buffers, and the binding points through which blocks find them.

use super::reflect::blocks::ActiveBlock;
use super::{BlockLimits, BufferId, Driver, Error, Limits, Linked};
use crate::verify::BlockKind;
use glow::HasContext;

/// What a buffer is for. WebGL keeps the two apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Contents {
    Data,
    Indices,
}

/// What a binding point has.
pub(crate) struct Bound {
    pub buffer: BufferId,
    pub start: usize,
    /// The bytes that a shader can reach.
    pub size: usize,
}

/// The parameters for a binding point's buffer, start and size.
fn parameters(kind: BlockKind) -> [u32; 3] {
    match kind {
        BlockKind::Uniform => [glow::UNIFORM_BUFFER_BINDING, glow::UNIFORM_BUFFER_START, glow::UNIFORM_BUFFER_SIZE],
        BlockKind::Storage => {
            [glow::SHADER_STORAGE_BUFFER_BINDING, glow::SHADER_STORAGE_BUFFER_START, glow::SHADER_STORAGE_BUFFER_SIZE]
        }
    }
}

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
    /// A new buffer, which is left bound to `GL_COPY_WRITE_BUFFER`.
    pub(crate) fn create_buffer(self, contents: Contents) -> Result<(glow::Buffer, BufferId), Error> {
        // SAFETY: the name is new.
        unsafe {
            let buffer = self.created(self.gl.create_buffer())?;
            self.first_binding(buffer, contents).map(|id| (buffer, id)).inspect_err(|_| self.gl.delete_buffer(buffer))
        }
    }

    /// The buffer at a binding point that exists.
    pub(crate) fn bound_buffer(self, kind: BlockKind, binding: u32) -> Result<Option<BufferId>, Error> {
        self.indexed_buffer(parameters(kind)[0], binding)
    }

    /// The same, with its range.
    pub(crate) fn bound_range(self, kind: BlockKind, binding: u32) -> Result<Option<Bound>, Error> {
        let Some(buffer) = self.bound_buffer(kind, binding)? else { return Ok(None) };
        let [_, range @ ..] = parameters(kind);
        // SAFETY: each parameter is one integer.
        let [start, size] =
            range.map(|name| unsafe { self.gl.get_parameter_indexed_i64(name, binding) }.max(0) as usize);
        let available = self.buffer_size(&buffer).saturating_sub(start);
        // A size of 0 stands for the whole buffer.
        Ok(Some(Bound { buffer, start, size: if size == 0 { available } else { size.min(available) } }))
    }
}

impl Linked<'_> {
    /// Points one of the program's blocks at a binding point that exists.
    pub(crate) fn assign_binding(&self, block: &ActiveBlock, binding: u32) -> Result<(), Error> {
        let driver = self.driver;
        let program = self.raw;
        driver.note_binding(None);
        // SAFETY: each function is one that this kind of context has.
        unsafe {
            match block.kind {
                BlockKind::Uniform => driver.gl.uniform_block_binding(program, block.index, binding),
                BlockKind::Storage if !driver.capabilities.quirks.fixed_storage_bindings => {
                    driver.gl.shader_storage_block_binding(program, block.index, binding);
                }
                BlockKind::Storage => {
                    let declared = self.block_binding(block)?;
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
