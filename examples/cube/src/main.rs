//! A spinning cube in a window, which follows edits to its shaders. Escape closes it.

use glam::{Mat3, Mat4, Vec3, camera::rh::proj::opengl::perspective};
use glutin::context::{ContextApi, ContextAttributesBuilder, PossiblyCurrentContext, Version};
use glutin::surface::{Surface, SwapInterval, WindowSurface};
use glutin::{config::ConfigTemplateBuilder, display::GetGlDisplay, prelude::*};
use glutin_winit::{DisplayBuilder, GlWindow};
use layout_runtime::glow::{self, HasContext};
use layout_runtime::{Gpu, IndexBuffer, Primitive, Program, Std140, UniformBuffer, Vertex, VertexArray, VertexBuffer};
use std::{error::Error, fmt::Display, num::NonZeroU32, process, time::Instant, time::SystemTime};
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::{Window, WindowId};
use winit::{application::ApplicationHandler, dpi::PhysicalSize, event::WindowEvent};
use winit::{keyboard::NamedKey, raw_window_handle::HasWindowHandle};

#[derive(Vertex)]
#[layout(shader = "shaders/cube.vert")]
struct Corner {
    position: Vec3,
    normal: Vec3,
    #[layout(normalized)]
    color: [u8; 4],
}

#[derive(Std140, Default)]
#[layout(shader = "shaders/cube.vert")]
struct Scene {
    camera: Mat4,
    rotation: Mat3,
    ambient: f32,
    to_light: Vec3,
}

struct Cube {
    gpu: Gpu,
    program: Program,
    scene: UniformBuffer<Scene>,
    mesh: VertexArray,
    /// When each of the program's files was last saved.
    saved: Vec<SystemTime>,
}

impl Cube {
    fn new(gpu: Gpu) -> Result<Self, layout_runtime::Error> {
        let mut corners = Vec::new();
        let mut indices = Vec::new();
        for (normal, color) in [
            (Vec3::X, [230, 70, 60, 255]),
            (Vec3::Y, [90, 200, 90, 255]),
            (Vec3::Z, [70, 130, 240, 255]),
            (Vec3::NEG_X, [60, 200, 210, 255]),
            (Vec3::NEG_Y, [200, 90, 210, 255]),
            (Vec3::NEG_Z, [240, 200, 60, 255]),
        ] {
            let right = Vec3::new(normal.y, normal.z, normal.x);
            let up = normal.cross(right);
            indices.extend([0, 1, 2, 0, 2, 3].map(|index| corners.len() as u16 + index));
            for offset in [-right - up, right - up, right + up, -right + up] {
                corners.push(Corner { position: normal + offset, normal, color });
            }
        }

        let program = Program::builder(&gpu)
            .file(concat!(env!("CARGO_MANIFEST_DIR"), "/shaders/cube.vert"))
            .file(concat!(env!("CARGO_MANIFEST_DIR"), "/shaders/cube.frag"))
            .build()?;

        let scene = UniformBuffer::new(&gpu, &Scene::default())?;
        scene.attach(&program, "Scene", 0)?;

        let corners = VertexBuffer::new(&gpu, &corners)?;
        let indices = IndexBuffer::new(&gpu, &indices)?;
        let mesh = VertexArray::builder(&gpu).vertices(&corners).indices(&indices).build(&program)?;
        Ok(Self { gpu, program, scene, mesh, saved: Vec::new() })
    }

    fn reload_if_saved(&mut self) -> Result<(), layout_runtime::Error> {
        let saved = Vec::from_iter(self.program.files().iter().flat_map(|file| file.metadata()?.modified()));
        if saved != self.saved {
            self.saved = saved;
            self.program.reload()?;
            self.mesh.relink(&self.program)?; // in case the edit reads another field of `Corner`
        }
        Ok(())
    }

