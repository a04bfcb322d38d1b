//! A context with no window and no display, through EGL's device platform.

pub(crate) use platform::OwnedContext;

#[cfg(all(any(windows, unix), not(any(target_vendor = "apple", target_family = "wasm"))))]
mod platform {
    use crate::driver::{Api, Context, Error};
    use glutin::api::egl::{context::PossiblyCurrentContext, device::Device, display::Display};
    use glutin::config::{ConfigSurfaceTypes, ConfigTemplateBuilder};
    use glutin::context::{ContextApi, ContextAttributesBuilder, Robustness, Version};
    use glutin::display::GetGlDisplay;
    use glutin::error::ErrorKind;
    use glutin::prelude::*;
    use std::ffi::{CStr, c_void};
    use std::fmt;

    pub(crate) struct OwnedContext(PossiblyCurrentContext);

    impl OwnedContext {
        pub(crate) fn new(api: Api) -> Result<Self, Error> {
            let mut failure = not_installed("EGL lists no device");
            let mut has_driver = false;
            for device in Device::query_devices().map_err(not_installed)? {
                // SAFETY: no native display is involved.
                match unsafe { Display::with_device(&device, None) }.map(|display| open(&display, api)) {
                    Ok(Ok(context)) => return Ok(Self(context)),
                    Ok(Err(cause)) => {
                        has_driver = true;
                        failure = too_old(api, &cause);
                    }
                    Err(cause) if !has_driver => failure = not_installed(cause),
                    Err(_) => {}
                }
            }
            Err(failure)
        }

        /// Loads its functions. The caller makes it current before each use of the result.
        pub(crate) fn load(&self) -> Result<Context, Error> {
            self.make_current();
            // SAFETY: the context is current, and this is its loader.
            unsafe { Context::load(&mut |name| self.proc_address(name)) }
        }

        pub(crate) fn proc_address(&self, name: &CStr) -> *const c_void {
            self.0.display().get_proc_address(name)
        }

        pub(crate) fn is_current(&self) -> bool {
            self.0.is_current()
        }

        pub(crate) fn make_current(&self) {
            if !self.0.is_current() {
                // Going on after a failure would send this context's calls to another context.
                self.0.make_current_surfaceless().expect("the headless GL context was lost");
            }
        }
    }

    impl Drop for OwnedContext {
        fn drop(&mut self) {
            // EGL frees a context only once it is not current.
            if self.0.is_current() {
                let _nothing_left_to_do = self.0.make_not_current_in_place();
            }
        }
    }

    fn not_installed(cause: impl fmt::Display) -> Error {
        Error::NoContext(format!(
            "{cause}\n\
             help: install EGL and Mesa, which need no GPU or display\n  \
             Debian, Ubuntu: apt-get install libegl1 libegl-mesa0 libgl1-mesa-dri\n  \
             Fedora: dnf install mesa-libEGL mesa-dri-drivers\n  \
             Arch: pacman -S mesa"
        ))
    }

    fn too_old(api: Api, cause: &glutin::error::Error) -> Error {
        let (wanted, other) = match api {
            Api::Gl => ("OpenGL 3.3", "Api::Gles"),
            Api::Gles => ("OpenGL ES 3.0", "Api::Gl"),
        };
        Error::NoContext(format!(
            "EGL has a driver, but it gives no {wanted} or later ({cause})\n\
             help: the same driver may give `Headless::new({other})`; on Mesa, unset any \
             `MESA_GL_VERSION_OVERRIDE` or `MESA_GLES_VERSION_OVERRIDE`"
        ))
    }

    fn open(display: &Display, api: Api) -> glutin::error::Result<PossiblyCurrentContext> {
        // Some drivers give exactly the version that is asked for, so the newest comes first.
        let (config_api, context_api, versions): (_, fn(_) -> _, &[_]) = match api {
            Api::Gl => (
                glutin::config::Api::OPENGL,
                ContextApi::OpenGl,
                &[(4, 6), (4, 5), (4, 4), (4, 3), (4, 2), (4, 1), (4, 0), (3, 3)],
            ),
            Api::Gles => (glutin::config::Api::GLES3, ContextApi::Gles, &[(3, 2), (3, 1), (3, 0)]),
        };
        let template = ConfigTemplateBuilder::new().with_surface_type(ConfigSurfaceTypes::empty()).with_api(config_api);
        // Where a driver grants it, robust access confines a shader that indexes out of bounds.
        let candidates = versions.iter().flat_map(|&(major, minor)| {
            let builder =
                ContextAttributesBuilder::new().with_context_api(context_api(Some(Version::new(major, minor))));
            [Robustness::RobustNoResetNotification, Robustness::NotRobust]
                .map(|robustness| builder.clone().with_robustness(robustness).build(None))
        });
        // SAFETY: no window is involved.
        let context = unsafe {
            let config = display.find_configs(template.build())?.next().ok_or(ErrorKind::BadConfig)?;
            let mut context = Err(ErrorKind::BadConfig.into());
            for attributes in candidates {
                context = context.or_else(|_: glutin::error::Error| display.create_context(&config, &attributes));
            }
            context?
        };
        context.make_current_surfaceless()
    }
}

#[cfg(not(all(any(windows, unix), not(any(target_vendor = "apple", target_family = "wasm")))))]
mod platform {
    use crate::driver::{Api, Context, Error};
    use std::ffi::{CStr, c_void};

    pub(crate) enum OwnedContext {}

    impl OwnedContext {
        pub(crate) fn new(_: Api) -> Result<Self, Error> {
            let text = "this platform has no EGL\n\
                        help: make a context with a hidden window or a canvas, and a `Gpu` from that";
            Err(Error::NoContext(text.into()))
        }

        pub(crate) fn load(&self) -> Result<Context, Error> {
            match *self {}
        }

        pub(crate) fn proc_address(&self, _: &CStr) -> *const c_void {
            match *self {}
        }

        pub(crate) fn is_current(&self) -> bool {
            match *self {}
        }

        pub(crate) fn make_current(&self) {}
    }
}
