//! An eframe app that draws a triangle in a paint callback, on the desktop or in a browser.
//!
//! `.ci/egui` holds the code in docs/egui.md to these files.

mod app;
#[cfg(not(target_family = "wasm"))]
mod desktop;
mod scene;
#[cfg(target_family = "wasm")]
mod web;

#[cfg(not(target_family = "wasm"))]
fn main() -> eframe::Result {
    desktop::start()
}

#[cfg(target_family = "wasm")]
fn main() {
    use eframe::wasm_bindgen::{JsCast, UnwrapThrowExt};

    let document = eframe::web_sys::window().and_then(|window| window.document());
    let element = document.and_then(|document| document.get_element_by_id("app"));
    let canvas = element.and_then(|element| element.dyn_into().ok()).expect_throw("no <canvas id=\"app\">");
    js_sys::futures::spawn_local(async { web::start(canvas).await.unwrap_throw() });
}
