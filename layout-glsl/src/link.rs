//! Gives each stage's plain uniforms what the other stages say about them, as a linker does.

use crate::{Error, Initial, Literal, Shader, Type, Variable};
use std::collections::HashMap;

/// A plain uniform array that a stage declares with no length.
#[derive(Clone, Debug)]
pub(crate) struct ImplicitArray {
    pub element: Type,
    pub indices: Indices,
    /// The length, if the stage declares the array again with one.
    pub len: Option<u32>,
    /// The length that all the linked stages give it.
    pub linked_len: Option<u32>,
    /// The error if no stage gives it a length.
    pub problem: Error,
}

/// The indices that some code uses on an array. Of two such facts, the greater one holds for both pieces of code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Indices {
    Below(u32),
    Unknown,
}

/// What any declaration of one uniform says.
#[derive(Default)]
struct Facts {
    location: Option<u32>,
    binding: Option<u32>,
    /// The outermost length, where a declaration gives it.
    len: Option<u32>,
    indices: Option<Indices>,
}

/// Completes the plain uniforms of one program's stages. One stage is enough to give a uniform its `location`, its
/// `binding` or its length. It can be called again with more stages.
pub fn link(shaders: &mut [Shader]) {
    let mut program = HashMap::<String, Facts>::new();
    for shader in shaders.iter() {
        for uniform in &shader.uniforms {
            let facts = program.entry(uniform.name.clone()).or_default();
            facts.location = facts.location.or(uniform.location);
            facts.binding = facts.binding.or(uniform.binding);
            let implicit = shader.implicit_arrays.get(&uniform.name);
            facts.indices = facts.indices.max(implicit.map(|array| array.indices));
            facts.len = facts.len.or(implicit.map_or(uniform.lengths.first().copied().flatten(), |array| array.len));
        }
    }
    let mut spare_units = Initial::MOST_SCALARS;
    for Shader { uniforms, implicit_arrays, .. } in shaders {
        for uniform in uniforms {
            let facts = &program[&uniform.name];
            uniform.location = uniform.location.or(facts.location);
            if let (Type::Opaque(_), None, Some(binding)) = (&uniform.ty, uniform.binding, facts.binding) {
                uniform.initial = Some(units(uniform, binding, &mut spare_units));
            }
            let Some(array) = implicit_arrays.get_mut(&uniform.name) else { continue };
            array.linked_len = match (facts.len, facts.indices) {
                (Some(len), _) | (None, Some(Indices::Below(len @ 1..))) => Some(len),
                _ => None,
            };
            // An array of samplers stays open. A length would add a field to `Uniforms`, and break its struct literals.
            if let Some(outermost) = uniform.lengths.first_mut().filter(|_| !matches!(array.element, Type::Opaque(_))) {
                *outermost = array.linked_len;
                uniform.ty =
                    if outermost.is_some() { array.element.clone() } else { Type::Unknown(array.problem.clone()) };
            }
        }
    }
}

impl Shader {
    /// Its plain uniforms as a driver reports them. Unlike in `uniforms`, an array of samplers or images that is
    /// declared with no length has the one that [`link`] found.
    pub fn linked_uniforms(&self) -> impl Iterator<Item = Variable> {
        self.uniforms.iter().cloned().map(|mut uniform| {
            if let (Some(array), Some(open @ None)) =
                (self.implicit_arrays.get(&uniform.name), uniform.lengths.first_mut())
            {
                *open = array.linked_len;
            }
            uniform
        })
    }
}

/// The units that a sampler starts with. The elements of an array take consecutive ones.
fn units(sampler: &Variable, binding: u32, spare: &mut usize) -> Initial {
    let count = sampler.lengths.iter().try_fold(1_usize, |count, &len| count.checked_mul(len? as usize));
    let Some(count) = count.filter(|count| count <= spare) else { return Initial::Unknown };
    *spare -= count;
    let unit = |index| i32::try_from(binding as usize + index).ok().map(Literal::Int);
    (0..count).map(unit).collect::<Option<_>>().map_or(Initial::Unknown, Initial::Known)
}
