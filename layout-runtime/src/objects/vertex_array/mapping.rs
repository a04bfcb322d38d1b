//! Decides what feeds each input of a program, and with which GL functions, before any GL object is touched.

use super::constant::Constant;
use super::input::{AttributePath, VertexInput};
use crate::driver::{Device, Error, Feature, Linked};
use crate::verify::{vertex::AttributeMap, vertex_type::VertexType};

pub(super) fn types(buffers: &[VertexInput]) -> Vec<VertexType> {
    buffers.iter().map(|buffer| buffer.data.ty.clone()).collect()
}

/// Maps the buffers' fields and the constants to the program's inputs, and verifies each.
pub(super) fn map(
    program: &Linked<'_>,
    buffers: &[VertexInput],
    constants: &[Constant],
) -> Result<AttributeMap, Error> {
    let names = Vec::from_iter(constants.iter().map(|constant| constant.name.as_str()));
    let map = program.map_attributes(&types(buffers), &names)?;
    for binding in &map.bindings {
        program.driver.require_attribute(&buffers[binding.source].data.ty, &binding.field, 0)?;
    }
    map.external.iter().try_for_each(|external| constants[external.other].verify(&external.input))?;
    Ok(map)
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
