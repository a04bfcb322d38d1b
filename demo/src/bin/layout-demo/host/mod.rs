//! Contexts, windows and framebuffers: what a renderer has anyway, and the scenes take for granted.

mod target;
mod window;

pub(crate) use target::Target;
pub(crate) use window::{Visibility, Window};

use crate::failure::Failure;
use layout_demo::Size;
use layout_runtime::glow::{self, HasContext};
use layout_runtime::{Api, Error, Gpu, Headless};
use winit::event_loop::EventLoop;

/// A context with nothing on screen. The fields drop in order.
pub(crate) struct Host {
    pub gpu: Gpu,
    hidden: Option<(Window, EventLoop<()>)>,
}

impl Host {
    /// Windowless where EGL allows it, and otherwise in a hidden window.
    pub(crate) fn offscreen(api: Api) -> Result<Self, Failure> {
        Self::open(api).inspect(|host| host.gpu.check_draws(layout_runtime::DrawChecks::Strict))
    }

    fn open(api: Api) -> Result<Self, Failure> {
        let cause = match Headless::new(api) {
            Ok(headless) => return Ok(Self { gpu: headless.gpu().clone(), hidden: None }),
            Err(Error::NoContext(cause)) => cause,
            Err(error) => return Err(error.into()),
        };
        let opened = Window::open(api, "layout-demo", Size { width: 1, height: 1 }, Visibility::Hidden);
        let (events, window) =
            opened.map_err(|also| Error::NoContext(format!("{cause}\nand no hidden window: {also}")))?;
        // SAFETY: commands borrow the `Gpu` from the host, which keeps the window.
        Ok(Self { gpu: unsafe { window.gpu() }?, hidden: Some((window, events)) })
    }

    pub(crate) fn announce(&self) -> Result<(), Failure> {
        // SAFETY: the context is current.
        let [version, renderer] =
            [glow::VERSION, glow::RENDERER].map(|name| unsafe { self.gpu.gl().get_parameter_string(name) });
        let place = if self.hidden.is_some() { ", in a hidden window" } else { "" };
        say!("GL version: {version}\nrenderer: {renderer}{place}\n")
    }
}
