//! A WebGL 2 context in a browser.

use crate::{Context, Profile};
use layout_runtime::glow::{self, HasContext};
use layout_runtime::{DrawChecks, Gpu};
use std::sync::Arc;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{HtmlCanvasElement, WebGl2RenderingContext, console};

pub(crate) type Owner = WebGl2RenderingContext;

pub(crate) fn print(text: &str) {
    console::log_1(&text.into());
}

pub(crate) fn expect_warning(check: &str) {
    console::info_1(&check.into());
}

/// Sends a panic's message to the console, where it would otherwise be lost.
pub fn report_panics() {
    std::panic::set_hook(Box::new(|panic| console::error_1(&panic.to_string().into())));
}

/// A context of a new canvas: `webgl` or `webgl2`.
pub fn new_canvas_context<T: JsCast>(kind: &str) -> T {
    // WebKitGTK has no WebGL on an `OffscreenCanvas`.
    let document = web_sys::window().unwrap().document().unwrap();
    let canvas: HtmlCanvasElement = document.create_element("canvas").unwrap().unchecked_into();
    canvas.set_width(1);
    canvas.set_height(1);
    canvas.get_context(kind).unwrap().expect("the browser has no WebGL").unchecked_into()
}

impl Context {
    /// Runs `test`, and fails if it leaves a GL error behind.
    pub fn run(test: fn(&Context)) {
        report_panics();
        let context = Self::of(new_canvas_context("webgl2"));
        test(&context);
        context.assert_no_error();
    }

    pub(crate) fn of(owner: Owner) -> Self {
        let gl = Arc::new(glow::Context::from_webgl2_context(owner.clone()));
        // SAFETY: the tests leave the crate's objects alone.
        let gpu = unsafe { Gpu::with_webgl(gl, owner.clone()) }.unwrap();
        gpu.check_draws(DrawChecks::Strict);
        Self { profile: Profile::Es30, gpu, owner }
    }

    /// The object that a piece of GL state names.
    pub fn object(&self, parameter: u32) -> Option<JsValue> {
        self.owner.get_parameter(parameter).ok().filter(JsValue::is_object)
    }

    /// The first bytes of a buffer.
    pub fn bytes_of(&self, buffer: glow::Buffer, len: usize) -> Vec<u8> {
        let gl = self.gpu.gl();
        let mut bytes = vec![0; len];
        // SAFETY: the buffer has that many bytes.
        unsafe {
            gl.bind_buffer(glow::COPY_READ_BUFFER, Some(buffer));
            gl.get_buffer_sub_data(glow::COPY_READ_BUFFER, 0, &mut bytes);
        }
        bytes
    }
}
