//! The layout that a block's declaration gives it. It stands in for a driver's report that has gaps, provided that all
//! the driver does report agrees with it.

use crate::driver::Error;
use crate::driver::reflect::tree::BlockVariable;
use crate::layout::block::rules::Standard;
use crate::layout::declared::lay_out;
use crate::layout::{Block, Content, Dimension, GlslType, Member};
use crate::verify::names;
use layout_glsl::Packing;

/// Lays out `declared` under the name `name`. A `shared` or `packed` block is laid out by the rules of `assumed`.
pub(super) fn declared_layout(declared: &layout_glsl::Block, name: &str, assumed: Standard) -> Result<Block, Error> {
    let packing = match assumed {
        _ if !declared.packing.is_open() => declared.packing,
        Standard::Std140 => Packing::Std140,
        Standard::Std430 => Packing::Std430,
    };
    let unknown =
        |why: String| Error::Usage(format!("the layout of the block `{name}` cannot be taken from its source: {why}"));
    let layout = lay_out(&layout_glsl::Block { name: name.into(), packing, ..declared.clone() }, false);
    let layout = layout.map_err(|problem| unknown(problem.to_string()))?;
    let mut layout = layout.ok_or_else(|| unknown(format!("it is `{packing}`")))?;
    forget_struct_names(&mut layout.members);
    Ok(layout)
}

/// Drivers report no names of structs, and an error should read the same whichever layout it was found in.
fn forget_struct_names(members: &mut [Member]) {
    for member in members {
        if let Content::Struct { name, members } = &mut member.content {
            *name = None;
            forget_struct_names(members);
        }
    }
}

/// Whether `layout` has each of the `reported` variables, with the same type and in the same place.
pub(super) fn agrees(layout: &Block, reported: &[BlockVariable]) -> bool {
    reported.iter().all(|variable| has(&layout.members, &variable.name, 0, variable.top_level, variable))
}

/// Follows `path`, the rest of the variable's name, into `members`. `shift` is the byte offset that the indices before
/// it add, and `outermost` is what the driver reports of the first array in it.
fn has(members: &[Member], path: &str, shift: usize, outermost: Option<Dimension>, variable: &BlockVariable) -> bool {
    let names::Segment { name, brackets, rest } = names::first_segment(path);
    let Some(member) = members.iter().find(|member| member.name == name) else { return false };
    let mut indices = names::indices(brackets);
    // Not every driver puts `[0]` after an array's name.
    if rest.is_empty() && variable.array.is_some() && indices.len() + 1 == member.dimensions.len() {
        indices.push(0);
    }
    let indexed = || indices.iter().zip(&member.dimensions);
    let in_range = indices.len() == member.dimensions.len()
        && indexed().all(|(&index, dimension)| dimension.len.is_none_or(|len| index < len));
    if !in_range || !is_part_of(outermost, member.dimensions.first()) {
        return false;
    }
    let shift = shift + indexed().map(|(index, dimension)| index * dimension.stride.unwrap_or(0)).sum::<usize>();
    match member.content {
        Content::Struct { ref members, .. } => has(members, rest, shift, None, variable),
        Content::Value { ty, matrix } => {
            let same_matrix = matrix.is_none_or(|matrix| {
                matrix.majority.is_row_major() == variable.row_major
                    && [0, matrix.stride].contains(&variable.matrix_stride)
            });
            rest.is_empty()
                && matches!(ty, GlslType::Value(ty) if variable.ty.takes_in_block(ty))
                && (variable.lacks_offset || variable.offset == member.offset + shift)
                && is_part_of(variable.array, member.dimensions.last())
                && same_matrix
        }
    }
}

/// Whether the reported array is the declared one, perhaps without its unused end.
fn is_part_of(reported: Option<Dimension>, declared: Option<&Dimension>) -> bool {
    let (Some(reported), Some(declared)) = (reported, declared) else { return true };
    (reported.stride == declared.stride || declared.len == Some(1))
        && declared.len.is_none_or(|len| reported.len.is_some_and(|active| active <= len))
}

/// The variables that a driver would list for a uniform block of this layout, if it left none out.
pub(super) fn variables(layout: &Block) -> Vec<BlockVariable> {
    let mut all = Vec::new();
    layout.members.iter().for_each(|member| add_variables(&mut all, "", 0, member));
    all
}

fn add_variables(all: &mut Vec<BlockVariable>, prefix: &str, shift: usize, member: &Member) {
    // An array of values is one variable, so its innermost dimension is not counted through.
    let (array, outer) = match (&member.content, member.dimensions.split_last()) {
        (Content::Value { .. }, Some((innermost, outer))) => (Some(*innermost), outer),
        _ => (None, &member.dimensions[..]),
    };
    let stride = outer.last().and_then(|dimension| dimension.stride).unwrap_or(0);
    let lengths = outer.iter().map(|dimension| dimension.len.unwrap_or(1)).collect();
    for (element, subscript) in names::subscripts(lengths).enumerate() {
        let name = format!("{prefix}{}{subscript}", member.name);
        let shift = shift + element * stride;
        match member.content {
            Content::Struct { ref members, .. } => {
                members.iter().for_each(|inner| add_variables(all, &format!("{name}."), shift, inner));
            }
            Content::Value { ty, matrix } => all.push(BlockVariable {
                block: 0,
                name: if array.is_some() { name + "[0]" } else { name },
                ty,
                offset: member.offset + shift,
                array,
                matrix_stride: matrix.map_or(0, |matrix| matrix.stride),
                row_major: matrix.is_some_and(|matrix| matrix.majority.is_row_major()),
                top_level: None,
                lacks_offset: false,
                lacks_array_stride: false,
            }),
        }
    }
}
