//! Buffers that know no Rust type: one GL buffer object here, a stream's memory in `ring` and `mapping`, and the
//! position of vertices or indices in `element_range`.

pub(crate) mod element_range;
mod mapping;
pub(crate) mod ring;

use crate::driver::{Backend, Driver, Error, Feature, Limit, buffers::Contents};
use crate::objects::gpu::Gpu;
use crate::objects::registry::{buffers::BufferInfo, label::Label};
use crate::verify::BlockKind;
use glow::{COPY_READ_BUFFER, COPY_WRITE_BUFFER, HasContext};
use std::{cell::Cell, ptr::NonNull, rc::Rc};

/// A write that leaves most of a buffer unused orphans it only up to this size. Otherwise many small writes to a
/// large buffer would each take all its memory anew.
const CHEAP_TO_ORPHAN: usize = 256 << 10;

/// An allocation above this size may well fail, and a failure can empty the buffer. So it is always confirmed, and no
/// write makes one only to avoid a wait.
const LARGE: usize = 16 << 20;

/// How often a buffer's contents are expected to change: a hint for the driver, and no limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BufferUsage {
    /// `GL_STATIC_DRAW`: written once. The default for vertices and indices.
    Static,
    /// `GL_DYNAMIC_DRAW`: written now and then. The default for blocks.
    Dynamic,
    /// `GL_STREAM_DRAW`: written for each use.
    Stream,
}

impl BufferUsage {
    fn code(self) -> u32 {
        match self {
            Self::Static => glow::STATIC_DRAW,
            Self::Dynamic => glow::DYNAMIC_DRAW,
            Self::Stream => glow::STREAM_DRAW,
        }
    }
}

/// Owns one GL buffer object. Its name stays the same for life, so bindings and vertex arrays survive a resize.
#[derive(Debug)]
pub(crate) struct RawBuffer {
    pub gpu: Gpu,
    /// The buffer's name and size, which it shares with the registry.
    pub info: Rc<BufferInfo>,
    /// The largest allocation that has succeeded since the last one that failed.
    largest_allocated: Cell<usize>,
    /// The bytes that `append` has handed out.
    used: Cell<usize>,
    /// Nothing has been uploaded since the last allocation, so no draw is reading the buffer.
    is_blank: Cell<bool>,
    purpose: Purpose,
    /// It was made with `glBufferStorage`, so its size can never change.
    is_persistent: bool,
}

/// What a new buffer is for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Purpose {
    contents: Contents,
    usage: BufferUsage,
    label: Label,
    is_storage: bool,
}

impl Purpose {
    /// `B` is the public type that owns the buffer.
    pub(crate) fn data<B>(usage: BufferUsage) -> Self {
        Self { contents: Contents::Data, usage, label: Label::of::<B>(), is_storage: false }
    }

    pub(crate) fn block<B>(kind: BlockKind, usage: BufferUsage) -> Self {
        Self { is_storage: kind == BlockKind::Storage, ..Self::data::<B>(usage) }
    }

    pub(crate) fn indices<B>(usage: BufferUsage) -> Self {
        Self { contents: Contents::Indices, ..Self::data::<B>(usage) }
    }
}

pub(crate) fn require_buffer_size(size: usize) -> Result<(), Error> {
    Limit::I32.allow("the buffer's size in bytes", size)
}

/// Has `allocate` make room for `needed` bytes in place of `current`. It asks for half as much again as `current`
/// first, so that growing step by step stays linear. If that is refused, it asks for just what is needed.
fn grow<T>(current: usize, needed: usize, allocate: impl Fn(usize) -> Result<T, Error>) -> Result<T, Error> {
    let roomy = (current + current / 2).min(Limit::I32.max);
    if roomy > needed { allocate(roomy).or_else(|_| allocate(needed)) } else { allocate(needed) }
}

impl RawBuffer {
    pub(crate) fn empty(gpu: &Gpu, purpose: Purpose) -> Result<Rc<Self>, Error> {
        Self::create(gpu, purpose, false)
    }

