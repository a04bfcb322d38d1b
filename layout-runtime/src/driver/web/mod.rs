//! The calls that WebGL makes in its own way.
//!
//! glow panics on several of them, or hides the objects that they take, so they go to the browser's
//! context. Where only glow was given, they do what glow allows or say what to call.
//!
//! Many queries wait for the browser's GPU process, and a warm frame makes none of those. The driver test
//! `warm_frames` lists the calls that do not wait.

mod backing;
mod checks;
mod programs;

pub(crate) use checks::warn;

use super::buffers::Contents;
use super::hash::{Digest, QuickMap};
use super::reflect::Resource;
use super::{Context, Driver, Error, Feature};
use glow::HasContext;
use js_sys::wasm_bindgen::{JsCast, JsValue};
use js_sys::{Array, WeakMap};
use std::cell::{Cell, OnceCell, RefCell};
use web_sys::{WebGl2RenderingContext, WebGlBuffer, WebGlProgram};

pub(super) const IS_WEB: bool = true;

/// `glow::Program`, by a name that an impl can use.
pub(crate) type RawProgram = glow::WebProgramKey;

/// A buffer as a binding point reports it. The browser's objects cannot be hashed, so each gets a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct BufferId(u64);

/// What the browser offers beside glow.
#[derive(Default)]
pub(crate) struct Platform {
    raw: Option<WebGl2RenderingContext>,
    /// The last program that this crate put in use, which is all that is known without `raw`.
    last_used: Cell<Option<glow::Program>>,
    /// The browser's object for each program that has been seen in use.
    handles: RefCell<QuickMap<glow::Program, WebGlProgram>>,
    backing: RefCell<backing::Backing>,
    /// The number of each buffer that has been seen.
    buffers: OnceCell<WeakMap>,
    last_buffer: Cell<u64>,
}

impl Platform {
    pub(crate) fn of(gl: &glow::Context, raw: WebGl2RenderingContext) -> Result<Self, Error> {
        if raw.is_context_lost() {
            return Err(Error::ContextLost);
        }
        // Two contexts would mix their objects up, so a switch that both can see tells them apart.
        let was_on = raw.is_enabled(glow::DITHER);
        let set = |on| if on { raw.enable(glow::DITHER) } else { raw.disable(glow::DITHER) };
        let follows = [!was_on, was_on].map(|on| {
            set(on);
            // SAFETY: takes no pointer.
            unsafe { gl.is_enabled(glow::DITHER) == on }
        });
        if follows != [true; 2] {
            return Err(Error::Usage(
                "the glow context was not made from this WebGL 2 context; give the one of its own canvas".into(),
            ));
        }
        Ok(Self { raw: Some(raw), ..Self::default() })
    }

    pub(super) unsafe fn is_lost(&self, gl: &glow::Context) -> bool {
        match &self.raw {
            Some(raw) => raw.is_context_lost(),
            // SAFETY: takes no pointer. A lost context answers every query with null, and this one does not wait.
            None => unsafe { gl.get_parameter_i32(glow::MAX_TEXTURE_SIZE) == 0 },
        }
    }

    fn new_buffer_id(&self) -> BufferId {
        self.last_buffer.set(self.last_buffer.get() + 1);
        BufferId(self.last_buffer.get())
    }

    fn buffer_id(&self, buffer: &WebGlBuffer) -> BufferId {
        let buffers = self.buffers.get_or_init(WeakMap::new);
        buffers.get(buffer).as_f64().map(|number| BufferId(number as u64)).unwrap_or_else(|| {
            let id = self.new_buffer_id();
            buffers.set(buffer, &(id.0 as f64).into());
            id
        })
    }
}

/// WebGL has no program interface queries.
pub(super) enum Resources {}

impl Resources {
    pub(super) unsafe fn count(&self, _: glow::Program, _: u32) -> u32 {
        match *self {}
    }

    pub(super) unsafe fn values(&self, _: Resource, _: u32, _: &mut [i32]) {
        match *self {}
    }

    pub(super) unsafe fn value(&self, _: Resource, _: u32) -> i32 {
        match *self {}
    }

    pub(super) unsafe fn digest(&self, _: Resource, _: &[u32]) -> Digest {
        match *self {}
    }

    pub(super) unsafe fn name(&self, _: Resource) -> String {
        match *self {}
    }
}

impl Context {
    /// For a headless context, of which a browser has none.
    #[cfg(feature = "headless")]
    pub(super) unsafe fn load(_: &mut dyn FnMut(&std::ffi::CStr) -> *const std::ffi::c_void) -> Result<Self, Error> {
        Err(Error::NeedsWebGl { what: "load functions" })
    }
}

/// The object that a query gave, if it gave one.
fn object<T: JsCast>(answer: Result<JsValue, JsValue>) -> Option<T> {
    answer.ok().filter(JsValue::is_object).map(JsCast::unchecked_into)
}

fn number(answer: &JsValue) -> i32 {
    answer.as_f64().map_or(answer.is_truthy().into(), |number| number as i32)
}

