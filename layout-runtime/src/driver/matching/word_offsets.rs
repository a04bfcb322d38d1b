//! Maps a std140 value, word by word, onto a `shared` or `packed` block, whose offsets the driver chooses.

use super::declared_layout::{self, agrees, declared_layout};
use super::find_block::FoundBlock;
use crate::driver::reflect::blocks::ActiveBlock;
use crate::driver::reflect::tree::{self, BlockVariable};
use crate::driver::{Error, Linked};
use crate::layout::Block;
use crate::layout::block::{rules::Standard, shape::Shape};
use crate::verify::block::{IMPOSSIBLE_REPORT, rust_side, unwrapped};
use crate::verify::leaves::{self, FieldLocation, Leaf, LeafKind};
use crate::verify::scope::Scope;
use crate::verify::{Report, names};
use std::ops::Range;

/// Where one 32-bit word lies in the std140 value (`from`), and in the driver's block (`to`).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct WordOffset {
    from: usize,
    pub to: usize,
}

/// Copies `bytes`, which start at `offset` in the std140 value, to their places in `block`. Returns the range of
/// `block` that has changed.
pub(crate) fn scatter(offsets: &[WordOffset], offset: usize, bytes: &[u8], block: &mut [u8]) -> Range<usize> {
    let mut start = usize::MAX;
    let mut end = 0;
    for &WordOffset { from, to } in &offsets[offsets.partition_point(|word| word.from < offset)..] {
        let Some(word) = bytes.get(from - offset..from - offset + 4) else { break };
        block[to..to + 4].copy_from_slice(word);
        start = start.min(to);
        end = end.max(to + 4);
    }
    start.min(end)..end
}

/// Matches the fields of `shape` with the block's members by name. The result is sorted by `from`.
///
/// The members that the driver has left out are included where the source tells their offsets, so that the buffer also
/// serves a program that uses them.
pub(crate) fn word_offsets(
    program: &Linked<'_>,
    block: &FoundBlock<'_>,
    shape: &Shape,
) -> Result<Vec<WordOffset>, Error> {
    match block {
        FoundBlock::Omitted { name, declared } => {
            by_declaration(program, declared, &declared_layout(declared, name, Standard::Std140)?, shape)
        }
        FoundBlock::Active(block) => {
            let variables = program.block_variables(block)?;
            let if_confirmed = |declared| {
                let layout = declared_layout(declared, &block.name, Standard::Std140).ok()?;
                agrees(&layout, &variables).then(|| by_declaration(program, declared, &layout, shape))
            };
            match program.declaration(block).filter(|declared| !declared.packing.is_open()).and_then(if_confirmed) {
                Some(Ok(words)) => Ok(words),
                Some(Err(error)) if variables.iter().any(BlockVariable::is_impossible) => Err(error),
                _ => by_report(program, block, &variables, shape),
            }
        }
    }
}

fn by_declaration(
    program: &Linked<'_>,
    declared: &layout_glsl::Block,
    layout: &Block,
    shape: &Shape,
) -> Result<Vec<WordOffset>, Error> {
    let name = &layout.name;
    program.driver.limits.uniform.size.allow(format_args!("the size in bytes of the block `{name}`"), layout.size)?;
    pair(name, Some(declared), &declared_layout::variables(layout), shape)
}

fn by_report(
    program: &Linked<'_>,
    block: &ActiveBlock,
    variables: &[BlockVariable],
    shape: &Shape,
) -> Result<Vec<WordOffset>, Error> {
    if let Some(variable) = variables.iter().find(|variable| variable.is_impossible()) {
        let mut report = Report::new(format!("the layout of uniform block `{}` is not known", block.name));
        report.add(variable.name.clone(), None, Some(format!("{} with no name, offset or stride", variable.ty)));
        report.advise(IMPOSSIBLE_REPORT.into());
        return Err(report.into());
    }
    pair(&block.name, program.declaration(block), variables, shape)
}