    fn draw(&mut self, size: PhysicalSize<u32>, seconds: f32) -> Result<(), layout_runtime::Error> {
        let gl = self.gpu.gl();
        // SAFETY: the context is current.
        unsafe {
            gl.viewport(0, 0, size.width as i32, size.height as i32);
            gl.enable(glow::DEPTH_TEST);
            gl.enable(glow::CULL_FACE);
            gl.clear_color(0.1, 0.1, 0.15, 1.0);
            gl.clear(glow::COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT);
        }

        let projection = perspective(45_f32.to_radians(), size.width as f32 / size.height as f32, 1.0, 10.0);
        self.scene.write(&Scene {
            camera: projection * Mat4::from_translation(Vec3::new(0.0, 0.0, -6.0)),
            rotation: Mat3::from_rotation_y(seconds) * Mat3::from_rotation_x(seconds / 2.0),
            ambient: 0.3,
            to_light: Vec3::new(1.0, 2.0, 3.0).normalize(),
        })?;
        self.program.bind();
        self.mesh.draw(Primitive::Triangles)
    }
}

/// Fields drop in order: the GL objects before their context, and the surface before its window.
struct View {
    cube: Cube,
    context: PossiblyCurrentContext,
    surface: Surface<WindowSurface>,
    window: Window,
    opened: Instant,
}

impl View {
    fn open(events: &ActiveEventLoop) -> Result<Self, Box<dyn Error>> {
        let (window, config) = DisplayBuilder::new()
            .with_window_attributes(Some(Window::default_attributes().with_title("Cube")))
            .build(events, ConfigTemplateBuilder::new().with_depth_size(24), |mut configs| {
                configs.next().expect("the display has no OpenGL configuration with a depth buffer")
            })?;
        let window = window.ok_or("cannot open a window")?;
        let display = config.display();

        let handle = window.window_handle()?.as_raw();
        let api = ContextApi::OpenGl(Some(Version::new(3, 3)));
        let attributes = ContextAttributesBuilder::new().with_context_api(api).build(Some(handle));
        // SAFETY: the window outlives the context.
        let context = unsafe { display.create_context(&config, &attributes) }
            .map_err(|error| format!("cannot start OpenGL 3.3: {error}"))?;
        let attributes = window.build_surface_attributes(Default::default())?;
        // SAFETY: the window outlives the surface.
        let surface = unsafe { display.create_window_surface(&config, &attributes) }?;
        let context = context.make_current(&surface)?;
        // Some drivers refuse vsync, and the cube spins as well without it.
        let _ = surface.set_swap_interval(&context, SwapInterval::Wait(NonZeroU32::MIN));

        // SAFETY: the context stays current on this thread, and outlives the `Gpu` and its objects.
        let gpu = unsafe { Gpu::from_loader(|name| display.get_proc_address(name)) }?;
        Ok(Self { cube: Cube::new(gpu)?, context, surface, window, opened: Instant::now() })
    }

    fn redraw(&mut self) -> Result<(), Box<dyn Error>> {
        let size = self.window.inner_size();
        if size.width == 0 || size.height == 0 {
            return Ok(()); // Minimised, on Windows.
        }
        if let Err(error) = self.cube.reload_if_saved() {
            eprintln!("error: {error}"); // The old program goes on drawing.
        }
        self.cube.draw(size, self.opened.elapsed().as_secs_f32())?;
        self.window.pre_present_notify();
        self.surface.swap_buffers(&self.context)?;
        self.window.request_redraw();
        Ok(())
    }
}

struct App {
    view: Option<View>,
}

impl ApplicationHandler for App {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        self.view = Some(or_exit(View::open(events)));
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(view) = &mut self.view else { return };
        match event {
            WindowEvent::RedrawRequested => or_exit(view.redraw()),
            WindowEvent::Resized(_) => view.window.resize_surface(&view.surface, &view.context),
            WindowEvent::KeyboardInput { event, .. } if event.logical_key == NamedKey::Escape => events.exit(),
            WindowEvent::CloseRequested => events.exit(),
            _ => {}
        }
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // The context must go while the event loop still has its connection to the display.
        self.view = None;
    }
}

fn or_exit<T>(result: Result<T, impl Display>) -> T {
    result.inspect_err(|error| eprintln!("error: {error}")).unwrap_or_else(|_| process::exit(1))
}

fn main() {
    or_exit(EventLoop::new().and_then(|events| events.run_app(&mut App { view: None })));
}
