//! A target whose pixels are four `u32`s, so that a shader's values come back bit for bit.

use layout_runtime::glow::{self, HasContext};
use layout_runtime::{Gpu, Primitive, VertexArray};

/// A square framebuffer, bound from its creation on.
pub struct Canvas(Gpu);

impl Canvas {
    /// Its width and height.
    pub const SIDE: usize = 32;
    /// What a pixel holds until something is drawn on it.
    pub const BLANK: [u32; 4] = [0xdead_beef; 4];

    /// A blank canvas.
    pub fn new(gpu: &Gpu) -> Self {
        let gl = gpu.gl();
        bind_framebuffer(gl, glow::RGBA32UI, Self::SIDE as i32);
        // SAFETY: the context is current.
        unsafe { gl.clear_buffer_u32_slice(glow::COLOR, 0, &Self::BLANK) };
        Self(gpu.clone())
    }

    /// What `draw` leaves on an ordinary RGBA framebuffer of two pixels by two, row by row from the bottom.
    pub fn colors(gpu: &Gpu, draw: impl FnOnce()) -> [[u8; 4]; 4] {
        let gl = gpu.gl();
        let mut colors = [[0; 4]; 4];
        let out = glow::PixelPackData::Slice(Some(colors.as_flattened_mut()));
        bind_framebuffer(gl, glow::RGBA8, 2);
        // SAFETY: the context is current.
        unsafe { gl.clear(glow::COLOR_BUFFER_BIT) };
        draw();
        // SAFETY: the context is current, and the slice holds all four pixels.
        unsafe { gl.read_pixels(0, 0, 2, 2, glow::RGBA, glow::UNSIGNED_BYTE, out) };
        colors
    }

    /// All the pixels, row by row from the bottom. The canvas is blank again afterwards.
    pub fn take(&self) -> Vec<[u32; 4]> {
        let gl = self.0.gl();
        let side = Self::SIDE as i32;
        let mut pixels = vec![[0; 4]; Self::SIDE * Self::SIDE];
        let out = glow::PixelPackData::Slice(Some(bytemuck::cast_slice_mut(&mut pixels)));
        // SAFETY: the context is current, and the slice holds the whole canvas.
        unsafe {
            gl.read_pixels(0, 0, side, side, glow::RGBA_INTEGER, glow::UNSIGNED_INT, out);
            gl.clear_buffer_u32_slice(glow::COLOR, 0, &Self::BLANK);
        }
        pixels
    }

    /// Like [`take`](Self::take), with only the pixels that were drawn on.
    pub fn take_drawn(&self) -> Vec<[u32; 4]> {
        self.take().into_iter().filter(|pixel| *pixel != Self::BLANK).collect()
    }

    /// What the probe in use gives for each vertex and instance of `array`.
    pub fn points(&self, array: &VertexArray) -> Vec<[u32; 4]> {
        array.draw(Primitive::Points).unwrap();
        self.take_drawn()
    }

    /// What the probe in use gives for `count` vertices that have no attributes.
    pub fn probe(&self, program: &layout_runtime::Program, count: usize) -> Vec<[u32; 4]> {
        VertexArray::builder(&self.0).build(program).unwrap().draw_range(Primitive::Points, 0..count).unwrap();
        self.take_drawn()
    }
}

/// Makes a square framebuffer the target of draws.
fn bind_framebuffer(gl: &glow::Context, format: u32, side: i32) {
    // SAFETY: the context is current.
    unsafe {
        let pixels = gl.create_renderbuffer().ok();
        gl.bind_renderbuffer(glow::RENDERBUFFER, pixels);
        gl.renderbuffer_storage(glow::RENDERBUFFER, format, side, side);
        gl.bind_framebuffer(glow::FRAMEBUFFER, gl.create_framebuffer().ok());
        gl.framebuffer_renderbuffer(glow::FRAMEBUFFER, glow::COLOR_ATTACHMENT0, glow::RENDERBUFFER, pixels);
        gl.viewport(0, 0, side, side);
    }
}
