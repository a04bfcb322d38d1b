//! One buffer of a vertex array, and the GL calls that point the array's attributes at it.

use crate::driver::{Backend, Driver, state::AttributeState};
use crate::layout::vertex::pointer::{Pointer, PointerFunction};
use crate::objects::buffer::{raw::RawBuffer, vertex_data::VertexData};
use crate::verify::Input;
use crate::verify::vertex::{AttributeBinding, AttributeMap};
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

/// When a draw moves on to a buffer's next element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rate {
    Vertex,
    Instance { divisor: usize },
}

/// What the array's program does with a buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// The buffer feeds no input.
    Unused,
    /// The program reads it, so a draw that needs more than it holds is refused.
    Read,
    /// It feeds only inputs that the program does not read. It may be too short for a draw, which then disables it.
    Spare { is_enabled: bool },
}

/// One buffer of an array.
#[derive(Debug)]
pub(super) struct VertexInput {
    pub data: Rc<VertexData>,
    pub rate: Rate,
    /// The fields that feed inputs, with their locations.
    pub bindings: Vec<AttributeBinding>,
    pub role: Cell<Role>,
    /// Its position among the array's buffers, which is also its index for `glBindVertexBuffer`.
    index: u32,
    pointed_at: Cell<Option<Start>>,
    /// The buffer that is bound in the GL vertex array. It is kept alive so that its name is not reused, since Mesa
    /// ignores a bind of the name that the array already has.
    pointed_into: RefCell<Option<Rc<RawBuffer>>>,
}

/// Where the attributes point.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Start {
    /// `ElementRange::revision` when the pointers were set.
    revision: u64,
    element: usize,
}

impl VertexInput {
    /// An input that feeds nothing, and that GL does not know yet.
    pub(super) fn new(index: usize, data: Rc<VertexData>, rate: Rate) -> Self {
        let index = index as u32;
        Self {
            data,
            rate,
            bindings: Vec::new(),
            role: Cell::new(Role::Unused),
            index,
            pointed_at: Cell::new(None),
            pointed_into: RefCell::new(None),
        }
    }

    /// A new input for the same buffer, which feeds the locations that `map` gives it.
    pub(super) fn mapped(&self, map: &AttributeMap) -> Self {
        let index = self.index as usize;
        let bindings = Vec::from_iter(map.bindings.iter().filter(|binding| binding.source == index).cloned());
        let role = match bindings.iter().all(|binding| binding.is_spare) {
            _ if bindings.is_empty() => Role::Unused,
            true => Role::Spare { is_enabled: true },
            false => Role::Read,
        };
        Self { bindings, role: Cell::new(role), ..Self::new(index, self.data.clone(), self.rate) }
    }

    /// Swaps in `data`, and returns the old input, which keeps the old buffer alive.
    pub(super) fn replace(&mut self, data: Rc<VertexData>) -> Self {
        let bindings = std::mem::take(&mut self.bindings);
        std::mem::replace(
            self,
            Self { bindings, role: self.role.clone(), ..Self::new(self.index as usize, data, self.rate) },
        )
    }

    /// Whether the program reads this buffer.
    #[inline]
    pub(super) fn is_read(&self) -> bool {
        self.role.get() == Role::Read
    }

    /// Whether its attributes are enabled in the GL vertex array.
    #[inline]
    pub(super) fn is_enabled(&self) -> bool {
        matches!(self.role.get(), Role::Read | Role::Spare { is_enabled: true })
    }

    pub(super) fn feeds(&self, input: &Input) -> bool {
        self.bindings.iter().any(|binding| binding.covers(input.location as usize))
    }

    pub(super) fn is_spare(&self) -> bool {
        matches!(self.role.get(), Role::Spare { .. })
    }

    /// Enables or disables the attributes of a spare buffer in the bound array.
    pub(super) fn switch_spare(&self, driver: Driver<'_>, path: AttributePath, is_enabled: bool) {
        if self.role.replace(Role::Spare { is_enabled }) == (Role::Spare { is_enabled }) {
            return;
        }
        if is_enabled {
            self.pointed_at.set(None);
            self.enable(driver, path);
        } else {
            // SAFETY: the device has each location.
            self.pointers().for_each(|(location, _)| unsafe { driver.gl.disable_vertex_attrib_array(location) });
        }
    }

    fn pointers(&self) -> impl Iterator<Item = (u32, Pointer)> {
        self.bindings.iter().flat_map(|binding| binding.pointers(self.data.ty.stride))
    }

    pub(super) fn divisor(&self) -> u32 {
        if let Rate::Instance { divisor } = self.rate { divisor as u32 } else { 0 }
    }

    /// Whether GL's state of `location` is as this input set it up. Returns `None` if it does not feed that location.
    pub(super) fn is_intact(
        &self,
        driver: Driver<'_>,
        location: usize,
        actual: Option<AttributeState>,
    ) -> Option<bool> {
        let (_, pointer) = self.pointers().find(|(own, _)| *own as usize == location)?;
        Some(actual.is_some_and(|actual| {
            driver.is_attribute_buffer(location as u32, self.data.range.buffer().info.id)
                && actual.size == pointer.size
                && actual.gl_type == pointer.gl_type
                && actual.normalized == pointer.normalized
                && actual.is_integer == (pointer.function == PointerFunction::Integer)
                // glow reads the divisor as a float.
                && actual.divisor as f32 == self.divisor() as f32
                && actual.stride == pointer.stride
                && actual.start.is_none_or(|start| start == self.data.range.offset() + pointer.offset as usize)
        }))
    }

    /// Enables the attributes in the bound array, sets their formats and divisor, and points them at the first element.
    pub(super) fn enable(&self, driver: Driver<'_>, path: AttributePath) {
        let gl = driver.gl;
        let divisor = self.divisor();
        // SAFETY: `mapping` has checked the path, the formats and the limits.
        unsafe {
            // After a relink, the vertex buffer binding still has a buffer that this input does not keep alive.
            if path == AttributePath::SeparateFormat {
                gl.bind_vertex_buffer(self.index, None, 0, 0);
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
                gl.vertex_attrib_binding(location, self.index);
                gl.vertex_binding_divisor(self.index, divisor);
            }
        }
        self.point(driver, path, 0);
    }

    /// Points the attributes of the bound array at element `first`, unless they point there already.
    #[inline]
    pub(super) fn point(&self, driver: Driver<'_>, path: AttributePath, first: usize) {
        let wanted = Some(Start { revision: self.data.range.revision(), element: first });
        if self.pointed_at.replace(wanted) != wanted && self.is_enabled() {
            self.point_at(driver, path, self.data.range.offset() + first * self.data.ty.stride);
        }
    }

    fn point_at(&self, driver: Driver<'_>, path: AttributePath, start: usize) {
        let gl = driver.gl;
        let buffer = Some(self.data.range.buffer().raw());
        let _previous = self.pointed_into.replace(Some(self.data.range.buffer().clone()));
        // SAFETY: the buffer is alive, and `mapping` has checked each attribute.
        unsafe {
            if path == AttributePath::SeparateFormat {
                return gl.bind_vertex_buffer(self.index, buffer, start as i32, self.data.ty.stride as i32);
            }
            gl.bind_buffer(glow::ARRAY_BUFFER, buffer);
            self.pointers().for_each(|(location, pointer)| driver.set_attribute_pointer(location, pointer, start));
        }
    }
}
