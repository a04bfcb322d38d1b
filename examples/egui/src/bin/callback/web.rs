use crate::app::App;
use eframe::wasm_bindgen::{JsCast, JsValue};
use eframe::web_sys::HtmlCanvasElement;
use layout_runtime::Gpu;

pub async fn start(canvas: HtmlCanvasElement) -> Result<(), JsValue> {
    let same_canvas = canvas.clone();
    let create: eframe::AppCreator = Box::new(move |creation| {
        let gl = creation.gl.clone().ok_or("eframe is not on glow")?;
        // Ask only now, once eframe has made the context with its own settings.
        let raw = same_canvas.get_context("webgl2").ok().flatten().ok_or("no WebGL 2")?;
        // SAFETY: nothing else deletes or changes this crate's objects.
        let gpu = unsafe { Gpu::with_webgl(gl, raw.unchecked_into()) }?;
        Ok(Box::new(App::new(&gpu)?))
    });
    eframe::WebRunner::new().start(canvas, eframe::WebOptions::default(), create).await
}
