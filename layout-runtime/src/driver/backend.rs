//! The calls that native GL and ES make in one way, and WebGL in another.

use super::draws::{BaseInstanceFunctions, MultiDrawFunctions};
use super::reflect::{names::NameQueries, resources::Resources};
use super::state::InUse;
use super::{BufferId, Error, Linked, Platform};
use std::ffi::CStr;

/// What `native` and `web` each implement for [`Driver`](super::Driver). Other code reaches a back end only through
/// this trait, and through the types `Platform`, `BufferId` and `RawProgram`. Only the constructors of a context
/// differ.
///
/// No method has a default, so that a back end cannot leave one out. A build compiles only one back end, and so
/// `.ci/floors` also compares both with this list.
pub(crate) trait Backend: Copy {
    const IS_WEB: bool;

    /// Prints a warning to standard error, or to the browser's console.
    fn warn(text: &str);

    /// A number that differs from call to call, and from run to run.
    fn random() -> u64;

    /// What an error message calls `program`.
    fn program_name(program: glow::Program) -> String;

    /// Whether the context is lost. On native GL this clears the error flags.
    ///
    /// # Safety
    /// `gl` is current, and `platform` belongs to it.
    unsafe fn is_context_lost(gl: &glow::Context, platform: &Platform) -> bool;

    /// Refuses a lost context, where finding that out is cheap and has no side effect.
    fn require_alive(self) -> Result<(), Error>;

    /// Refuses a draw that the platform itself would reject.
    fn require_drawable(self) -> Result<(), Error>;

    /// How binding points will report `buffer`, which is bound to `GL_COPY_WRITE_BUFFER`.
    fn buffer_id(self, buffer: glow::Buffer) -> BufferId;

    /// Names a buffer for frame debuggers, where the context can. `label` has at most 255 bytes.
    fn label(self, buffer: glow::Buffer, label: &str);

    /// Fills `out` from the buffer that is bound to `GL_COPY_WRITE_BUFFER`.
    fn download(self, offset: usize, out: &mut [u8]) -> Result<(), Error>;

    /// The buffer at an indexed binding point. `parameter` is such as `GL_UNIFORM_BUFFER_BINDING`.
    fn indexed_buffer(self, parameter: u32, index: u32) -> Result<Option<BufferId>, Error>;

    /// The size of the whole buffer at an indexed binding point that has one.
    fn indexed_buffer_size(self, parameter: u32, index: u32) -> usize;

    /// Tells the back end that a binding point now has `size` bytes of `buffer`.
    fn note_binding(self, binding: u32, buffer: BufferId, size: usize);

    /// Tells the back end that what it has cached about binding points may be out of date.
    fn forget_bindings(self);

    /// Runs `work`, then restores the bound vertex array and `GL_ARRAY_BUFFER`. `work` must delete neither.
    fn keeping_vertex_bindings(self, work: impl FnOnce());

    /// Whether a buffer is bound to `GL_ARRAY_BUFFER`.
    fn has_array_buffer(self) -> bool;

    /// Whether an object is bound at `parameter`, such as `GL_TEXTURE_BINDING_2D`. It is `true` where that cannot be
    /// asked.
    fn is_bound(self, parameter: u32) -> bool;

    /// `glGetVertexAttrib`, for a parameter that is one integer.
    fn attribute_parameter(self, location: u32, parameter: u32) -> i32;

    /// Whether the bound vertex array reads `location` from `buffer`.
    fn is_attribute_buffer(self, location: u32, buffer: BufferId) -> bool;

    /// The functions of `GL_EXT_base_instance`, if the context has it and a loader has found them.
    fn base_instance_functions(self) -> Option<BaseInstanceFunctions>;

    /// The functions for indirect multi-draws, if the context has them and a loader has found them.
    fn multi_draw_functions(self) -> Option<MultiDrawFunctions>;

    /// The program or the pipeline that a draw would run.
    fn in_use(self) -> InUse;

    /// Whether `program` is in use. It is `false` where that cannot be asked.
    fn is_in_use(self, program: glow::Program) -> bool;

    /// Tells the back end that `program` was just put in use.
    fn note_use(self, program: glow::Program);

    /// Runs `work` with `program` in use, then restores the program that was in use before.
    ///
    /// # Safety
    /// `program` is linked.
    unsafe fn while_in_use(self, program: glow::Program, work: impl FnOnce()) -> Result<(), Error>;

    /// Refuses a program that was linked once, and has since been deleted or has failed a relink.
    fn require_still_linked(self, program: glow::Program) -> Result<(), Error>;

    /// Sets `GL_PROGRAM_SEPARABLE`. Returns `false` if the context has no way to set it.
    ///
    /// # Safety
    /// `program` has not been deleted.
    unsafe fn set_separable(self, program: glow::Program, separable: bool) -> bool;

    /// The shaders that are still attached to `program`, or `None` if they cannot be read back.
    fn attached_shaders(self, program: &Linked<'_>) -> Option<Vec<AttachedShader>>;

    /// The program interface queries for `program`, or the reason why they are missing.
    fn resources(self, program: &Linked<'_>) -> Result<Resources, Error>;

    /// The queries for the names in `program`, if a loader has found them. WebGL needs none.
    fn name_queries(self, program: &Linked<'_>) -> Option<NameQueries>;

    /// `glGetActiveUniformsiv` for `program`, as a function of a uniform's index and a property.
    fn uniform_query(self, program: &Linked<'_>) -> Result<impl Fn(u32, u32) -> i32, Error>;

    /// `glGetUniformLocation`, which allocates nothing if a loader has found the function.
    fn locate_uniform(self, program: &Linked<'_>, name: &CStr) -> Option<glow::UniformLocation>;

    /// Whether each component of the scalar, vector or matrix at `location` is zero. It is `false` where that cannot be
    /// asked.
    fn uniform_is_zero(self, program: &Linked<'_>, location: &glow::UniformLocation) -> bool;

    /// Whether the uniform `name` is still at `location`.
    fn has_uniform_at(self, program: &Linked<'_>, name: &CStr, location: &glow::UniformLocation) -> bool;

    /// Whether `program` certainly has no storage block. This is for a context whose blocks cannot be listed.
    fn lacks_storage_blocks(self, program: &Linked<'_>) -> bool;
}

pub(crate) struct AttachedShader {
    /// The `GLenum` of its stage.
    pub ty: u32,
    pub text: String,
    /// What the compiler said.
    pub log: String,
}
