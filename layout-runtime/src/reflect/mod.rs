//! Floor 3: asks the driver, and returns plain data.
//!
//! Every `unsafe fn` here needs a current context of at least GL 3.3 or ES 3.0. Those that take a
//! program need one that is linked in that context.

pub(crate) mod blocks;
pub(crate) mod device;
pub(crate) mod entry_points;
mod tree;
mod types;
pub(crate) mod variables;

use crate::layout::table::Table;
use crate::{Block, BlockKind, Input};
use std::fmt;
use variables::Uniform;

/// What a driver reports about a linked program. Displays as tables.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reflection {
    /// The vertex shader's active inputs, by location, without built-in ones.
    pub attributes: Vec<Input>,
    /// The active uniforms outside blocks, by name.
    pub uniforms: Vec<Uniform>,
    /// The active uniform blocks, by name.
    pub uniform_blocks: Vec<Block>,
    /// The active storage blocks, by name. `None` if the context may have some but cannot be asked,
    /// which needs [`Gpu::with_loader`](crate::Gpu::with_loader).
    pub storage_blocks: Option<Vec<Block>>,
}

impl fmt::Display for Reflection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut sections = Vec::new();
        if !self.attributes.is_empty() {
            let mut table = Table::new(["location", "name", "type"]);
            for input in &self.attributes {
                table.push([input.location.to_string(), input.name.clone(), input.type_name()]);
            }
            sections.push(format!("attributes{table}"));
        }
        if !self.uniforms.is_empty() {
            let mut table = Table::new(["name", "type"]);
            for uniform in &self.uniforms {
                table.push([uniform.name.clone(), uniform.type_name()]);
            }
            sections.push(format!("uniforms{table}"));
        }
        sections.extend(self.uniform_blocks.iter().map(|block| format!("{} {block}", BlockKind::Uniform)));
        match &self.storage_blocks {
            Some(blocks) => sections.extend(blocks.iter().map(|block| format!("{} {block}", BlockKind::Storage))),
            None => sections.push("storage blocks are unknown without `Gpu::with_loader`".into()),
        }
        if sections.is_empty() {
            sections.push("no active attributes, uniforms or blocks".into());
        }
        f.write_str(&sections.join("\n\n"))
    }
}
