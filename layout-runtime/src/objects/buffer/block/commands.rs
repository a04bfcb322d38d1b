//! The commands of an indirect draw or dispatch, which lie in a storage buffer.

use super::{range::BlockRange, storage::StorageBuffer};
use crate::driver::{Error, error::within};
use crate::layout::block::{path::field::ArrayPlace, static_assert::StaticAssert};
use crate::layout::{Elements, Field, Layout, Rules};
use crate::objects::checks::{finding::Findings, list::Check};
use crate::objects::{gpu::Gpu, program::Program};
use glow::HasContext;
use std::ops::Range;

/// Consecutive commands in a storage buffer.
pub(crate) struct Commands<'a> {
    block: &'a BlockRange,
    /// Where they lie in the block.
    place: ArrayPlace,
    /// The path of the member that holds them, for messages.
    path: &'static str,
    /// The index of the first one, if that member is an array.
    first: Option<usize>,
}

impl<'a> Commands<'a> {
    /// The elements `range` of an array in `buffer`.
    #[inline]
    pub(crate) fn of_array<T: Layout<R> + ?Sized, F: Layout<R> + Elements<Element: Layout<R>> + ?Sized, R: Rules>(
        buffer: &'a StorageBuffer<T, R>,
        field: Field<T, F, R>,
        range: Range<usize>,
    ) -> Result<Self, Error> {
        let ArrayPlace { offset, stride, len } = field.array(buffer.runtime_len())?;
        within(|| format!("elements of `{}`", field.path), range.clone(), len)?;
        let place = ArrayPlace { offset: offset + range.start * stride, stride, len: range.len() };
        Ok(Self { block: &buffer.range, place, path: field.path, first: Some(range.start) })
    }

    /// Binds the buffer to `target`, after the barrier that lets GL see the commands that shaders have written. Returns
    /// where the commands lie in the buffer.
    #[inline]
    pub(crate) fn bind(&self, gpu: &Gpu, target: u32) -> Result<ArrayPlace, Error> {
        let buffer = &self.block.buffer;
        gpu.require_same(&buffer.gpu)?;
        let place = ArrayPlace { offset: self.block.offset + self.place.offset, ..self.place };
        let gl = buffer.require_range(place.offset, place.len * place.stride)?.gl;
        // SAFETY: the buffer is alive, and every context with storage buffers has barriers.
        unsafe {
            gl.memory_barrier(glow::COMMAND_BARRIER_BIT);
            gl.bind_buffer(target, Some(buffer.raw()));
        }
        Ok(place)
    }

    /// Reads the commands back, and adds a finding about the first one whose words `check_command` refuses.
    pub(crate) fn check(&self, findings: &mut Findings<'_>, check_command: impl Fn(&[u32]) -> Result<(), Error>) {
        if !findings.wants(Check::IndirectCommand) {
            return;
        }
        let ArrayPlace { offset, stride, len } = self.place;
        let problem = self.block.download(len * stride, [(offset, 0..len * stride)], |bytes| {
            let mut commands = bytemuck::cast_slice(bytes).chunks_exact(stride / 4).enumerate();
            Ok(commands.find_map(|(index, words)| {
                let error = check_command(words).err()?;
                let subscript = self.first.map(|first| format!("[{}]", first + index)).unwrap_or_default();
                Some(format!("the command `{}{subscript}` is wrong: {error}", self.path))
            }))
        });
        let unread = |error| Some(format!("`{}` could not be read back to be checked: {error}", self.path));
        if let Some(problem) = problem.unwrap_or_else(unread) {
            findings.add(Check::IndirectCommand, || problem);
        }
    }
}

impl Program {
    /// Like [`dispatch`](Self::dispatch), with the numbers of work groups in a member of `buffer`, where a shader may
    /// have written them. That member is a `[u32; 3]`, or starts with three 32-bit integers.
    ///
    /// ```
    /// use layout_runtime::{Error, Program, Std430, StorageBuffer, field};
    ///
    /// #[derive(Std430)]
    /// struct Work { groups: [u32; 3], items: Vec<u32> }
    ///
    /// fn run(worker: &Program, work: &StorageBuffer<Work>) -> Result<(), Error> {
    ///     // SAFETY: the shader that fills `work` asks for at most 65,535 groups, which every device allows.
    ///     unsafe { worker.dispatch_indirect(work, field!(Work, groups)) }
    /// }
    /// ```
    ///
    /// It issues the barrier that makes those numbers visible, and changes the `GL_DISPATCH_INDIRECT_BUFFER` binding.
    ///
    /// # Safety
    /// Each number is within `GL_MAX_COMPUTE_WORK_GROUP_COUNT`. While the [checks](Gpu::check_draws) are on, they read the
    /// numbers back and [report](Check::IndirectCommand) one that is not, but only `Strict` then refuses the call.
    ///
    /// # Errors
    /// The program has no compute shader, an index in the path is out of range, or the checks refuse.
    pub unsafe fn dispatch_indirect<T: Layout<R> + ?Sized, F: Layout<R>, R: Rules>(
        &self,
        buffer: &StorageBuffer<T, R>,
        field: Field<T, F, R>,
    ) -> Result<(), Error> {
        let () = StaticAssert::<R, F>::DISPATCH_COMMAND;
        let gpu = self.require_compute()?;
        let place =
            ArrayPlace { offset: field.checked_offset(buffer.runtime_len())?, stride: size_of::<[u32; 3]>(), len: 1 };
        let command = Commands { block: &buffer.range, place, path: field.path, first: None };
        let offset = command.bind(gpu, glow::DISPATCH_INDIRECT_BUFFER)?.offset;
        let check_groups = |words: &[u32]| self.require_work_groups([words[0], words[1], words[2]]);
        // SAFETY: the command lies in the bound buffer, and its numbers are the caller's promise.
        let dispatch = |gl: &glow::Context| unsafe { gl.dispatch_compute_indirect(offset as i32) };
        self.checked_dispatch(&|_, _, findings| command.check(findings, check_groups), dispatch)
    }
}
