//! Tells the bound vertex array about one buffer.

use crate::layout::{Conversion, Format, Scalar};
use crate::objects::buffer::vertex_data::VertexData;
use crate::verify::vertex::Feed;
use glow::HasContext;
use std::{cell::Cell, rc::Rc};

/// The GL functions with which a vertex array is set up. Both give the shader the same values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AttributePath {
    /// `glVertexAttribFormat` and `glBindVertexBuffer`, of GL 4.3 and ES 3.1.
    SeparateFormat,
    /// `glVertexAttribPointer`, which every context has.
    Pointer,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rate {
    Vertex,
    Instance { divisor: usize },
}

/// One buffer of an array.
#[derive(Debug)]
pub(super) struct Stream {
    pub data: Rc<VertexData>,
    pub rate: Rate,
    pub feeds: Vec<Feed>,
    binding: u32,
    /// The buffer's revision and the first element, as GL last heard them.
    pointed_at: Cell<Option<(u64, usize)>>,
}

impl Stream {
    pub(super) fn new(binding: u32, data: Rc<VertexData>, rate: Rate, feeds: Vec<Feed>) -> Self {
        Self { data, rate, feeds, binding, pointed_at: Cell::new(None) }
    }

    pub(super) fn replace(&mut self, data: Rc<VertexData>) {
        self.data = data;
        self.pointed_at.set(None);
    }

    /// Each location, with its format and its offset in the vertex.
    fn locations(&self) -> impl Iterator<Item = (u32, &Format, usize)> {
        self.feeds.iter().flat_map(|&Feed { attribute, location, count, .. }| {
            (0..count).map(move |index| ((location + index) as u32, &attribute.format, attribute.offset_at(index)))
        })
    }

    /// Sets all that never changes, and points at the first element.
    pub(super) fn enable(&self, gl: &glow::Context, path: AttributePath) {
        let divisor = match self.rate {
            Rate::Vertex => 0,
            Rate::Instance { divisor } => divisor as u32,
        };
        // SAFETY: the builder has checked the path, the formats and the limits.
        unsafe {
            for (location, format, offset) in self.locations() {
                gl.enable_vertex_attrib_array(location);
                if path == AttributePath::Pointer {
                    gl.vertex_attrib_divisor(location, divisor);
                    continue;
                }
                let (size, ty, normalized) = arguments(format);
                match format.value_type().scalar {
                    Scalar::Float => gl.vertex_attrib_format_f32(location, size, ty, normalized, offset as u32),
                    Scalar::Double => gl.vertex_attrib_format_f64(location, size, ty, offset as u32),
                    _ => gl.vertex_attrib_format_i32(location, size, ty, offset as u32),
                }
                gl.vertex_attrib_binding(location, self.binding);
                gl.vertex_binding_divisor(self.binding, divisor);
            }
        }
        self.point(gl, path, 0);
    }

    /// Makes element `first` the one that GL reads first, unless it is already.
    #[inline]
    pub(super) fn point(&self, gl: &glow::Context, path: AttributePath, first: usize) {
        let wanted = Some((self.data.revision(), first));
        if self.pointed_at.replace(wanted) != wanted && !self.feeds.is_empty() {
            self.point_at(gl, path, self.data.offset() + first * self.data.ty.stride);
        }
    }

    fn point_at(&self, gl: &glow::Context, path: AttributePath, start: usize) {
        let (buffer, stride) = (Some(self.data.raw()), self.data.ty.stride as i32);
        // SAFETY: a buffer is bound, so each "pointer" is an offset into it.
        unsafe {
            if path == AttributePath::SeparateFormat {
                return gl.bind_vertex_buffer(self.binding, buffer, start as i32, stride);
            }
            gl.bind_buffer(glow::ARRAY_BUFFER, buffer);
            for (location, format, offset) in self.locations() {
                let ((size, ty, normalized), offset) = (arguments(format), (start + offset) as i32);
                match format.value_type().scalar {
                    Scalar::Float => gl.vertex_attrib_pointer_f32(location, size, ty, normalized, stride, offset),
                    Scalar::Double => gl.vertex_attrib_pointer_f64(location, size, ty, stride, offset),
                    _ => gl.vertex_attrib_pointer_i32(location, size, ty, stride, offset),
                }
            }
        }
    }
}

/// GL's `size`, `type` and `normalized`.
fn arguments(format: &Format) -> (i32, u32, bool) {
    (format.value_type().rows as i32, format.component().gl_type(), format.conversion() == Conversion::Normalized)
}
