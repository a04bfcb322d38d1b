//! Decides what feeds each input of a program, before any GL object is touched.

use super::constant::Constant;
use super::feed::{AttributePath, Rate, Stream};
use crate::driver::{Error, Feature, Linked};
use crate::objects::buffer::vertex_data::VertexData;
use crate::verify::{source::VertexType, vertex::AttributeMap};
use std::rc::Rc;

/// A buffer, and how it advances.
#[derive(Debug)]
pub(super) struct Source {
    pub data: Rc<VertexData>,
    pub rate: Rate,
}

pub(super) fn types(sources: &[Source]) -> Vec<VertexType> {
    sources.iter().map(|source| source.data.ty.clone()).collect()
}

pub(super) fn plan(program: &Linked<'_>, sources: &[Source], constants: &[Constant]) -> Result<AttributeMap, Error> {
    let types = types(sources);
    let names = Vec::from_iter(constants.iter().map(|constant| constant.name.as_str()));
    let plan = program.map_attributes(&types, &names)?;
    for feed in &plan.bindings {
        program.driver.require_attribute(&types[feed.source], &feed.field, 0)?;
    }
    plan.external.iter().try_for_each(|left| constants[left.other].verify(&left.input))?;
    Ok(plan)
}

/// `wanted`, or else the newer set of functions where it can do all of `plan`.
pub(super) fn path(
    program: &Linked<'_>,
    sources: &[Source],
    plan: &AttributeMap,
    wanted: Option<AttributePath>,
) -> Result<AttributePath, Error> {
    let separate = || {
        let capabilities = &program.driver.capabilities;
        let limits = &program.driver.limits;
        capabilities.require(Feature::SeparateAttributeFormat)?;
        limits.attribute_bindings.allow("the number of buffers", sources.len())?;
        for feed in &plan.bindings {
            for (_, pointer) in feed.pointers(0) {
                limits
                    .attribute_offset
                    .allow(format_args!("the offset of `{}`", feed.field.name), pointer.offset as usize)?;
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

pub(super) fn streams(sources: Vec<Source>, plan: &AttributeMap) -> Vec<Stream> {
    let stream = |(index, Source { data, rate })| {
        Stream::new(
            index as u32,
            data,
            rate,
            plan.bindings.iter().filter(|feed| feed.source == index).cloned().collect(),
        )
    };
    sources.into_iter().enumerate().map(stream).collect()
}
