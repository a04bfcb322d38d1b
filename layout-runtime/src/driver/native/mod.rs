//! The back end for desktop GL and for ES.

mod entry_points;

pub(crate) use entry_points::EntryPoints as Platform;

use super::backend::{AttachedShader, Backend};
use super::draws::{BaseInstanceFunctions, MultiDrawFunctions};
use super::reflect::names::{NameQueries, whole_text};
use super::reflect::resources::Resources;
use super::state::{InUse, Pipeline};
use super::uniforms::CannotSwitchProgram;
use super::{Context, Driver, Error, Feature, Linked};
use entry_points::Loader;
use glow::HasContext;
use std::hash::{BuildHasher, RandomState};
use std::{ffi::CStr, io::Write, num::NonZeroU32, sync::Arc};

/// The concrete type of `glow::Program`, for the impls of `ProgramHandle`.
pub(crate) type RawProgram = glow::NativeProgram;

/// A buffer as a binding point reports it.
pub(crate) type BufferId = glow::NativeBuffer;

/// `GL_CONTEXT_FLAG_NO_ERROR_BIT`
const NO_ERROR_CONTEXT: i32 = 8;

impl Context {
    /// Loads the functions of the context that is current.
    ///
    /// # Safety
    /// `loader` returns null or the context's function of that name, and the context is current whenever the result
    /// is used.
    pub(crate) unsafe fn load(loader: Loader<'_>) -> Result<Self, Error> {
        // SAFETY: the caller's promise. `glGetString` returns null if no context is current.
        unsafe {
            let platform = Platform::load(loader);
            if platform.get_string.is_none_or(|get_string| get_string(glow::VERSION).is_null()) {
                return Err(Error::Usage(
                    "the loader reaches no GL context; make one current on this thread first".into(),
                ));
            }
            Self::new(Arc::new(glow::Context::from_loader_function_cstr(loader)), platform)
        }
    }
}

