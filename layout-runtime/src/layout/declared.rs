//! Lays out a block that was read from a shader's text, by the rules that the derives use.

use super::block::rules::{Extent, MAX_SIZE, Standard, member_start};
use super::{Block, Content, Dimension, GlslType, Majority, MatrixLayout, Member, Scalar, ValueType};
use layout_glsl::{Error, Packing, Type, Value, Variable};

/// Where each member of `block` lies, in the order of declaration. `None` if the driver chooses.
///
/// # Errors
/// The block could not be read, or GLSL does not allow one of its `offset`s or `align`s.
pub fn lay_out(block: &layout_glsl::Block, vulkan: bool) -> Result<Option<Block>, Error> {
    if let Some(problem) = &block.problem {
        return Err(problem.clone());
    }
    let standard = match block.packing {
        Packing::Std140 => Standard::Std140,
        Packing::Std430 => Standard::Std430,
        _ => return Ok(None),
    };
    let (members, extent) = structure(standard, &block.members, None, vulkan)?;
    let mut spans: Vec<_> =
        members.iter().zip(&block.members).map(|(member, declared)| (member.offset, member.size(), declared)).collect();
    spans.sort_by_key(|(offset, ..)| *offset);
    if let Some([(.., first), (.., second)]) = spans.windows(2).find(|pair| pair[0].0 + pair[0].1 > pair[1].0) {
        return Err(Error::at(
            &second.place,
            format!("`{}` overlaps `{}`; change its `offset`", second.name, first.name),
        ));
    }
    Ok(Some(Block { name: block.name.clone(), size: extent.size, members }))
}

/// `inherited` is the majority inside a struct. Vulkan lets offsets come in `any_order`.
fn structure(
    standard: Standard,
    variables: &[Variable],
    inherited: Option<Majority>,
    any_order: bool,
) -> Result<(Vec<Member>, Extent), Error> {
    let mut members = Vec::new();
    let mut free = 0;
    let mut end = 0;
    let mut align = 0;
    for variable in variables {
        let own = if variable.row_major { Majority::RowMajor } else { Majority::ColumnMajor };
        let (mut member, extent) = member(standard, variable, inherited.unwrap_or(own))?;
        let name = &variable.name;
        let offset = variable.offset.map(|offset| offset as usize);
        let explicit = variable.align.map(|align| align as usize);
        let refuse = |message: String| Err(Error::at(&variable.place, message));
        match (offset, explicit) {
            (_, Some(align)) if !align.is_power_of_two() => {
                return refuse(format!("`align = {align}` on `{name}` is not a power of two"));
            }
            (Some(offset), _) if offset % extent.align != 0 => {
                return refuse(format!(
                    "`offset = {offset}` is not a multiple of {}, the alignment of `{name}`",
                    extent.align
                ));
            }
            (Some(offset), _) if offset < free && !any_order => {
                return refuse(format!(
                    "`offset = {offset}` puts `{name}` before byte {free}, where the member before it ends"
                ));
            }
            _ => {}
        }
        let start = member_start(if offset.is_some() { 0 } else { free }, extent.align, offset, explicit);
        free = start.saturating_add(extent.size);
        if free > MAX_SIZE {
            return refuse(format!("`{name}` ends past the limit of {MAX_SIZE} bytes for a block"));
        }
        shift(&mut member, start);
        members.push(member);
        (end, align) = (end.max(free), align.max(extent.align));
    }
    let runtime_sized = variables.last().is_some_and(|last| last.lengths.contains(&None));
    Ok((members, standard.structure(end, align, runtime_sized)))
}

/// At offset 0. A runtime-sized array counts as one element.
fn member(standard: Standard, variable: &Variable, majority: Majority) -> Result<(Member, Extent), Error> {
    let value = |value| {
        let ty = value_type(value);
        let extent = standard.value(value_type(value), majority);
        let matrix = ty.is_matrix().then_some(MatrixLayout { stride: extent.stride, majority });
        (Content::Value { ty: GlslType::Value(ty), matrix }, extent)
    };
    let (content, mut extent) = match &variable.ty {
        Type::Value(ty) => value(*ty),
        Type::Opaque(_) => value(Value::HANDLE),
        Type::Unknown(problem) => return Err(problem.clone()),
        Type::Struct(inner) => {
            let (members, extent) = structure(standard, &inner.members, Some(majority), false)?;
            (Content::Struct { name: Some(inner.name.clone()), members }, extent)
        }
    };
    let mut dimensions = Vec::new();
    for len in variable.lengths.iter().rev().map(|len| len.map(|len| len as usize)) {
        extent = standard.array(extent, len.unwrap_or(1));
        dimensions.insert(0, Dimension { len, stride: Some(extent.stride) });
    }
    Ok((Member { name: variable.name.clone(), offset: 0, dimensions, content }, extent))
}

fn shift(member: &mut Member, distance: usize) {
    member.offset += distance;
    if let Content::Struct { members, .. } = &mut member.content {
        members.iter_mut().for_each(|inner| shift(inner, distance));
    }
}

fn value_type(Value { scalar, columns, rows }: Value) -> ValueType {
    let scalar = match scalar {
        layout_glsl::Scalar::Float => Scalar::Float,
        layout_glsl::Scalar::Double => Scalar::Double,
        layout_glsl::Scalar::Int => Scalar::Int,
        layout_glsl::Scalar::UInt => Scalar::UInt,
        layout_glsl::Scalar::Bool => Scalar::Bool,
        layout_glsl::Scalar::Int64 => Scalar::Int64,
        layout_glsl::Scalar::UInt64 => Scalar::UInt64,
    };
    ValueType::new(scalar, columns.into(), rows.into())
}
