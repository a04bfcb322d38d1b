//! Buffers, and the binding points through which blocks find them.

use super::reflect::blocks::ActiveBlock;
use super::{Backend, BlockLimits, BufferId, Driver, Error, Limits, Linked};
use crate::verify::BlockKind;
use glow::HasContext;

/// What a buffer holds. WebGL does not let one buffer hold both indices and other data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Contents {
    Data,
    Indices,
}

/// The range of a buffer that a binding point has.
pub(crate) struct BoundRange {
    pub buffer: BufferId,
    pub start: usize,
    /// This is `None` if the whole buffer is bound.
    size: Option<usize>,
}

impl BoundRange {
    /// The bytes that a shader can reach, in a buffer of this size.
    #[inline]
    pub(crate) fn reach(&self, buffer_size: usize) -> usize {
        buffer_size.saturating_sub(self.start).min(self.size.unwrap_or(usize::MAX))
    }
}

/// The `glGet` parameters for one kind of binding point.
struct Parameters {
    buffer: u32,
    start: u32,
    size: u32,
}

#[inline]
fn parameters(kind: BlockKind) -> Parameters {
    match kind {
        BlockKind::Uniform => Parameters {
            buffer: glow::UNIFORM_BUFFER_BINDING,
            start: glow::UNIFORM_BUFFER_START,
            size: glow::UNIFORM_BUFFER_SIZE,
        },
        BlockKind::Storage => Parameters {
            buffer: glow::SHADER_STORAGE_BUFFER_BINDING,
            start: glow::SHADER_STORAGE_BUFFER_START,
            size: glow::SHADER_STORAGE_BUFFER_SIZE,
        },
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

    /// Refuses a binding point that the device lacks.
    #[inline]
    pub(crate) fn require_binding(&self, kind: BlockKind, binding: u32) -> Result<(), Error> {
        self.of_block(kind).bindings.allow_index("the binding", binding as usize)
    }
}

impl Driver<'_> {
    /// A new buffer, which is left bound to `GL_COPY_WRITE_BUFFER`.
    pub(crate) fn create_buffer(self, contents: Contents) -> Result<(glow::Buffer, BufferId), Error> {
        // SAFETY: the name is new.
        unsafe {
            let buffer = self.created(self.gl.create_buffer())?;
            self.first_binding(buffer, contents).inspect_err(|_| self.gl.delete_buffer(buffer))?;
            Ok((buffer, self.buffer_id(buffer)))
        }
    }

    /// # Safety
    /// `buffer` is alive.
    unsafe fn first_binding(self, buffer: glow::Buffer, contents: Contents) -> Result<(), Error> {
        let gl = self.gl;
        self.require_alive()?;
        // SAFETY: the caller's promise, and the array is ours.
        unsafe {
            if contents == Contents::Indices && self.capabilities.quirks.first_target_is_final {
                let array = self.created(gl.create_vertex_array())?;
                self.keeping_vertex_bindings(|| {
                    gl.bind_vertex_array(Some(array));
                    gl.bind_buffer(glow::ELEMENT_ARRAY_BUFFER, Some(buffer));
                });
                gl.delete_vertex_array(array);
            }
            gl.bind_buffer(glow::COPY_WRITE_BUFFER, Some(buffer));
        }
        Ok(())
    }

    /// The buffer at a binding point that exists.
    pub(crate) fn bound_buffer(self, kind: BlockKind, binding: u32) -> Result<Option<BufferId>, Error> {
        self.indexed_buffer(parameters(kind).buffer, binding)
    }

    /// The buffer at a binding point that exists, with its range.
    #[inline]
    pub(crate) fn bound_range(self, kind: BlockKind, binding: u32) -> Result<Option<BoundRange>, Error> {
        let Some(buffer) = self.bound_buffer(kind, binding)? else { return Ok(None) };
        let names = parameters(kind);
        // SAFETY: each parameter is one integer.
        let ask = |name| unsafe { self.gl.get_parameter_indexed_i64(name, binding) }.max(0) as usize;
        Ok(Some(BoundRange { buffer, start: ask(names.start), size: Some(ask(names.size)).filter(|&size| size > 0) }))
    }

    /// The size of the whole buffer at a binding point that has one.
    pub(crate) fn bound_buffer_size(self, kind: BlockKind, binding: u32) -> usize {
        self.indexed_buffer_size(parameters(kind).buffer, binding)
    }
}

impl Linked<'_> {
    /// Whether `block` keeps the binding point that its shader gives it.
    pub(crate) fn has_fixed_binding(&self, block: &ActiveBlock) -> bool {
        block.kind == BlockKind::Storage && self.driver.capabilities.quirks.fixed_storage_bindings
    }

    /// Points one of the program's blocks at a binding point that exists.
    pub(crate) fn assign_binding(&self, block: &ActiveBlock, binding: u32) -> Result<(), Error> {
        let driver = self.driver;
        let program = self.raw;
        driver.forget_bindings();
        // SAFETY: each function is one that this kind of context has.
        unsafe {
            match block.kind {
                BlockKind::Uniform => driver.gl.uniform_block_binding(program, block.index, binding),
                BlockKind::Storage if !self.has_fixed_binding(block) => {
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
