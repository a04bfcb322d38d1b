//! Asks the driver about a linked program, and returns plain data.

pub(crate) mod blocks;
pub(crate) mod inputs;
pub(super) mod names;
mod predict;
pub(super) mod resources;
pub(crate) mod signature;
pub(crate) mod tree;
mod types;
pub(crate) mod uniforms;

use super::{Error, Feature, Linked};
use crate::layout::Block;
use crate::layout::table::Table;
use crate::verify::{BlockKind, Input};
use std::fmt;
use uniforms::Uniform;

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
    /// which needs `Gpu::with_loader`.
    pub storage_blocks: Option<Vec<Block>>,
}

impl Linked<'_> {
    pub(crate) fn reflect(&self) -> Result<Reflection, Error> {
        let layouts = |kind| -> Result<Vec<Block>, Error> {
            self.blocks(kind)?.iter().map(|block| self.block_layout(block)).collect()
        };
        let has_storage = self.driver.capabilities.supports(Feature::StorageBuffers);
        Ok(Reflection {
            attributes: self.inputs()?,
            uniforms: self.uniforms().into_iter().map(|located| located.uniform).collect(),
            uniform_blocks: layouts(BlockKind::Uniform)?,
            storage_blocks: if has_storage { layouts(BlockKind::Storage).ok() } else { Some(Vec::new()) },
        })
    }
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
