//! One frame's size, time and camera.

use crate::Size;
use glam::{Mat4, Vec3};
use layout_runtime::glow::{self, HasContext};
use layout_runtime::{Api, Gpu};

/// What a scene is drawn for.
pub struct Frame<'a> {
    gpu: &'a Gpu,
    pub(crate) size: Size,
    /// Seconds since the scene began. A still picture is at 0.
    pub(crate) time: f32,
}

impl<'a> Frame<'a> {
    /// Clears the bound framebuffer, and turns on the depth test.
    pub fn begin(gpu: &'a Gpu, size: Size, time: f32) -> Self {
        let gl = gpu.gl();
        // SAFETY: the context is current.
        unsafe {
            gl.viewport(0, 0, size.width as i32, size.height as i32);
            gl.enable(glow::DEPTH_TEST);
            gl.disable(glow::DITHER);
            if gpu.version().api == Api::Gl {
                gl.enable(glow::PROGRAM_POINT_SIZE);
            }
            gl.clear_color(16.0 / 255.0, 18.0 / 255.0, 26.0 / 255.0, 1.0);
            gl.clear(glow::COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT);
        }
        Self { gpu, size, time }
    }

    /// Confines drawing to one quarter, counted in reading order.
    pub(crate) fn use_quarter(&self, index: i32) {
        let width = self.size.width as i32 / 2;
        let height = self.size.height as i32 / 2;
        // SAFETY: the context is current.
        unsafe { self.gpu.gl().viewport(index % 2 * width, (1 - index / 2) * height, width, height) }
    }

    /// Confines drawing to one half, counted from the left, and returns a frame of that size.
    pub(crate) fn use_half(&self, index: i32) -> Self {
        let size = Size { width: self.size.width.div_ceil(2), ..self.size };
        // SAFETY: the context is current.
        unsafe { self.gpu.gl().viewport(index * size.width as i32, 0, size.width as i32, size.height as i32) };
        Self { size, ..*self }
    }

    /// A perspective of 45 degrees across the shorter side.
    pub(crate) fn projection(&self) -> Mat4 {
        let aspect = self.size.width as f32 / self.size.height as f32;
        let fit = Mat4::from_scale(Vec3::new(aspect.min(1.0), aspect.min(1.0), 1.0));
        fit * glam::camera::rh::proj::opengl::perspective(45_f32.to_radians(), aspect, 0.5, 400.0)
    }

    /// Looks down on the origin from `distance`, and circles it as time passes.
    pub(crate) fn orbit(&self, distance: f32) -> Mat4 {
        Mat4::from_translation(Vec3::NEG_Z * distance)
            * Mat4::from_rotation_x(0.5)
            * Mat4::from_rotation_y(-0.6 - 0.4 * self.time)
    }
}
