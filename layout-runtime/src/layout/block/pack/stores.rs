//! The low-level stores and copies that packing uses.

use crate::layout::block::traits::Word;

/// `bytes` as 4-byte words, without any bytes that are left over.
#[inline]
pub(crate) fn as_words_mut(bytes: &mut [u8]) -> &mut [Word] {
    let whole = bytes.len() & !3;
    bytemuck::cast_slice_mut(&mut bytes[..whole])
}

/// Zeroes padding. Most gaps are one to three words, which need no call even in a debug build.
#[inline(always)]
pub(crate) fn zero(out: &mut [Word], at: usize, count: usize) {
    if count > 3 {
        return out[at..at + count].fill([0; 4]);
    }
    out[at] = [0; 4];
    if count > 1 {
        out[at + 1] = [0; 4];
    }
    if count > 2 {
        out[at + 2] = [0; 4];
    }
}

/// The number of words in a 16-byte SIMD register.
pub(crate) const LANE: usize = 4;

/// Copies `words` to `out` with one 16-byte store for each four. Otherwise the optimiser writes a vec3 and its padding
/// with three stores.
#[inline(always)]
pub(crate) fn store_lanes(words: &[Word], out: &mut [Word]) {
    for (lane, out) in words.chunks_exact(LANE).zip(out.chunks_exact_mut(LANE)) {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        // SAFETY: the target has SSE2, `out` is 16 bytes, and the store needs no alignment.
        unsafe {
            use core::arch::x86_64::{_mm_setr_ps, _mm_storeu_ps};
            let [x, y, z, w] = [lane[0], lane[1], lane[2], lane[3]].map(f32::from_ne_bytes);
            _mm_storeu_ps(out.as_mut_ptr().cast(), _mm_setr_ps(x, y, z, w));
        }
        #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
        out.copy_from_slice(lane);
    }
}

/// Like `copy_from_slice`, but uses a plain loop for data larger than the CPU cache, where that measured faster than
/// `memcpy`.
#[inline]
pub(crate) fn copy(bytes: &[u8], out: &mut [u8]) {
    const LARGE: usize = 16 << 20;
    const LINE: usize = 64;
    if bytes.len() < LARGE || cfg!(debug_assertions) {
        return out.copy_from_slice(bytes);
    }
    let whole = bytes.len() - bytes.len() % LINE;
    for (line, out) in bytes.chunks_exact(LINE).zip(out.chunks_exact_mut(LINE)) {
        out.copy_from_slice(line);
        // Keeps the optimiser from turning the loop back into `memcpy`.
        core::hint::black_box(());
    }
    out[whole..].copy_from_slice(&bytes[whole..]);
}

/// The bytes of a value.
///
/// # Safety
/// - Every byte of `value` is initialised, so it has no padding.
/// - No byte of it is in an `UnsafeCell`.
#[inline(always)]
pub(crate) unsafe fn raw_bytes<T: ?Sized>(value: &T) -> &[u8] {
    // SAFETY: the range is exactly the borrowed value, and the caller vouches for its bytes.
    unsafe { core::slice::from_raw_parts((&raw const *value).cast(), size_of_val(value)) }
}