impl Backend for Driver<'_> {
    const IS_WEB: bool = false;

    fn warn(text: &str) {
        // `eprintln!` would panic where there is no standard error.
        _ = writeln!(std::io::stderr(), "{text}");
    }

    fn random() -> u64 {
        RandomState::new().hash_one(())
    }

    fn program_name(program: glow::Program) -> String {
        format!("program {}", program.0)
    }

    unsafe fn is_context_lost(gl: &glow::Context, _: &Platform) -> bool {
        // SAFETY: takes no arguments. GL has one flag for each kind of error.
        let errors = std::iter::repeat_with(|| unsafe { gl.get_error() });
        errors.take(8).take_while(|&error| error != glow::NO_ERROR).any(|error| error == glow::CONTEXT_LOST)
    }

    /// This does nothing. Detecting a lost context needs `glGetError`, which clears the caller's errors, and calls on
    /// a lost context do no harm.
    #[inline(always)]
    fn require_alive(self) -> Result<(), Error> {
        Ok(())
    }

    #[inline(always)]
    fn require_drawable(self) -> Result<(), Error> {
        Ok(())
    }

    fn buffer_id(self, buffer: glow::Buffer) -> BufferId {
        buffer
    }

    fn label(self, buffer: glow::Buffer, label: &str) {
        if !self.gl.supports_debug() {
            return;
        }
        // SAFETY: the context has the function, and the driver reads exactly the text.
        unsafe {
            if !self.capabilities.quirks.suffixed_debug_functions {
                self.gl.object_label(glow::BUFFER, buffer.0.get(), Some(label));
            } else if let Some(object_label) = self.platform.object_label_khr {
                object_label(glow::BUFFER, buffer.0.get(), label.len() as i32, label.as_ptr().cast());
            }
        }
    }

    /// Maps the buffer, since ES has no `glGetBufferSubData`.
    fn download(self, offset: usize, out: &mut [u8]) -> Result<(), Error> {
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

    #[inline]
    fn indexed_buffer(self, parameter: u32, index: u32) -> Result<Option<BufferId>, Error> {
        // SAFETY: the parameter is one integer.
        Ok(NonZeroU32::new(unsafe { self.gl.get_parameter_indexed_i32(parameter, index) } as u32)
            .map(glow::NativeBuffer))
    }

    fn indexed_buffer_size(self, parameter: u32, index: u32) -> usize {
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

    #[inline(always)]
    fn note_binding(self, _: u32, _: BufferId, _: usize) {}

    fn forget_bindings(self) {}

    fn keeping_vertex_bindings(self, work: impl FnOnce()) {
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

    fn has_array_buffer(self) -> bool {
        // SAFETY: takes no pointer.
        unsafe { self.gl.get_parameter_buffer(glow::ARRAY_BUFFER_BINDING).is_some() }
    }

    #[inline]
    fn is_bound(self, parameter: u32) -> bool {
        // SAFETY: the parameter is one integer.
        unsafe { self.gl.get_parameter_i32(parameter) != 0 }
    }

    #[inline]
    fn attribute_parameter(self, location: u32, parameter: u32) -> i32 {
        let mut answer = [0.0; 4];
        // SAFETY: no parameter has more than four values.
        unsafe { self.gl.get_vertex_attrib_parameter_f32_slice(location, parameter, &mut answer) };
        answer[0] as i32
    }

    /// glow has only the query that returns floats, so the names are compared as floats.
    #[inline]
    fn is_attribute_buffer(self, location: u32, buffer: BufferId) -> bool {
        self.attribute_parameter(location, glow::VERTEX_ATTRIB_ARRAY_BUFFER_BINDING) == buffer.0.get() as f32 as i32
    }

    #[inline]
    fn base_instance_functions(self) -> Option<BaseInstanceFunctions> {
        let loaded = self.capabilities.quirks.base_instance_extension.then_some(&self.platform)?;
        Some(BaseInstanceFunctions {
            arrays: loaded.draw_arrays_base_instance_ext?,
            elements: loaded.draw_elements_base_instance_ext?,
        })
    }

    #[inline]
    fn multi_draw_functions(self) -> Option<MultiDrawFunctions> {
        let quirks = &self.capabilities.quirks;
        let loaded = &self.platform;
        if quirks.multi_draw_extension {
            return Some(MultiDrawFunctions {
                arrays: loaded.multi_draw_arrays_indirect_ext?,
                elements: loaded.multi_draw_elements_indirect_ext?,
            });
        }
        quirks.multi_draw.then_some(MultiDrawFunctions {
            arrays: loaded.multi_draw_arrays_indirect?,
            elements: loaded.multi_draw_elements_indirect?,
        })
    }

    #[inline]
    fn in_use(self) -> InUse {
        // SAFETY: takes no pointer.
        unsafe { self.gl.get_parameter_program(glow::CURRENT_PROGRAM) }
            .map_or_else(|| bound_pipeline(self), InUse::Program)
    }

    #[inline]
    fn is_in_use(self, program: glow::Program) -> bool {
        // SAFETY: takes no pointer.
        unsafe { self.gl.get_parameter_program(glow::CURRENT_PROGRAM) == Some(program) }
    }

    #[inline(always)]
    fn note_use(self, _: glow::Program) {}

    unsafe fn while_in_use(self, program: glow::Program, work: impl FnOnce()) -> Result<(), Error> {
        let gl = self.gl;
        // SAFETY: the caller's promise, and the program in use is alive.
        unsafe {
            let previous = gl.get_parameter_program(glow::CURRENT_PROGRAM);
            if previous.is_some_and(|previous| {
                gl.get_program_parameter_i32(previous, glow::DELETE_STATUS) != 0
                    || !gl.get_program_link_status(previous)
            }) {
                return Err(self.failure(CannotSwitchProgram::CannotRestore.into()));
            }
            gl.use_program(Some(program));
            // Active transform feedback makes `glUseProgram` fail, and older contexts cannot be asked about it directly.
            if !self.is_in_use(program) {
                return Err(self.failure(CannotSwitchProgram::TransformFeedback.into()));
            }
            work();
            gl.use_program(previous);
        }
        Ok(())
    }

    #[inline]
    fn require_still_linked(self, program: glow::Program) -> Result<(), Error> {
        self.linked(program).map(drop)
    }

    unsafe fn set_separable(self, program: glow::Program, separable: bool) -> bool {
        let set = self.platform.program_parameter.filter(|_| self.capabilities.supports(Feature::SeparablePrograms));
        // SAFETY: the context has the function, and the caller gives a program that is alive.
        set.map(|set| unsafe { set(program.0.get(), glow::PROGRAM_SEPARABLE, separable.into()) }).is_some()
    }

    fn attached_shaders(self, program: &Linked<'_>) -> Option<Vec<AttachedShader>> {
        let get_attached_shaders = self.platform.get_attached_shaders?;
        let get_shader = self.platform.get_shader?;
        let get_shader_source = self.platform.get_shader_source?;
        // SAFETY: each query writes one integer, or no more than it is given room for.
        unsafe {
            let read = |shader| {
                let mut ty = 0;
                let mut len = 0;
                get_shader(shader, glow::SHADER_TYPE, &mut ty);
                get_shader(shader, glow::SHADER_SOURCE_LENGTH, &mut len);
                let text = whole_text(len.max(0) as usize, |room, out| get_shader_source(shader, room, &mut 0, out));
                let log = NonZeroU32::new(shader).map(|name| self.gl.get_shader_info_log(glow::NativeShader(name)));
                AttachedShader { ty: ty as u32, text, log: log.unwrap_or_default() }
            };
            let mut count = self.gl.get_program_parameter_i32(program.raw, glow::ATTACHED_SHADERS).max(0);
            let mut shaders = vec![0; count as usize];
            get_attached_shaders(program.raw.0.get(), count, &mut count, shaders.as_mut_ptr());
            Some(shaders.into_iter().take(count.max(0) as usize).map(read).collect())
        }
    }

    #[inline]
    fn resources(self, program: &Linked<'_>) -> Result<Resources, Error> {
        self.capabilities.require(Feature::StorageBuffers)?;
        Ok(Resources {
            program: program.raw.0.get(),
            get_interface: self.platform.get_program_interface.ok_or(Error::NeedsLoader)?,
            get_name: self.platform.get_program_resource_name.ok_or(Error::NeedsLoader)?,
            get_properties: self.platform.get_program_resource.ok_or(Error::NeedsLoader)?,
        })
    }

    fn name_queries(self, program: &Linked<'_>) -> Option<NameQueries> {
        Some(NameQueries {
            program: program.raw.0.get(),
            get_attribute: self.platform.get_active_attribute?,
            get_uniform: self.platform.get_active_uniform?,
            get_block_name: self.platform.get_active_uniform_block_name?,
        })
    }

    fn uniform_query(self, program: &Linked<'_>) -> Result<impl Fn(u32, u32) -> i32, Error> {
        // SAFETY: the program is linked, and glow makes room for the answer.
        Ok(move |index, property| unsafe { self.gl.get_active_uniforms_parameter(program.raw, &[index], property)[0] })
    }

    fn locate_uniform(self, program: &Linked<'_>, name: &CStr) -> Option<glow::UniformLocation> {
        let Some(get_location) = self.platform.get_uniform_location else {
            return program.uniform_location(&name.to_string_lossy());
        };
        // SAFETY: the program is linked, and the name ends in a NUL.
        u32::try_from(unsafe { get_location(program.raw.0.get(), name.as_ptr()) }).ok().map(glow::NativeUniformLocation)
    }

    fn uniform_is_zero(self, program: &Linked<'_>, location: &glow::UniformLocation) -> bool {
        let mut value = [0.0; 16];
        // SAFETY: GL converts any type to floats, and no uniform has more components.
        unsafe { self.gl.get_uniform_f32(program.raw, location, &mut value) };
        value == [0.0; 16]
    }

    fn has_uniform_at(self, program: &Linked<'_>, name: &CStr, location: &glow::UniformLocation) -> bool {
        self.locate_uniform(program, name).as_ref() == Some(location)
    }

    /// glow's `get_program_resource_i32` drops its answer, so this only sees whether asking about the first storage
    /// block raises an error. That clears GL's error flags.
    fn lacks_storage_blocks(self, program: &Linked<'_>) -> bool {
        let gl = self.gl;
        // SAFETY: each parameter is asked for only where it exists. Where errors are reported, any index is safe.
        unsafe {
            let has_flags = self.capabilities.quirks.context_flags;
            if (has_flags && gl.get_parameter_i32(glow::CONTEXT_FLAGS) & NO_ERROR_CONTEXT != 0) || self.is_lost() {
                return false;
            }
            let has_debug_output = gl.supports_debug() && gl.is_enabled(glow::DEBUG_OUTPUT);
            if has_debug_output {
                gl.disable(glow::DEBUG_OUTPUT);
            }
            gl.get_program_resource_i32(program.raw, glow::SHADER_STORAGE_BLOCK, 0, &[glow::BUFFER_BINDING]);
            if has_debug_output {
                gl.enable(glow::DEBUG_OUTPUT);
            }
            gl.get_error() == glow::INVALID_VALUE
        }
    }
}

/// What a draw would run while `glUseProgram` has no program.
fn bound_pipeline(driver: Driver<'_>) -> InUse {
    let is_core = driver.capabilities.supports(Feature::SeparablePrograms);
    let has_pipelines = is_core || driver.gl.supported_extensions().contains("GL_EXT_separate_shader_objects");
    // SAFETY: the context has the parameter, which is one integer.
    let binding = || unsafe { driver.gl.get_parameter_i32(glow::PROGRAM_PIPELINE_BINDING) };
    let pipeline = if has_pipelines { binding() } else { 0 };
    if pipeline == 0 {
        return InUse::Nothing;
    }
    let Some(get_pipeline) = driver.platform.get_program_pipeline.filter(|_| is_core) else { return InUse::Unknown };
    let program_of = |stage| {
        let mut program = 0;
        // SAFETY: the context has the stage, and the query writes one integer.
        unsafe { get_pipeline(pipeline as u32, driver.shader_type(stage).ok()?, &mut program) };
        NonZeroU32::new(program as u32).map(glow::NativeProgram)
    };
    InUse::Pipeline(Pipeline(Pipeline::STAGES.map(program_of)))
}
