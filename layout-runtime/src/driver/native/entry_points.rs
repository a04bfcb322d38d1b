//! The GL functions that glow lacks, or wraps in a way that drops their result.

use std::ffi::{CStr, c_char, c_void};
use std::mem::transmute;

/// Finds a GL function by its name, and returns null if there is none.
pub(crate) type Loader<'a> = &'a mut dyn FnMut(&CStr) -> *const c_void;

macro_rules! entry_points {
    ($($(#[$doc:meta])* $field:ident = $name:literal ($($parameter:ty),*) $(-> $result:ty)?;)*) => {
        /// Each function is `None` if there was no loader, or the loader did not find it. A loader may also return
        /// a function that the context lacks, so a caller checks the context's features first.
        #[derive(Default)]
        pub(crate) struct EntryPoints {
            $($(#[$doc])* pub(super) $field: Option<unsafe extern "system" fn($($parameter),*) $(-> $result)?>,)*
        }

        impl EntryPoints {
            /// # Safety
            /// `loader` returns null or the context's function of that name.
            pub(crate) unsafe fn load(loader: Loader<'_>) -> Self {
                // SAFETY: the types are those of the specification, and null becomes `None`.
                unsafe {
                    Self {
                        $($field: transmute::<*const c_void, Option<unsafe extern "system" fn($($parameter),*) $(-> $result)?>>(
                            loader($name),
                        ),)*
                    }
                }
            }
        }
    };
}

entry_points! {
    draw_arrays_base_instance_ext = c"glDrawArraysInstancedBaseInstanceEXT"(u32, i32, i32, i32, u32);
    draw_elements_base_instance_ext =
        c"glDrawElementsInstancedBaseVertexBaseInstanceEXT"(u32, i32, u32, usize, i32, i32, u32);
    /// glow's wrappers of these three cut a name to the length that the driver states.
    get_active_attribute = c"glGetActiveAttrib"(u32, u32, i32, *mut i32, *mut i32, *mut u32, *mut c_char);
    get_active_uniform = c"glGetActiveUniform"(u32, u32, i32, *mut i32, *mut i32, *mut u32, *mut c_char);
    get_active_uniform_block_name = c"glGetActiveUniformBlockName"(u32, u32, i32, *mut i32, *mut c_char);
    get_attached_shaders = c"glGetAttachedShaders"(u32, i32, *mut i32, *mut u32);
    get_program_interface = c"glGetProgramInterfaceiv"(u32, u32, u32, *mut i32);
    get_program_pipeline = c"glGetProgramPipelineiv"(u32, u32, *mut i32);
    get_program_resource = c"glGetProgramResourceiv"(u32, u32, u32, i32, *const u32, i32, *mut i32, *mut i32);
    get_program_resource_name = c"glGetProgramResourceName"(u32, u32, u32, i32, *mut i32, *mut c_char);
    get_shader = c"glGetShaderiv"(u32, u32, *mut i32);
    get_shader_source = c"glGetShaderSource"(u32, i32, *mut i32, *mut c_char);
    /// glow's wrapper panics if no context is current.
    get_string = c"glGetString"(u32) -> *const c_char;
    /// glow's wrapper allocates a copy of the name.
    get_uniform_location = c"glGetUniformLocation"(u32, *const c_char) -> i32;
    multi_draw_arrays_indirect = c"glMultiDrawArraysIndirect"(u32, usize, i32, i32);
    multi_draw_arrays_indirect_ext = c"glMultiDrawArraysIndirectEXT"(u32, usize, i32, i32);
    multi_draw_elements_indirect = c"glMultiDrawElementsIndirect"(u32, u32, usize, i32, i32);
    multi_draw_elements_indirect_ext = c"glMultiDrawElementsIndirectEXT"(u32, u32, usize, i32, i32);
    /// Before ES 3.2, glow would call that version's `glObjectLabel` wherever the library exports it.
    object_label_khr = c"glObjectLabelKHR"(u32, u32, i32, *const c_char);
    program_parameter = c"glProgramParameteri"(u32, u32, i32);
}
