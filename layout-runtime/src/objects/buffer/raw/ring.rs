//! Memory for data that changes every frame, handed out so that no draw sees a later write.

use super::{Purpose, RawBuffer, mapping::Mapping, require_buffer_size};
use crate::driver::{Error, Feature};
use crate::objects::gpu::Gpu;
use std::rc::Rc;

/// How a stream gets its data to the driver.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StreamMode {
    /// Copies each write to the next free bytes of a ring of mapped memory. The default where the context has
    /// [`Feature::PersistentMapping`].
    ///
    /// The ring grows until it holds all the writes that the GPU has not yet drawn, and never shrinks. It takes at
    /// most 32 MiB, or eight times the size of a write if that is more. Past that, a write waits for the GPU.
    Persistent,
    /// Asks the driver for new memory at each write, with `glBufferData`.
    Orphaning,
}

impl StreamMode {
    pub(crate) fn best(gpu: &Gpu) -> Self {
        if gpu.supports(Feature::PersistentMapping) { Self::Persistent } else { Self::Orphaning }
    }
}

/// A stream's memory.
#[derive(Debug)]
pub(crate) struct Ring(Memory);

#[derive(Debug)]
enum Memory {
    Orphaning(Rc<RawBuffer>),
    Persistent(Box<Mapping>),
}

impl Ring {
    pub(crate) fn new(gpu: &Gpu, purpose: Purpose, mode: StreamMode, align: usize, size: usize) -> Result<Self, Error> {
        require_buffer_size(size)?;
        Ok(Self(match mode {
            StreamMode::Orphaning => Memory::Orphaning(RawBuffer::empty(gpu, purpose)?),
            StreamMode::Persistent => Memory::Persistent(Mapping::new(gpu, purpose, align, size)?.into()),
        }))
    }

    pub(crate) fn mode(&self) -> StreamMode {
        match self.0 {
            Memory::Orphaning(_) => StreamMode::Orphaning,
            Memory::Persistent(_) => StreamMode::Persistent,
        }
    }

    /// The buffer with the newest data. A persistent ring replaces its buffer when it grows.
    #[inline]
    pub(crate) fn buffer(&self) -> &Rc<RawBuffer> {
        match &self.0 {
            Memory::Orphaning(buffer) => buffer,
            Memory::Persistent(mapping) => &mapping.buffer,
        }
    }

    /// Where the newest data starts in [`buffer`](Self::buffer).
    #[inline]
    pub(crate) fn offset(&self) -> usize {
        match &self.0 {
            Memory::Orphaning(_) => 0,
            Memory::Persistent(mapping) => mapping.newest.start,
        }
    }

    /// Makes `bytes` the newest data. After an error, the ring still has its earlier data in the same place, unless the
    /// driver has lost it in a failed orphaning.
    #[inline]
    pub(crate) fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        require_buffer_size(bytes.len())?;
        // A write gets at least one byte, since an empty range cannot be bound.
        let size = self.buffer().gpu.registry().buffers.padded_size(bytes.len()).max(1);
        match &mut self.0 {
            Memory::Orphaning(buffer) => buffer.orphan(size, bytes),
            Memory::Persistent(mapping) => mapping.write(size, bytes),
        }
    }
}
