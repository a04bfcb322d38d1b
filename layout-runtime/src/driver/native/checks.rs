//! The calls that only the checks make.

use super::BufferId;
use crate::driver::state::{InUse, Pipeline};
use crate::driver::{Driver, Feature, Linked};
use glow::HasContext;
use std::{ffi::CStr, io::Write, num::NonZeroU32};

/// `GL_CONTEXT_FLAG_NO_ERROR_BIT`
const NO_ERROR_CONTEXT: i32 = 8;

pub(crate) fn warn(text: &str) {
    // `eprintln!` would panic where there is no standard error.
    let _nowhere_to_say_it = writeln!(std::io::stderr(), "{text}");
}

impl Driver<'_> {
    #[inline]
    pub(crate) fn in_use(self) -> InUse {
        // SAFETY: takes no pointer.
        unsafe { self.gl.get_parameter_program(glow::CURRENT_PROGRAM) }.map_or_else(|| self.pipeline(), InUse::Program)
    }

    fn pipeline(self) -> InUse {
        let has_pipelines = self.capabilities.supports(Feature::SeparablePrograms)
            || self.gl.supported_extensions().contains("GL_EXT_separate_shader_objects");
        // SAFETY: the context has the parameter, which is one integer.
        let binding = || unsafe { self.gl.get_parameter_i32(glow::PROGRAM_PIPELINE_BINDING) };
        let bound = if has_pipelines { binding() } else { 0 };
        if bound == 0 {
            return InUse::Nothing;
        }
        let query = self.platform.pipelines.filter(|_| self.capabilities.supports(Feature::SeparablePrograms));
        let Some(query) = query else { return InUse::Unknown };
        // SAFETY: the pipeline is bound, and the context has the stage.
        let program_of = |stage| unsafe { query.program(bound as u32, self.shader_type(stage).ok()?) };
        InUse::Pipeline(Pipeline(Pipeline::STAGES.map(program_of)))
    }

    #[inline]
    pub(crate) fn attribute_parameter(self, location: u32, parameter: u32) -> i32 {
        let mut answer = [0.0; 4];
        // SAFETY: no parameter has more than four values.
        unsafe { self.gl.get_vertex_attrib_parameter_f32_slice(location, parameter, &mut answer) };
        answer[0] as i32
    }

    #[inline]
    pub(crate) fn attribute_buffer(self, location: u32) -> Option<BufferId> {
        let name = self.attribute_parameter(location, glow::VERTEX_ATTRIB_ARRAY_BUFFER_BINDING);
        NonZeroU32::new(name as u32).map(glow::NativeBuffer)
    }

    /// Whether `attribute_buffer`, which comes as a float, and `expected` are one buffer.
    #[inline]
    pub(crate) fn is_attribute_buffer(self, reported: Option<BufferId>, expected: BufferId) -> bool {
        reported.is_some_and(|reported| reported.0.get() as f32 == expected.0.get() as f32)
    }

    /// Names a buffer for frame debuggers, where the context can. `label` has at most 255 bytes.
    pub(crate) fn label(self, buffer: glow::Buffer, label: &str) {
        if !self.gl.supports_debug() {
            return;
        }
        // SAFETY: the buffer is alive, and the context has the function.
        unsafe {
            if !self.capabilities.quirks.suffixed_debug_functions {
                self.gl.object_label(glow::BUFFER, buffer.0.get(), Some(label));
            } else if let Some(function) = self.platform.label {
                function.set(buffer, label);
            }
        }
    }
}

impl Linked<'_> {
    /// Whether the uniform `name` is still at `location`.
    pub(crate) fn has_uniform_at(&self, name: &CStr, location: &glow::UniformLocation) -> bool {
        let now = match self.driver.platform.locations {
            // SAFETY: the program is linked.
            Some(query) => unsafe { query.location(self.raw, name) },
            None => self.uniform_location(&name.to_string_lossy()),
        };
        now.as_ref() == Some(location)
    }

    /// Whether it is certain to have no storage block, on a context that has them and no loader.
    ///
    /// glow's query drops every answer, so all that can be seen is whether asking about the first block is an
    /// error. That clears GL's error flags.
    pub(crate) fn lacks_first_storage_block(&self) -> bool {
        let Driver { gl, .. } = self.driver;
        // SAFETY: each parameter is asked for only where it exists. Where errors are reported, any index is safe.
        unsafe {
            let has_flags = self.driver.capabilities.quirks.context_flags;
            if (has_flags && gl.get_parameter_i32(glow::CONTEXT_FLAGS) & NO_ERROR_CONTEXT != 0) || self.driver.is_lost()
            {
                return false;
            }
            let is_watched = gl.supports_debug() && gl.is_enabled(glow::DEBUG_OUTPUT);
            if is_watched {
                gl.disable(glow::DEBUG_OUTPUT);
            }
            gl.get_program_resource_i32(self.raw, glow::SHADER_STORAGE_BLOCK, 0, &[glow::BUFFER_BINDING]);
            if is_watched {
                gl.enable(glow::DEBUG_OUTPUT);
            }
            gl.get_error() == glow::INVALID_VALUE
        }
    }
}
