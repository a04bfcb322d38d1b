//! The back end for WebGL.
//!
//! glow panics on several WebGL calls, or hides the objects that they take, so these calls go to the browser's own
//! context, `webgl`. A `Gpu` that was made without it does what glow allows, or returns `Error::NeedsWebGl`.
//!
//! Many queries wait for the browser's GPU process. With the checks off, a repeated frame makes none of those. The
//! driver test `warm_frames` lists the calls that do not wait.

mod binding_cache;
mod context;
mod programs;

pub(crate) use context::{BufferId, Platform};

use super::backend::{AttachedShader, Backend};
use super::draws::{BaseInstanceFunctions, MultiDrawFunctions};
use super::hash::insert_pruning;
use super::reflect::{names::NameQueries, resources::Resources};
use super::state::InUse;
use super::uniforms::CannotSwitchProgram;
use super::{Driver, Error, Feature, Linked};
use context::{number, object};
use glow::HasContext;
use js_sys::Array;
use js_sys::wasm_bindgen::{JsCast, JsValue};
use programs::{current, is_capturing};
use std::ffi::CStr;
use web_sys::WebGlProgram;

/// The concrete type of `glow::Program`, for the impls of `ProgramHandle`.
pub(crate) type RawProgram = glow::WebProgramKey;

