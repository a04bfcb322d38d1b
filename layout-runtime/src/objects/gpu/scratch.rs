//! Memory to pack into, kept between uploads so that only an upload of a new largest size allocates.

use crate::driver::Error;
use std::cell::Cell;

/// The memory is a vector of words, so that its bytes are aligned for floats and integers.
#[derive(Default)]
pub(crate) struct Scratch(Cell<Vec<u32>>);

impl Scratch {
    /// Runs `work` on `size` bytes of unspecified content. A nested call gets memory of its own.
    #[inline]
    pub(crate) fn with<T>(&self, size: usize, work: impl FnOnce(&mut [u8]) -> Result<T, Error>) -> Result<T, Error> {
        let mut words = self.0.take();
        if words.len() < size.div_ceil(4) {
            grow(&mut words, size)?;
        }
        let result = work(&mut bytemuck::cast_slice_mut(&mut words)[..size]);
        self.0.set(words);
        result
    }

    /// Runs `work` with temporary memory, so that one large upload, such as a static mesh, does not stay allocated.
    pub(crate) fn transient<T>(&self, work: impl FnOnce() -> T) -> T {
        let kept = self.0.take();
        let result = work();
        self.0.set(kept);
        result
    }
}

#[cold]
fn grow(words: &mut Vec<u32>, bytes: usize) -> Result<(), Error> {
    let len = bytes.div_ceil(4);
    words.try_reserve(len - words.len()).map_err(|_| Error::OutOfMemory { bytes })?;
    words.resize(len, 0);
    Ok(())
}
