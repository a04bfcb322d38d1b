//! Real contexts that are older than the baseline, where only `vertex::configure` works.

use crate::own_objects::draws_on_an_old_context;
use glutin::api::egl::{device::Device, display::Display};
use glutin::config::{ConfigSurfaceTypes, ConfigTemplateBuilder};
use glutin::context::{ContextApi, ContextAttributesBuilder, GlProfile, Version};
use glutin::prelude::*;
use glutin::surface::{PbufferSurface, SurfaceAttributesBuilder};
use layout_runtime::glow::{self, HasContext};
use layout_runtime::{Api, Gpu, Headless};
use layout_tests::{assert_refused, in_own_process};
use std::num::NonZeroU32;

fn check(api: ContextApi, minor: u32, heading: &str) {
    let template = ConfigTemplateBuilder::new().with_surface_type(ConfigSurfaceTypes::PBUFFER);
    let attributes =
        ContextAttributesBuilder::new().with_context_api(api).with_profile(GlProfile::Compatibility).build(None);
    // SAFETY: no window is involved, and the context is current from its making to the end.
    unsafe {
        let display =
            Display::with_device(&Device::query_devices().unwrap().next().expect("EGL lists no device"), None).unwrap();
        let loader = |name: &std::ffi::CStr| display.get_proc_address(name);
        assert_refused(Gpu::from_loader(|_| std::ptr::null()), &["no GL context"]);
        let config = display.find_configs(template.build()).unwrap().next().unwrap();
        let pixel = SurfaceAttributesBuilder::<PbufferSurface>::new().build(NonZeroU32::MIN, NonZeroU32::MIN);
        let surface = display.create_pbuffer_surface(&config, &pixel).unwrap();
        let _context = display.create_context(&config, &attributes).unwrap().make_current(&surface).unwrap();
        let gl = glow::Context::from_loader_function_cstr(loader);
        assert_eq!((gl.version().major, gl.version().minor), (2, minor));
        assert_refused(Gpu::from_loader(loader), &["OpenGL 3.3 or OpenGL ES 3.0"]);
        draws_on_an_old_context(&gl, heading, false);
    }
}

#[test]
fn gl21() {
    in_own_process(concat!(module_path!(), "::gl21"), Api::Gl, "2.1", || {
        check(ContextApi::OpenGl(Some(Version::new(2, 1))), 1, "#version 120")
    });
}

#[test]
fn es20() {
    in_own_process(concat!(module_path!(), "::es20"), Api::Gles, "2.0", || {
        check(ContextApi::Gles(Some(Version::new(2, 0))), 0, "precision highp float;")
    });
}

#[test]
fn headless_on_es20_names_the_version_and_its_advice_works() {
    in_own_process(
        concat!(module_path!(), "::headless_on_es20_names_the_version_and_its_advice_works"),
        Api::Gles,
        "2.0",
        || {
            let message = Headless::new(Api::Gles).unwrap_err().to_string();
            assert!(message.contains("no OpenGL ES 3.0") && !message.contains("install"), "{message}");
            assert!(message.contains("`Headless::new(Api::Gl)`"), "{message}");
            Headless::new(Api::Gl).unwrap();
        },
    );
}
