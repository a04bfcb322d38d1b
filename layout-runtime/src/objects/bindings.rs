//! Attaching a block for a buffer that the user owns, checking a program's binding points on request, and waiving a
//! check.

use crate::driver::Error;
use crate::layout::{Std140, Std140Layout, Std430, Std430Layout};
use crate::objects::checks::list::{Check, CheckedCall};
use crate::objects::checks::{attach, blocks, finding::Findings};
use crate::objects::gpu::{DrawChecks, Gpu};
use crate::objects::program::{ProgramHandle, linked};
use crate::objects::registry::blocks::BlockLayout;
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
        attach::check(self, &program, &block, binding)?;
        let size = program.found_block_size(&block, expected.standard)?;
        if let Some(block) = block.active() {
            self.registry().buffers.note_block_size(expected.shape, size);
            program.assign_binding(block, binding)?;
        }
        if let Some(uses) = self.registry().programs.uses(program.raw) {
            uses.note_attached(expected.kind, block.name(), binding, &BlockLayout::Standard(expected));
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
        let info = self.registry().programs.get(&program);
        let mut findings = Findings::about(&info);
        blocks::check(self, &program, &blocks::describe(&program, program.all_blocks()?), None, &mut findings)?;
        findings.report(DrawChecks::Strict, CheckedCall::SetUp)
    }

    /// Waives one of the [checks](Self::check_draws) for one program, which does on purpose what that check finds. Its
    /// other checks, and those of other programs, stay on.
    ///
    /// ```
    /// use layout_runtime::{Check, DrawChecks, Gpu, Program, StorageBuffer};
    ///
    /// # let gpu = Gpu::headless()?;
    /// // This kernel clears a buffer of any type.
    /// let clear = Program::builder(&gpu).compute("#version 430
    ///     layout(local_size_x = 1) in;
    ///     layout(std430, binding = 0) buffer Any { uint words[]; };
    ///     void main() { words[gl_GlobalInvocationID.x] = 0u; }").build()?;
    /// let heights = StorageBuffer::new(&gpu, &vec![1.5_f32; 4])?;
    /// heights.bind(0)?;
    ///
    /// gpu.check_draws(DrawChecks::Strict);
    /// assert!(clear.dispatch([4, 1, 1]).unwrap_err().to_string().ends_with("Check::BlockMismatch"));
    /// gpu.allow(&clear, Check::BlockMismatch)?;
    /// clear.dispatch([4, 1, 1])?;
    /// assert_eq!(heights.read()?, [0.0; 4]);
    /// # Ok::<(), layout_runtime::Error>(())
    /// ```
    ///
    /// After you relink a `glow::Program` of your own, call this again.
    ///
    /// # Errors
    /// `program` is not a linked program of this context.
    pub fn allow(&self, program: impl ProgramHandle, check: Check) -> Result<(), Error> {
        let info = self.registry().programs.get(&linked(self, &program)?);
        info.allowed.set(info.allowed.get().with(check));
        Ok(())
    }
}
