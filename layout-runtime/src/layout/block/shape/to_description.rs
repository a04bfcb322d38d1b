//! Turns a const shape into the description that is printed and verified.

use super::size::Sizing;
use super::{Kind, Shape};
use crate::layout::description::{Block, Content, Dimension, MatrixLayout, Member};
use crate::layout::value_type::{GlslType, Majority, ValueType};
use alloc::vec::Vec;

/// The name of a block whose Rust type is not a struct.
pub(crate) const ROOT_BLOCK: &str = "Block";

/// The name of such a block's only member.
pub(crate) const ROOT_MEMBER: &str = "data";

pub(crate) fn describe(shape: &Shape) -> Block {
    let size = Sizing::of(shape, Majority::ColumnMajor).with_tail(1);
    let root = member(ROOT_MEMBER, shape, 0, Majority::ColumnMajor);
    match root.content {
        Content::Struct { name: Some(name), members } if root.dimensions.is_empty() => Block { name, size, members },
        _ => Block { name: ROOT_BLOCK.into(), size, members: alloc::vec![root] },
    }
}

/// Whether the type is not a struct, so that `describe` wraps it in a block with the one member `ROOT_MEMBER`.
#[cfg(feature = "gl")]
pub(crate) fn is_not_struct(shape: &Shape) -> bool {
    !matches!(shape.innermost().kind, Kind::Struct(_))
}

pub(crate) fn member(name: &str, shape: &Shape, offset: usize, majority: Majority) -> Member {
    let (shape, majority) = shape.without_newtypes(majority);
    let stride = shape.extent(majority).stride;
    let value = |ty: ValueType| Content::Value {
        ty: GlslType::Value(ty),
        matrix: ty.is_matrix().then_some(MatrixLayout { stride, majority }),
    };
    let content = match shape.kind {
        Kind::Value(ty) => value(ty),
        Kind::Enum { scalar, .. } => value(ValueType::new(scalar, 1, 1)),
        Kind::Array { element, len } => {
            let mut array = member(name, element, offset, majority);
            array.dimensions.insert(0, Dimension { len, stride: Some(stride) });
            return array;
        }
        Kind::Struct(structure) => {
            let fields = structure.fields.iter();
            let members = fields
                .map(|field| member(field.name, field.shape, offset + field.start(majority), field.majority(majority)));
            Content::Struct { name: Some(structure.name.into()), members: members.collect() }
        }
    };
    Member { name: name.into(), offset, dimensions: Vec::new(), content }
}
