//! A program's uniform and storage blocks.

use super::names::Listed;
use super::predict;
use super::tree::{self, BlockVariable};
use super::types::glsl_type;
use crate::driver::{Backend, Error, Feature, Linked};
use crate::layout::{Block, Dimension};
use crate::verify::{BlockKind, names};
use glow::HasContext;
use layout_glsl::Stage;
use std::collections::HashSet;

/// A block that the program has, before its members are asked for.
#[derive(Clone, Debug)]
pub(crate) struct ActiveBlock {
    pub kind: BlockKind,
    pub index: u32,
    pub name: String,
}

fn interface(kind: BlockKind) -> u32 {
    match kind {
        BlockKind::Uniform => glow::UNIFORM_BLOCK,
        BlockKind::Storage => glow::SHADER_STORAGE_BLOCK,
    }
}

fn unsigned(value: i32) -> usize {
    value.max(0) as usize
}

/// In a program with more variables than this, asking for one block's list of them is slow, so all are listed.
const FEW_VARIABLES: u32 = 256;

impl Linked<'_> {
    /// The active blocks of one kind, sorted by name.
    pub(crate) fn blocks(&self, kind: BlockKind) -> Result<Vec<ActiveBlock>, Error> {
        let gl = self.driver.gl;
        let program = self.raw;
        let interface = interface(kind);
        // SAFETY: the program is linked, and the parameter is one integer.
        let names: Vec<_> = unsafe {
            match (self.resources(), kind) {
                (Ok(resources), _) => {
                    (0..resources.count(interface)).map(|index| resources.name(interface, index)).collect()
                }
                (Err(_), BlockKind::Uniform) => (0..gl.get_program_parameter_i32(program, glow::ACTIVE_UNIFORM_BLOCKS)
                    as u32)
                    .map(|index| self.uniform_block_name(index))
                    .collect(),
                (Err(error), BlockKind::Storage) => return Err(error),
            }
        };
        let mut blocks: Vec<_> = (0..).zip(names).map(|(index, name)| ActiveBlock { kind, index, name }).collect();
        blocks.sort_by(|left, right| left.name.cmp(&right.name));
        Ok(blocks)
    }

    /// The blocks of both kinds. It is an error if the program may have storage blocks that cannot be listed.
    pub(crate) fn all_blocks(&self) -> Result<Vec<ActiveBlock>, Error> {
        let mut blocks = self.blocks(BlockKind::Uniform)?;
        if self.driver.capabilities.supports(Feature::StorageBuffers) {
            let or_none = |error| if self.is_known_to_lack_storage() { Ok(Vec::new()) } else { Err(error) };
            blocks.extend(self.blocks(BlockKind::Storage).or_else(or_none)?);
        }
        Ok(blocks)
    }

    /// The blocks of both kinds, without the storage blocks if those cannot be listed.
    pub(crate) fn listable_blocks(&self) -> Vec<ActiveBlock> {
        [BlockKind::Uniform, BlockKind::Storage].into_iter().flat_map(|kind| self.blocks(kind)).flatten().collect()
    }

    /// One integer property of `block`. `uniform` and `storage` are its `GLenum` for each kind of block.
    #[inline]
    fn block_value(&self, block: &ActiveBlock, uniform: u32, storage: u32) -> Result<i32, Error> {
        Ok(match block.kind {
            // SAFETY: the block exists, and the parameter is one integer.
            BlockKind::Uniform => unsafe {
                self.driver.gl.get_active_uniform_block_parameter_i32(self.raw, block.index, uniform)
            },
            BlockKind::Storage => self.resources()?.value(glow::SHADER_STORAGE_BLOCK, block.index, storage),
        })
    }

    /// The binding point that `block` reads.
    #[inline]
    pub(crate) fn block_binding(&self, block: &ActiveBlock) -> Result<u32, Error> {
        self.block_value(block, glow::UNIFORM_BLOCK_BINDING, glow::BUFFER_BINDING).map(|binding| binding as u32)
    }

    /// Whether `stage` uses `block`. `true` if that cannot be asked.
    pub(crate) fn block_is_used_by(&self, block: &ActiveBlock, stage: Stage) -> bool {
        self.is_used_by(interface(block.kind), block.index, stage)
    }

    /// Whether `stage` uses the resource at `index` of `interface`. `true` if that cannot be asked.
    pub(super) fn is_used_by(&self, interface: u32, index: u32, stage: Stage) -> bool {
        let property = match stage {
            Stage::Vertex => glow::REFERENCED_BY_VERTEX_SHADER,
            Stage::TessControl => glow::REFERENCED_BY_TESS_CONTROL_SHADER,
            Stage::TessEvaluation => glow::REFERENCED_BY_TESS_EVALUATION_SHADER,
            Stage::Geometry => glow::REFERENCED_BY_GEOMETRY_SHADER,
            Stage::Fragment => glow::REFERENCED_BY_FRAGMENT_SHADER,
            _ => return true,
        };
        self.resources().ok().is_none_or(|resources| resources.value(interface, index, property) != 0)
    }

    pub(crate) fn block_size(&self, block: &ActiveBlock) -> Result<usize, Error> {
        self.block_value(block, glow::UNIFORM_BLOCK_DATA_SIZE, glow::BUFFER_DATA_SIZE).map(unsigned)
    }

    pub(crate) fn block_layout(&self, block: &ActiveBlock) -> Result<Block, Error> {
        self.layout_of(block, &self.block_variables(block)?)
    }

    /// The layout of `block`, whose variables have been asked for.
    pub(crate) fn layout_of(&self, block: &ActiveBlock, variables: &[BlockVariable]) -> Result<Block, Error> {
        Ok(Block { name: block.name.clone(), size: self.block_size(block)?, members: tree::members(variables) })
    }

    /// The block's variables, without the block's name before their own.
    pub(crate) fn block_variables(&self, block: &ActiveBlock) -> Result<Vec<BlockVariable>, Error> {
        let mut variables = self.listed_variables(block)?;
        if let Some(prefix) = instance_prefix(block, &variables) {
            variables.iter_mut().for_each(|variable| drop(variable.name.drain(..prefix.len())));
        }
        Ok(variables)
    }

    /// Whether the shader names its members through an instance.
    pub(crate) fn block_has_instance(&self, block: &ActiveBlock) -> Result<bool, Error> {
        Ok(instance_prefix(block, &self.listed_variables(block)?).is_some())
    }

    fn listed_variables(&self, block: &ActiveBlock) -> Result<Vec<BlockVariable>, Error> {
        match block.kind {
            BlockKind::Uniform => self.uniform_variables(block),
            BlockKind::Storage => self.storage_variables(block),
        }
    }

    /// The variables of `block`, among the `count` that the program has. `ask` describes the variable at an index, and
    /// `fill` reads the block's list of indices.
    fn select(
        &self,
        block: &ActiveBlock,
        count: u32,
        ask: impl Fn(u32) -> BlockVariable,
        fill: impl Fn(&mut [i32]),
    ) -> Result<Vec<BlockVariable>, Error> {
        let all = || predict::list(count as usize, |index| ask(index as u32));
        // The elements of an array of blocks share their variables, whose block index is that of only one element.
        let mut owners = vec![block.index as i32];
        if let Some((array, _)) = block.name.split_once('[') {
            let blocks = self.blocks(block.kind)?;
            let elements = blocks.iter().filter(|other| names::first_segment(&other.name).name == array);
            owners.extend(elements.map(|element| element.index as i32));
        } else if count > FEW_VARIABLES {
            return Ok(owned_by(&owners, all()).unwrap_or_default());
        }
        let len = self.block_value(block, glow::UNIFORM_BLOCK_ACTIVE_UNIFORMS, glow::NUM_ACTIVE_VARIABLES)?;
        let mut indices = vec![-1; unsigned(len)];
        if !indices.is_empty() {
            fill(&mut indices);
        }
        let distinct = HashSet::<_>::from_iter(indices.iter().filter(|&&index| (index as u32) < count));
        if distinct.len() != indices.len() {
            indices.clear();
        }
        let listed = predict::list(indices.len(), |position| ask(indices[position] as u32));
        if !listed.is_empty() && listed.iter().all(|variable| owners.contains(&variable.block)) {
            return Ok(listed);
        }
        // The block's list is missing or wrong, as in Firefox on AMD, so each variable is asked for its block.
        Ok(owned_by(&owners, all()).unwrap_or(listed))
    }

    fn uniform_variables(&self, block: &ActiveBlock) -> Result<Vec<BlockVariable>, Error> {
        let gl = self.driver.gl;
        let program = self.raw;
        // SAFETY: each index is the driver's own, and the list has the length that the driver gives for it.
        unsafe {
            let query = self.driver.uniform_query(self)?;
            let list = self.uniform_list();
            let ask = |index| {
                let Listed { name, ty, size } = list(index).unwrap_or_default();
                let offset = query(index, glow::UNIFORM_OFFSET);
                let stride = query(index, glow::UNIFORM_ARRAY_STRIDE);
                BlockVariable {
                    block: query(index, glow::UNIFORM_BLOCK_INDEX),
                    name,
                    ty: glsl_type(ty),
                    offset: unsigned(offset),
                    array: dimension(size, stride),
                    matrix_stride: unsigned(query(index, glow::UNIFORM_MATRIX_STRIDE)),
                    row_major: query(index, glow::UNIFORM_IS_ROW_MAJOR) != 0,
                    top_level: None,
                    lacks_offset: offset < 0,
                    lacks_array_stride: size > 1 && stride <= 0,
                }
            };
            self.select(block, gl.get_active_uniforms(program), ask, |indices| {
                gl.get_active_uniform_block_parameter_i32_slice(
                    program,
                    block.index,
                    glow::UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES,
                    indices,
                );
            })
        }
    }

    fn storage_variables(&self, block: &ActiveBlock) -> Result<Vec<BlockVariable>, Error> {
        let resources = self.resources()?;
        let ask = |index| {
            let value = |property| resources.value(glow::BUFFER_VARIABLE, index, property);
            let offset = value(glow::OFFSET);
            let size = value(glow::ARRAY_SIZE);
            let stride = value(glow::ARRAY_STRIDE);
            BlockVariable {
                block: value(glow::BLOCK_INDEX),
                name: resources.name(glow::BUFFER_VARIABLE, index),
                ty: glsl_type(value(glow::TYPE) as u32),
                offset: unsigned(offset),
                array: dimension(size, stride),
                matrix_stride: unsigned(value(glow::MATRIX_STRIDE)),
                row_major: value(glow::IS_ROW_MAJOR) != 0,
                top_level: dimension(value(glow::TOP_LEVEL_ARRAY_SIZE), value(glow::TOP_LEVEL_ARRAY_STRIDE)),
                lacks_offset: offset < 0,
                lacks_array_stride: size > 1 && stride <= 0,
            }
        };
        self.select(block, resources.count(glow::BUFFER_VARIABLE), ask, |indices| {
            resources.values(glow::SHADER_STORAGE_BLOCK, block.index, &[glow::ACTIVE_VARIABLES], indices);
        })
    }
}

/// The variables of the first block among `owners` that has any.
fn owned_by(owners: &[i32], mut variables: Vec<BlockVariable>) -> Option<Vec<BlockVariable>> {
    let owner = *owners.iter().find(|&&owner| variables.iter().any(|variable| variable.block == owner))?;
    variables.retain(|variable| variable.block == owner);
    Some(variables)
}

/// With an instance name, every member is listed as `Block.member`.
fn instance_prefix(block: &ActiveBlock, variables: &[BlockVariable]) -> Option<String> {
    let prefix = format!("{}.", names::first_segment(&block.name).name);
    variables.iter().all(|variable| variable.name.starts_with(&prefix)).then_some(prefix)
}

/// GL gives a stride of 0 for what is no array, and a size of 0 for a runtime-sized one.
fn dimension(size: i32, stride: i32) -> Option<Dimension> {
    (stride > 0).then(|| Dimension { len: (size > 0).then(|| unsigned(size)), stride: Some(unsigned(stride)) })
}
