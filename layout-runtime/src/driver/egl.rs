//! A context with no window and no display, through EGL's device platform.

pub(crate) use platform::OwnedContext;

#[cfg(all(any(windows, unix), not(any(target_vendor = "apple", target_family = "wasm"))))]
mod platform {
    use crate::driver::Api;
    use glutin::api::egl::{context::PossiblyCurrentContext, device::Device, display::Display};
    use glutin::config::{ConfigSurfaceTypes, ConfigTemplateBuilder};
    use glutin::context::{ContextApi, ContextAttributesBuilder, Robustness, Version};
    use glutin::display::GetGlDisplay;
    use glutin::error::ErrorKind;
    use glutin::prelude::*;
    use std::ffi::{CStr, c_void};

    pub(crate) struct OwnedContext(PossiblyCurrentContext);

    impl OwnedContext {
        pub(crate) fn new(api: Api) -> Result<Self, String> {
            let mut cause = String::from("EGL lists no device");
            for device in Device::query_devices().map_err(|error| error.to_string())? {
                match open(&device, api) {
                    Ok(context) => return Ok(Self(context)),
                    Err(error) => cause = error.to_string(),
                }
            }
            Err(cause)
        }

        pub(crate) fn proc_address(&self, name: &CStr) -> *const c_void {
            self.0.display().get_proc_address(name)
        }

        pub(crate) fn is_current(&self) -> bool {
            self.0.is_current()
        }

        pub(crate) fn make_current(&self) {
            if !self.0.is_current() {
                // Going on would send this context's calls to another one.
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

    fn open(device: &Device, api: Api) -> glutin::error::Result<PossiblyCurrentContext> {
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
        let wishes = versions.iter().flat_map(|&(major, minor)| {
            let builder =
                ContextAttributesBuilder::new().with_context_api(context_api(Some(Version::new(major, minor))));
            [Robustness::RobustNoResetNotification, Robustness::NotRobust]
                .map(|robustness| builder.clone().with_robustness(robustness).build(None))
        });
        // SAFETY: no native display or window handle is involved.
        let context = unsafe {
            let display = Display::with_device(device, None)?;
            let config = display.find_configs(template.build())?.next().ok_or(ErrorKind::BadConfig)?;
            let mut context = Err(ErrorKind::BadConfig.into());
            for wish in wishes {
                context = context.or_else(|_: glutin::error::Error| display.create_context(&config, &wish));
            }
            context?
        };
        context.make_current_surfaceless()
    }
}

#[cfg(not(all(any(windows, unix), not(any(target_vendor = "apple", target_family = "wasm")))))]
mod platform {
    use std::ffi::{CStr, c_void};

    pub(crate) enum OwnedContext {}

    impl OwnedContext {
        pub(crate) fn new(_: crate::driver::Api) -> Result<Self, String> {
            Err("this platform has no EGL".into())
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
