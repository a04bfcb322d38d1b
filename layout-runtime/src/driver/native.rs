//! The calls that GL and ES make in one way, and WebGL in another.

use super::entry_points::{Loader, ProgramParameter, Resources};
use super::{Driver, Error, Feature};
use glow::HasContext;

/// What the driver offers beside glow.
#[derive(Default)]
pub(crate) struct Platform {
    resources: Option<Resources>,
    program_parameter: Option<ProgramParameter>,
}

impl Platform {
    /// # Safety
    /// `loader` returns null or the context's function of that name.
    pub(crate) unsafe fn load(loader: Loader<'_>) -> Self {
        // SAFETY: the caller's promise.
        unsafe { Self { resources: Resources::load(loader), program_parameter: ProgramParameter::load(loader) } }
    }
}

impl<'a> Driver<'a> {
    pub(super) fn resources(self) -> Result<&'a Resources, Error> {
        self.capabilities.require(Feature::StorageBuffers)?;
        self.device.platform.resources.as_ref().ok_or(Error::NeedsLoader)
    }

    pub(super) fn program_parameter(self) -> Option<ProgramParameter> {
        self.platform.program_parameter.filter(|_| self.capabilities.supports(Feature::SeparablePrograms))
    }

    /// Each of `properties`, for each of the uniforms at `indices`.
    pub(super) unsafe fn uniform_properties<const N: usize>(
        self,
        program: glow::Program,
        indices: &[u32],
        properties: [u32; N],
    ) -> Result<[Vec<i32>; N], Error> {
        // SAFETY: the caller's promise, and glow makes room for each answer.
        Ok(properties.map(|property| unsafe { self.gl.get_active_uniforms_parameter(program, indices, property) }))
    }

    #[inline]
    pub(crate) fn is_in_use(self, program: glow::Program) -> bool {
        // SAFETY: takes no pointer.
        unsafe { self.gl.get_parameter_program(glow::CURRENT_PROGRAM) == Some(program) }
    }

    /// Runs `work` with `program` in use, then goes back to the one before.
    pub(super) unsafe fn while_in_use(self, program: glow::Program, work: impl FnOnce()) {
        let gl = self.gl;
        // SAFETY: the caller's promise, and the other program is restored only if it still exists.
        unsafe {
            let previous = gl.get_parameter_program(glow::CURRENT_PROGRAM);
            if previous == Some(program) {
                return work();
            }
            gl.use_program(Some(program));
            work();
            gl.use_program(previous.filter(|&previous| gl.is_program(previous)));
        }
    }

    /// Runs `work`, then restores the vertex array and `GL_ARRAY_BUFFER`.
    pub(crate) fn keeping_vertex_bindings(self, work: impl FnOnce()) {
        let gl = self.gl;
        // SAFETY: both names were bound a moment ago.
        unsafe {
            let array = gl.get_parameter_vertex_array(glow::VERTEX_ARRAY_BINDING);
            let buffer = gl.get_parameter_buffer(glow::ARRAY_BUFFER_BINDING);
            work();
            gl.bind_vertex_array(array);
            gl.bind_buffer(glow::ARRAY_BUFFER, buffer);
        }
    }

    /// The buffer at an indexed binding point that exists.
    pub(super) fn indexed_buffer(self, parameter: u32, index: u32) -> Option<glow::Buffer> {
        // SAFETY: the parameter is one integer.
        let name = unsafe { self.gl.get_parameter_indexed_i32(parameter, index) };
        std::num::NonZeroU32::new(name as u32).map(glow::NativeBuffer)
    }

    /// Reads the buffer at `GL_COPY_WRITE_BUFFER` by mapping it, since ES has no `glGetBufferSubData`.
    pub(crate) fn download(self, offset: usize, out: &mut [u8]) -> Result<(), Error> {
        let (gl, target) = (self.gl, glow::COPY_WRITE_BUFFER);
        // SAFETY: a mapping that is not null is `out.len()` readable bytes until it is unmapped.
        unsafe {
            let memory = gl.map_buffer_range(target, offset as i32, out.len() as i32, glow::MAP_READ_BIT);
            if memory.is_null() {
                return Err(self.out_of_memory(out.len()));
            }
            memory.copy_to_nonoverlapping(out.as_mut_ptr(), out.len());
            gl.unmap_buffer(target);
        }
        Ok(())
    }
}

/// A program, as a message calls it.
pub(super) fn program_name(program: glow::Program) -> String {
    format!("program {}", program.0)
}

/// `glow::Program`, by a name that an impl can use.
pub(crate) type RawProgram = glow::NativeProgram;
