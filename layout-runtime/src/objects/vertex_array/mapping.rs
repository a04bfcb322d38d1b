//! Decides what feeds each input of a program, and with which GL functions, before any GL object is touched.

use super::constant::Constant;
use super::input::{AttributePath, VertexInput};
use crate::driver::{Device, Error, Feature, Linked};
use crate::objects::{gpu::Gpu, registry::uses::VertexUse};
use crate::verify::vertex::{AttributeMap, ExternalInput};
use crate::verify::{Input, attribute_map, vertex_type::VertexType};
use std::rc::Rc;

pub(super) fn types(buffers: &[VertexInput]) -> Vec<VertexType> {
    buffers.iter().map(|buffer| buffer.data.ty.clone()).collect()
}

/// Maps the buffers' fields and the constants to the program's active inputs and the `inactive` ones, and verifies
/// each.
pub(super) fn map(
    program: &Linked<'_>,
    buffers: &[VertexInput],
    constants: &[Constant],
    inactive: &[Input],
) -> Result<AttributeMap, Error> {
    let names = Vec::from_iter(constants.iter().map(|constant| constant.name.as_str()));
    let map = program.map_attributes_with(&types(buffers), &names, inactive)?;
    for binding in &map.bindings {
        program.driver.require_attribute(&buffers[binding.source].data.ty, &binding.field, 0)?;
    }
    for ExternalInput { other, input } in &map.external {
        attribute_map::check_constant(&constants[*other].name, constants[*other].ty, input)?;
    }
    Ok(map)
}

/// Tells `program`, if it may be reloaded, that an array feeds it by `map` for as long as the result lives.
pub(super) fn note_use(
    gpu: &Gpu,
    program: &Linked<'_>,
    buffers: &[VertexInput],
    constants: &[Constant],
    map: &AttributeMap,
) -> Option<Rc<VertexUse>> {
    Some(gpu.registry().programs.uses(program.raw)?.note_vertices(VertexUse {
        types: types(buffers),
        others: constants.iter().map(|constant| constant.name.clone()).collect(),
        constants: constants.iter().map(|constant| constant.ty).collect(),
        map: map.clone(),
        is_configured: false,
    }))
}

/// Widens `active`, which is the program's `map`, to the inputs that the shader gives a location and does not read. An
/// array that is built for a depth pass then also feeds the main pass. The inputs that a reload has removed are added
/// too, for the edit back. An input that cannot be fed is left out.
pub(super) fn with_inactive_inputs(
    gpu: &Gpu,
    program: &Linked<'_>,
    buffers: &[VertexInput],
    constants: &[Constant],
    path: AttributePath,
    active: AttributeMap,
) -> AttributeMap {
    let needed = active.bindings.clone();
    let mut taken = program.inputs().unwrap_or_default();
    let active_count = taken.len();
    let mut widest = active;
    let earlier = gpu.registry().programs.uses(program.raw).map(|uses| uses.earlier_inputs()).unwrap_or_default();
    for input in program.inactive_inputs(&taken).into_iter().chain(earlier) {
        // A linker may give the location of an inactive input to another.
        if taken.iter().any(|other| input.name == other.name || input.overlaps(other)) {
            continue;
        }
        taken.push(input);
        let wider = map(program, buffers, constants, &taken[active_count..]);
        match wider.and_then(|wider| self::path(&program.driver, buffers.len(), &wider, Some(path)).map(|_| wider)) {
            Ok(wider) => widest = wider,
            Err(_) => drop(taken.pop()),
        }
    }
    widest.bindings.iter_mut().for_each(|binding| binding.is_spare = !needed.contains(binding));
    widest
}

/// Returns `wanted` if the device can set up `map` in that way. If `wanted` is `None`, it prefers `SeparateFormat`.
pub(super) fn path(
    device: &Device,
    buffer_count: usize,
    map: &AttributeMap,
    wanted: Option<AttributePath>,
) -> Result<AttributePath, Error> {
    let separate = || {
        device.capabilities.require(Feature::SeparateAttributeFormat)?;
        device.limits.attribute_bindings.allow("the number of buffers", buffer_count)?;
        for binding in &map.bindings {
            let name = &binding.field.name;
            for (_, pointer) in binding.pointers(0) {
                device
                    .limits
                    .attribute_offset
                    .allow(format_args!("the offset of `{name}`"), pointer.offset as usize)?;
            }
        }
        Ok(AttributePath::SeparateFormat)
    };
    match wanted {
        Some(AttributePath::Pointer) => Ok(AttributePath::Pointer),
        Some(AttributePath::SeparateFormat) => separate(),
        None => Ok(separate().unwrap_or(AttributePath::Pointer)),
    }
}
