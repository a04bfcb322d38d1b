//! GL does not say which layout a block was declared with, so this works it out from the offsets.

use layout_runtime::{Content, GlslType, Majority, Member};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standard {
    Std140,
    Std430,
}

struct Extent {
    size: usize,
    align: usize,
}

impl Standard {
    /// For each of a block's members, the `offset` that it needs, if the block can have this layout.
    pub(super) fn explicit_offsets(self, members: &[Member]) -> Option<Vec<Option<usize>>> {
        let mut end = 0_usize;
        let explicit = |member: &Member| {
            let Extent { size, align } = self.extent(member)?;
            let natural = std::mem::replace(&mut end, member.offset + size).next_multiple_of(align);
            (member.offset >= natural && member.offset.is_multiple_of(align))
                .then_some((member.offset > natural).then_some(member.offset))
        };
        members.iter().map(explicit).collect()
    }

    /// `None` if the strides or offsets inside the member follow other rules.
    fn extent(self, member: &Member) -> Option<Extent> {
        let element = match &member.content {
            Content::Value { ty: GlslType::Value(ty), matrix, .. } => {
                let vector = |len: usize| Extent {
                    size: ty.scalar.size() * len,
                    align: ty.scalar.size() * len.next_power_of_two(),
                };
                match matrix {
                    None => vector(ty.rows),
                    Some(matrix) if matrix.majority == Majority::RowMajor => {
                        self.array(vector(ty.columns), ty.rows, Some(matrix.stride))?
                    }
                    Some(matrix) => self.array(vector(ty.rows), ty.columns, Some(matrix.stride))?,
                }
            }
            Content::Struct { members, .. } => self.structure(member.offset, members)?,
            _ => return None,
        };
        member
            .dimensions
            .iter()
            .rev()
            .try_fold(element, |element, dimension| self.array(element, dimension.len.unwrap_or(1), dimension.stride))
    }

    fn aggregate_align(self, align: usize) -> usize {
        if self == Self::Std140 { align.max(16) } else { align }
    }

    fn array(self, element: Extent, len: usize, reported_stride: Option<usize>) -> Option<Extent> {
        let align = self.aggregate_align(element.align);
        let stride = element.size.next_multiple_of(align);
        reported_stride.map_or(len == 1, |reported| reported == stride).then_some(Extent { size: stride * len, align })
    }

    fn structure(self, start: usize, members: &[Member]) -> Option<Extent> {
        let (mut end, mut align) = (0_usize, self.aggregate_align(4));
        for member in members {
            let extent = self.extent(member)?;
            if member.offset != start + end.next_multiple_of(extent.align) {
                return None;
            }
            (end, align) = (member.offset - start + extent.size, align.max(extent.align));
        }
        Some(Extent { size: end.next_multiple_of(align), align })
    }
}
