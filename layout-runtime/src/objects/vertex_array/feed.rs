//! Tells the bound vertex array about one buffer.

use crate::driver::{Backend, Driver, state::Fed};
use crate::layout::vertex::pointer::{Pointer, PointerFunction};
use crate::objects::buffer::{raw::RawBuffer, vertex_data::VertexData};
use crate::verify::vertex::AttributeBinding;
use glow::HasContext;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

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
    pub bindings: Vec<AttributeBinding>,
    binding: u32,
    pointed_at: Cell<Option<Start>>,
    /// The buffer that GL last heard of. While it lives, no other has its name: Mesa would take a new buffer with the
    /// name of a deleted one for the one that the array already has.
    pointed_into: RefCell<Option<Rc<RawBuffer>>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Start {
    revision: u64,
    element: usize,
}

impl Stream {
    pub(super) fn new(binding: u32, data: Rc<VertexData>, rate: Rate, bindings: Vec<AttributeBinding>) -> Self {
        Self { data, rate, bindings, binding, pointed_at: Cell::new(None), pointed_into: RefCell::new(None) }
    }

    /// Swaps in `data`, and returns what keeps the old buffer alive.
    pub(super) fn replace(&mut self, data: Rc<VertexData>) -> Self {
        let new = Self::new(self.binding, data, self.rate, std::mem::take(&mut self.bindings));
        std::mem::replace(self, new)
    }

    fn pointers(&self) -> impl Iterator<Item = (u32, Pointer)> {
        self.bindings.iter().flat_map(|feed| feed.pointers(self.data.ty.stride))
    }

    fn divisor(&self) -> u32 {
        if let Rate::Instance { divisor } = self.rate { divisor as u32 } else { 0 }
    }

    /// Whether GL has `location` as this stream set it up. `None` if that is not one of its own.
    pub(super) fn feeds_as(&self, driver: Driver<'_>, location: usize, actual: Option<Fed>) -> Option<bool> {
        let (_, pointer) = self.pointers().find(|(own, _)| *own as usize == location)?;
        Some(actual.is_some_and(|actual| {
            driver.is_attribute_buffer(location as u32, self.data.range.buffer().info.id)
                && actual.size == pointer.size
                && actual.gl_type == pointer.gl_type
                && actual.normalized == pointer.normalized
                && actual.is_integer == (pointer.function == PointerFunction::Integer)
                // GL gives it as a float.
                && actual.divisor as f32 == self.divisor() as f32
                && actual.stride == pointer.stride
                && actual.start.is_none_or(|start| start == self.data.range.offset() + pointer.offset as usize)
        }))
    }

    /// Sets all that changes only with the program, and points at the first element.
    pub(super) fn enable(&self, driver: Driver<'_>, path: AttributePath) {
        let gl = driver.gl;
        let divisor = self.divisor();
        // SAFETY: the wiring has checked the path, the formats and the limits.
        unsafe {
            // After a relink, the binding point still has a buffer that this stream does not keep alive.
            if path == AttributePath::SeparateFormat {
                gl.bind_vertex_buffer(self.binding, None, 0, 0);
            }
            for (location, Pointer { size, gl_type, normalized, offset, function, .. }) in self.pointers() {
                gl.enable_vertex_attrib_array(location);
                if path == AttributePath::Pointer {
                    gl.vertex_attrib_divisor(location, divisor);
                    continue;
                }
                match function {
                    PointerFunction::Float => {
                        gl.vertex_attrib_format_f32(location, size, gl_type, normalized, offset as u32)
                    }
                    PointerFunction::Double => gl.vertex_attrib_format_f64(location, size, gl_type, offset as u32),
                    PointerFunction::Integer => gl.vertex_attrib_format_i32(location, size, gl_type, offset as u32),
                }
                gl.vertex_attrib_binding(location, self.binding);
                gl.vertex_binding_divisor(self.binding, divisor);
            }
        }
        self.point(driver, path, 0);
    }

    /// Makes element `first` the one that GL reads first, unless it is already.
    #[inline]
    pub(super) fn point(&self, driver: Driver<'_>, path: AttributePath, first: usize) {
        let wanted = Some(Start { revision: self.data.range.revision(), element: first });
        if self.pointed_at.replace(wanted) != wanted && !self.bindings.is_empty() {
            self.point_at(driver, path, self.data.range.offset() + first * self.data.ty.stride);
        }
    }

    fn point_at(&self, driver: Driver<'_>, path: AttributePath, start: usize) {
        let gl = driver.gl;
        let buffer = Some(self.data.range.buffer().raw());
        let _previous = self.pointed_into.replace(Some(self.data.range.buffer().clone()));
        // SAFETY: the buffer is alive, and the wiring has admitted each attribute.
        unsafe {
            if path == AttributePath::SeparateFormat {
                return gl.bind_vertex_buffer(self.binding, buffer, start as i32, self.data.ty.stride as i32);
            }
            gl.bind_buffer(glow::ARRAY_BUFFER, buffer);
            self.pointers().for_each(|(location, pointer)| driver.point(location, pointer, start));
        }
    }
}
