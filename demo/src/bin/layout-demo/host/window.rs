//! A window with a current context, through winit and glutin.

use glutin::config::ConfigTemplateBuilder;
use glutin::context::{ContextApi, ContextAttributesBuilder, PossiblyCurrentContext, Version};
use glutin::display::GetGlDisplay;
use glutin::prelude::*;
use glutin::surface::{Surface, SurfaceAttributesBuilder, SwapInterval, WindowSurface};
use glutin_winit::{DisplayBuilder, GlWindow};
use layout_demo::Size;
use layout_runtime::{Api, Error, Gpu};
use std::{num::NonZeroU32, panic};
use winit::raw_window_handle::HasWindowHandle;
use winit::{dpi::PhysicalSize, event_loop::EventLoop};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Visibility {
    Shown,
    Hidden,
}

/// The fields drop in order: the surface must go before its window.
pub(crate) struct Window {
    context: PossiblyCurrentContext,
    surface: Surface<WindowSurface>,
    window: winit::window::Window,
}

impl Window {
    /// The window must be dropped before the event loop.
    pub(crate) fn open(
        api: Api,
        title: &str,
        size: Size,
        visibility: Visibility,
    ) -> Result<(EventLoop<()>, Self), String> {
        if cfg!(target_os = "linux")
            && ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].iter().all(|name| std::env::var_os(name).is_none())
        {
            return Err("there is no display (neither DISPLAY nor WAYLAND_DISPLAY is set)".into());
        }
        // winit panics where a system library is missing, and its message names the library.
        let hook = panic::take_hook();
        panic::set_hook(Box::new(|_| {}));
        let opened =
            panic::catch_unwind(|| Self::create(api, title, size, visibility).map_err(|error| error.to_string()));
        panic::set_hook(hook);
        opened.unwrap_or_else(|panic| {
            Err(panic.downcast::<String>().map_or_else(|_| "the window system offers no GL".into(), |text| *text))
        })
    }

    fn create(
        api: Api,
        title: &str,
        size: Size,
        visibility: Visibility,
    ) -> Result<(EventLoop<()>, Self), Box<dyn std::error::Error>> {
        let events = EventLoop::new().map_err(|_| "the display does not answer")?;
        let attributes = winit::window::Window::default_attributes()
            .with_title(title)
            .with_inner_size(PhysicalSize::new(size.width, size.height))
            .with_visible(visibility == Visibility::Shown);
        let template = ConfigTemplateBuilder::new().with_depth_size(24);
        let (window, config) =
            DisplayBuilder::new().with_window_attributes(Some(attributes)).build(&events, template, |configs| {
                configs
                    .min_by_key(|config| config.num_samples().abs_diff(4))
                    .expect("the display offers no GL configuration")
            })?;
        let window = window.ok_or("no window was made")?;
        let handle = Some(window.window_handle()?.as_raw());
        // Newest first, since some drivers give exactly what is asked for.
        let versions: &[_] =
            if api == Api::Gles { &[(3, 2), (3, 1), (3, 0)] } else { &[(4, 6), (4, 5), (4, 3), (4, 1), (3, 3)] };
        let mut attempts = versions.iter().map(|&(major, minor)| {
            let kind = if api == Api::Gles { ContextApi::Gles } else { ContextApi::OpenGl };
            ContextAttributesBuilder::new().with_context_api(kind(Some(Version::new(major, minor)))).build(handle)
        });
        let surface_attributes = window.build_surface_attributes(SurfaceAttributesBuilder::new())?;
        let display = config.display();
        // SAFETY: the window outlives it, by the order of the fields.
        let context = attempts.find_map(|attributes| unsafe { display.create_context(&config, &attributes) }.ok());
        let context = context.ok_or("the display offers neither GL 3.3 nor ES 3.0")?;
        // SAFETY: as for the context.
        let surface = unsafe { display.create_window_surface(&config, &surface_attributes) }?;
        let context = context.make_current(&surface)?;
        let _runs_without_vsync_too = surface.set_swap_interval(&context, SwapInterval::Wait(NonZeroU32::MIN));
        Ok((events, Self { context, surface, window }))
    }

    /// # Safety
    /// The `Gpu` and its objects are dropped before the window, and no other context is made current.
    pub(crate) unsafe fn gpu(&self) -> Result<Gpu, Error> {
        // SAFETY: the context is current, and the caller keeps it so.
        unsafe { Gpu::from_loader(|name| self.context.display().get_proc_address(name)) }
    }

    /// Gives the surface the window's size, and returns that unless it is empty.
    pub(crate) fn fit_surface(&self) -> Option<Size> {
        let PhysicalSize { width, height } = self.window.inner_size();
        self.surface.resize(&self.context, NonZeroU32::new(width)?, NonZeroU32::new(height)?);
        Some(Size { width, height })
    }

    /// Shows the frame, and asks for the next.
    pub(crate) fn present(&self) -> Result<(), String> {
        self.request_redraw();
        self.surface.swap_buffers(&self.context).map_err(|error| error.to_string())
    }

    pub(crate) fn request_redraw(&self) {
        self.window.request_redraw();
    }
}