/// Pairs the fields of `shape` with the `variables` of the block `name`.
fn pair(
    name: &str,
    declared: Option<&layout_glsl::Block>,
    variables: &[BlockVariable],
    shape: &Shape,
) -> Result<Vec<WordOffset>, Error> {
    let leaf = |variable: &BlockVariable| {
        variable.name.len() - if variable.array.is_some() && variable.name.ends_with("[0]") { 3 } else { 0 }
    };
    let mut leaves: Vec<_> = variables
        .iter()
        .map(|variable| Leaf {
            path: &variable.name[..leaf(variable)],
            ty: variable.ty,
            array_len: variable.array.and_then(|array| array.len),
        })
        .collect();
    let first = leaves.first().map(|leaf| names::first_segment(leaf.path).name);
    let rust = rust_side(shape, first);
    let headline = format!("uniform block `{name}` does not match the Rust type `{}`", rust.name);
    let declared = declared.filter(|declared| declared.problem.is_none());
    let mut declared = declared.map_or(Scope::Unknown, |declared| Scope::of(&declared.members));

    if let (Some(only), Some(_)) = (first, unwrapped(shape, &tree::members(variables))) {
        leaves.iter_mut().for_each(|leaf| leaf.path = names::first_segment(leaf.path).rest);
        declared = declared.inside(only);
    }
    let found = leaves::find(headline, &rust.members, &leaves, &declared, LeafKind::Block)?.found;
    let mut words: Vec<_> =
        variables.iter().zip(found).filter_map(|(variable, found)| Some(words(variable, found?))).flatten().collect();
    words.sort_unstable();
    Ok(words)
}

/// The offsets of each word of one block member, whose Rust field is `found`.
fn words(variable: &BlockVariable, found: FieldLocation) -> Vec<WordOffset> {
    let size = found.ty.scalar.size();
    let mut words = Vec::new();
    let within = |row_major: bool, stride: usize, column: usize, row: usize| {
        if row_major { row * stride + column * size } else { column * stride + row * size }
    };
    let (our_rows, our_stride) =
        found.matrix.map_or((false, 0), |matrix| (matrix.majority.is_row_major(), matrix.stride));
    let (len, stride) = variable.array.map_or((1, 0), |array| (array.len.unwrap_or(1), array.stride.unwrap_or(0)));
    for element in 0..len {
        for (column, row) in (0..found.ty.columns).flat_map(|column| (0..found.ty.rows).map(move |row| (column, row))) {
            let from = found.offset + element * found.stride + within(our_rows, our_stride, column, row);
            let to = variable.offset
                + element * stride
                + within(variable.row_major && found.ty.is_matrix(), variable.matrix_stride, column, row);
            words.extend((0..size).step_by(4).map(|byte| WordOffset { from: from + byte, to: to + byte }));
        }
    }
    words
}

/// Checks that a buffer which was filled at `offsets` has every word where `block` reads it.
pub(crate) fn require_word_offsets(
    program: &Linked<'_>,
    found: &FoundBlock<'_>,
    shape: &Shape,
    offsets: &[WordOffset],
) -> Result<(), Error> {
    let FoundBlock::Active(block) = found else { return word_offsets(program, found, shape).map(drop) };
    let variables = program.block_variables(block)?;
    let needed = by_report(program, block, &variables, shape).or_else(|_| word_offsets(program, found, shape))?;
    let Some(WordOffset { to: offset, .. }) = needed.iter().find(|word| offsets.binary_search(word).is_err()) else {
        return Ok(());
    };
    let member = variables.iter().filter(|variable| variable.offset <= *offset).max_by_key(|variable| variable.offset);
    let mut report = Report::new(format!(
        "uniform block `{}` is laid out otherwise than the block that this buffer was made for",
        block.name
    ));
    report.add(
        member.map(|member| member.name.clone()).unwrap_or_default(),
        Some("elsewhere, or left out".into()),
        Some(format!("at {offset}")),
    );
    report.advise(
        "make a `ReflectedBuffer` for each program, or declare the block alike in both, as `shared` or `std140`".into(),
    );
    Err(report.into())
}
