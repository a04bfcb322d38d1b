use crate::scene::Scene;
use eframe::{egui, egui_glow, glow};
use layout_runtime::{Error, Gpu};
use std::{cell::RefCell, sync::Arc};

thread_local!(static SCENE: RefCell<Option<Scene>> = const { RefCell::new(None) });

pub struct App;

impl App {
    pub fn new(gpu: &Gpu) -> Result<Self, Error> {
        SCENE.set(Some(Scene::new(gpu)?));
        Ok(Self)
    }
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        let paint = egui_glow::CallbackFn::new(|_, _| {
            SCENE.with_borrow(|scene| scene.iter().try_for_each(Scene::draw)).expect("the scene draws");
        });
        ui.painter().add(egui::PaintCallback { rect: ui.max_rect(), callback: Arc::new(paint) });
    }

    fn on_exit(&mut self, _: Option<&glow::Context>) {
        SCENE.take(); // while the context is still there
    }
}
