//! Merges a vertex's adjacent attributes into runs of bytes, so that packing needs the fewest copies.

use super::Attribute;

/// The most attributes that are merged into runs. It is the usual `GL_MAX_VERTEX_ATTRIBS`.
pub(super) const MAX_ATTRIBUTES: usize = 16;

/// A range of a vertex's bytes that attributes fill with no gap.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub start: usize,
    pub size: usize,
    /// The bytes from its end to the next run, or to the end of the vertex.
    pub padding: usize,
}

/// The size of an attribute's data, without the padding between a matrix's columns.
const fn data_size(attribute: &Attribute) -> usize {
    attribute.format.vector_size() * attribute.format.locations()
}

/// The total size of the attributes' data, without padding.
pub(super) const fn payload(mut attributes: &[Attribute]) -> usize {
    let mut total = 0;
    while let [attribute, rest @ ..] = attributes {
        total += data_size(attribute);
        attributes = rest;
    }
    total
}

/// Whether the attributes can be copied as runs: there are at most [`MAX_ATTRIBUTES`], and none has padding inside it.
pub(super) const fn are_runs(mut attributes: &[Attribute]) -> bool {
    let mut are_dense = attributes.len() <= MAX_ATTRIBUTES;
    while let [attribute @ Attribute { format, .. }, rest @ ..] = attributes {
        are_dense &= data_size(attribute) > 0 && (format.locations() == 1 || format.step == format.vector_size());
        attributes = rest;
    }
    are_dense
}

/// The run that starts with attribute `index`. It is empty if that attribute continues another run, or does not exist.
pub(super) const fn run(attributes: &[Attribute], index: usize, stride: usize) -> Run {
    if index >= attributes.len() || !are_runs(attributes) || one_ends_at(attributes, attributes[index].offset) {
        return Run { start: 0, size: 0, padding: 0 };
    }
    let start = attributes[index].offset;
    let mut end = start;
    while let Some(next) = starting_at(attributes, end) {
        end += data_size(next);
    }
    Run { start, size: end - start, padding: next_data(attributes, end, stride) - end }
}

/// The lowest attribute offset at or after `start`, or `stride` if there is none. That is where padding ends.
pub(super) const fn next_data(mut attributes: &[Attribute], start: usize, stride: usize) -> usize {
    let mut nearest = stride;
    while let [attribute, rest @ ..] = attributes {
        if start <= attribute.offset && attribute.offset < nearest {
            nearest = attribute.offset;
        }
        attributes = rest;
    }
    nearest
}

const fn starting_at(attributes: &[Attribute], offset: usize) -> Option<&Attribute> {
    match attributes {
        [] => None,
        [first, ..] if first.offset == offset => Some(first),
        [_, rest @ ..] => starting_at(rest, offset),
    }
}

const fn one_ends_at(attributes: &[Attribute], offset: usize) -> bool {
    match attributes {
        [] => false,
        [first, rest @ ..] => first.offset + data_size(first) == offset || one_ends_at(rest, offset),
    }
}
