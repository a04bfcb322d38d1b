//! The calls that GL and ES make in one way, and WebGL in another.

mod checks;
mod entry_points;

pub(crate) use checks::warn;
pub(super) use entry_points::Resources;

use super::buffers::Contents;
use super::uniforms::Obstacle;
use super::{Context, Device, Driver, Error, Feature};
use entry_points::{ExtensionLabel, Loader, LocationQuery, PipelineQuery, ProgramParameter, ShaderQueries};
use glow::HasContext;
use std::{num::NonZeroU32, sync::Arc};

pub(super) const IS_WEB: bool = false;

/// `glow::Program`, by a name that an impl can use.
pub(crate) type RawProgram = glow::NativeProgram;

/// A buffer as a binding point reports it.
pub(crate) type BufferId = glow::NativeBuffer;

/// What the driver offers beside glow.
#[derive(Default)]
pub(crate) struct Platform {
    resources: Option<Resources>,
    program_parameter: Option<ProgramParameter>,
    shaders: Option<ShaderQueries>,
    pipelines: Option<PipelineQuery>,
    locations: Option<LocationQuery>,
    label: Option<ExtensionLabel>,
}

impl Platform {
    /// # Safety
    /// `loader` returns null or the context's function of that name.
    pub(crate) unsafe fn load(loader: Loader<'_>) -> Self {
        // SAFETY: the caller's promise.
        unsafe {
            Self {
                resources: Resources::load(loader),
                program_parameter: ProgramParameter::load(loader),
                shaders: ShaderQueries::load(loader),
                pipelines: PipelineQuery::load(loader),
                locations: LocationQuery::load(loader),
                label: ExtensionLabel::load(loader),
            }
        }
    }

    /// Takes GL's errors, of which a lost context is one.
    ///
    /// # Safety
    /// The context is current.
    pub(super) unsafe fn is_lost(&self, gl: &glow::Context) -> bool {
        // SAFETY: takes no arguments. GL has one flag for each kind of error.
        let errors = std::iter::repeat_with(|| unsafe { gl.get_error() });
        errors.take(8).take_while(|&error| error != glow::NO_ERROR).any(|error| error == glow::CONTEXT_LOST)
    }
}

impl Device {
    #[inline(always)]
    pub(crate) fn note_binding(&self, _binding: u32, _buffer: BufferId, _size: usize) {}

    #[inline(always)]
    pub(crate) fn forget_bindings(&self) {}
}

impl Context {
    /// # Safety
    /// As for `new` and `Platform::load`.
    pub(crate) unsafe fn load(loader: Loader<'_>) -> Result<Self, Error> {
        // SAFETY: the caller's promise.
        unsafe {
            if !entry_points::is_current(loader) {
                return Err(Error::Usage(
                    "the loader reaches no GL context; make one current on this thread first".into(),
                ));
            }
            Self::new(Arc::new(glow::Context::from_loader_function_cstr(&mut *loader)), Platform::load(loader))
        }
    }
}

impl<'a> Driver<'a> {
    /// Asking here would take the caller's errors, and calls on a lost context do no harm.
    #[inline(always)]
    pub(crate) fn require_alive(self) -> Result<(), Error> {
        Ok(())
    }

    /// GL checks nothing more when it draws.
    #[inline(always)]
    pub(crate) fn require_drawable(self) -> Result<(), Error> {
        Ok(())
    }

    #[inline(always)]
    pub(super) fn note_use(self, _program: glow::Program) {}