impl<'a> Driver<'a> {
    fn raw(self, what: &'static str) -> Result<&'a WebGl2RenderingContext, Error> {
        self.device.platform.raw.as_ref().ok_or(Error::NeedsWebGl { what })
    }

    /// A browser loses contexts as a matter of course, and asking costs little.
    pub(crate) fn require_alive(self) -> Result<(), Error> {
        if self.is_lost() { Err(Error::ContextLost) } else { Ok(()) }
    }

    pub(super) fn resources(self) -> Result<&'a Resources, Error> {
        Err(Error::Unsupported { feature: Feature::StorageBuffers, version: self.capabilities.version })
    }

    pub(super) unsafe fn set_separable(self, _: glow::Program, _: bool) -> bool {
        false
    }

    pub(super) unsafe fn attached_shaders(self, program: glow::Program) -> Vec<(u32, String)> {
        // SAFETY: the caller gives a linked program.
        let Ok((raw, handle)) = (unsafe { self.handle(program) }) else { return Vec::new() };
        let read = |shader: JsValue| {
            let shader = shader.unchecked_into();
            (
                number(&raw.get_shader_parameter(&shader, glow::SHADER_TYPE)) as u32,
                raw.get_shader_source(&shader).unwrap_or_default(),
            )
        };
        raw.get_attached_shaders(&handle).into_iter().flatten().map(read).collect()
    }

    pub(super) unsafe fn uniform_query(self, program: glow::Program) -> Result<impl Fn(u32, u32) -> i32 + 'a, Error> {
        // SAFETY: the caller gives a linked program.
        let (raw, handle) = unsafe { self.handle(program) }?;
        Ok(move |index: u32, property| {
            let answers = raw.get_active_uniforms(&handle, &Array::of1(&index.into()), property);
            if answers.is_object() { number(&Array::from(&answers).get(0)) } else { 0 }
        })
    }

    /// Runs `work`, then restores the vertex array and `GL_ARRAY_BUFFER`. glow alone leaves none bound.
    pub(crate) fn keeping_vertex_bindings(self, work: impl FnOnce()) {
        let Some(raw) = &self.platform.raw else {
            work();
            // SAFETY: takes no object.
            return unsafe {
                self.gl.bind_vertex_array(None);
                self.gl.bind_buffer(glow::ARRAY_BUFFER, None);
            };
        };
        let array = object(raw.get_parameter(glow::VERTEX_ARRAY_BINDING));
        let buffer = object(raw.get_parameter(glow::ARRAY_BUFFER_BINDING));
        work();
        raw.bind_vertex_array(array.as_ref());
        raw.bind_buffer(glow::ARRAY_BUFFER, buffer.as_ref());
    }

    pub(super) fn has_array_buffer(self) -> bool {
        // SAFETY: takes no pointer. glow's query for the binding panics on none, and this one raises an error.
        unsafe {
            let is_bound = self.gl.get_buffer_parameter_i32(glow::ARRAY_BUFFER, glow::BUFFER_USAGE) != 0;
            if !is_bound {
                self.gl.get_error();
            }
            is_bound
        }
    }

    /// A buffer's first target decides for good whether it holds indices.
    pub(super) unsafe fn first_binding(self, buffer: glow::Buffer, contents: Contents) -> Result<BufferId, Error> {
        let gl = self.gl;
        self.require_alive()?;
        // SAFETY: the caller gives a name from `create_buffer`, and the array is ours.
        unsafe {
            if contents == Contents::Indices {
                let array = self.created(gl.create_vertex_array())?;
                self.keeping_vertex_bindings(|| {
                    gl.bind_vertex_array(Some(array));
                    gl.bind_buffer(glow::ELEMENT_ARRAY_BUFFER, Some(buffer));
                });
                gl.delete_vertex_array(array);
            }
            gl.bind_buffer(glow::COPY_WRITE_BUFFER, Some(buffer));
        }
        let seen =
            self.platform.raw.as_ref().and_then(|raw| object(raw.get_parameter(glow::COPY_WRITE_BUFFER_BINDING)));
        Ok(seen.map_or_else(|| self.platform.new_buffer_id(), |buffer| self.platform.buffer_id(&buffer)))
    }

    pub(super) fn indexed_buffer(self, parameter: u32, index: u32) -> Result<Option<BufferId>, Error> {
        let buffer = object(self.raw("tell which buffer is bound")?.get_indexed_parameter(parameter, index));
        Ok(buffer.map(|buffer| self.platform.buffer_id(&buffer)))
    }

    pub(super) fn indexed_buffer_size(self, parameter: u32, index: u32) -> usize {
        let Some(raw) = &self.platform.raw else { return 0 };
        let target = glow::COPY_READ_BUFFER;
        let previous = object(raw.get_parameter(glow::COPY_READ_BUFFER_BINDING));
        raw.bind_buffer(target, object(raw.get_indexed_parameter(parameter, index)).as_ref());
        let size = number(&raw.get_buffer_parameter(target, glow::BUFFER_SIZE));
        raw.bind_buffer(target, previous.as_ref());
        size.max(0) as usize
    }

    /// Reads the buffer at `GL_COPY_WRITE_BUFFER`, which WebGL cannot map.
    pub(crate) fn download(self, offset: usize, out: &mut [u8]) -> Result<(), Error> {
        // SAFETY: the browser writes exactly the slice.
        unsafe { self.gl.get_buffer_sub_data(glow::COPY_WRITE_BUFFER, offset as i32, out) };
        self.require_alive()
    }
}

/// A program, as a message calls it.
pub(super) fn program_name(_: glow::Program) -> String {
    "the program".into()
}