    fn create(gpu: &Gpu, purpose: Purpose, is_persistent: bool) -> Result<Rc<Self>, Error> {
        let (raw, id) = gpu.driver().create_buffer(purpose.contents)?;
        let info = gpu.registry().buffers.add(raw, id, purpose.label);
        if gpu.checks_are_on() {
            info.apply_label(gpu.driver());
        }
        Ok(Rc::new(Self {
            gpu: gpu.clone(),
            info,
            largest_allocated: Cell::new(0),
            used: Cell::new(0),
            is_blank: Cell::new(true),
            purpose,
            is_persistent,
        }))
    }

    /// A buffer of `size` bytes with unspecified contents.
    pub(crate) fn new(gpu: &Gpu, purpose: Purpose, size: usize) -> Result<Rc<Self>, Error> {
        require_buffer_size(size)?;
        let buffer = Self::empty(gpu, purpose)?;
        buffer.allocate(size).map(|()| buffer)
    }

    /// A buffer of `size` zeros. A few are uploaded, and the GPU doubles them until the buffer is full. That needs no
    /// copy in main memory, and works on ES, which cannot clear a buffer.
    pub(crate) fn zeroed(gpu: &Gpu, purpose: Purpose, size: usize) -> Result<Rc<Self>, Error> {
        static ZEROS: [u8; 4096] = [0; 4096];
        let buffer = Self::new(gpu, purpose, size)?;
        let mut filled = size.min(ZEROS.len());
        buffer.upload(0, &ZEROS[..filled])?;
        while filled < size {
            buffer.copy_from(&buffer, 0, filled, filled.min(size - filled));
            filled *= 2;
        }
        Ok(buffer)
    }

    /// A buffer that stays mapped, for writing only, until it is dropped.
    fn persistent(gpu: &Gpu, purpose: Purpose, size: usize) -> Result<(Rc<Self>, NonNull<u8>), Error> {
        // With `GL_MAP_READ_BIT`, drivers would put the buffer in system memory and not in video memory.
        const FLAGS: u32 = glow::MAP_WRITE_BIT | glow::MAP_PERSISTENT_BIT | glow::MAP_COHERENT_BIT;
        require_buffer_size(size)?;
        gpu.require(Feature::PersistentMapping)?;
        let buffer = Self::create(gpu, purpose, true)?;
        let gl = buffer.bind_for_writing();
        // SAFETY: the function exists, and no data is passed.
        unsafe { gl.buffer_storage(COPY_WRITE_BUFFER, size as i32, None, FLAGS) };
        buffer.confirm(size)?;
        // SAFETY: the range is the whole buffer.
        let memory = unsafe { gl.map_buffer_range(COPY_WRITE_BUFFER, 0, size as i32, FLAGS) };
        let memory = NonNull::new(memory).ok_or_else(|| gpu.driver().failure(Error::OutOfMemory { bytes: size }))?;
        Ok((buffer, memory))
    }

    #[inline]
    pub(crate) fn raw(&self) -> glow::Buffer {
        self.info.raw
    }

    #[inline]
    pub(crate) fn size(&self) -> usize {
        self.info.size.get()
    }

    #[inline]
    fn bind_for_writing(&self) -> &glow::Context {
        let gl = self.gpu.gl();
        // SAFETY: the buffer is alive.
        unsafe { gl.bind_buffer(COPY_WRITE_BUFFER, Some(self.raw())) };
        gl
    }

    /// Gives the buffer `size` bytes of new memory, and checks that it got them.
    fn allocate(&self, size: usize) -> Result<(), Error> {
        require_buffer_size(size)?;
        // SAFETY: no data is passed.
        unsafe { self.bind_for_writing().buffer_data_size(COPY_WRITE_BUFFER, size as i32, self.purpose.usage.code()) };
        self.is_blank.set(true);
        if self.gpu.quirks().slow_size_query && size <= self.largest_allocated.get() {
            self.info.size.set(size);
            return Ok(());
        }
        self.confirm(size)
    }

