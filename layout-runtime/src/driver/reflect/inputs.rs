//! A program's vertex inputs.

use super::types::glsl_type;
use super::uniforms::array_len;
use crate::driver::{Error, Linked};
use crate::verify::scope::Scope;
use crate::verify::{Input, names};
use glow::HasContext;
use layout_glsl::Stage;

const OTHER_STAGES: [u32; 2] = [glow::REFERENCED_BY_FRAGMENT_SHADER, glow::REFERENCED_BY_COMPUTE_SHADER];

/// One entry of the driver's list of inputs.
struct ListedInput {
    name: String,
    location: u32,
    ty: u32,
    size: i32,
    component: usize,
}

impl Linked<'_> {
    /// The active vertex inputs, sorted by location, without the built-in ones.
    pub(crate) fn inputs(&self) -> Result<Vec<Input>, Error> {
        let mut listed = self.listed_inputs()?;
        let declared = self.declared_inputs();
        listed.sort_by_key(|entry| entry.location);
        let mut inputs: Vec<Input> = Vec::new();
        for ListedInput { name, location, ty, size, component } in listed {
            let names::Segment { name: stem, brackets, .. } = names::first_segment(&name);
            let input = Input {
                name: if stem.is_empty() { Input::placeholder(location) } else { stem.into() },
                location,
                ty: glsl_type(ty),
                array_len: array_len(&name, size),
                component: declared.get(stem).map_or(0, |variable| variable.component as usize).max(component),
                first_element: first_element(&declared, stem, &names::indices(brackets)),
            };
            match inputs.last_mut() {
                // An array of arrays is listed row by row.
                Some(last) if last.name == input.name && input.array_len.is_some() => {
                    let per_element = input.locations().len() / input.array_len.unwrap_or(1);
                    last.array_len = Some((input.locations().end - last.location as usize) / per_element);
                }
                _ => inputs.push(input),
            }
        }
        Ok(inputs)
    }

    fn listed_inputs(&self) -> Result<Vec<ListedInput>, Error> {
        let gl = self.driver.gl;
        let program = self.raw;
        // SAFETY: each index is below the driver's count, and each name is the driver's own.
        let by_name: Option<Vec<_>> = unsafe {
            let active =
                (0..gl.get_active_attributes(program)).filter_map(|index| gl.get_active_attribute(program, index));
            let locate = |glow::ActiveAttribute { name, atype, size }| {
                Some(ListedInput {
                    location: gl.get_attrib_location(program, &name)?,
                    name,
                    ty: atype,
                    size,
                    component: 0,
                })
            };
            active.filter(|input| !input.name.starts_with("gl_")).map(locate).collect()
        };
        match (by_name, self.input_resources()) {
            (Some(mut listed), Ok(resources)) => {
                for entry in &mut listed {
                    let stem = |listed: &ListedInput| names::first_segment(&listed.name).name.to_owned();
                    entry.component =
                        resources.iter().find(|other| stem(other) == stem(entry)).map_or(0, |other| other.component);
                }
                Ok(listed)
            }
            (Some(listed), Err(_)) => Ok(listed),
            // A SPIR-V input cannot be found by name.
            (None, resources) => resources.map_err(|_| Error::NeedsLoader),
        }
    }

    /// The inputs of the first stage, as the program interface queries give them.
    fn input_resources(&self) -> Result<Vec<ListedInput>, Error> {
        let resources = self.resources()?;
        let has_components = self.driver.capabilities.quirks.input_components;
        let describe = |index| {
            let value = |property| resources.value(glow::PROGRAM_INPUT, index, property);
            let component = if has_components { value(glow::LOCATION_COMPONENT).max(0) as usize } else { 0 };
            // Built-in inputs have no location.
            let location = u32::try_from(value(glow::LOCATION)).ok()?;
            Some(ListedInput {
                name: resources.name(glow::PROGRAM_INPUT, index),
                location,
                ty: value(glow::TYPE) as u32,
                size: value(glow::ARRAY_SIZE),
                component,
            })
        };
        Ok((0..resources.count(glow::PROGRAM_INPUT)).filter_map(describe).collect())
    }

    /// Whether the program is known to have no vertex shader.
    pub(crate) fn lacks_vertex_stage(&self) -> bool {
        match self.sources() {
            Some(sources) if sources.is_whole() || sources.has(Stage::Vertex) => !sources.has(Stage::Vertex),
            // SAFETY: the program is linked. It still has other shaders, but the vertex shader may have been detached.
            Some(_) => unsafe { self.driver.gl.get_active_attributes(self.raw) == 0 },
            None => self.resources().is_ok_and(|resources| {
                (0..resources.count(glow::PROGRAM_INPUT)).any(|index| {
                    let is_read_by = |stage| resources.value(glow::PROGRAM_INPUT, index, stage) != 0;
                    !is_read_by(glow::REFERENCED_BY_VERTEX_SHADER) && OTHER_STAGES.into_iter().any(is_read_by)
                })
            }),
        }
    }
}

/// Which element of the flattened array `name` has these indices.
fn first_element(declared: &Scope<'_>, name: &str, indices: &[usize]) -> Option<usize> {
    if indices.iter().all(|&index| index == 0) {
        return Some(0);
    }
    let lengths =
        declared.get(name).map(|variable| &variable.lengths).filter(|lengths| lengths.len() >= indices.len())?;
    let indices = indices.iter().chain(std::iter::repeat(&0));
    lengths.iter().zip(indices).try_fold(0, |element, (len, index)| Some(element * (*len)? as usize + index))
}
