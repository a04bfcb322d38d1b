//! A program's uniform and storage blocks.

use super::entry_points::{Resource, Resources};
use super::tree::{self, Variable};
use super::types::glsl_type;
use crate::{Block, Dimension};
use glow::HasContext;

/// A block that the program has, before its members are asked for.
#[derive(Clone, Debug)]
pub(crate) struct ActiveBlock {
    pub index: u32,
    pub name: String,
}

/// The way to ask about one kind of block.
#[derive(Clone, Copy)]
pub(crate) enum Queries<'a> {
    Uniform(&'a glow::Context),
    Storage(&'a Resources),
}

fn unsigned(value: i32) -> usize {
    value.max(0) as usize
}

impl Queries<'_> {
    /// By name.
    pub(crate) unsafe fn list(self, program: glow::Program) -> Vec<ActiveBlock> {
        // SAFETY: each index is below the driver's count.
        let mut blocks: Vec<_> = unsafe {
            match self {
                Self::Uniform(gl) => (0..gl.get_program_parameter_i32(program, glow::ACTIVE_UNIFORM_BLOCKS) as u32)
                    .map(|index| ActiveBlock { index, name: gl.get_active_uniform_block_name(program, index) })
                    .collect(),
                Self::Storage(resources) => (0..resources.count(program, glow::SHADER_STORAGE_BLOCK))
                    .map(|index| ActiveBlock { index, name: resources.name(storage_block(program, index)) })
                    .collect(),
            }
        };
        blocks.sort_by(|left, right| left.name.cmp(&right.name));
        blocks
    }

    /// `block` is one that `list` gave.
    pub(crate) unsafe fn layout(self, program: glow::Program, block: &ActiveBlock) -> Block {
        // SAFETY: the caller's promise.
        let (size, variables) = unsafe {
            match self {
                Self::Uniform(gl) => uniform_variables(gl, program, block.index),
                Self::Storage(resources) => storage_variables(resources, storage_block(program, block.index)),
            }
        };
        Block { name: block.name.clone(), size, members: tree::members(&block.name, &variables) }
    }
}

pub(crate) fn storage_block(program: glow::Program, index: u32) -> Resource {
    Resource { program, interface: glow::SHADER_STORAGE_BLOCK, index }
}

unsafe fn uniform_variables(gl: &glow::Context, program: glow::Program, block: u32) -> (usize, Vec<Variable>) {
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
        let [offsets, array_strides, matrix_strides, row_major] =
            [glow::UNIFORM_OFFSET, glow::UNIFORM_ARRAY_STRIDE, glow::UNIFORM_MATRIX_STRIDE, glow::UNIFORM_IS_ROW_MAJOR]
                .map(|name| gl.get_active_uniforms_parameter(program, indices, name));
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
        (parameter(glow::UNIFORM_BLOCK_DATA_SIZE), variables.collect())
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
