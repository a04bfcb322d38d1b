//! Each frame through glium, with no debug callback and no check that its context is current.

use super::scenes::{self, Corner, Object, Uniforms};
use super::turn::{SIDE, Turn};
use glium::backend::{Backend, Context};
use glium::framebuffer::{RenderBuffer, SimpleFrameBuffer};
use glium::index::{NoIndices, PrimitiveType::TrianglesList};
use glium::texture::UncompressedFloatFormat;
use glium::uniforms::{EmptyUniforms, UniformBuffer};
use glium::{DrawParameters, IndexBuffer, Program, Surface, SwapBuffersError, VertexBuffer, uniform};
use glium::{implement_uniform_block, implement_vertex};
use layout_runtime::Headless;
use std::ffi::{CString, c_void};
use std::{hint::black_box, rc::Rc};

implement_vertex!(Corner, position normalize(false), uv normalize(false), color normalize(true));
implement_uniform_block!(Object, model, tint);

const UNINDEXED: NoIndices = NoIndices(TrianglesList);

struct HeadlessBackend(Rc<Headless>);

// SAFETY: the addresses are the context's own, and it is the thread's only context for the whole turn.
unsafe impl Backend for HeadlessBackend {
    fn swap_buffers(&self) -> Result<(), SwapBuffersError> {
        Ok(())
    }

    unsafe fn get_proc_address(&self, symbol: &str) -> *const c_void {
        self.0.proc_address(&CString::new(symbol).unwrap())
    }

    fn get_framebuffer_dimensions(&self) -> (u32, u32) {
        (SIDE, SIDE)
    }

    fn resize(&self, _: (u32, u32)) {}

    fn is_current(&self) -> bool {
        true
    }

    unsafe fn make_current(&self) {}
}

/// What each draw needs besides its data.
struct Renderer {
    context: Rc<Context>,
    program: Program,
    color: RenderBuffer,
    parameters: DrawParameters<'static>,
}

impl Renderer {
    fn new(turn: &Turn, uniforms: Uniforms) -> Self {
        let backend = HeadlessBackend(turn.headless.clone());
        // SAFETY: the context stays current, and is in its initial state.
        let context = unsafe { Context::new(backend, false, glium::debug::DebugCallbackBehavior::Ignore) }.unwrap();
        let vertex = scenes::vertex_shader(uniforms);
        let program = Program::from_source(&context, &vertex, scenes::FRAGMENT_SHADER, None).unwrap();
        let color = RenderBuffer::new(&context, UncompressedFloatFormat::U8U8U8U8, SIDE, SIDE).unwrap();
        Self { context, program, color, parameters: DrawParameters::default() }
    }

    fn target(&self) -> SimpleFrameBuffer<'_> {
        SimpleFrameBuffer::new(&self.context, &self.color).unwrap()
    }
}

pub fn plain_uniforms(turn: &Turn) -> f64 {
    let renderer = Renderer::new(turn, Uniforms::Plain);
    let mut target = renderer.target();
    let mesh = VertexBuffer::immutable(&renderer.context, &scenes::triangle()).unwrap();
    let objects = scenes::objects();
    turn.time(|| {
        for object in black_box(&objects) {
            let uniforms = uniform! { model: object.model, tint: object.tint };
            target.draw(&mesh, UNINDEXED, &renderer.program, &uniforms, &renderer.parameters).unwrap();
        }
    })
}

/// One buffer is written before each draw, since glium cannot bind a slice of one as a block.
pub fn uniform_buffer(turn: &Turn) -> f64 {
    let renderer = Renderer::new(turn, Uniforms::Block);
    let mut target = renderer.target();
    let mesh = VertexBuffer::immutable(&renderer.context, &scenes::triangle()).unwrap();
    let objects = scenes::objects();
    let block = UniformBuffer::dynamic(&renderer.context, objects[0]).unwrap();
    turn.time(|| {
        for object in black_box(&objects) {
            block.write(object);
            let uniforms = uniform! { Object: &block };
            target.draw(&mesh, UNINDEXED, &renderer.program, &uniforms, &renderer.parameters).unwrap();
        }
    })
}

/// Each batch has its own slice of one buffer.
pub fn vertex_buffer(turn: &Turn) -> f64 {
    let renderer = Renderer::new(turn, Uniforms::None);
    let mut target = renderer.target();
    let batch = scenes::batch();
    let vertices = VertexBuffer::dynamic(&renderer.context, &batch.repeat(scenes::BATCHES)).unwrap();
    turn.time(|| {
        for first in (0..vertices.len()).step_by(batch.len()) {
            let slice = vertices.slice(first..first + batch.len()).unwrap();
            slice.write(black_box(&batch));
            target.draw(slice, UNINDEXED, &renderer.program, &EmptyUniforms, &renderer.parameters).unwrap();
        }
    })
}

pub fn sprites(turn: &Turn) -> f64 {
    let renderer = Renderer::new(turn, Uniforms::None);
    let mut target = renderer.target();
    let mesh = VertexBuffer::immutable(&renderer.context, &scenes::quads()).unwrap();
    let indices = IndexBuffer::immutable(&renderer.context, TrianglesList, &scenes::quad_indices()).unwrap();
    turn.time(|| {
        for _ in 0..scenes::SPRITE_DRAWS {
            let drawn = indices.slice(0..black_box(scenes::DRAWN_INDICES)).unwrap();
            target.draw(&mesh, drawn, &renderer.program, &EmptyUniforms, &renderer.parameters).unwrap();
        }
    })
}
