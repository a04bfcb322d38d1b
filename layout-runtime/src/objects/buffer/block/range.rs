//! A block's place in a buffer. Every kind of block buffer holds a [`BlockRange`], so that none can forget to register
//! its block, to verify it, or to bind the padding that the driver wants.

use super::upload::{block_size, with_bytes};
use crate::driver::{Backend, Error, Linked, matching::find_block::FoundBlock};
use crate::layout::block::{pack::measured::Measured, shape::size::allocated_size};
use crate::layout::{DataError, Layout, Rules};
use crate::objects::buffer::raw::{Purpose, RawBuffer, ring::Ring};
use crate::objects::program::{ProgramHandle, linked};
use crate::objects::registry::blocks::{BlockInfo, BlockLayout};
use crate::objects::{checks::attach, gpu::Gpu};
use crate::verify::{BlockKind, block::Expected};
use glow::HasContext;
use std::{ops::Range, rc::Rc};

/// The byte range for a block that shares its buffer with no other.
pub(super) const WHOLE_BUFFER: Range<usize> = 0..usize::MAX;

#[derive(Debug)]
pub(crate) struct BlockRange {
    pub(super) buffer: Rc<RawBuffer>,
    pub(super) offset: usize,
    pub(super) kind: BlockKind,
    size: BoundSize,
    /// The block stays registered for as long as this lives.
    pub(super) info: Rc<BlockInfo>,
}

/// How many bytes are bound for a block.
#[derive(Clone, Copy, Debug)]
pub(super) enum BoundSize {
    /// A block of a fixed size. A driver that reports a larger size for it gets that many bytes.
    Fixed(usize),
    /// A block with a runtime-sized array, whose length a shader works out from this size.
    Exact(usize),
    /// The whole buffer, so that a binding follows it through a resize.
    Whole,
}

impl BlockRange {
    /// Records that `bytes` of `buffer` hold a block of this layout, which the checks at the draw look up.
    pub(super) fn register(buffer: Rc<RawBuffer>, bytes: Range<usize>, layout: BlockLayout, size: BoundSize) -> Self {
        let offset = bytes.start;
        let info = BlockInfo::new(layout);
        buffer.info.add_block(bytes, &info);
        Self { buffer, offset, kind: info.layout.kind(), size, info }
    }

    /// Uploads `value` to a buffer of its own.
    pub(super) fn in_new_buffer<R: Rules, T: Layout<R> + ?Sized>(
        gpu: &Gpu,
        kind: BlockKind,
        value: &Measured<'_, T, R>,
        purpose: Purpose,
    ) -> Result<Self, Error> {
        let size = block_size::<R, T>(gpu, kind, value.tail_len)?;
        Self::filled::<R, T>(RawBuffer::new(gpu, purpose, size)?, 0..size, kind, value)
    }

    /// Uploads `value` to `bytes` of `buffer`. A block with a runtime-sized array must have the buffer to itself.
    pub(crate) fn filled<R: Rules, T: Layout<R> + ?Sized>(
        buffer: Rc<RawBuffer>,
        bytes: Range<usize>,
        kind: BlockKind,
        value: &Measured<'_, T, R>,
    ) -> Result<Self, Error> {
        let gpu = &buffer.gpu;
        let size = bytes.len();
        gpu.scratch().transient(|| with_bytes::<R, T>(gpu, value, size, |data| buffer.upload(bytes.start, data)))?;
        Ok(Self::holding::<R, T>(buffer, bytes, kind))
    }

    /// Registers the `T` that `bytes` of `buffer` already hold.
    pub(super) fn holding<R: Rules, T: Layout<R> + ?Sized>(
        buffer: Rc<RawBuffer>,
        bytes: Range<usize>,
        kind: BlockKind,
    ) -> Self {
        let layout = BlockLayout::Standard(Expected::of::<T, R>(kind));
        let size = bytes.len();
        if T::SHAPE.runtime_sized {
            Self::register(buffer, WHOLE_BUFFER, layout, BoundSize::Whole)
        } else {
            Self::register(buffer, bytes, layout, BoundSize::Fixed(size))
        }
    }

    /// Replaces the whole value of a block of a fixed size.
    #[inline]
    pub(super) fn write<R: Rules, T: Layout<R> + ?Sized>(&self, value: &T) -> Result<(), Error> {
        let value = Measured::new(value);
        let size = const { allocated_size(T::SHAPE) };
        with_bytes::<R, T>(&self.buffer.gpu, &value, size, |bytes| self.buffer.replace_block(self.offset, bytes))
    }

