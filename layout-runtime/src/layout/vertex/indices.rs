//! Finds the largest index in a slice, so that a draw can be checked against the number of vertices.

/// `u8`, `u16` or `u32`.
pub trait Unsigned: bytemuck::Pod + Ord + Into<u32> {
    /// The index that can mean "restart the primitive".
    const MAX: Self;

    #[doc(hidden)]
    fn bounds(indices: &[Self]) -> IndexBounds;
}

#[derive(Debug, PartialEq)]
pub struct IndexBounds {
    /// One more than the largest index, not counting the primitive restart index. It is 0 if there is no other.
    pub(crate) bound: usize,
    /// The primitive restart index, `Unsigned::MAX`, occurs.
    pub(crate) has_fixed_restart_index: bool,
}

macro_rules! unsigned {
    ($($rust:ty),*) => {$(
        impl Unsigned for $rust {
            const MAX: Self = <$rust>::MAX;

            #[inline(always)]
            fn bounds(indices: &[Self]) -> IndexBounds {
                // The loop has no branch, so that it is vectorised.
                let mut largest: Self = 0;
                let mut bound: Self = 0;
                for &index in indices {
                    largest = largest.max(index);
                    // The primitive restart index wraps round to 0, and so does not count.
                    bound = bound.max(index.wrapping_add(1));
                }
                IndexBounds { bound: bound as usize, has_fixed_restart_index: largest == Self::MAX }
            }
        }
    )*};
}

unsigned!(u8, u16, u32);

/// Scans `indices`, with AVX2 if the processor has it. Baseline x86-64 has no SIMD maximum of unsigned 16 or 32-bit
/// integers, so AVX2 is several times as fast.
pub(crate) fn bounds<I: Unsigned>(indices: &[I]) -> IndexBounds {
    #[cfg(target_arch = "x86_64")]
    if std::is_x86_feature_detected!("avx2") {
        /// # Safety
        /// The processor has AVX2.
        #[target_feature(enable = "avx2")]
        unsafe fn with_avx2<I: Unsigned>(indices: &[I]) -> IndexBounds {
            I::bounds(indices)
        }
        // SAFETY: the processor has AVX2.
        return unsafe { with_avx2(indices) };
    }
    I::bounds(indices)
}

#[cfg(test)]
mod tests {
    use super::{IndexBounds, Unsigned, bounds};

    /// On a processor with AVX2, only this test runs the loop that is compiled without it.
    #[test]
    fn both_loops_find_an_index_at_any_place() {
        for place in 0..100 {
            for (index, bound, has_fixed_restart_index) in [(1 << 31, (1 << 31) + 1, false), (u32::MAX, 8, true)] {
                let mut indices = [7; 100];
                indices[place] = index;
                assert_eq!(bounds(&indices), IndexBounds { bound, has_fixed_restart_index });
                assert_eq!(u32::bounds(&indices), IndexBounds { bound, has_fixed_restart_index });
            }
        }
    }
}
