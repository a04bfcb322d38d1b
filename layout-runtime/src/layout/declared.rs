//! Lays out a block that was read from a shader's text, by the rules that the derives use.

use super::block::rules::{BadOffset, Cursor, Explicit, Extent, MAX_SIZE, Standard};
use super::{Block, Content, Dimension, GlslType, Majority, MatrixLayout, Member, Scalar, ValueType};
use layout_glsl::{Error, Packing, Type, Value, Variable};

/// The offsets of the members of `block`, in the order of declaration. `None` for a `shared` or `packed` block, whose
/// layout the driver chooses.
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
    let order = if vulkan { OffsetOrder::Any } else { OffsetOrder::Ascending };
    let (members, extent) = structure(standard, &block.members, Majority::ColumnMajor, order)?;
    let mut by_offset: Vec<_> = members.iter().zip(&block.members).collect();
    by_offset.sort_by_key(|(member, _)| member.offset);
    for ((earlier, _), (later, declared)) in by_offset.iter().zip(by_offset.iter().skip(1)) {
        if earlier.offset + earlier.size() > later.offset {
            let message = format!("`{}` overlaps `{}`; change its `offset`", later.name, earlier.name);
            return Err(Error::at(&declared.place, message));
        }
    }
    Ok(Some(Block { name: block.name.clone(), size: extent.size, members }))
}

/// The order in which explicit offsets may come.
#[derive(Clone, Copy, PartialEq)]
enum OffsetOrder {
    Ascending,
    /// Vulkan GLSL allows them in any order.
    Any,
}

fn structure(
    standard: Standard,
    variables: &[Variable],
    majority: Majority,
    order: OffsetOrder,
) -> Result<(Vec<Member>, Extent), Error> {
    let mut members = Vec::new();
    let mut cursor = Cursor::START;
    let mut end = 0;
    for variable in variables {
        let (mut member, extent) = member(standard, variable, majority.of_member(variable.row_major))?;
        let explicit = Explicit {
            offset: variable.offset.map(|offset| offset as usize),
            align: variable.align.map(|align| align as usize),
        };
        if order == OffsetOrder::Any && explicit.offset.is_some() {
            cursor.free = 0;
        }
        let refuse = |message: String| Err(Error::at(&variable.place, message));
        if let Some(message) = qualifier_error(&variable.name, explicit, extent.align, cursor.free) {
            return refuse(message);
        }
        let start = cursor.place(extent, explicit);
        if cursor.free > MAX_SIZE {
            return refuse(format!("`{}` ends past the limit of {MAX_SIZE} bytes for a block", variable.name));
        }
        shift(&mut member, start);
        members.push(member);
        end = end.max(cursor.free);
    }
    let runtime_sized = variables.last().is_some_and(|last| last.lengths.contains(&None));
    Ok((members, standard.structure(Cursor { free: end, ..cursor }, runtime_sized)))
}

/// The error for an invalid `offset` or `align`, on a member with `base_align` whose predecessor ends at byte `free`.
fn qualifier_error(name: &str, explicit: Explicit, base_align: usize, free: usize) -> Option<String> {
    if let Some(align) = explicit.bad_align() {
        return Some(format!("`align = {align}` on `{name}` is not a power of two"));
    }
    let offset = explicit.offset?;
    Some(match explicit.bad_offset(base_align, free)? {
        BadOffset::Overlaps => {
            format!("`offset = {offset}` puts `{name}` before byte {free}, where the member before it ends")
        }
        BadOffset::Misaligned => {
            format!("`offset = {offset}` is not a multiple of {base_align}, the alignment of `{name}`")
        }
    })
}

/// Lays out one variable at offset 0. A runtime-sized array counts as one element.
fn member(standard: Standard, variable: &Variable, majority: Majority) -> Result<(Member, Extent), Error> {
    let value = |value| {
        let ty = value_type(value);
        let extent = standard.value(ty, majority);
        let matrix = ty.is_matrix().then_some(MatrixLayout { stride: extent.stride, majority });
        (Content::Value { ty: GlslType::Value(ty), matrix }, extent)
    };
    let (content, mut extent) = match &variable.ty {
        Type::Value(ty) => value(*ty),
        Type::Opaque(_) => value(Value::HANDLE),
        Type::Unknown(problem) => return Err(problem.clone()),
        Type::Struct(inner) => {
            let (members, extent) = structure(standard, &inner.members, majority, OffsetOrder::Ascending)?;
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

/// Adds `distance` to the offset of `member` and of all the members inside it.
fn shift(member: &mut Member, distance: usize) {
    member.offset += distance;
    if let Content::Struct { members, .. } = &mut member.content {
        members.iter_mut().for_each(|inner| shift(inner, distance));
    }
}

pub(crate) fn value_type(Value { scalar, columns, rows }: Value) -> ValueType {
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