    /// Gives the buffer `size` bytes of new memory that start with `bytes`. Draws that are under way keep the old
    /// memory, so the driver need not wait for them.
    #[inline]
    fn orphan(&self, size: usize, bytes: &[u8]) -> Result<(), Error> {
        // Confirming an allocation waits for a threaded driver, or for the browser's GPU process.
        let may_assume = self.gpu.quirks().slow_size_query || (!self.gpu.checks_are_on() && size <= LARGE);
        if !may_assume || size > self.largest_allocated.get() {
            return self.allocate(size).and_then(|()| self.upload(0, bytes));
        }
        // One call is best: WebGL zeroes memory that comes with no data, and some mobile drivers wait in any
        // `glBufferSubData`. But a driver that refuses it may keep old indices, which no draw was checked against, and
        // llvmpipe lets it overwrite a storage block that a fragment shader still reads.
        let is_one_call = bytes.len() == size && self.purpose.contents == Contents::Data && !self.purpose.is_storage;
        let gl = self.bind_for_writing();
        let usage = self.purpose.usage.code();
        // SAFETY: the driver reads exactly the slice, or no data.
        unsafe {
            if is_one_call {
                gl.buffer_data_u8_slice(COPY_WRITE_BUFFER, bytes, usage);
            } else {
                gl.buffer_data_size(COPY_WRITE_BUFFER, size as i32, usage);
            }
        }
        self.info.size.set(size);
        self.upload(0, if is_one_call { &[] } else { bytes })
    }

    /// Checks that an allocation succeeded. This asks for the buffer's size, since `glGetError` could return an
    /// older error of the caller's.
    fn confirm(&self, wanted: usize) -> Result<(), Error> {
        // SAFETY: the buffer is still bound.
        let size = unsafe { self.gpu.gl().get_buffer_parameter_i32(COPY_WRITE_BUFFER, glow::BUFFER_SIZE) };
        self.info.size.set(size.max(0) as usize);
        if self.size() == wanted {
            self.largest_allocated.set(self.largest_allocated.get().max(wanted));
            Ok(())
        } else {
            self.largest_allocated.set(0);
            self.gpu.driver().forget_bindings();
            Err(self.gpu.driver().failure(Error::OutOfMemory { bytes: wanted }))
        }
    }

    /// Makes `bytes` all that the buffer holds, and grows it if they do not fit. This orphans the buffer, since mobile
    /// drivers make `glBufferSubData` wait for the draws that read it.
    #[inline]
    pub(crate) fn replace(&self, bytes: &[u8]) -> Result<(), Error> {
        self.reserve(bytes.len(), 0)?;
        let is_mostly_unused = self.size() > CHEAP_TO_ORPHAN && bytes.len() < self.size() / 4;
        if self.is_blank.get() || is_mostly_unused || self.size() > LARGE {
            self.upload(0, bytes)
        } else {
            self.orphan(self.size(), bytes)
        }
    }

    /// Like [`replace`](Self::replace), and makes the buffer exactly as large as `bytes`.
    pub(crate) fn replace_exactly(&self, bytes: &[u8]) -> Result<(), Error> {
        if bytes.len() == self.size() {
            return self.replace(bytes);
        }
        if bytes.len() <= self.largest_allocated.get().min(LARGE) {
            return self.orphan(bytes.len(), bytes);
        }
        self.resize(bytes.len(), 0).and_then(|()| self.upload(0, bytes))
    }

    /// Uploads the whole value of a block of a fixed size, which starts at `offset`.
    #[inline]
    pub(crate) fn replace_block(&self, offset: usize, bytes: &[u8]) -> Result<(), Error> {
        let is_shared = self.used.get() > 0;
        // A desktop driver queues a uniform block's few bytes between the draws, which costs less than new memory.
        let orphans = !is_shared && (self.purpose.is_storage || self.gpu.quirks().uploads_wait);
        if orphans { self.replace(bytes) } else { self.upload(offset, bytes) }
    }

    /// Makes room for `size` bytes, keeping the first `keep`.
    #[inline]
    fn reserve(&self, size: usize, keep: usize) -> Result<(), Error> {
        if size <= self.size() {
            return Ok(());
        }
        let keep = keep.min(self.size());
        // If the first allocation failed and lost the bytes to keep, the second try fails too.
        grow(self.size(), size, |size| self.require_range(0, keep).and_then(|_| self.resize(size, keep)))
    }

