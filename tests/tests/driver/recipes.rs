//! The manual's recipes, as they stand there, each down to its pixels.

use crate::bits;
use layout_tests::{Canvas, Context, on_every_context};

mod transform_feedback {
    use super::*;

    include!(concat!(env!("OUT_DIR"), "/recipes0.rs"));

    on_every_context!(particles_move);

    const INPUTS: &str = "in vec2 position, velocity;";

    fn particles_move(context: &Context) {
        let gpu = &context.gpu;
        let canvas = Canvas::new(gpu);
        let step = context.raw_probe(
            &format!("{INPUTS} out vec2 next_position, next_velocity;"),
            "next_position = position + velocity, next_velocity = velocity * 2.0",
            // SAFETY: the context is current.
            |step| unsafe { name_outputs(gpu.gl(), step) },
        );
        let particles = [10.0, 20.0].map(|x| Particle { position: [x, 0.0], velocity: [1.0, 2.0] });
        let buffers = [(); 2].map(|()| VertexBuffer::new(gpu, &particles).unwrap());
        let mut array = VertexArray::builder(gpu).vertices(&buffers[0]).build(step).unwrap();
        for to in [&buffers[1], &buffers[0], &buffers[1]] {
            // SAFETY: the array reads the other buffer, which is as long.
            unsafe { advance(gpu, step, &array, to) }.unwrap();
            array.replace(to).unwrap();
        }
        assert!(canvas.take_drawn().is_empty());
        let show = context.probe(INPUTS, "bits(position), bits(velocity)");
        array.relink(&show).unwrap();
        assert_eq!(canvas.points(&array), [bits([17.0, 14.0, 8.0, 16.0]), bits([27.0, 14.0, 8.0, 16.0])]);
    }
}

#[cfg(not(target_family = "wasm"))]
mod shared_contexts {
    use super::*;
    use glutin::api::egl::{device::Device, display::Display};
    use glutin::config::{ConfigSurfaceTypes, ConfigTemplateBuilder};
    use glutin::context::{ContextApi, ContextAttributesBuilder, Version};
    use glutin::prelude::*;
    use std::{sync::mpsc::channel, thread};

    include!(concat!(env!("OUT_DIR"), "/recipes1.rs"));

    on_every_context!(a_mesh_comes_from_another_thread);

    /// `context` gives only the version and the shaders' text, since a headless context shares with no other.
    fn a_mesh_comes_from_another_thread(context: &Context) {
        let version = context.gpu.version();
        let version = Some(Version::new(version.major as u8, version.minor as u8));
        let api = if context.profile.is_es() { ContextApi::Gles(version) } else { ContextApi::OpenGl(version) };
        let attributes = || ContextAttributesBuilder::new().with_context_api(api);
        let template = ConfigTemplateBuilder::new().with_surface_type(ConfigSurfaceTypes::PBUFFER).build();
        // SAFETY: no window is involved, and each context is current on its thread while its `Gpu` is used.
        thread::scope(|scope| unsafe {
            let display = Display::with_device(&Device::query_devices().unwrap().next().unwrap(), None).unwrap();
            let config = display.find_configs(template).unwrap().next().unwrap();
            let window = display.create_context(&config, &attributes().build(None)).unwrap();
            let loading = display.create_context(&config, &attributes().with_sharing(&window).build(None)).unwrap();
            let new_gpu = move || Gpu::from_loader(|name| display.get_proc_address(name)).unwrap();
            let new_loading_gpu = new_gpu.clone();
            let (send_name, name) = channel();
            let (send_adopted, adopted) = channel();
            let loader = scope.spawn(move || {
                let _current = loading.make_current_surfaceless().unwrap();
                let corners = [[1.0, 2.0], [3.0, 4.0]].map(|position| Corner { position });
                let buffer = upload(&new_loading_gpu(), &corners).unwrap();
                send_name.send(buffer.raw()).unwrap();
                adopted.recv().unwrap()
            });

            let _current = window.make_current_surfaceless().unwrap();
            let gpu = &new_gpu();
            let canvas = Canvas::new(gpu);
            let program = Program::builder(gpu)
                .vertex(&context.probe_vertex_text("in vec2 position;", "bits(position), 0, 0"))
                .fragment(&context.glsl(Context::PROBE_FRAGMENT))
                .build()
                .unwrap();
            adopt(gpu, &program, name.recv().unwrap()).unwrap();
            send_adopted.send(()).unwrap();
            loader.join().unwrap();

            program.bind();
            gpu.gl().draw_arrays(glow::POINTS, 0, 2);
            assert_eq!(canvas.take_drawn(), [bits([1.0, 2.0, 0.0, 0.0]), bits([3.0, 4.0, 0.0, 0.0])]);
            assert_eq!(gpu.gl().get_error(), 0);
        });
    }
}

#[cfg(not(target_family = "wasm"))]
mod declared_bindings {
    use super::*;
    use crate::reloading::Edited;

    include!(concat!(env!("OUT_DIR"), "/recipes2.rs"));

    on_every_context!(programs_need_no_attach);

    const CAMERA: &str = "layout(std140, binding = 2) uniform Camera { vec3 eye; float zoom; };";

    fn programs_need_no_attach(context: &Context) {
        let gpu = &context.gpu;
        let build = |block: &str, value| load(gpu, context.probe_stages(block, value));
        if !context.profile.is_modern() {
            return layout_tests::assert_refused(build(CAMERA, "zoom"), &["does not compile", "binding"]);
        }
        let canvas = Canvas::new(gpu);
        let mut camera = start(gpu, &Camera { eye: [0.0; 3], zoom: 0.0 }).unwrap();
        let far = build(CAMERA, "bits(eye), bits(zoom)").unwrap();
        let near = build(CAMERA, "bits(zoom), bits(eye)").unwrap();
        camera.write(&Camera { eye: [1.0, 2.0, 3.0], zoom: 4.0 }).unwrap();
        for (program, values) in [(far, [1.0, 2.0, 3.0, 4.0]), (near, [4.0, 1.0, 2.0, 3.0])] {
            program.bind();
            assert_eq!(canvas.probe(&program, 1), [bits(values)]);
        }

        let wrong_member = CAMERA.replace("vec3", "vec4");
        layout_tests::assert_refused(build(&wrong_member, "zoom"), &["`Camera`", "eye"]);
        layout_tests::assert_refused(build(&CAMERA.replace("= 2", "= 3"), "zoom"), &["`Camera`", "MissingBuffer"]);

        let mut shader = Edited::new(context, CAMERA, "zoom");
        camera.attach(&shader.program, "Camera", 2).unwrap();
        layout_tests::assert_refused(shader.edit(&wrong_member, "zoom"), &["`Camera`", "eye"]);
    }
}
