//! A program's vertex inputs and plain uniforms.

use super::types::glsl_type;
use crate::layout::GlslType;
use crate::verify::Input;
use glow::HasContext;

/// An active uniform outside any block. A struct is listed member by member: `lights[1].color`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Uniform {
    /// Its name, without the `[0]` of an array.
    pub name: String,
    /// Its type, or that of each element of an array.
    pub ty: GlslType,
    /// The number of active elements, if it is an array.
    pub array_len: Option<usize>,
}

impl Uniform {
    /// The type as GLSL spells it, with its array length.
    pub fn type_name(&self) -> String {
        self.ty.with_length(self.array_len)
    }
}

/// Not every driver puts `[0]` after an array's name.
fn array_len(name: &str, size: i32) -> Option<usize> {
    (name.ends_with(']') || size > 1).then_some(size.max(1) as usize)
}

pub(crate) unsafe fn inputs(gl: &glow::Context, program: glow::Program) -> Vec<Input> {
    // SAFETY: each index is below the driver's count, and each name is the driver's own.
    let mut located: Vec<_> = unsafe {
        let active = (0..gl.get_active_attributes(program)).filter_map(|index| gl.get_active_attribute(program, index));
        // Built-in inputs have no location.
        active.filter_map(|input| Some((gl.get_attrib_location(program, &input.name)?, input))).collect()
    };
    located.sort_by_key(|(location, _)| *location);
    let mut inputs: Vec<Input> = Vec::new();
    for (location, active) in located {
        let name = active.name.split('[').next().unwrap_or_default().to_owned();
        let input =
            Input { name, location, ty: glsl_type(active.atype), array_len: array_len(&active.name, active.size) };
        match inputs.last_mut() {
            // An array of arrays is listed row by row.
            Some(last) if last.name == input.name => {
                let per_element = input.locations().len() / input.array_len.unwrap_or(1);
                last.array_len = Some((input.locations().end - last.location as usize) / per_element);
            }
            _ => inputs.push(input),
        }
    }
    inputs
}

pub(crate) unsafe fn uniforms(gl: &glow::Context, program: glow::Program) -> Vec<(Uniform, glow::UniformLocation)> {
    // SAFETY: each index is below the driver's count, and each name is the driver's own.
    let mut uniforms: Vec<_> = unsafe {
        let active = (0..gl.get_active_uniforms(program)).filter_map(|index| gl.get_active_uniform(program, index));
        // Block members and built-in uniforms have no location.
        let located = active.filter_map(|uniform| Some((gl.get_uniform_location(program, &uniform.name)?, uniform)));
        let describe = |(location, active): (_, glow::ActiveUniform)| {
            let name = active.name.strip_suffix("[0]").unwrap_or(&active.name).to_owned();
            (Uniform { name, ty: glsl_type(active.utype), array_len: array_len(&active.name, active.size) }, location)
        };
        located.map(describe).collect()
    };
    uniforms.sort_by(|(left, _), (right, _)| left.name.cmp(&right.name));
    uniforms
}
