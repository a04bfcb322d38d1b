//! Memory for data that changes every frame, handed out so that no draw sees a later frame's data.

use super::{Purpose, RawBuffer, grow, require_buffer_size};
use crate::driver::{Error, Feature};
use crate::objects::gpu::Gpu;
use glow::HasContext;
use std::{ptr::NonNull, rc::Rc};

/// A persistent ring has one slot to fill, one in the driver's queue and one being drawn from.
const SLOTS: usize = 3;

/// Spare bytes after the last slot, for a driver that wants more bytes bound than a block has.
const SLACK: usize = 256;

const ONE_SECOND_IN_NANOSECONDS: i32 = 1_000_000_000;

/// How a stream gets its data to the driver.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StreamMode {
    /// Packs straight into mapped memory, in a fenced ring of three. The default where the context
    /// has [`Feature::PersistentMapping`].
    Persistent,
    /// Asks for new memory with `glBufferData`, and fills it with `glBufferSubData`.
    Orphaning,
}

impl StreamMode {
    pub(crate) fn best(gpu: &Gpu) -> Self {
        if gpu.supports(Feature::PersistentMapping) { Self::Persistent } else { Self::Orphaning }
    }
}

/// A stream's memory. A persistent ring replaces `buffer` when it grows.
#[derive(Debug)]
pub(crate) struct Ring {
    pub buffer: Rc<RawBuffer>,
    align: usize,
    /// `None` when orphaning.
    mapping: Option<MappedSlots>,
}

#[derive(Debug)]
struct MappedSlots {
    memory: NonNull<u8>,
    slot_size: usize,
    /// The slots, from the most recently written to the oldest.
    slots: [RingSlot; SLOTS],
}

#[derive(Debug)]
struct RingSlot {
    offset: usize,
    /// The fence after the last command that could read this slot.
    fence: Option<Fence>,
}

#[derive(Debug)]
struct Fence {
    gpu: Gpu,
    raw: glow::Fence,
}

impl Ring {
    pub(crate) fn new(gpu: &Gpu, purpose: Purpose, mode: StreamMode, align: usize, size: usize) -> Result<Self, Error> {
        require_buffer_size(size)?;
        let (buffer, mapping) = match mode {
            StreamMode::Orphaning => (RawBuffer::empty(gpu, purpose)?, None),
            StreamMode::Persistent => {
                let slot_size = size.max(1).next_multiple_of(align);
                let (buffer, memory) =
                    RawBuffer::persistent(gpu, purpose, slot_size.saturating_mul(SLOTS).saturating_add(SLACK))?;
                let slots = std::array::from_fn(|index| RingSlot { offset: index * slot_size, fence: None });
                (buffer, Some(MappedSlots { memory, slot_size, slots }))
            }
        };
        Ok(Self { buffer, align, mapping })
    }

    pub(crate) fn mode(&self) -> StreamMode {
        if self.mapping.is_some() { StreamMode::Persistent } else { StreamMode::Orphaning }
    }

    /// Where the newest data starts in `buffer`.
    pub(crate) fn offset(&self) -> usize {
        self.mapping.as_ref().map_or(0, |mapping| mapping.slots[0].offset)
    }

    /// Writes `size` new bytes: those in `ready`, or else those that `fill` packs. After an error or a panic, the
    /// ring still has its earlier data in the same place, unless the driver has lost it in a failed orphaning.
    #[inline]
    pub(crate) fn write(
        &mut self,
        size: usize,
        ready: Option<&[u8]>,
        fill: impl FnOnce(&mut [u8]),
    ) -> Result<(), Error> {
        require_buffer_size(size)?;
        let Some(mapping) = self.mapping.as_ref().filter(|mapping| size > mapping.slot_size) else {
            return self.write_in_place(size, ready, fill);
        };
        // Persistent storage cannot grow. GL keeps the old buffer for the draws that still need it.
        let allocate =
            |size| Self::new(&self.buffer.gpu, self.buffer.purpose, StreamMode::Persistent, self.align, size);
        let mut grown = grow(mapping.slot_size, size, allocate)?;
        grown.write_in_place(size, ready, fill).map(|()| *self = grown)
    }

    #[inline]
    fn write_in_place(&mut self, size: usize, ready: Option<&[u8]>, fill: impl FnOnce(&mut [u8])) -> Result<(), Error> {
        let buffer = &self.buffer;
        // An orphaned buffer gets at least one byte, since an empty range cannot be bound.
        let replace = |bytes: &[u8]| {
            buffer.orphan(buffer.gpu.registry().buffers.padded_size(size).max(1)).and_then(|()| buffer.upload(0, bytes))
        };
        match (&mut self.mapping, ready) {
            (Some(mapping), Some(bytes)) => mapping.write(&buffer.gpu, |slot| slot[..size].copy_from_slice(bytes)),
            (Some(mapping), None) => mapping.write(&buffer.gpu, |slot| fill(&mut slot[..size])),
            (None, Some(bytes)) => replace(bytes),
            (None, None) => buffer.gpu.scratch().with(size, |out| {
                fill(out);
                replace(out)
            }),
        }
    }
}

impl MappedSlots {
    /// Has `fill` write the next slot, which only then becomes the current one. That is the most recent other slot
    /// that GL is done with, since it is the likeliest to be in a cache. If there is none, this waits for the oldest.
    fn write(&mut self, gpu: &Gpu, fill: impl FnOnce(&mut [u8])) -> Result<(), Error> {
        let mut next = 1;
        while let Some(fence) = &self.slots[next].fence {
            let is_oldest = next == SLOTS - 1;
            if fence.wait(if is_oldest { ONE_SECOND_IN_NANOSECONDS } else { 0 })? {
                break;
            }
            next += usize::from(!is_oldest);
        }
        // SAFETY: the slot lies in the mapping, which is readable, initialised and lives as long as the ring's
        // buffer. No command that uses the slot is pending, and `&mut self` excludes other borrows.
        fill(unsafe {
            std::slice::from_raw_parts_mut(self.memory.as_ptr().add(self.slots[next].offset), self.slot_size)
        });
        self.slots[0].fence = Some(Fence::new(gpu)?);
        self.slots[..=next].rotate_right(1);
        Ok(())
    }
}

impl Fence {
    fn new(gpu: &Gpu) -> Result<Self, Error> {
        // SAFETY: takes no pointer.
        let raw = gpu.driver().created(unsafe { gpu.gl().fence_sync(glow::SYNC_GPU_COMMANDS_COMPLETE, 0) })?;
        Ok(Self { gpu: gpu.clone(), raw })
    }

    /// Returns whether the fence was signalled within that time.
    fn wait(&self, nanoseconds: i32) -> Result<bool, Error> {
        let flags = if nanoseconds > 0 { glow::SYNC_FLUSH_COMMANDS_BIT } else { 0 };
        // SAFETY: the fence is alive.
        match unsafe { self.gpu.gl().client_wait_sync(self.raw, flags, nanoseconds) } {
            glow::TIMEOUT_EXPIRED => Ok(false),
            glow::ALREADY_SIGNALED | glow::CONDITION_SATISFIED => Ok(true),
            _ => Err(self.gpu.driver().failure(Error::Driver("waiting for a fence failed".into()))),
        }
    }
}

impl Drop for Fence {
    fn drop(&mut self) {
        // SAFETY: the fence is ours, and is not used again.
        unsafe { self.gpu.gl().delete_sync(self.raw) }
    }
}
