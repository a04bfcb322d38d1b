//! One frame, made in two ways. Each draw puts a point where the block that was just written says.

use layout_runtime::glow::{self, COPY_WRITE_BUFFER, HasContext, UNIFORM_BUFFER};
use layout_runtime::{DrawChecks, Gpu, Primitive, Program, Std140, UniformStream, VertexArray};
use std::sync::Arc;
use wasm_bindgen::JsCast;
use web_sys::{HtmlCanvasElement, WebGl2RenderingContext};

/// Also the width of the canvas, which is one row.
pub const DRAWS: usize = 500;

type Pixel = [u8; 4];

const VERTEX: &str = "#version 300 es
layout(std140) uniform Point { vec4 position; };
void main() { gl_PointSize = 1.0; gl_Position = position; }";

const FRAGMENT: &str = "#version 300 es
out lowp vec4 color;
void main() { color = vec4(1); }";

#[derive(Std140)]
struct Point {
    position: [f32; 4],
}

fn position(draw: usize) -> [f32; 4] {
    [(draw as f32 + 0.5) / DRAWS as f32 * 2.0 - 1.0, 0.0, 0.0, 1.0]
}

pub struct Scene {
    gpu: Gpu,
    _program: Program,
    array: VertexArray,
    stream: UniformStream<Point>,
    raw_buffer: Option<glow::Buffer>,
}

impl Scene {
    pub fn new() -> Self {
        let document = web_sys::window().unwrap().document().unwrap();
        let canvas: HtmlCanvasElement = document.create_element("canvas").unwrap().unchecked_into();
        canvas.set_width(DRAWS as u32);
        canvas.set_height(1);
        let options = web_sys::WebGlContextAttributes::new();
        options.set_antialias(false);
        let context = canvas.get_context_with_context_options("webgl2", &options).unwrap();
        let context: WebGl2RenderingContext = context.expect("the browser has WebGL 2").unchecked_into();
        let gl = Arc::new(glow::Context::from_webgl2_context(context.clone()));
        // SAFETY: the crate's objects are left alone.
        let gpu = unsafe { Gpu::with_webgl(gl, context) }.unwrap();
        gpu.check_draws(DrawChecks::Off);

        let program = Program::builder(&gpu).vertex(VERTEX).fragment(FRAGMENT).build().unwrap();
        let array = VertexArray::builder(&gpu).build(&program).unwrap();
        let stream = UniformStream::new(&gpu, &Point { position: position(0) }).unwrap();
        stream.attach(&program, "Point", 0).unwrap();
        program.bind();
        // SAFETY: takes no pointer.
        let raw_buffer = unsafe { gpu.gl().create_buffer() }.ok();
        Self { gpu, _program: program, array, stream, raw_buffer }
    }

    pub fn ours(&mut self) {
        self.stream.bind(0).unwrap();
        for draw in 0..DRAWS {
            self.stream.write(&Point { position: position(draw) }).unwrap();
            self.array.draw_range(Primitive::Points, 0..1).unwrap();
        }
    }

    pub fn raw(&mut self) {
        let gl = self.gpu.gl();
        let size = size_of::<Point>() as i32;
        for draw in 0..DRAWS {
            // SAFETY: the buffer and the array are alive, and the draw reads no attribute.
            unsafe {
                gl.bind_buffer(COPY_WRITE_BUFFER, self.raw_buffer);
                gl.buffer_data_u8_slice(COPY_WRITE_BUFFER, bytemuck::bytes_of(&position(draw)), glow::STREAM_DRAW);
                gl.bind_buffer_range(UNIFORM_BUFFER, 0, self.raw_buffer, 0, size);
                gl.bind_vertex_array(Some(self.array.raw()));
                gl.draw_arrays(glow::POINTS, 0, 1);
            }
        }
    }

    /// Waits for the draws. The canvas is blank again afterwards.
    pub fn take_picture(&self) -> [Pixel; DRAWS] {
        let gl = self.gpu.gl();
        let mut picture = [[0; 4]; DRAWS];
        let out = glow::PixelPackData::Slice(Some(picture.as_flattened_mut()));
        // SAFETY: the slice holds the whole canvas.
        unsafe {
            gl.read_pixels(0, 0, DRAWS as i32, 1, glow::RGBA, glow::UNSIGNED_BYTE, out);
            gl.clear(glow::COLOR_BUFFER_BIT);
        }
        picture
    }
}

pub fn assert_complete(picture: &[Pixel]) {
    assert!(picture.iter().all(|pixel| *pixel == [u8::MAX; 4]), "a draw did not see its own write");
}