impl Backend for Driver<'_> {
    const IS_WEB: bool = true;

    fn warn(text: &str) {
        web_sys::console::warn_1(&text.into());
    }

    fn random() -> u64 {
        js_sys::Math::random().to_bits()
    }

    fn program_name(_: glow::Program) -> String {
        "the program".into()
    }

    unsafe fn is_context_lost(gl: &glow::Context, platform: &Platform) -> bool {
        match &platform.webgl {
            Some(webgl) => webgl.is_context_lost(),
            // SAFETY: takes no pointer. A lost context answers every query with null, and this one does not wait.
            None => unsafe { gl.get_parameter_i32(glow::MAX_TEXTURE_SIZE) == 0 },
        }
    }

    /// A browser loses contexts as a matter of course, and asking costs little.
    fn require_alive(self) -> Result<(), Error> {
        if self.is_lost() { Err(Error::ContextLost) } else { Ok(()) }
    }

    fn require_drawable(self) -> Result<(), Error> {
        self.require_alive()?;
        self.platform.webgl.as_ref().map_or(Ok(()), |webgl| binding_cache::require_blocks_bound(self, webgl))
    }

    fn buffer_id(self, _: glow::Buffer) -> BufferId {
        let seen =
            self.platform.webgl.as_ref().and_then(|webgl| object(webgl.get_parameter(glow::COPY_WRITE_BUFFER_BINDING)));
        seen.map_or_else(|| self.platform.new_buffer_id(), |buffer| self.platform.buffer_id(&buffer))
    }

    /// WebGL has no labels.
    fn label(self, _: glow::Buffer, _: &str) {}

    fn download(self, offset: usize, out: &mut [u8]) -> Result<(), Error> {
        // SAFETY: the browser writes exactly the slice.
        unsafe { self.gl.get_buffer_sub_data(glow::COPY_WRITE_BUFFER, offset as i32, out) };
        self.require_alive()
    }

    fn indexed_buffer(self, parameter: u32, index: u32) -> Result<Option<BufferId>, Error> {
        let buffer =
            object(self.platform.require_webgl("tell which buffer is bound")?.get_indexed_parameter(parameter, index));
        Ok(buffer.map(|buffer| self.platform.buffer_id(&buffer)))
    }

    fn indexed_buffer_size(self, parameter: u32, index: u32) -> usize {
        let Some(webgl) = &self.platform.webgl else { return 0 };
        let target = glow::COPY_READ_BUFFER;
        let previous = object(webgl.get_parameter(glow::COPY_READ_BUFFER_BINDING));
        webgl.bind_buffer(target, object(webgl.get_indexed_parameter(parameter, index)).as_ref());
        let size = number(&webgl.get_buffer_parameter(target, glow::BUFFER_SIZE));
        webgl.bind_buffer(target, previous.as_ref());
        size.max(0) as usize
    }

    fn note_binding(self, binding: u32, buffer: BufferId, size: usize) {
        self.platform.bindings.borrow_mut().note(binding, buffer, size);
    }

    fn forget_bindings(self) {
        self.platform.bindings.take();
    }

    /// glow alone cannot ask what is bound, and so leaves nothing bound.
    fn keeping_vertex_bindings(self, work: impl FnOnce()) {
        let Some(webgl) = &self.platform.webgl else {
            work();
            // SAFETY: takes no object.
            return unsafe {
                self.gl.bind_vertex_array(None);
                self.gl.bind_buffer(glow::ARRAY_BUFFER, None);
            };
        };
        let array = object(webgl.get_parameter(glow::VERTEX_ARRAY_BINDING));
        let buffer = object(webgl.get_parameter(glow::ARRAY_BUFFER_BINDING));
        work();
        webgl.bind_vertex_array(array.as_ref());
        webgl.bind_buffer(glow::ARRAY_BUFFER, buffer.as_ref());
    }

    fn has_array_buffer(self) -> bool {
        // SAFETY: takes no pointer. glow's query for the binding panics on none, and this one raises an error.
        unsafe {
            let is_bound = self.gl.get_buffer_parameter_i32(glow::ARRAY_BUFFER, glow::BUFFER_USAGE) != 0;
            if !is_bound {
                self.gl.get_error();
            }
            is_bound
        }
    }

    fn is_bound(self, parameter: u32) -> bool {
        self.platform.webgl.as_ref().is_none_or(|webgl| object::<JsValue>(webgl.get_parameter(parameter)).is_some())
    }

    fn attribute_parameter(self, location: u32, parameter: u32) -> i32 {
        let answer = self.platform.webgl.as_ref().and_then(|webgl| webgl.get_vertex_attrib(location, parameter).ok());
        answer.map_or(0, |answer| number(&answer))
    }

    fn is_attribute_buffer(self, location: u32, buffer: BufferId) -> bool {
        let Some(webgl) = &self.platform.webgl else { return false };
        let bound = object(webgl.get_vertex_attrib(location, glow::VERTEX_ATTRIB_ARRAY_BUFFER_BINDING));
        bound.is_some_and(|bound| self.platform.buffer_id(&bound) == buffer)
    }

    fn base_instance_functions(self) -> Option<BaseInstanceFunctions> {
        None
    }

    fn multi_draw_functions(self) -> Option<MultiDrawFunctions> {
        None
    }

    /// glow panics when asked about a program that it did not make, so only those that this crate has seen are known.
    fn in_use(self) -> InUse {
        let Some(webgl) = &self.platform.webgl else { return InUse::Unknown };
        let Some(current) = current(webgl) else { return InUse::Nothing };
        // glow no longer knows a program that was deleted while in use.
        if webgl.get_program_parameter(&current, glow::DELETE_STATUS).is_truthy() {
            return InUse::Unknown;
        }
        let handles = self.platform.handles.borrow();
        // The last one that this crate put in use is tried first, which spares a search of them all.
        let mut candidates = self.platform.last_used.get().into_iter().chain(handles.keys().copied());
        candidates.find(|program| handles.get(program) == Some(&current)).map_or(InUse::Unknown, InUse::Program)
    }

    fn is_in_use(self, program: glow::Program) -> bool {
        let current = self.platform.webgl.as_ref().and_then(current);
        current.is_some() && self.platform.handles.borrow().get(&program) == current.as_ref()
    }

    fn note_use(self, program: glow::Program) {
        self.platform.last_used.set(Some(program));
        let Some(webgl) = &self.platform.webgl else { return };
        let mut handles = self.platform.handles.borrow_mut();
        if handles.contains_key(&program) || is_capturing(webgl) {
            return;
        }
        if let Some(handle) = current(webgl) {
            insert_pruning(&mut handles, program, handle, |_, handle| webgl.is_program(Some(handle)));
        }
    }

    unsafe fn while_in_use(self, program: glow::Program, work: impl FnOnce()) -> Result<(), Error> {
        self.require_alive()?;
        let Some(webgl) = &self.platform.webgl else {
            if self.platform.last_used.get() != Some(program) {
                return Err(Error::NeedsWebGl {
                    what: "set a uniform before `Program::bind` has put its program in use",
                });
            }
            // SAFETY: the caller gives a linked program.
            unsafe { self.gl.use_program(Some(program)) };
            work();
            return Ok(());
        };
        let previous = current(webgl);
        if is_capturing(webgl) {
            return Err(CannotSwitchProgram::TransformFeedback.into());
        }
        let has = |previous: &WebGlProgram, status| webgl.get_program_parameter(previous, status).is_truthy();
        if previous
            .as_ref()
            .is_some_and(|previous| has(previous, glow::DELETE_STATUS) || !has(previous, glow::LINK_STATUS))
        {
            return Err(CannotSwitchProgram::CannotRestore.into());
        }
        // SAFETY: the caller gives a linked program.
        unsafe { self.gl.use_program(Some(program)) };
        let last_used = self.platform.last_used.get();
        self.note_use(program);
        work();
        self.platform.last_used.set(last_used);
        webgl.use_program(previous.as_ref());
        Ok(())
    }

    /// This avoids `isProgram`, which waits. Every other query about a deleted program raises an error, which is
    /// cleared here, though the console still shows it.
    fn require_still_linked(self, program: glow::Program) -> Result<(), Error> {
        self.require_alive()?;
        if let (Some(webgl), Some(handle)) = (&self.platform.webgl, self.platform.handles.borrow().get(&program)) {
            match webgl.get_program_parameter(handle, glow::DELETE_STATUS).as_bool() {
                Some(false) if webgl.get_program_parameter(handle, glow::LINK_STATUS).is_truthy() => return Ok(()),
                Some(_) => {}
                None => _ = webgl.get_error(),
            }
        }
        self.platform.handles.borrow_mut().remove(&program);
        self.linked(program).map(drop)
    }

    unsafe fn set_separable(self, _: glow::Program, _: bool) -> bool {
        false
    }

    fn attached_shaders(self, program: &Linked<'_>) -> Option<Vec<AttachedShader>> {
        let webgl = self.platform.webgl.as_ref()?;
        let read = |shader: JsValue| {
            let shader = shader.unchecked_into();
            let ty = number(&webgl.get_shader_parameter(&shader, glow::SHADER_TYPE)) as u32;
            let text = webgl.get_shader_source(&shader).unwrap_or_default();
            AttachedShader { ty, text, log: webgl.get_shader_info_log(&shader).unwrap_or_default() }
        };
        Some(webgl.get_attached_shaders(&programs::handle(program).ok()?)?.into_iter().map(read).collect())
    }

    fn resources(self, _: &Linked<'_>) -> Result<Resources, Error> {
        Err(Error::Unsupported { feature: Feature::StorageBuffers, version: self.capabilities.version })
    }

    fn name_queries(self, _: &Linked<'_>) -> Option<NameQueries> {
        None
    }

    fn uniform_query(self, program: &Linked<'_>) -> Result<impl Fn(u32, u32) -> i32, Error> {
        let webgl = self.device.platform.require_webgl("ask about a block's members")?;
        let handle = programs::handle(program)?;
        Ok(move |index: u32, property| {
            let answers = webgl.get_active_uniforms(&handle, &Array::of1(&index.into()), property);
            if answers.is_object() { number(&Array::from(&answers).get(0)) } else { 0 }
        })
    }

    fn locate_uniform(self, program: &Linked<'_>, name: &CStr) -> Option<glow::UniformLocation> {
        program.uniform_location(&name.to_string_lossy())
    }

    /// glow's own query panics unless it is given the exact length, and skips booleans.
    fn uniform_is_zero(self, program: &Linked<'_>, location: &glow::UniformLocation) -> bool {
        let (Some(webgl), Ok(handle)) = (&self.platform.webgl, programs::handle(program)) else { return false };
        let value = webgl.get_uniform(&handle, location);
        if value.is_object() {
            Array::from(&value).iter().all(|part| part.is_falsy())
        } else {
            !value.is_null() && value.is_falsy()
        }
    }

    /// WebGL's locations are objects that cannot be compared, and WebGL itself refuses one from an earlier link.
    fn has_uniform_at(self, _: &Linked<'_>, _: &CStr, _: &glow::UniformLocation) -> bool {
        true
    }

    fn lacks_storage_blocks(self, _: &Linked<'_>) -> bool {
        true
    }
}