    /// Makes room for `size` bytes after all that were appended before, and returns their offset.
    pub(crate) fn append(&self, size: usize, align: usize) -> Result<usize, Error> {
        let offset = self.used.get().next_multiple_of(align);
        let end = offset.saturating_add(size);
        self.reserve(end, self.used.get())?;
        self.used.set(end);
        Ok(offset)
    }

    /// Grows the buffer to `end` bytes, for a driver that wants more bytes bound than a block has.
    #[cold]
    pub(crate) fn make_room_for_padding(&self, end: usize) -> Result<(), Error> {
        if self.is_persistent && end > self.size() {
            return Err(Error::Usage(
                "this driver pads the block by more than a persistent stream has room for; use `StreamMode::Orphaning`"
                    .into(),
            ));
        }
        self.reserve(end, self.size())
    }

    /// Changes the size, keeping the first `keep` bytes.
    fn resize(&self, size: usize, keep: usize) -> Result<(), Error> {
        let old_size = self.size();
        if old_size == 0 || (keep == 0 && size <= old_size) {
            return self.allocate(size);
        }
        // A spare buffer of the full size is allocated first, so that running out of memory leaves the contents intact.
        let spare = Self::new(&self.gpu, self.purpose, size)?;
        let keep = keep.min(old_size).min(size);
        spare.copy_from(self, 0, 0, keep);
        let spare = (keep > 0).then_some(spare);
        let resized = self.allocate(size);
        if resized.is_err() {
            self.allocate(if spare.is_some() { old_size } else { 0 })?;
        }
        if let Some(spare) = spare {
            self.copy_from(&spare, 0, 0, keep);
        }
        resized
    }

    /// `glCopyBufferSubData`. The ranges lie within their buffers, and do not overlap.
    fn copy_from(&self, source: &Self, from: usize, to: usize, size: usize) {
        if size > 0 {
            self.is_blank.set(false);
            let gl = self.bind_for_writing();
            // SAFETY: both buffers are alive, and GL checks the ranges.
            unsafe {
                gl.bind_buffer(COPY_READ_BUFFER, Some(source.raw()));
                gl.copy_buffer_sub_data(COPY_READ_BUFFER, COPY_WRITE_BUFFER, from as i32, to as i32, size as i32);
            }
        }
    }

    /// Refuses a range past the buffer's end, since a failed `glBufferData` can shrink the buffer, and a context that
    /// is known to be lost. Returns the driver for the call that uses the range.
    #[inline]
    pub(crate) fn require_range(&self, offset: usize, size: usize) -> Result<Driver<'_>, Error> {
        let driver = self.gpu.driver();
        if offset + size > self.size() {
            return Err(driver.failure(Error::OutOfMemory { bytes: offset + size }));
        }
        driver.require_alive().map(|()| driver)
    }

    #[inline]
    pub(crate) fn upload(&self, offset: usize, bytes: &[u8]) -> Result<(), Error> {
        let gl = self.require_range(offset, bytes.len())?.gl;
        self.is_blank.set(false);
        if !bytes.is_empty() {
            // SAFETY: the buffer is alive, and the driver reads exactly the slice.
            unsafe {
                gl.bind_buffer(COPY_WRITE_BUFFER, Some(self.raw()));
                gl.buffer_sub_data_u8_slice(COPY_WRITE_BUFFER, offset as i32, bytes);
            }
        }
        Ok(())
    }

    pub(crate) fn download(&self, offset: usize, out: &mut [u8]) -> Result<(), Error> {
        let driver = self.require_range(offset, out.len())?;
        if out.is_empty() {
            return Ok(());
        }
        self.bind_for_writing();
        driver.download(offset, out)
    }
}

impl Drop for RawBuffer {
    fn drop(&mut self) {
        self.gpu.driver().forget_bindings();
        self.gpu.registry().buffers.remove(self.info.id);
        // SAFETY: the name is ours, and is not used again.
        unsafe { self.gpu.gl().delete_buffer(self.raw()) }
    }
}
