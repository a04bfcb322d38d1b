//! A framebuffer to draw into and read back.

use crate::failure::Failure;
use layout_demo::Size;
use layout_runtime::Gpu;
use layout_runtime::glow::{self, HasContext};

/// Multisampled, with depth. It is the bound framebuffer for as long as it lives.
pub(crate) struct Target<'a> {
    gpu: &'a Gpu,
    size: Size,
    drawn: Framebuffer<'a>,
    resolved: Framebuffer<'a>,
}

struct Framebuffer<'a> {
    gpu: &'a Gpu,
    raw: Option<glow::Framebuffer>,
    renderbuffers: Vec<glow::Renderbuffer>,
}

impl<'a> Target<'a> {
    pub(crate) fn new(gpu: &'a Gpu, size: Size) -> Result<Self, Failure> {
        // SAFETY: the context is current.
        let [samples, max_side] =
            [glow::MAX_SAMPLES, glow::MAX_RENDERBUFFER_SIZE].map(|name| unsafe { gpu.gl().get_parameter_i32(name) });
        if size.width.max(size.height) > max_side as u32 {
            return Err(Failure::Refused(format!("{size} is past GL_MAX_RENDERBUFFER_SIZE, which is {max_side}")));
        }
        let color = (glow::COLOR_ATTACHMENT0, glow::RGBA8);
        let depth = (glow::DEPTH_ATTACHMENT, glow::DEPTH_COMPONENT24);
        let resolved = Framebuffer::new(gpu, size, 0, &[color])?;
        // Some drivers offer multisampling that they cannot attach.
        let drawn = Framebuffer::new(gpu, size, samples.min(4), &[color, depth])
            .or_else(|_| Framebuffer::new(gpu, size, 0, &[color, depth]))?;
        Ok(Self { gpu, size, drawn, resolved })
    }

    /// RGBA, row by row from the bottom.
    pub(crate) fn pixels(&self) -> Result<Vec<[u8; 4]>, Failure> {
        let gl = self.gpu.gl();
        let width = self.size.width as i32;
        let height = self.size.height as i32;
        let mut pixels = vec![[0; 4]; width as usize * height as usize];
        // SAFETY: the context is current, and the slice holds the whole picture.
        let error = unsafe {
            gl.bind_framebuffer(glow::DRAW_FRAMEBUFFER, self.resolved.raw);
            gl.blit_framebuffer(0, 0, width, height, 0, 0, width, height, glow::COLOR_BUFFER_BIT, glow::NEAREST);
            gl.bind_framebuffer(glow::READ_FRAMEBUFFER, self.resolved.raw);
            let out = glow::PixelPackData::Slice(Some(pixels.as_flattened_mut()));
            gl.read_pixels(0, 0, width, height, glow::RGBA, glow::UNSIGNED_BYTE, out);
            gl.bind_framebuffer(glow::FRAMEBUFFER, self.drawn.raw);
            gl.get_error()
        };
        if error == glow::NO_ERROR {
            Ok(pixels)
        } else {
            Err(Failure::Refused(format!("drawing left GL error {error:#06x}")))
        }
    }
}

impl<'a> Framebuffer<'a> {
    /// Each attachment is a point and a format. Leaves the framebuffer bound.
    fn new(gpu: &'a Gpu, size: Size, samples: i32, attachments: &[(u32, u32)]) -> Result<Self, Failure> {
        let gl = gpu.gl();
        // SAFETY: the context is current.
        unsafe {
            let mut framebuffer =
                Self { gpu, raw: Some(gl.create_framebuffer().map_err(Failure::Refused)?), renderbuffers: Vec::new() };
            gl.bind_framebuffer(glow::FRAMEBUFFER, framebuffer.raw);
            for &(point, format) in attachments {
                let renderbuffer = gl.create_renderbuffer().map_err(Failure::Refused)?;
                framebuffer.renderbuffers.push(renderbuffer);
                gl.bind_renderbuffer(glow::RENDERBUFFER, Some(renderbuffer));
                gl.renderbuffer_storage_multisample(
                    glow::RENDERBUFFER,
                    samples,
                    format,
                    size.width as i32,
                    size.height as i32,
                );
                gl.framebuffer_renderbuffer(glow::FRAMEBUFFER, point, glow::RENDERBUFFER, Some(renderbuffer));
            }
            if gl.get_error() != glow::NO_ERROR
                || gl.check_framebuffer_status(glow::FRAMEBUFFER) != glow::FRAMEBUFFER_COMPLETE
            {
                return Err(Failure::Refused(format!("the driver gives no {size} framebuffer; try a smaller --size")));
            }
            Ok(framebuffer)
        }
    }
}

impl Drop for Framebuffer<'_> {
    fn drop(&mut self) {
        let gl = self.gpu.gl();
        // SAFETY: the context is current, and the names are ours.
        unsafe {
            self.raw.into_iter().for_each(|raw| gl.delete_framebuffer(raw));
            self.renderbuffers.iter().for_each(|&raw| gl.delete_renderbuffer(raw));
        }
    }
}
