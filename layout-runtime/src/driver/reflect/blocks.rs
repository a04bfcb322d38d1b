//! A program's uniform and storage blocks.

use super::tree::{self, Variable};
use super::types::glsl_type;
use crate::driver::entry_points::{Resource, Resources};
use crate::driver::{Driver, Error};
use crate::layout::{Block, Dimension};
use crate::verify::BlockKind;
use glow::HasContext;

/// A block that the program has, before its members are asked for.
#[derive(Clone, Debug)]
pub(crate) struct ActiveBlock {
    pub kind: BlockKind,
    pub index: u32,
    pub name: String,
}

fn unsigned(value: i32) -> usize {
    value.max(0) as usize
}

impl Driver<'_> {
    /// By name.
    pub(crate) unsafe fn blocks(self, program: glow::Program, kind: BlockKind) -> Result<Vec<ActiveBlock>, Error> {
        let gl = self.gl;
        // SAFETY: each index is below the driver's count.
        let names: Vec<_> = unsafe {
            match kind {
                BlockKind::Uniform => (0..gl.get_program_parameter_i32(program, glow::ACTIVE_UNIFORM_BLOCKS) as u32)
                    .map(|index| gl.get_active_uniform_block_name(program, index))
                    .collect(),
                BlockKind::Storage => {
                    let resources = self.resources()?;
                    let indices = 0..resources.count(program, glow::SHADER_STORAGE_BLOCK);
                    indices.map(|index| resources.name(storage_block(program, index))).collect()
                }
            }
        };
        let mut blocks: Vec<_> = (0..).zip(names).map(|(index, name)| ActiveBlock { kind, index, name }).collect();
        blocks.sort_by(|left, right| left.name.cmp(&right.name));
        Ok(blocks)
    }

    /// `block` is one that `blocks` gave.
    pub(crate) unsafe fn block_layout(self, program: glow::Program, block: &ActiveBlock) -> Result<Block, Error> {
        // SAFETY: the caller's promise.
        let (size, variables) = unsafe {
            match block.kind {
                BlockKind::Uniform => uniform_variables(self, program, block.index)?,
                BlockKind::Storage => storage_variables(self.resources()?, storage_block(program, block.index)),
            }
        };
        Ok(Block { name: block.name.clone(), size, members: tree::members(&block.name, &variables) })
    }

    /// The binding point that `block` reads.
    pub(crate) unsafe fn block_binding(self, program: glow::Program, block: &ActiveBlock) -> Result<u32, Error> {
        // SAFETY: the caller's promise.
        let binding = unsafe {
            match block.kind {
                BlockKind::Uniform => {
                    self.gl.get_active_uniform_block_parameter_i32(program, block.index, glow::UNIFORM_BLOCK_BINDING)
                }
                BlockKind::Storage => {
                    self.resources()?.value(storage_block(program, block.index), glow::BUFFER_BINDING)
                }
            }
        };
        Ok(binding as u32)
    }
}

fn storage_block(program: glow::Program, index: u32) -> Resource {
    Resource { program, interface: glow::SHADER_STORAGE_BLOCK, index }
}

unsafe fn uniform_variables(
    driver: Driver<'_>,
    program: glow::Program,
    block: u32,
) -> Result<(usize, Vec<Variable>), Error> {
    let gl = driver.gl;
    // SAFETY: the list of indices has the length that the driver gives for it.
    unsafe {
        let parameter = |name| unsigned(gl.get_active_uniform_block_parameter_i32(program, block, name));
        let mut indices = vec![0; parameter(glow::UNIFORM_BLOCK_ACTIVE_UNIFORMS)];
        gl.get_active_uniform_block_parameter_i32_slice(
            program,
            block,
            glow::UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES,
            &mut indices,
        );
        let indices: &[u32] = bytemuck::cast_slice(&indices);
        let [offsets, array_strides, matrix_strides, row_major] = driver.uniform_properties(
            program,
            indices,
            [glow::UNIFORM_OFFSET, glow::UNIFORM_ARRAY_STRIDE, glow::UNIFORM_MATRIX_STRIDE, glow::UNIFORM_IS_ROW_MAJOR],
        )?;
        let variables = indices.iter().enumerate().filter_map(|(at, &index)| {
            let active = gl.get_active_uniform(program, index)?;
            Some(Variable {
                name: active.name,
                ty: glsl_type(active.utype),
                offset: unsigned(offsets[at]),
                array: dimension(active.size, array_strides[at]),
                matrix_stride: unsigned(matrix_strides[at]),
                row_major: row_major[at] != 0,
                top_level: None,
            })
        });
        Ok((parameter(glow::UNIFORM_BLOCK_DATA_SIZE), variables.collect()))
    }
}

unsafe fn storage_variables(resources: &Resources, block: Resource) -> (usize, Vec<Variable>) {
    // SAFETY: each variable's index is the driver's own.
    unsafe {
        let mut indices = vec![0; unsigned(resources.value(block, glow::NUM_ACTIVE_VARIABLES))];
        resources.values(block, glow::ACTIVE_VARIABLES, &mut indices);
        let variables = indices.into_iter().map(|index| {
            let variable = Resource { interface: glow::BUFFER_VARIABLE, index: index as u32, ..block };
            let value = |property| resources.value(variable, property);
            Variable {
                name: resources.name(variable),
                ty: glsl_type(value(glow::TYPE) as u32),
                offset: unsigned(value(glow::OFFSET)),
                array: dimension(value(glow::ARRAY_SIZE), value(glow::ARRAY_STRIDE)),
                matrix_stride: unsigned(value(glow::MATRIX_STRIDE)),
                row_major: value(glow::IS_ROW_MAJOR) != 0,
                top_level: dimension(value(glow::TOP_LEVEL_ARRAY_SIZE), value(glow::TOP_LEVEL_ARRAY_STRIDE)),
            }
        });
        (unsigned(resources.value(block, glow::BUFFER_DATA_SIZE)), variables.collect())
    }
}

/// GL gives a stride of 0 for what is no array, and a size of 0 for a runtime-sized one.
fn dimension(size: i32, stride: i32) -> Option<Dimension> {
    (stride > 0).then(|| Dimension { len: (size > 0).then(|| unsigned(size)), stride: Some(unsigned(stride)) })
}
