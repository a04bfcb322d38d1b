use crate::app::App;
use layout_runtime::Gpu;

pub fn start() -> eframe::Result {
    let create: eframe::AppCreator = Box::new(|creation| {
        let gl = creation.gl.clone().ok_or("eframe is not on glow")?;
        let loader = creation.get_proc_address.as_deref().ok_or("eframe has no loader")?;
        // SAFETY: the context is current here, in paint callbacks and in `on_exit`.
        let gpu = unsafe { Gpu::with_loader(gl, loader) }?;
        Ok(Box::new(App::new(&gpu)?))
    });
    eframe::run_native("A triangle", eframe::NativeOptions::default(), create)
}
