//! A derived block beside the driver's reflection, in order of offset.

use super::{Audit, Row};
use layout_runtime::Error;
use layout_runtime::{Block, BlockKind, Content, Majority, Member, Program, Std140, Std430, std140, std430};

impl Audit<'_> {
    /// Adds the table of a std140 uniform block.
    pub fn uniform_block<T: Std140>(&mut self, program: &Program, name: &str) -> Result<(), Error> {
        let queried = self.gpu.reflect(program)?.uniform_blocks;
        self.block(BlockKind::Uniform, name, &std140::describe::<T>(), &queried)
    }

    pub(crate) fn storage_block<T: Std430>(&mut self, program: &Program, name: &str) -> Result<(), Error> {
        let queried = self.gpu.reflect(program)?.storage_blocks.unwrap_or_default();
        self.block(BlockKind::Storage, name, &std430::describe::<T>(), &queried)
    }

    fn block(&mut self, kind: BlockKind, name: &str, derived: &Block, all: &[Block]) -> Result<(), Error> {
        let queried = all.iter().find(|block| block.name == name);
        let ours = flatten("", &derived.members);
        let theirs = queried.map(|block| flatten("", &block.members)).unwrap_or_default();
        let facts = |side: Option<&(String, String)>| side.map_or("missing".into(), |(_, facts)| facts.clone());
        let row = |index| Row {
            name: ours
                .get(index)
                .or(theirs.get(index))
                .map(|(name, _): &(String, String)| name.clone())
                .unwrap_or_default(),
            derived: facts(ours.get(index)),
            queried: facts(theirs.get(index)),
        };
        let rows: Vec<_> = (0..ours.len().max(theirs.len())).map(row).collect();
        let sizes = format!("{} bytes derived, {} queried", derived.size, queried.map_or(0, |block| block.size));
        self.table(&format!("{kind} {name} ({sizes})"), ["member", "derived", "queried"], rows);
        Ok(())
    }
}

/// The path of each member, and all that is known of it.
fn flatten(prefix: &str, members: &[Member]) -> Vec<(String, String)> {
    let mut rows = Vec::new();
    for member in members {
        let path = format!("{prefix}{}", member.name);
        let strides = member.dimensions.iter().filter_map(|dimension| dimension.stride);
        let place = strides.fold(format!("at {}", member.offset), |text, stride| format!("{text}, stride {stride}"));
        let ty = member.type_name();
        match &member.content {
            Content::Struct { members, .. } => {
                // Drivers do not report a struct's name.
                rows.push((path.clone(), format!("struct{} {place}", &ty[ty.find('[').unwrap_or(ty.len())..])));
                rows.extend(flatten(&format!("{path}{}.", "[0]".repeat(member.dimensions.len())), members));
            }
            Content::Value { matrix: Some(matrix), .. } => {
                let vectors = if matrix.majority == Majority::RowMajor { "row" } else { "column" };
                rows.push((path, format!("{ty} {place}, {vectors} stride {}", matrix.stride)));
            }
            _ => rows.push((path, format!("{ty} {place}"))),
        }
    }
    rows
}
