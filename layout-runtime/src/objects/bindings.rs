//! Attaching a block for a buffer that the user owns, and checking a program's binding points on request.

use crate::driver::Error;
use crate::layout::{Std140, Std140Layout, Std430, Std430Layout};
use crate::objects::checks::{blocks, finding::Finding};
use crate::objects::gpu::Gpu;
use crate::objects::program::{ProgramHandle, linked};
use crate::verify::{BlockKind, block::Expected};

/// For a buffer of your own, which you fill with `std140::write` or `std430::write` and bind yourself.
impl Gpu {
    /// Verifies `T` against the uniform block `name`, and points that at `binding`. Returns the least
    /// number of bytes to bind there, which a driver may round up past the size of `T`.
    ///
    /// # Errors
    /// As for [`UniformBuffer::attach`](crate::UniformBuffer::attach).
    pub fn attach_uniform_block<T: Std140>(
        &self,
        program: impl ProgramHandle,
        name: &str,
        binding: u32,
    ) -> Result<usize, Error> {
        self.attach_block(&program, name, binding, Expected::of::<T, Std140Layout>(BlockKind::Uniform))
    }

    /// The same for a std430 storage block. A runtime-sized array counts as one element.
    ///
    /// # Errors
    /// As for [`StorageBuffer::attach`](crate::StorageBuffer::attach).
    pub fn attach_storage_block<T: Std430 + ?Sized>(
        &self,
        program: impl ProgramHandle,
        name: &str,
        binding: u32,
    ) -> Result<usize, Error> {
        self.attach_block(&program, name, binding, Expected::of::<T, Std430Layout>(BlockKind::Storage))
    }

    /// The same for a std140 storage block.
    ///
    /// # Errors
    /// As for [`StorageBuffer::attach`](crate::StorageBuffer::attach).
    pub fn attach_storage_block_std140<T: Std140 + ?Sized>(
        &self,
        program: impl ProgramHandle,
        name: &str,
        binding: u32,
    ) -> Result<usize, Error> {
        self.attach_block(&program, name, binding, Expected::of::<T, Std140Layout>(BlockKind::Storage))
    }

    fn attach_block(
        &self,
        program: &impl ProgramHandle,
        name: &str,
        binding: u32,
        expected: Expected,
    ) -> Result<usize, Error> {
        self.limits().require_binding(expected.kind, binding)?;
        let program = linked(self, program)?;
        let block = program.verified_block(name, expected)?;
        let size = program.found_block_size(&block, expected.standard)?;
        if let Some(block) = block.active() {
            self.registry().buffers.note_block_size(expected.shape, size);
            program.assign_binding(block, binding)?;
        }
        Ok(size.max(expected.shape.least_size()))
    }
}

impl Gpu {
    /// Checks that each of the program's active blocks has, at this moment, a live buffer that matches it.
    ///
    /// It finds a block that was never attached, two blocks on one binding, a buffer that was dropped,
    /// and one of another type. Of a buffer that this `Gpu` did not make, only the size is known. Draws make
    /// the same check while [`check_draws`](Self::check_draws) has it on. It changes no GL state, but without a
    /// loader it clears GL's error flags.
    ///
    /// # Errors
    /// Each block that would read something else, in one report; or the program has storage blocks, and the
    /// `Gpu` no loader.
    pub fn verify_bindings(&self, program: impl ProgramHandle) -> Result<(), Error> {
        let program = linked(self, &program)?;
        let mut findings = Vec::new();
        blocks::check(self, &program, &blocks::describe(&program, program.all_blocks()?), None, &mut findings)?;
        Finding::refuse(findings)
    }
}
