//! A persistently mapped buffer that is written from its start to its end, and then from its start again.
//!
//! The buffer is divided into segments. When the writes leave a segment, it notes the next fence, which follows every
//! draw that can read it. When they come back to it, that fence must be signalled. Nothing here knows where a frame
//! ends: if the fence is still pending, the buffer is too small for the frames in flight, and a larger one replaces it.

use super::{Purpose, RawBuffer};
use crate::driver::{Error, Limit};
use crate::objects::gpu::{Gpu, fences::FenceId};
use std::{ops::Range, ptr::NonNull, rc::Rc};

const SEGMENTS: usize = 16;

/// A mapping asks for a fence once it has left this many segments that no fence follows yet.
const SEGMENTS_PER_FENCE: usize = 4;

/// A mapping holds at least this many writes: one for this frame, two for a GPU that is two frames behind, and one
/// because a write's fence is inserted only by the write after it.
const LEAST_WRITES: usize = 4;

/// Up to this capacity, a mapping holds twice as many writes, so that not each of them needs a fence.
const SMALL_CAPACITY: usize = 2 << 20;

/// The capacity that a `Gpu`'s first stream starts with, which one small write in each frame never outgrows. Each
/// further stream starts with less, so that many streams stay cheap.
const FIRST_CAPACITY: usize = 256 << 10;

/// A mapping grows to at most this capacity, or to `2 * LEAST_WRITES` writes if that is more. Then its writes wait.
const CAPACITY_LIMIT: usize = 32 << 20;

/// Spare bytes after the last segment, for a driver that wants more bytes bound than a block has.
const SLACK: usize = 256;

#[derive(Debug)]
pub(super) struct Mapping {
    pub buffer: Rc<RawBuffer>,
    /// This memory is write-only, so no reference to it is ever made.
    memory: NonNull<u8>,
    align: usize,
    segment_size: usize,
    /// The largest capacity to ask for. It falls when the driver refuses one, so that no later write asks again.
    largest_capacity: usize,
    /// The bytes of the newest write.
    pub newest: Range<usize>,
    /// The segments that hold the newest write. The rest of the last one is free.
    open: Range<usize>,
    /// For each other segment, the fence that follows the last draw that can read it.
    guards: [FenceId; SEGMENTS],
}

/// The capacity for one write in each frame, where the writes lie `stride` bytes apart.
fn least_capacity(stride: usize) -> usize {
    stride.saturating_mul(2 * LEAST_WRITES).min(SMALL_CAPACITY).max(stride.saturating_mul(LEAST_WRITES))
}

impl Mapping {
    /// A mapping for writes of `size` bytes, at offsets that are multiples of `align`.
    pub(super) fn new(gpu: &Gpu, purpose: Purpose, align: usize, size: usize) -> Result<Self, Error> {
        let stride = size.max(1).next_multiple_of(align);
        let wanted = least_capacity(stride).max(FIRST_CAPACITY / (gpu.fences().users() + 1));
        Self::allocate(gpu, purpose, align, stride, wanted)
    }

    /// Allocates the `wanted` capacity. While the driver refuses, it asks for half as much, down to `least`.
    fn allocate(gpu: &Gpu, purpose: Purpose, align: usize, least: usize, wanted: usize) -> Result<Self, Error> {
        let mut largest_capacity = (Limit::I32.max - SLACK) / SEGMENTS * SEGMENTS;
        loop {
            let segment_size = wanted.min(largest_capacity).max(least).div_ceil(SEGMENTS);
            let capacity = segment_size * SEGMENTS;
            let allocated = RawBuffer::persistent(gpu, purpose, capacity.saturating_add(SLACK));
            if matches!(allocated, Err(Error::OutOfMemory { .. })) && capacity - SEGMENTS >= least {
                largest_capacity = capacity / 2;
                continue;
            }
            let (buffer, memory) = allocated?;
            gpu.fences().add_user(capacity);
            let guards = [FenceId::SIGNALLED; SEGMENTS];
            return Ok(Self {
                buffer,
                memory,
                align,
                segment_size,
                largest_capacity,
                newest: 0..0,
                open: 0..0,
                guards,
            });
        }
    }

    fn capacity(&self) -> usize {
        self.segment_size * SEGMENTS
    }

    /// Copies `bytes` to the start of `size` bytes that no draw reads. After an error, the newest write is as it was.
    #[inline]
    pub(super) fn write(&mut self, size: usize, bytes: &[u8]) -> Result<(), Error> {
        let size = size.max(bytes.len());
        let mut start = self.newest.end.next_multiple_of(self.align);
        if start.saturating_add(size) > self.open.end * self.segment_size {
            start = self.open_segments(start, size)?;
        }
        // SAFETY: the bytes lie in the open segments of the mapping, which lives as long as `buffer`, and no pending
        // command uses them.
        unsafe { self.memory.as_ptr().add(start).copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()) };
        self.newest = start..start + size;
        Ok(())
    }

    /// Leaves the open segments, and opens those for `size` bytes. Returns their offset: `start`, or else 0.
    fn open_segments(&mut self, start: usize, size: usize) -> Result<usize, Error> {
        let gpu = self.buffer.gpu.clone();
        let driver = gpu.driver();
        let fences = gpu.fences();
        let next = fences.next();
        self.guards[self.open.clone()].fill(next);
        let unfenced = self.guards.iter().filter(|&&guard| guard == next).count();
        fences.count(driver, self.open.len() * self.segment_size, unfenced >= SEGMENTS_PER_FENCE)?;

        if least_capacity(size) > self.capacity() && self.grow(size)? {
            return self.open_segments(0, size);
        }
        let wraps = start.saturating_add(size) > self.capacity();
        let start = if wraps { 0 } else { start };
        let segments = start / self.segment_size..(start + size).div_ceil(self.segment_size);
        let entered = if wraps { segments.clone() } else { self.open.end..segments.end };
        let guard = self.guards[entered].iter().copied().max().unwrap_or(FenceId::SIGNALLED);
        if !fences.is_signalled(driver, guard)? {
            if self.grow(size)? {
                return self.open_segments(0, size);
            }
            fences.wait(driver, guard)?;
        }
        self.open = segments;
        Ok(start)
    }

    /// Replaces this mapping with a larger one, and returns whether it did. GL keeps the old buffer for the draws that
    /// still need it. A lack of memory is an error only if `size` bytes do not fit into this one.
    #[cold]
    fn grow(&mut self, size: usize) -> Result<bool, Error> {
        let capacity = self.capacity();
        let stride = size.next_multiple_of(self.align);
        let limit = CAPACITY_LIMIT.max(stride.saturating_mul(2 * LEAST_WRITES));
        let wanted = (2 * capacity).max(least_capacity(stride)).min(limit);
        let fits = size <= capacity;
        // Growing by less than a quarter is not worth a new buffer.
        let least = if fits { capacity + capacity / 4 } else { size };
        if fits && wanted.min(self.largest_capacity) < least {
            return Ok(false);
        }
        match Self::allocate(&self.buffer.gpu, self.buffer.purpose, self.align, least, wanted) {
            Ok(grown) => *self = grown,
            Err(Error::OutOfMemory { .. }) if fits => self.largest_capacity = capacity,
            Err(error) => return Err(error),
        }
        Ok(self.capacity() > capacity)
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        self.buffer.gpu.fences().remove_user(self.buffer.gpu.driver(), self.capacity());
    }
}
