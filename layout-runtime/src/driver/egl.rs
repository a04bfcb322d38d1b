//! A context with no window and no display, through EGL's device platform.

pub(crate) use platform::OwnedContext;

#[cfg(all(any(windows, unix), not(target_vendor = "apple")))]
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
        let (config_api, context_api) = match api {
            Api::Gl => (glutin::config::Api::OPENGL, ContextApi::OpenGl(Some(Version::new(3, 3)))),
            Api::Gles => (glutin::config::Api::GLES3, ContextApi::Gles(Some(Version::new(3, 0)))),
        };
        let template = ConfigTemplateBuilder::new().with_surface_type(ConfigSurfaceTypes::empty()).with_api(config_api);
        let attributes = |robustness| {
            ContextAttributesBuilder::new().with_context_api(context_api).with_robustness(robustness).build(None)
        };
        // SAFETY: no native display or window handle is involved.
        let context = unsafe {
            let display = Display::with_device(device, None)?;
            let config = display.find_configs(template.build())?.next().ok_or(ErrorKind::BadConfig)?;
            // Robust access confines a shader that indexes out of bounds.
            display
                .create_context(&config, &attributes(Robustness::RobustNoResetNotification))
                .or_else(|_| display.create_context(&config, &attributes(Robustness::NotRobust)))?
        };
        context.make_current_surfaceless()
    }
}

#[cfg(not(all(any(windows, unix), not(target_vendor = "apple"))))]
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

        pub(crate) fn make_current(&self) {}
    }
}
