//! Vertex attributes and indices.

use super::{Backend, Device, Driver, Error, Feature};
use crate::layout::vertex::pointer::{Pointer, PointerFunction};
use crate::layout::{Component, Conversion};
use crate::verify::vertex_type::{NamedAttribute, Origin, VertexType};
use glow::HasContext;

impl Device {
    /// Refuses a vertex type that is past the device's limits.
    pub(crate) fn require_vertex_type(&self, ty: &VertexType) -> Result<(), Error> {
        let limits = &self.limits;
        let name = &ty.name;
        limits.stride.allow(format_args!("the stride of `{name}`"), ty.stride)?;
        // A storage buffer's element may have many fields that no input reads, so those are not counted here.
        let is_all_fed = ty.unreadable.is_none();
        let locations = ty.fields.iter().map(|attribute| attribute.format.locations()).sum();
        limits
            .attributes
            .allow(format_args!("the number of locations in `{name}`"), if is_all_fed { locations } else { 0 })?;
        for attribute in &ty.fields {
            if let Some(first) = attribute.location {
                let last = (first as usize).saturating_add(attribute.format.locations() - 1);
                limits.attributes.allow_index(format_args!("the last location of `{}`", ty.path(attribute)), last)?;
            }
            if is_all_fed {
                self.require_doubles(attribute)?;
            }
        }
        Ok(())
    }

    fn require_doubles(&self, NamedAttribute { format, name, origin, .. }: &NamedAttribute) -> Result<(), Error> {
        let as_doubles = format.conversion() == Conversion::Exact || !self.capabilities.quirks.rounds_doubles;
        if format.component() == Component::F64 && as_doubles {
            self.capabilities.require(Feature::DoubleAttributes).map_err(|error| match origin {
                Origin::Derived => error,
                Origin::Bytes => Error::Usage(format!("{error}; convert the attribute `{name}` to `f32`")),
            })
        } else {
            Ok(())
        }
    }

    /// Refuses a field whose format or alignment the context cannot read. The vertices begin at byte `start`.
    pub(crate) fn require_attribute(
        &self,
        ty: &VertexType,
        attribute: &NamedAttribute,
        start: usize,
    ) -> Result<(), Error> {
        self.require_doubles(attribute)?;
        let has = &self.capabilities.attributes;
        let component = attribute.format.component();
        let name = format!("`{}`", ty.path(attribute));
        let lacking = match component {
            _ if attribute.pointer(0, 0).function == PointerFunction::Integer && !has.integers => Some((
                "integer attributes need OpenGL 3.0 or OpenGL ES 3.0",
                "add `normalized` or `cast`, and take it as floats",
            )),
            Component::I32 | Component::U32 if !has.wide_integers => {
                Some(("32-bit integers in vertices need desktop OpenGL or OpenGL ES 3.0", "store `f32`"))
            }
            Component::F16 if !has.halves => {
                Some(("half floats in vertices need OpenGL 3.0 or OpenGL ES 3.0", "store `f32`"))
            }
            Component::UInt10F_11F_11F if !has.packed_floats => Some((
                "10F-11F-11F attributes need OpenGL 4.4, or GL_ARB_vertex_type_10f_11f_11f_rev",
                "store half floats",
            )),
            _ if attribute.format.is_bgra() && !has.bgra => {
                Some(("BGRA order needs desktop OpenGL 3.2", "leave the order out, and write `.bgra` in the shader"))
            }
            _ if component.is_packed() && !has.packed => {
                Some(("packed attributes need OpenGL 3.3 or OpenGL ES 3.0", "store `[i16; 4]`"))
            }
            _ => None,
        };
        if let Some((need, fix)) = lacking {
            let version = self.capabilities.version;
            return Err(Error::Usage(format!("{need}, but this context is {version}; for {name}, {fix}")));
        }
        let align = component.alignment();
        let offset = start.saturating_add(attribute.offset);
        let stride = ty.stride;
        if self.capabilities.quirks.aligned_attributes && (offset % align != 0 || stride % align != 0) {
            let fix = match ty.origin {
                Origin::Derived => "remove `repr(packed)`, and start the vertices at such a multiple",
                Origin::Bytes => "copy its data to such places first",
            };
            return Err(Error::Usage(format!(
                "WebGL needs the offset and the stride of {name} to be multiples of {align}, but they are {offset} and {stride}; {fix}"
            )));
        }
        Ok(())
    }
}

impl Driver<'_> {
    /// Refuses to set up attributes unless the caller has bound a vertex array and a buffer.
    pub(crate) fn require_vertex_bindings(self) -> Result<(), Error> {
        // SAFETY: the parameter is one integer, and every core profile has it.
        let lacks_array = self.capabilities.quirks.needs_vertex_array
            && unsafe { self.gl.get_parameter_i32(glow::VERTEX_ARRAY_BINDING) } == 0;
        let missing = match (lacks_array, self.has_array_buffer()) {
            (true, _) => "no vertex array is bound, which a core profile needs; bind yours first",
            (_, false) => "no buffer is bound to `GL_ARRAY_BUFFER`; bind the one with the vertices first",
            _ => return Ok(()),
        };
        Err(self.failure(Error::Usage(missing.into())))
    }

    /// Calls `glVertexAttribPointer`, or its integer or double form.
    ///
    /// # Safety
    /// A buffer is bound to `GL_ARRAY_BUFFER`, in which the vertices begin at `start`, and the attribute has
    /// passed `require_attribute`.
    pub(crate) unsafe fn set_attribute_pointer(self, location: u32, pointer: Pointer, start: usize) {
        let gl = self.gl;
        let Pointer { size, gl_type, normalized, stride, .. } = pointer;
        let offset = (start + pointer.offset as usize) as i32;
        // SAFETY: with a buffer bound, each "pointer" is an offset into it.
        unsafe {
            match pointer.function {
                PointerFunction::Float => {
                    gl.vertex_attrib_pointer_f32(location, size, gl_type, normalized, stride, offset)
                }
                PointerFunction::Integer => gl.vertex_attrib_pointer_i32(location, size, gl_type, stride, offset),
                PointerFunction::Double => gl.vertex_attrib_pointer_f64(location, size, gl_type, stride, offset),
            }
        }
    }

    /// The index that restarts a primitive in the current GL state. `fixed_restart_index` is the largest value of the
    /// index type.
    pub(crate) fn restart_index(self, fixed_restart_index: u32, of_patches: bool) -> Option<u32> {
        let gl = self.gl;
        let quirks = &self.capabilities.quirks;
        if of_patches && !quirks.restarts_patches {
            return None;
        }
        // SAFETY: each switch is asked for only where the context has it.
        unsafe {
            if quirks.always_restarts
                || (quirks.has_fixed_index_restart && gl.is_enabled(glow::PRIMITIVE_RESTART_FIXED_INDEX))
            {
                return Some(fixed_restart_index);
            }
            let chosen = quirks.has_primitive_restart && gl.is_enabled(glow::PRIMITIVE_RESTART);
            chosen.then(|| gl.get_parameter_i64(glow::PRIMITIVE_RESTART_INDEX) as u32)
        }
    }
}
