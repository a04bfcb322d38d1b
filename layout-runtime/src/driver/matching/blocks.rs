//! Finds a block by the name that the user gave, and verifies a Rust type against it.

use crate::driver::reflect::blocks::ActiveBlock;
use crate::driver::{Error, Linked};
use crate::layout::declared::lay_out;
use crate::layout::{Content, Dimension, GlslType, Member};
use crate::verify::block::{self, Cause, Expected};
use crate::verify::{BlockKind, names};
use layout_glsl::{Type, Variable};

/// One element of an array of blocks.
pub(crate) struct BlockElement {
    /// Its index in the array. An array of arrays counts row by row.
    pub index: usize,
    pub block: ActiveBlock,
}

impl Linked<'_> {
    /// The active block that `name` stands for.
    pub(crate) fn find_block(&self, kind: BlockKind, name: &str) -> Result<ActiveBlock, Error> {
        let blocks = self.blocks(kind)?;
        let found = names::find(&blocks, name, |block| &block.name).filter(|block| self.may_name(name, &block.name));
        found.cloned().ok_or_else(|| self.no_such_block(kind, name))
    }

    /// The active elements of the array of uniform blocks `name`.
    pub(crate) fn find_block_array(&self, name: &str) -> Result<Vec<BlockElement>, Error> {
        let mut blocks = self.blocks(BlockKind::Uniform)?;
        let mut arrays =
            Vec::from_iter(blocks.iter().filter_map(|block| Some(block.name.split_once('[')?.0.to_owned())));
        arrays.dedup();
        let array = names::find(&arrays, name, |array| array).filter(|array| self.may_name(name, array));
        let array = array.ok_or_else(|| self.no_such_block(BlockKind::Uniform, &format!("{name}[0]")))?;
        blocks.retain(|block| names::first_segment(&block.name).name == array);

        let indices =
            Vec::from_iter(blocks.iter().map(|block| names::indices(names::first_segment(&block.name).brackets)));
        // The array's dimensions are taken from the source if possible, since a driver may omit unused elements.
        let declared = self.declaration(&blocks[0]).map(|block| &block.lengths[..]).unwrap_or_default();
        let listed =
            |depth: usize| indices.iter().filter_map(|indices| indices.get(depth)).max().map_or(1, |last| last + 1);
        let len =
            |depth: usize| declared.get(depth).copied().flatten().map_or_else(|| listed(depth), |len| len as usize);
        let flatten =
            |indices: &[usize]| indices.iter().enumerate().fold(0, |flat, (depth, index)| flat * len(depth) + index);
        Ok(indices.iter().zip(blocks).map(|(indices, block)| BlockElement { index: flatten(indices), block }).collect())
    }

    /// Whether the name `wanted` may stand for the active block `found`. Names match loosely, but not if the source
    /// declares another block of exactly the wanted name.
    fn may_name(&self, wanted: &str, found: &str) -> bool {
        let wanted = names::first_segment(wanted).name;
        wanted == names::first_segment(found).name || !self.declares_block(wanted)
    }

    fn no_such_block(&self, kind: BlockKind, name: &str) -> Error {
        let blocks = self.listable_blocks().into_iter();
        Error::NoSuchBlock { kind, name: name.into(), existing: blocks.map(|block| (block.kind, block.name)).collect() }
    }

    /// The declaration of `block` in the program's source, if that is known.
    pub(crate) fn declaration(&self, block: &ActiveBlock) -> Option<&layout_glsl::Block> {
        self.declared_blocks()?.find(|declared| declared.name == names::first_segment(&block.name).name)
    }

    /// Finds the block `name`, and verifies `expected` against it.
    pub(crate) fn verified_block(&self, name: &str, expected: Expected) -> Result<ActiveBlock, Error> {
        let block = self.find_block(expected.kind, name)?;
        self.verify_block(&block, expected).map(|()| block)
    }

    pub(crate) fn verify_block(&self, block: &ActiveBlock, expected: Expected) -> Result<(), Error> {
        let reported = self.block_layout(block)?;
        if block::verify(expected, &reported, Cause::Unknown).is_ok() {
            return Ok(());
        }
        // Reading the source takes time, so it is done only to explain a mismatch.
        let may_be_misreported =
            block.kind == BlockKind::Storage && self.driver.capabilities.quirks.misreports_row_major_structs;
        let cause = match self.declaration(block) {
            None if may_be_misreported && reported.members.iter().any(has_row_major_inside) => Cause::Misreported,
            None => Cause::Unknown,
            Some(declared) => {
                let has_row_major_struct =
                    |member: &Variable| member.row_major && matches!(member.ty, Type::Struct(_)) && member.has_matrix();
                let by_the_rules = lay_out(declared, false).ok().flatten();
                match by_the_rules.map(|rules| block::verify(expected, &rules, Cause::Declared(declared.packing))) {
                    Some(outcome) if may_be_misreported && declared.members.iter().any(has_row_major_struct) => {
                        return Ok(outcome?);
                    }
                    Some(Ok(())) => Cause::Driver,
                    _ => Cause::Declared(declared.packing),
                }
            }
        };
        Ok(block::verify(expected, &reported, cause)?)
    }

    /// The fewest bytes that may be bound to `block`. The driver's own size for it also counts one element of a
    /// runtime-sized array, and the padding at the end of a storage block.
    pub(crate) fn least_block_size(&self, block: &ActiveBlock) -> Result<usize, Error> {
        let layout = self.block_layout(block)?;
        let runtime_array = layout.members.last().filter(|last| last.lengths().next() == Some(None));
        Ok(match (runtime_array, block.kind) {
            (Some(array), _) => array.offset,
            (None, BlockKind::Uniform) => layout.size,
            (None, BlockKind::Storage) => layout.members.iter().map(end_of).max().unwrap_or(0),
        })
    }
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
