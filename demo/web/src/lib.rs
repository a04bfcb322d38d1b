//! The demo as a web page: its scenes on WebGL 2, and a place to paste a shader. `demo/web/build` builds it.
#![cfg(target_family = "wasm")]
#![allow(clippy::arc_with_non_send_sync, reason = "a `Gpu` takes the `Arc` that eframe has")]

mod blocks;
mod compile;
mod findings;
mod html;
mod macros;
mod pasted;
mod shader;
mod stage_hint;

pub use pasted::Pasted;

use html::{Parent, Tone};
use layout_demo::{Audit, Frame, Opened, Scene, SceneName, Size, Table};
use layout_runtime::{DrawChecks, Gpu, glow};
use std::sync::Arc;
use wasm_bindgen::prelude::*;
use web_sys::{Element, HtmlCanvasElement, WebGl2RenderingContext};

/// A canvas, and the scene on it.
#[wasm_bindgen]
pub struct Stage {
    canvas: HtmlCanvasElement,
    webgl: WebGl2RenderingContext,
    gpu: Gpu,
    scene: Option<Box<dyn Scene>>,
}

#[wasm_bindgen]
impl Stage {
    /// Fails if the browser has no WebGL 2.
    #[wasm_bindgen(constructor)]
    pub fn new(canvas: HtmlCanvasElement) -> Result<Self, JsValue> {
        let context = canvas
            .get_context("webgl2")?
            .ok_or_else(|| JsError::new("this browser has no WebGL 2, or has it turned off"))?;
        let webgl: WebGl2RenderingContext = context.dyn_into()?;
        let gl = Arc::new(glow::Context::from_webgl2_context(webgl.clone()));
        // SAFETY: both are the same context, and nothing else uses it.
        let gpu = unsafe { Gpu::with_webgl(gl, webgl.clone()) }.map_err(thrown)?;
        // Every finding goes to the console, where it fails the page's test and does not stop a visitor's picture.
        gpu.check_draws(DrawChecks::Warn);
        Ok(Self { canvas, webgl, gpu, scene: None })
    }

    /// The names of the scenes that this context can run.
    pub fn scenes(&self) -> Vec<String> {
        SceneName::ALL.into_iter().filter(|scene| scene.runs_on(&self.gpu)).map(|scene| scene.name().into()).collect()
    }

    /// Changes the scene, and fills `out` with its tables.
    pub fn open(&mut self, name: &str, out: &Element) -> Result<(), JsValue> {
        let name = SceneName::named(name).ok_or_else(|| JsError::new("there is no such scene"))?;
        self.scene = None;
        out.set_text_content(None);
        out.add("p", &format!("{}.", name.summary()))?;
        let scene = match name.open(&self.gpu).map_err(thrown)? {
            Opened::Scene(scene) => scene,
            Opened::LeftOut(why) => return out.add("p", &why).map(drop),
        };
        let mut audit = Audit::asking(&self.gpu, |location, parameter| {
            // A number, or a boolean as one.
            self.webgl.get_vertex_attrib(location, parameter).map_or(0, |value| value.unchecked_into_f64() as u32)
        });
        scene.audit(&mut audit).map_err(thrown)?;
        audit.take().iter().try_for_each(|table| add_table(out, table))?;
        drop(audit);
        scene.remark().map(|remark| out.add_code(&remark)).transpose()?;
        self.scene = Some(scene);
        Ok(())
    }

    /// Draws the scene as it is after this many seconds.
    pub fn draw(&mut self, seconds: f32) -> Result<(), JsValue> {
        let size = Size { width: self.canvas.width(), height: self.canvas.height() };
        let frame = Frame::begin(&self.gpu, size, seconds);
        self.scene.as_mut().map_or(Ok(()), |scene| scene.draw(&frame)).map_err(thrown)
    }

    /// [`inspect`], with this browser's driver asked too.
    pub fn inspect(&self, pasted: &Pasted, out: &Element) -> Result<String, JsValue> {
        pasted::show(pasted, Some(&self.gpu), out)
    }
}

/// Fills `out` with what there is to say about a shader, where there is no driver to ask. Returns a summary of what was
/// checked.
#[wasm_bindgen]
pub fn inspect(pasted: &Pasted, out: &Element) -> Result<String, JsValue> {
    pasted::show(pasted, None, out)
}

fn thrown(error: layout_runtime::Error) -> JsValue {
    JsError::new(&error.to_string()).into()
}

fn add_table(out: &Element, table: &Table) -> Result<(), JsValue> {
    let body = out.add_table(&table.title, &[&table.headings[..], &["verdict"]].concat())?;
    for row in &table.rows {
        let line = body.add("tr", "")?;
        line.add("th", &row.name)?.set_attribute("scope", "row")?;
        line.add("td", &row.derived)?;
        line.add("td", &row.queried)?;
        match row.agrees() {
            true => line.add_toned("td", "ok", Tone::Good)?,
            false => line.add_toned("td", "differs", Tone::Bad)?,
        };
    }
    Ok(())
}