    #[inline]
    pub(super) fn resources(self) -> Result<&'a Resources, Error> {
        self.capabilities.require(Feature::StorageBuffers)?;
        self.device.platform.resources.as_ref().ok_or(Error::NeedsLoader)
    }

    /// Whether that could be done.
    pub(super) unsafe fn set_separable(self, program: glow::Program, separable: bool) -> bool {
        let parameter =
            self.platform.program_parameter.filter(|_| self.capabilities.supports(Feature::SeparablePrograms));
        // SAFETY: the caller gives a program that is alive.
        parameter.map(|parameter| unsafe { parameter.set_separable(program, separable) }).is_some()
    }

    /// The type and the text of each shader that is still attached to a program that is alive.
    pub(super) unsafe fn attached_shaders(self, program: glow::Program) -> Vec<(u32, String)> {
        // SAFETY: the caller's promise.
        let read = |queries: ShaderQueries| unsafe {
            queries.attached(program, self.gl.get_program_parameter_i32(program, glow::ATTACHED_SHADERS))
        };
        self.platform.shaders.map(read).unwrap_or_default()
    }

    /// Asks for a property of the uniform at an index, in a linked program.
    pub(super) unsafe fn uniform_query(self, program: glow::Program) -> Result<impl Fn(u32, u32) -> i32 + 'a, Error> {
        // SAFETY: the caller's promise, and glow makes room for the answer.
        Ok(move |index, property| unsafe { self.gl.get_active_uniforms_parameter(program, &[index], property)[0] })
    }

    #[inline]
    pub(crate) fn is_in_use(self, program: glow::Program) -> bool {
        // SAFETY: takes no pointer.
        unsafe { self.gl.get_parameter_program(glow::CURRENT_PROGRAM) == Some(program) }
    }

    /// [`linked`](Self::linked), for a program that has passed it before.
    #[inline]
    pub(crate) fn require_still_linked(self, program: glow::Program) -> Result<(), Error> {
        self.linked(program).map(drop)
    }

    /// Runs `work` with the linked `program` in use, then goes back to the one before.
    pub(super) unsafe fn while_in_use(self, program: glow::Program, work: impl FnOnce()) -> Result<(), Error> {
        let gl = self.gl;
        // SAFETY: the caller's promise, and the program in use is alive.
        unsafe {
            let previous = gl.get_parameter_program(glow::CURRENT_PROGRAM);
            if previous.is_some_and(|previous| {
                gl.get_program_parameter_i32(previous, glow::DELETE_STATUS) != 0
                    || !gl.get_program_link_status(previous)
            }) {
                return Err(self.failure(Obstacle::Irreplaceable.into()));
            }
            gl.use_program(Some(program));
            // Older contexts cannot be asked about transform feedback, which makes that call fail.
            if !self.is_in_use(program) {
                return Err(self.failure(Obstacle::TransformFeedback.into()));
            }
            work();
            gl.use_program(previous);
        }
        Ok(())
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

    /// Whether a buffer is bound to `GL_ARRAY_BUFFER`.
    pub(super) fn has_array_buffer(self) -> bool {
        // SAFETY: takes no pointer.
        unsafe { self.gl.get_parameter_buffer(glow::ARRAY_BUFFER_BINDING).is_some() }
    }

    /// Makes a new name a buffer, and leaves it bound to `GL_COPY_WRITE_BUFFER`.
    pub(super) unsafe fn first_binding(self, buffer: glow::Buffer, _contents: Contents) -> Result<BufferId, Error> {
        // SAFETY: the caller gives a name from `create_buffer`.
        unsafe { self.gl.bind_buffer(glow::COPY_WRITE_BUFFER, Some(buffer)) };
        Ok(buffer)
    }

    /// The buffer at an indexed binding point that exists.
    #[inline]
    pub(super) fn indexed_buffer(self, parameter: u32, index: u32) -> Result<Option<BufferId>, Error> {
        // SAFETY: the parameter is one integer.
        Ok(NonZeroU32::new(unsafe { self.gl.get_parameter_indexed_i32(parameter, index) } as u32)
            .map(glow::NativeBuffer))
    }

    /// The size of the buffer at an indexed binding point that has one.
    pub(super) fn indexed_buffer_size(self, parameter: u32, index: u32) -> usize {
        let gl = self.gl;
        let target = glow::COPY_READ_BUFFER;
        // SAFETY: both buffers are alive.
        unsafe {
            let previous = gl.get_parameter_buffer(glow::COPY_READ_BUFFER_BINDING);
            gl.bind_buffer(target, self.indexed_buffer(parameter, index).ok().flatten());
            let size = gl.get_buffer_parameter_i32(target, glow::BUFFER_SIZE);
            gl.bind_buffer(target, previous);
            size.max(0) as usize
        }
    }

    /// Reads the buffer at `GL_COPY_WRITE_BUFFER` by mapping it, since ES has no `glGetBufferSubData`.
    pub(crate) fn download(self, offset: usize, out: &mut [u8]) -> Result<(), Error> {
        let gl = self.gl;
        let target = glow::COPY_WRITE_BUFFER;
        // SAFETY: a mapping that is not null is `out.len()` readable bytes until it is unmapped.
        unsafe {
            let memory = gl.map_buffer_range(target, offset as i32, out.len() as i32, glow::MAP_READ_BIT);
            if memory.is_null() {
                return Err(self.failure(Error::OutOfMemory { bytes: out.len() }));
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
