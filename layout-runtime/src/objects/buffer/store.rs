//! One GL buffer object.

use crate::driver::Error;
use crate::driver::Limit;
use crate::objects::Gpu;
use glow::{COPY_READ_BUFFER, COPY_WRITE_BUFFER, HasContext};
use std::cell::Cell;
use std::ptr::NonNull;

/// How often the contents are expected to change: a hint for the driver.
#[derive(Clone, Copy, Debug)]
#[repr(u32)]
pub(crate) enum Usage {
    Static = glow::STATIC_DRAW,
    Dynamic = glow::DYNAMIC_DRAW,
    Stream = glow::STREAM_DRAW,
}

/// Keeps its name for life, so bindings and vertex arrays follow it through every resize.
#[derive(Debug)]
pub(crate) struct Store {
    pub gpu: Gpu,
    pub raw: glow::Buffer,
    /// What the driver holds now, which after a failed allocation may be less than was promised.
    size: Cell<usize>,
    usage: Usage,
}

pub(crate) fn admit_size(size: usize) -> Result<(), Error> {
    Limit::I32.allow("the buffer's size in bytes", size)
}

impl Store {
    pub(crate) fn empty(gpu: &Gpu, usage: Usage) -> Result<Self, Error> {
        // SAFETY: takes no arguments.
        let raw = unsafe { gpu.gl().create_buffer() }.map_err(Error::Driver)?;
        let store = Self { gpu: gpu.clone(), raw, size: Cell::new(0), usage };
        // A name becomes a buffer when it is first bound.
        store.bind_for_writing();
        Ok(store)
    }

    /// With unspecified contents.
    pub(crate) fn new(gpu: &Gpu, usage: Usage, size: usize) -> Result<Self, Error> {
        admit_size(size)?;
        let store = Self::empty(gpu, usage)?;
        store.orphan(size).map(|()| store)
    }

    /// A buffer that stays mapped for writing until it is dropped.
    pub(crate) fn persistent(gpu: &Gpu, size: usize) -> Result<(Self, NonNull<u8>), Error> {
        const FLAGS: u32 = glow::MAP_WRITE_BIT | glow::MAP_PERSISTENT_BIT | glow::MAP_COHERENT_BIT;
        admit_size(size)?;
        gpu.require(crate::driver::Feature::PersistentMapping)?;
        let store = Self::empty(gpu, Usage::Stream)?;
        let gl = store.bind_for_writing();
        // SAFETY: the function exists, and no data is passed.
        unsafe { gl.buffer_storage(COPY_WRITE_BUFFER, size as i32, None, FLAGS) };
        store.confirm(size)?;
        // SAFETY: the range is the whole buffer.
        let memory = unsafe { gl.map_buffer_range(COPY_WRITE_BUFFER, 0, size as i32, FLAGS) };
        let memory = NonNull::new(memory).ok_or_else(|| gpu.driver().out_of_memory(size))?;
        // SAFETY: the mapping is `size` writable bytes. Rust may borrow only initialised ones.
        unsafe { memory.write_bytes(0, size) };
        Ok((store, memory))
    }

    #[inline]
    pub(crate) fn size(&self) -> usize {
        self.size.get()
    }

    #[inline]
    fn bind_for_writing(&self) -> &glow::Context {
        let gl = self.gpu.gl();
        // SAFETY: the buffer is alive.
        unsafe { gl.bind_buffer(COPY_WRITE_BUFFER, Some(self.raw)) };
        gl
    }

    /// Replaces the memory. Draws that are under way keep the old one.
    pub(crate) fn orphan(&self, size: usize) -> Result<(), Error> {
        admit_size(size)?;
        let gl = self.bind_for_writing();
        // SAFETY: no data is passed.
        unsafe { gl.buffer_data_size(COPY_WRITE_BUFFER, size as i32, self.usage as u32) };
        self.confirm(size)
    }

    /// Asks for the size, since `glGetError` could return an older error of the caller's.
    fn confirm(&self, wanted: usize) -> Result<(), Error> {
        // SAFETY: the buffer is still bound.
        let size = unsafe { self.gpu.gl().get_buffer_parameter_i32(COPY_WRITE_BUFFER, glow::BUFFER_SIZE) };
        self.size.set(size.max(0) as usize);
        if self.size() == wanted { Ok(()) } else { Err(self.gpu.driver().out_of_memory(wanted)) }
    }

    /// Makes room for `size` bytes, keeping the first `keep`. Grows by half at least, so that growing
    /// step by step stays linear.
    pub(crate) fn reserve(&self, size: usize, keep: usize) -> Result<(), Error> {
        if size <= self.size() {
            return Ok(());
        }
        self.resize(size.max((self.size() + self.size() / 2).min(Limit::I32.max)), keep)
    }

    /// Changes the size, keeping the first `keep` bytes.
    pub(crate) fn resize(&self, size: usize, keep: usize) -> Result<(), Error> {
        let old_size = self.size();
        if old_size == 0 || (keep == 0 && size <= old_size) {
            return self.orphan(size);
        }
        // Tried at full size first, so that running out of memory leaves the contents as they are.
        let (spare, keep) = (Self::new(&self.gpu, self.usage, size)?, keep.min(old_size).min(size));
        spare.copy_from(self, 0, 0, keep);
        let spare = (keep > 0).then_some(spare);
        let resized = self.orphan(size);
        if resized.is_err() {
            self.orphan(if spare.is_some() { old_size } else { 0 })?;
        }
        if let Some(spare) = spare {
            self.copy_from(&spare, 0, 0, keep);
        }
        resized
    }

    /// The ranges lie within their buffers, and do not overlap.
    pub(crate) fn copy_from(&self, source: &Self, from: usize, to: usize, size: usize) {
        if size > 0 {
            let gl = self.bind_for_writing();
            // SAFETY: both buffers are alive, and GL checks the ranges.
            unsafe {
                gl.bind_buffer(COPY_READ_BUFFER, Some(source.raw));
                gl.copy_buffer_sub_data(COPY_READ_BUFFER, COPY_WRITE_BUFFER, from as i32, to as i32, size as i32);
            }
        }
    }

    /// Refuses a range that a failed allocation has taken away.
    #[inline]
    pub(crate) fn holds(&self, offset: usize, size: usize) -> Result<(), Error> {
        if offset + size <= self.size() { Ok(()) } else { Err(Error::OutOfMemory { bytes: offset + size }) }
    }

    #[inline]
    pub(crate) fn upload(&self, offset: usize, bytes: &[u8]) -> Result<(), Error> {
        self.holds(offset, bytes.len())?;
        if !bytes.is_empty() {
            // SAFETY: the driver reads exactly the slice.
            unsafe { self.bind_for_writing().buffer_sub_data_u8_slice(COPY_WRITE_BUFFER, offset as i32, bytes) };
        }
        Ok(())
    }

    pub(crate) fn download(&self, offset: usize, out: &mut [u8]) -> Result<(), Error> {
        self.holds(offset, out.len())?;
        if out.is_empty() {
            return Ok(());
        }
        self.bind_for_writing();
        self.gpu.driver().download(offset, out)
    }
}

impl Drop for Store {
    fn drop(&mut self) {
        // SAFETY: the name is ours, and is not used again.
        unsafe { self.gpu.gl().delete_buffer(self.raw) }
    }
}
