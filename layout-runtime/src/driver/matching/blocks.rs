//! Verifies a Rust type against a block: against the driver's report, and against the source where that report has gaps.

use super::declared_layout::{agrees, declared_layout};
use super::find_block::FoundBlock;
use crate::driver::reflect::blocks::ActiveBlock;
use crate::driver::reflect::tree::BlockVariable;
use crate::driver::{Error, Linked};
use crate::layout::block::rules::Standard;
use crate::layout::{Block, Content, Dimension, GlslType, Member};
use crate::verify::BlockKind;
use crate::verify::block::{self, Cause, Expected};
use layout_glsl::{Type, Variable};

impl Linked<'_> {
    /// Finds the block `name`, and verifies `expected` against it.
    pub(crate) fn verified_block(&self, name: &str, expected: Expected) -> Result<FoundBlock<'_>, Error> {
        let block = self.find_block(expected.kind, name)?;
        self.verify_block(&block, expected).map(|()| block)
    }

    pub(crate) fn verify_block(&self, block: &FoundBlock<'_>, expected: Expected) -> Result<(), Error> {
        match block {
            FoundBlock::Active(block) => self.verify_active_block(block, expected),
            FoundBlock::Omitted { name, declared } => {
                let layout = declared_layout(declared, name, expected.standard)?;
                Ok(block::verify(expected, &layout, Cause::Declared(declared.packing))?)
            }
        }
    }

    fn verify_active_block(&self, block: &ActiveBlock, expected: Expected) -> Result<(), Error> {
        let variables = self.block_variables(block)?;
        let reported = self.layout_of(block, &variables)?;
        // Reading the source takes time, so it is done only after a mismatch.
        if block::verify(expected, &reported, Cause::Unknown).is_ok() {
            return Ok(());
        }
        let may_be_misreported =
            block.kind == BlockKind::Storage && self.driver.capabilities.quirks.misreports_row_major_structs;
        let declared = self.declaration(block);
        let mut cause = match declared {
            _ if variables.is_empty() || variables.iter().any(BlockVariable::is_impossible) => Cause::Impossible,
            Some(declared) => Cause::Declared(declared.packing),
            None if may_be_misreported && reported.members.iter().any(has_row_major_inside) => Cause::Misreported,
            None => Cause::Unknown,
        };
        let layout = declared.and_then(|declared| declared_layout(declared, &block.name, expected.standard).ok());
        if let Some((declared, layout)) = declared.zip(layout) {
            let packing = declared.packing;
            let by_source = block::verify(expected, &layout, Cause::Declared(packing));
            let is_misreported =
                may_be_misreported && !packing.is_open() && declared.members.iter().any(has_row_major_struct);
            // The source of a `shared` or `packed` block proves no offset, so it cannot replace an impossible report.
            let is_unproven = packing.is_open() && matches!(cause, Cause::Impossible);
            if is_misreported || (!is_unproven && agrees(&layout, &variables)) {
                return Ok(by_source?);
            }
            if by_source.is_ok() {
                cause = if packing.is_open() { Cause::Open(packing) } else { Cause::Driver };
            }
        }
        Ok(block::verify(expected, &reported, cause)?)
    }

    /// The size of `block` by the driver's word, or by its declaration if the driver has left it out.
    pub(crate) fn found_block_size(&self, block: &FoundBlock<'_>, assumed: Standard) -> Result<usize, Error> {
        match block {
            FoundBlock::Active(block) => self.block_size(block),
            FoundBlock::Omitted { name, declared } => Ok(declared_layout(declared, name, assumed)?.size),
        }
    }

    /// The fewest bytes that may be bound to `block`. The driver's own size for it also counts one element of a
    /// runtime-sized array, and the padding at the end of a storage block.
    pub(crate) fn least_block_size(&self, block: &ActiveBlock) -> Result<usize, Error> {
        let variables = self.block_variables(block)?;
        let layout = self.layout_of(block, &variables)?;
        let least = match (runtime_array_offset(&layout), block.kind) {
            (Some(offset), _) => offset,
            (None, BlockKind::Uniform) => layout.size,
            (None, BlockKind::Storage) => layout.members.iter().map(end_of).max().unwrap_or(0),
        };
        // A runtime-sized array seems to start later if the driver has left out the first member of its elements.
        let declared = self.declaration(block).and_then(|it| declared_layout(it, &block.name, Standard::Std430).ok());
        let start = declared.filter(|declared| agrees(declared, &variables)).as_ref().and_then(runtime_array_offset);
        Ok(start.map_or(least, |start| start.min(least)))
    }
}

fn runtime_array_offset(block: &Block) -> Option<usize> {
    block.members.last().filter(|last| last.lengths().next() == Some(None)).map(|array| array.offset)
}

fn has_row_major_struct(member: &Variable) -> bool {
    member.row_major && matches!(member.ty, Type::Struct(_)) && member.has_matrix()
}

fn has_row_major_inside(member: &Member) -> bool {
    let is_row_major = |inner: &Member| inner.matrix().is_some_and(|matrix| matrix.majority.is_row_major());
    matches!(&member.content, Content::Struct { members, .. } if members.iter().any(|inner| is_row_major(inner) || has_row_major_inside(inner)))
}

/// The offset just past the last byte of `member` that a shader can read.
fn end_of(member: &Member) -> usize {
    let to_last = |dimension: &Dimension| dimension.len.unwrap_or(1).saturating_sub(1) * dimension.stride.unwrap_or(0);
    let first_end = match &member.content {
        Content::Struct { members, .. } => members.iter().map(end_of).max().unwrap_or(0),
        Content::Value { ty: GlslType::Value(ty), matrix } => {
            let by_row = matrix.is_some_and(|matrix| matrix.majority.is_row_major());
            let vectors = if by_row { ty.rows } else { ty.columns };
            let components = if by_row { ty.columns } else { ty.rows };
            member.offset + matrix.map_or(0, |matrix| (vectors - 1) * matrix.stride) + components * ty.scalar.size()
        }
        Content::Value { .. } => member.offset + size_of::<u64>(),
    };
    first_end + member.dimensions.iter().map(to_last).sum::<usize>()
}