    /// Reads `size` bytes of a storage block after the shaders' writes, and unpacks them. Each run is an offset in the
    /// block, and the range of the `size` bytes that it fills.
    pub(super) fn download<U>(
        &self,
        size: usize,
        runs: impl IntoIterator<Item = (usize, Range<usize>)>,
        unpack: impl FnOnce(&[u8]) -> Result<U, DataError>,
    ) -> Result<U, Error> {
        let buffer = &self.buffer;
        // SAFETY: every context with storage buffers has barriers.
        unsafe { buffer.gpu.gl().memory_barrier(glow::BUFFER_UPDATE_BARRIER_BIT) };
        buffer.gpu.scratch().with(size, |bytes| {
            runs.into_iter().try_for_each(|(offset, run)| buffer.download(self.offset + offset, &mut bytes[run]))?;
            Ok(unpack(bytes)?)
        })
    }

    /// Moves the block to the `size` bytes that were just written to `ring`.
    #[inline]
    pub(super) fn follow(&mut self, ring: &Ring, size: usize) {
        if !Rc::ptr_eq(&self.buffer, ring.buffer()) {
            self.buffer = ring.buffer().clone();
            self.buffer.info.add_block(WHOLE_BUFFER, &self.info);
        }
        self.offset = ring.offset();
        if let BoundSize::Exact(bound) = &mut self.size {
            *bound = size;
        }
    }

    /// Verifies the program's block `name`, then binds both it and this range to `binding`.
    pub(super) fn attach(&self, program: &impl ProgramHandle, name: &str, binding: u32) -> Result<(), Error> {
        self.assign(program, name, binding).and_then(|()| self.bind(binding))
    }

    /// Verifies the program's block `name`, and makes it read `binding`. No buffer is bound.
    pub(super) fn assign(&self, program: &impl ProgramHandle, name: &str, binding: u32) -> Result<(), Error> {
        let gpu = &self.buffer.gpu;
        gpu.limits().require_binding(self.kind, binding)?;
        let program = linked(gpu, program)?;
        let block = program.find_block(self.kind, name)?;
        self.verify(&program, &block, binding)?;
        self.assign_verified(&program, &block, binding)
    }

    /// Checks that `block` matches this range, and may read `binding`.
    pub(super) fn verify(&self, program: &Linked<'_>, block: &FoundBlock<'_>, binding: u32) -> Result<(), Error> {
        self.info.layout.verify(program, block)?;
        attach::check(&self.buffer.gpu, program, block, binding)
    }

    /// Makes `block`, which has passed `verify`, read `binding`. One that the driver has left out reads nothing.
    pub(super) fn assign_verified(
        &self,
        program: &Linked<'_>,
        block: &FoundBlock<'_>,
        binding: u32,
    ) -> Result<(), Error> {
        if let Some(block) = block.active() {
            let reported = program.block_size(block)?;
            match &self.info.layout {
                BlockLayout::Standard(expected) => {
                    self.buffer.gpu.registry().buffers.note_block_size(expected.shape, reported)
                }
                BlockLayout::Reflected { .. } => self.buffer.make_room_for_padding(reported)?,
            }
            program.assign_binding(block, binding)?;
        }
        self.info.note_attached(block.name());
        if let Some(uses) = self.buffer.gpu.registry().programs.uses(program.raw) {
            uses.note_attached(self.kind, block.name(), binding, &self.info.layout);
        }
        Ok(())
    }

    #[inline]
    pub(super) fn bind(&self, binding: u32) -> Result<(), Error> {
        self.bind_from(self.offset, binding)
    }

    /// Binds the value that starts at `offset`, which is a multiple of the device's offset alignment.
    #[inline]
    pub(super) fn bind_from(&self, offset: usize, binding: u32) -> Result<(), Error> {
        let buffer = &self.buffer;
        buffer.gpu.limits().require_binding(self.kind, binding)?;
        let size = match self.size {
            BoundSize::Fixed(size) => {
                let padded = buffer.gpu.registry().buffers.padded_size(size);
                if padded > size {
                    buffer.make_room_for_padding(offset + padded)?;
                }
                padded
            }
            // GL refuses an empty range. One byte is less than any element, so `.length()` is still 0.
            BoundSize::Exact(size) => size.max(1),
            BoundSize::Whole => buffer.size(),
        };
        let driver = buffer.require_range(offset, size)?;
        driver.note_binding(binding, buffer.info.id, size);
        let target = match self.kind {
            BlockKind::Uniform => glow::UNIFORM_BUFFER,
            BlockKind::Storage => glow::SHADER_STORAGE_BUFFER,
        };
        // SAFETY: the binding point exists, and the range lies within the buffer.
        unsafe {
            match self.size {
                BoundSize::Whole => driver.gl.bind_buffer_base(target, binding, Some(buffer.raw())),
                _ => driver.gl.bind_buffer_range(target, binding, Some(buffer.raw()), offset as i32, size as i32),
            }
        }
        Ok(())
    }

    /// Whether `binding`, which exists, has this range's buffer.
    pub(super) fn is_bound_at(&self, binding: u32) -> bool {
        self.buffer.gpu.driver().bound_buffer(self.kind, binding).is_ok_and(|bound| bound == Some(self.buffer.info.id))
    }
}
