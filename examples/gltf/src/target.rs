//! A picture to draw into. That is plain glow, since layout-runtime leaves framebuffers to you.

use crate::Result;
use glam::Mat4;
use layout_runtime::Gpu;
use layout_runtime::glow::{self, HasContext};
use std::{fs::File, path::Path};

pub const SIDE: usize = 512;
pub const BACKGROUND: [u8; 4] = [24, 32, 48, 255];

pub struct Picture {
    /// Row by row from the bottom.
    pub pixels: Vec<[u8; 4]>,
    #[cfg_attr(not(test), expect(dead_code, reason = "the tests find points in the picture with it"))]
    pub view_projection: Mat4,
}

impl Picture {
    pub fn of(gpu: &Gpu, draw: impl FnOnce() -> Result<Mat4>) -> Result<Self> {
        let gl = gpu.gl();
        let side = SIDE as i32;
        let mut pixels = vec![[0; 4]; SIDE * SIDE];
        // SAFETY: the context is current, and `pixels` holds the whole target.
        unsafe {
            gl.bind_framebuffer(glow::FRAMEBUFFER, Some(gl.create_framebuffer()?));
            for (attachment, format) in
                [(glow::COLOR_ATTACHMENT0, glow::RGBA8), (glow::DEPTH_ATTACHMENT, glow::DEPTH_COMPONENT24)]
            {
                let buffer = Some(gl.create_renderbuffer()?);
                gl.bind_renderbuffer(glow::RENDERBUFFER, buffer);
                gl.renderbuffer_storage(glow::RENDERBUFFER, format, side, side);
                gl.framebuffer_renderbuffer(glow::FRAMEBUFFER, attachment, glow::RENDERBUFFER, buffer);
            }
            gl.viewport(0, 0, side, side);
            gl.enable(glow::DEPTH_TEST);
            gl.clear(glow::DEPTH_BUFFER_BIT);
            gl.clear_buffer_f32_slice(glow::COLOR, 0, &BACKGROUND.map(|byte| f32::from(byte) / 255.0));
            let view_projection = draw()?;
            let out = glow::PixelPackData::Slice(Some(pixels.as_flattened_mut()));
            gl.read_pixels(0, 0, side, side, glow::RGBA, glow::UNSIGNED_BYTE, out);
            Ok(Self { pixels, view_projection })
        }
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        let mut encoder = png::Encoder::new(File::create(path)?, SIDE as u32, SIDE as u32);
        encoder.set_color(png::ColorType::Rgba);
        let from_the_top = Vec::from_iter(self.pixels.chunks(SIDE).rev().flatten().flatten().copied());
        Ok(encoder.write_header()?.write_image_data(&from_the_top)?)
    }
}
