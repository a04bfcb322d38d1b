//! A program's vertex inputs.

use super::names::Listed;
use super::types::glsl_type;
use super::uniforms::array_len;
use crate::driver::{Error, Linked};
use crate::layout::{GlslType, declared::value_type};
use crate::verify::scope::Scope;
use crate::verify::{Input, names};
use glow::HasContext;
use layout_glsl::{Stage, Type, Variable};
use std::collections::HashSet;

const OTHER_STAGES: [u32; 2] = [glow::REFERENCED_BY_FRAGMENT_SHADER, glow::REFERENCED_BY_COMPUTE_SHADER];

/// One entry of the driver's list of inputs.
struct ListedInput {
    name: String,
    location: u32,
    ty: GlslType,
    size: i32,
    component: usize,
}

/// A built-in vertex input that only some of GL's draw calls set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DrawParameter {
    BaseInstance,
    DrawId,
}

impl DrawParameter {
    pub(crate) const ALL: [Self; 2] = [Self::BaseInstance, Self::DrawId];
}

impl Linked<'_> {
    /// Whether the vertex shader reads `parameter`.
    pub(crate) fn reads(&self, parameter: DrawParameter) -> bool {
        let (name, angle_extension) = match parameter {
            DrawParameter::BaseInstance => ("gl_BaseInstance", "GL_ANGLE_base_vertex_base_instance_shader_builtin"),
            DrawParameter::DrawId => ("gl_DrawID", "GL_ANGLE_multi_draw"),
        };
        // SAFETY: the program is linked.
        let count = unsafe { self.driver.gl.get_active_attributes(self.raw) };
        let mut listed = (0..count).filter_map(|index| self.listed_attribute(index));
        // ANGLE implements the parameters as hidden uniforms, and does not list them.
        let may_be_hidden = self.driver.gl.supported_extensions().contains(angle_extension);
        listed.any(|input| input.name.trim_end_matches("ARB") == name)
            || (may_be_hidden && self.mentions(angle_extension) && self.mentions(name))
    }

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
                ty,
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

    /// The inputs that are not among the `active` ones, and that the source or the builder gives a location. They are
    /// sorted by that.
    pub(crate) fn inactive_inputs(&self, active: &[Input]) -> Vec<Input> {
        let describe = |variable: &Variable| {
            let Type::Value(value) = variable.ty else { return None };
            let len = variable.lengths.iter().try_fold(1_u32, |len, inner| len.checked_mul((*inner)?))?;
            let limit = self.driver.limits.attributes.max;
            let input = Input {
                name: variable.name.clone(),
                location: self.given_location(variable)?,
                ty: GlslType::Value(value_type(value)),
                array_len: (!variable.lengths.is_empty()).then_some(len as usize),
                component: variable.component as usize,
                first_element: Some(0),
            };
            (len as usize <= limit && input.locations().end <= limit).then_some(input)
        };
        let is_inactive = |variable: &&Variable| active.iter().all(|input| input.name != variable.name);
        let mut inputs = Vec::from_iter(self.declared_inputs().variables().filter(is_inactive).filter_map(describe));
        inputs.sort_by(|left, right| left.location.cmp(&right.location).then_with(|| left.name.cmp(&right.name)));
        inputs
    }

    fn listed_inputs(&self) -> Result<Vec<ListedInput>, Error> {
        // SAFETY: the program is linked.
        let count = unsafe { self.driver.gl.get_active_attributes(self.raw) };
        let locate = |Listed { name, ty, size }| {
            Some(ListedInput { location: self.input_location(&name)?, name, ty: glsl_type(ty), size, component: 0 })
        };
        let active = (0..count).filter_map(|index| self.listed_attribute(index));
        let by_name: Option<Vec<_>> = active.filter(|input| !input.name.starts_with("gl_")).map(locate).collect();
        // A name that is cut short may be that of another input.
        let are_distinct = |listed: &Vec<ListedInput>| {
            let mut seen = HashSet::new();
            listed.iter().all(|input| input.name.ends_with(']') || seen.insert(&input.name))
        };
        let by_name = by_name.filter(|listed| !self.may_cut_names() || are_distinct(listed));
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
            // A SPIR-V input cannot be found by name, and neither can one whose name is cut short.
            (None, resources) => resources.or_else(|_| self.located_declarations().ok_or(Error::NeedsLoader)),
        }
    }

    fn input_location(&self, name: &str) -> Option<u32> {
        // SAFETY: neither the driver's names nor the source's have a NUL.
        unsafe { self.driver.gl.get_attrib_location(self.raw, name) }
    }

    /// The inputs in the source that the driver has a location for, if the vertex shader's source is known.
    fn located_declarations(&self) -> Option<Vec<ListedInput>> {
        let declared = self.declared_inputs();
        if !matches!(declared, Scope::Variables(_)) || !self.sources()?.has(Stage::Vertex) {
            return None;
        }
        let locate = |variable: &Variable| {
            let name = format!("{}{}", variable.name, "[0]".repeat(variable.lengths.len()));
            let Type::Value(value) = variable.ty else { return None };
            Some(ListedInput {
                location: self.input_location(&name)?,
                name,
                ty: GlslType::Value(value_type(value)),
                size: variable.lengths.iter().flatten().fold(1, |size, &len| size.saturating_mul(len as i32)),
                component: 0,
            })
        };
        Some(declared.variables().filter_map(locate).collect())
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
                ty: glsl_type(value(glow::TYPE) as u32),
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
    names::flat_index(lengths, indices)
}
