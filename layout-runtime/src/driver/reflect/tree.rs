//! Rebuilds a block's structs and arrays from the flat list that a driver gives.

use crate::layout::{Content, Dimension, GlslType, Majority, MatrixLayout, Member};
use std::collections::BTreeMap;

/// A scalar, vector or matrix in a block, or an array of them.
#[derive(Clone, PartialEq)]
pub(crate) struct BlockVariable {
    /// The index of its block.
    pub block: i32,
    /// The whole path, such as `lights[1].weights[0]`.
    pub name: String,
    pub ty: GlslType,
    pub offset: usize,
    pub array: Option<Dimension>,
    pub matrix_stride: usize,
    pub row_major: bool,
    /// A storage block's outermost array, of which a driver lists only the first element.
    pub top_level: Option<Dimension>,
    /// The driver gives a negative offset, which only a variable outside any block can have.
    pub lacks_offset: bool,
    /// The driver gives several elements and no distance between them.
    pub lacks_array_stride: bool,
}

impl BlockVariable {
    fn is_matrix(&self) -> bool {
        matches!(self.ty, GlslType::Value(ty) if ty.is_matrix())
    }

    /// Whether no member of a block can be as the driver reports this one.
    pub(crate) fn is_impossible(&self) -> bool {
        self.name.is_empty()
            || self.lacks_offset
            || self.lacks_array_stride
            || (self.is_matrix() && self.matrix_stride == 0)
    }
}

/// A variable, and the part of its name that is not yet consumed.
type Rest<'a> = (&'a str, &'a BlockVariable);

pub(crate) fn members(variables: &[BlockVariable]) -> Vec<Member> {
    fields(variables.iter().map(|variable| (variable.name.as_str(), variable)), true)
}

fn fields<'a>(variables: impl Iterator<Item = Rest<'a>>, top_level: bool) -> Vec<Member> {
    let mut by_name = BTreeMap::<_, Vec<_>>::new();
    for (path, variable) in variables {
        let (name, rest) = path.split_at(path.find(['[', '.']).unwrap_or(path.len()));
        by_name.entry(name).or_default().push((rest, variable));
    }
    let mut members: Vec<_> = by_name.iter().map(|(name, group)| member(name, group, top_level)).collect();
    members.sort_by_key(|member| member.offset);
    members
}

/// Builds the member `name` from the variables whose paths start with it. `group` is not empty.
fn member(name: &str, group: &[Rest<'_>], top_level: bool) -> Member {
    let (rest, variable) = group[0];
    if rest.starts_with('.') {
        let members =
            fields(group.iter().map(|&(rest, variable)| (rest.get(1..).unwrap_or_default(), variable)), false);
        let offset = members[0].offset;
        return Member {
            name: name.into(),
            offset,
            dimensions: Vec::new(),
            content: Content::Struct { name: None, members },
        };
    }
    if split_index(rest).is_some_and(|(_, inner)| !inner.is_empty()) {
        return aggregate_array(name, group, variable.top_level.filter(|_| top_level));
    }
    let majority = if variable.row_major { Majority::RowMajor } else { Majority::ColumnMajor };
    let matrix = variable.is_matrix().then_some(MatrixLayout { stride: variable.matrix_stride, majority });
    let content = Content::Value { ty: variable.ty, matrix };
    Member { name: name.into(), offset: variable.offset, dimensions: variable.array.into_iter().collect(), content }
}

/// Builds an array of structs or of arrays. The first path in `group` starts with an index.
fn aggregate_array(name: &str, group: &[Rest<'_>], reported: Option<Dimension>) -> Member {
    let mut by_index = BTreeMap::<_, Vec<_>>::new();
    for &(rest, variable) in group {
        if let Some((index, inner)) = split_index(rest) {
            by_index.entry(index).or_default().push((inner, variable));
        }
    }
    let mut elements: Vec<_> = by_index.iter().map(|(&index, group)| (index, member(name, group, false))).collect();
    let dimension = reported.unwrap_or_else(|| {
        let len = elements.last().map(|(index, _)| index + 1);
        Dimension { len, stride: stride(&elements) }
    });
    let (_, mut first) = elements.swap_remove(0);
    first.dimensions.insert(0, dimension);
    first
}

/// The distance between elements, if all are listed and each has the layout of the first.
fn stride(elements: &[(usize, Member)]) -> Option<usize> {
    let [(0, first), (1, second), ..] = elements else { return None };
    let stride = second.offset.checked_sub(first.offset)?;
    let regular = |(position, (index, element)): (usize, &(usize, Member))| {
        position == *index && is_moved(first, element, index * stride)
    };
    elements.iter().enumerate().all(regular).then_some(stride)
}

/// Whether `to` has the layout of `from`, `distance` bytes further on.
fn is_moved(from: &Member, to: &Member, distance: usize) -> bool {
    let same_content = match (&from.content, &to.content) {
        (Content::Struct { members: from, .. }, Content::Struct { members: to, .. }) => {
            from.len() == to.len() && from.iter().zip(to).all(|(from, to)| is_moved(from, to, distance))
        }
        (from, to) => from == to,
    };
    same_content && from.name == to.name && from.dimensions == to.dimensions && from.offset + distance == to.offset
}

fn split_index(rest: &str) -> Option<(usize, &str)> {
    let (index, inner) = rest.strip_prefix('[')?.split_once(']')?;
    Some((index.parse().ok()?, inner))
}
