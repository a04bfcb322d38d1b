//! A derived vertex type beside the state that GL holds for the vertex array.

use super::{Audit, Row};
use layout_runtime::Error;
use layout_runtime::glow::{self, HasContext};
use layout_runtime::{AttributePath, Component, Conversion, Program, Scalar, Vertex, VertexArray};
use std::fmt;

/// What GL knows about one location.
struct State {
    enabled: bool,
    size: u32,
    gl_type: u32,
    normalized: bool,
    integer: bool,
    stride: u32,
    divisor: u32,
}

impl Audit<'_> {
    pub(crate) fn vertices<V: Vertex>(
        &mut self,
        program: &Program,
        array: &VertexArray,
        divisor: u32,
    ) -> Result<(), Error> {
        let inputs = self.gpu.reflect(program)?.attributes;
        let mut rows = Vec::new();
        for attribute in V::ATTRIBUTES {
            let format = attribute.format;
            let ty = attribute.format.value_type();
            let derived = State {
                enabled: true,
                size: ty.rows as u32,
                gl_type: format.component().gl_type(),
                normalized: format.conversion() == Conversion::Normalized,
                integer: matches!(ty.scalar, Scalar::Int | Scalar::UInt),
                stride: size_of::<V>() as u32,
                divisor,
            };
            let first = attribute
                .location
                .or(inputs.iter().find(|input| input.name == attribute.name).map(|input| input.location));
            for index in 0..format.locations() as u32 {
                let location = first.map(|first| first + index);
                rows.push(Row {
                    name: format!(
                        "{} at {}",
                        attribute.name,
                        location.map_or("none".into(), |location| location.to_string())
                    ),
                    derived: derived.to_string(),
                    queried: location
                        .map_or("not an input".into(), |location| State::query(self, array, location).to_string()),
                });
            }
        }
        self.table(&format!("vertex type {}", V::NAME), ["attribute", "derived", "queried"], rows);
        Ok(())
    }
}

impl State {
    fn query(audit: &Audit<'_>, array: &VertexArray, location: u32) -> Self {
        let gl = audit.gpu.gl();
        let get = |name| (audit.vertex_attribute)(location, name);
        // SAFETY: the context is current, and each parameter is one number.
        unsafe {
            gl.bind_vertex_array(Some(array.raw()));
            let stride = match array.path() {
                AttributePath::SeparateFormat => {
                    gl.get_parameter_indexed_i32(glow::VERTEX_BINDING_STRIDE, get(glow::VERTEX_ATTRIB_BINDING)) as u32
                }
                _ => get(glow::VERTEX_ATTRIB_ARRAY_STRIDE),
            };
            Self {
                enabled: get(glow::VERTEX_ATTRIB_ARRAY_ENABLED) != 0,
                size: get(glow::VERTEX_ATTRIB_ARRAY_SIZE),
                gl_type: get(glow::VERTEX_ATTRIB_ARRAY_TYPE),
                normalized: get(glow::VERTEX_ATTRIB_ARRAY_NORMALIZED) != 0,
                integer: get(glow::VERTEX_ATTRIB_ARRAY_INTEGER) != 0,
                stride,
                divisor: get(glow::VERTEX_ATTRIB_ARRAY_DIVISOR),
            }
        }
    }
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use Component::*;
        let components = [I8, U8, I16, U16, I32, U32, F16, F32, F64, Int2_10_10_10, UInt2_10_10_10];
        let known = components.into_iter().find(|component| component.gl_type() == self.gl_type);
        write!(
            f,
            "{} x {}",
            self.size,
            known.map_or(format!("{:#06x}", self.gl_type), |component| component.to_string())
        )?;
        let notes = [
            self.normalized.then(|| "normalized".into()),
            self.integer.then(|| "integer".into()),
            Some(format!("stride {}", self.stride)),
            (self.divisor > 0).then(|| format!("divisor {}", self.divisor)),
            Some(if self.enabled { "enabled" } else { "disabled" }.into()),
        ];
        notes.into_iter().flatten().try_for_each(|note: String| write!(f, ", {note}"))
    }
}
