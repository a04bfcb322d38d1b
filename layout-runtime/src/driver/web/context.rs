//! What the WebGL back end keeps for a context, and conversions of the browser's answers.

use super::binding_cache::BindingCache;
use crate::driver::{Error, hash::QuickMap};
use glow::HasContext;
use js_sys::WeakMap;
use js_sys::wasm_bindgen::{JsCast, JsValue};
use std::cell::{Cell, OnceCell, RefCell};
use web_sys::{WebGl2RenderingContext, WebGlBuffer, WebGlProgram};

/// Identifies a buffer at a binding point. The browser's objects cannot be hashed, so each gets a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct BufferId(u64);

/// The browser's own context, and what is cached to avoid the queries that wait.
#[derive(Default)]
pub(crate) struct Platform {
    pub(super) webgl: Option<WebGl2RenderingContext>,
    /// The last program that this crate put in use, which is all that is known without `webgl`.
    pub(super) last_used: Cell<Option<glow::Program>>,
    /// The browser's object for each program that has been seen in use.
    pub(super) handles: RefCell<QuickMap<glow::Program, WebGlProgram>>,
    pub(super) bindings: RefCell<BindingCache>,
    /// The `BufferId` of each buffer object that has been seen.
    buffers: OnceCell<WeakMap>,
    last_buffer: Cell<u64>,
}

impl Platform {
    pub(crate) fn of(gl: &glow::Context, webgl: WebGl2RenderingContext) -> Result<Self, Error> {
        if webgl.is_context_lost() {
            return Err(Error::ContextLost);
        }
        // Toggling `GL_DITHER` through `webgl` and reading it through glow shows whether both are the same context.
        let was_on = webgl.is_enabled(glow::DITHER);
        let set = |on| if on { webgl.enable(glow::DITHER) } else { webgl.disable(glow::DITHER) };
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
        Ok(Self { webgl: Some(webgl), ..Self::default() })
    }

    /// The browser's context. `what` names the task that needs it, for the error.
    pub(super) fn require_webgl(&self, what: &'static str) -> Result<&WebGl2RenderingContext, Error> {
        self.webgl.as_ref().ok_or(Error::NeedsWebGl { what })
    }

    pub(super) fn new_buffer_id(&self) -> BufferId {
        self.last_buffer.set(self.last_buffer.get() + 1);
        BufferId(self.last_buffer.get())
    }

    pub(super) fn buffer_id(&self, buffer: &WebGlBuffer) -> BufferId {
        let buffers = self.buffers.get_or_init(WeakMap::new);
        buffers.get(buffer).as_f64().map(|number| BufferId(number as u64)).unwrap_or_else(|| {
            let id = self.new_buffer_id();
            buffers.set(buffer, &(id.0 as f64).into());
            id
        })
    }
}

/// The object that a query returned, or `None` for null or an exception.
pub(super) fn object<T: JsCast>(answer: Result<JsValue, JsValue>) -> Option<T> {
    answer.ok().filter(JsValue::is_object).map(JsCast::unchecked_into)
}

pub(super) fn number(answer: &JsValue) -> i32 {
    answer.as_f64().map_or(answer.is_truthy().into(), |number| number as i32)
}
