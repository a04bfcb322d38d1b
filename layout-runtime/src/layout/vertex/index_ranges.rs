//! Finds the largest index in any range of a slice, without reading the whole range each time.

use super::indices::Unsigned;
use std::ops::Range;

/// Runs that are shorter than this are scanned, and not cached.
const SHORTEST_RUN: usize = 32;

/// The two largest different values among some indices, since one of them may be the primitive restart index.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Largest {
    pub first: Option<u32>,
    pub second: Option<u32>,
}

impl Largest {
    fn scan<I: Unsigned>(indices: &[I]) -> Self {
        let first = indices.iter().copied().max();
        let second = indices.iter().copied().filter(|&index| Some(index) != first).max();
        Self { first: first.map(I::into), second: second.map(I::into) }
    }

    #[inline]
    fn merge(self, other: Self) -> Self {
        let first = self.first.max(other.first);
        let below_first = |part: Self| if part.first == first { part.second } else { part.first };
        Self { first, second: below_first(self).max(below_first(other)) }
    }
}

/// Caches the [`Largest`] of *runs* of one slice. A run's length is a power of two, and it starts at a multiple of that
/// length. Any range is made of at most two runs of each length, so a range that was seen before takes only a few steps.
#[derive(Debug, Default)]
pub(crate) struct RunCache(Vec<Option<Largest>>);

/// Where a run is cached. No two runs have the same middle.
fn slot(start: usize, len: usize) -> usize {
    (start + len / 2) / (SHORTEST_RUN / 2)
}

impl RunCache {
    /// `indices` must be the same as at the earlier calls, but for those that were added at the end or forgotten.
    pub(crate) fn largest<I: Unsigned>(&mut self, indices: &[I], range: Range<usize>) -> Largest {
        let mut start = range.start.next_multiple_of(SHORTEST_RUN).min(range.end);
        let mut largest = Largest::scan(&indices[range.start..start]);
        while range.end - start >= SHORTEST_RUN {
            let len = 1 << start.trailing_zeros().min((range.end - start).ilog2());
            largest = largest.merge(self.of_run(indices, start, len));
            start += len;
        }
        largest.merge(Largest::scan(&indices[start..range.end]))
    }

    fn of_run<I: Unsigned>(&mut self, indices: &[I], start: usize, len: usize) -> Largest {
        let slot = slot(start, len);
        if let Some(&Some(cached)) = self.0.get(slot) {
            return cached;
        }
        let largest = match len {
            SHORTEST_RUN => Largest::scan(&indices[start..start + len]),
            _ => self.of_run(indices, start, len / 2).merge(self.of_run(indices, start + len / 2, len / 2)),
        };
        // If memory is short, the run is scanned again next time.
        if self.0.try_reserve((slot + 1).saturating_sub(self.0.len())).is_ok() {
            self.0.resize(self.0.len().max(slot + 1), None);
            self.0[slot] = Some(largest);
        }
        largest
    }

    /// Forgets every run that overlaps `changed`, in a slice of `total` indices.
    pub(crate) fn forget(&mut self, changed: Range<usize>, total: usize) {
        let mut len = SHORTEST_RUN;
        while len <= total && !self.0.is_empty() {
            for start in (changed.start / len * len..changed.end).step_by(len) {
                self.0.get_mut(slot(start, len)).map(Option::take);
            }
            len *= 2;
        }
    }

    pub(crate) fn clear(&mut self) {
        self.0.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::RunCache;
    use std::collections::BTreeSet;

    #[test]
    fn any_range_after_any_change_equals_a_sorted_set() {
        let mut state = 1_u64;
        let mut below = |end: usize| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (state >> 33) as usize % end
        };
        let mut indices = vec![0_u32; 300];
        let mut cache = RunCache::default();
        for _ in 0..3000 {
            let start = below(indices.len());
            let changed = start..indices.len().min(start + below(70));
            let limit = 1 << below(20);
            indices[changed.clone()].fill_with(|| below(limit) as u32);
            cache.forget(changed, indices.len());
            indices.extend((below(4) == 0).then(|| below(limit) as u32));

            let start = below(indices.len() + 1) * below(2);
            let range = start..start + below(indices.len() + 1 - start);
            let mut sorted = BTreeSet::from_iter(indices[range.clone()].iter().copied());
            let largest = cache.largest(&indices, range);
            assert_eq!([largest.first, largest.second], [sorted.pop_last(), sorted.pop_last()]);
        }
    }

    /// The cache is not told of this change, so the answer shows which indices are read again.
    #[test]
    fn a_range_that_was_seen_before_reads_only_its_ends() {
        let mut indices = vec![1_u16; 100_000];
        let mut cache = RunCache::default();
        assert_eq!(cache.largest(&indices, 0..100_000).first, Some(1));
        indices[1032..98_968].fill(2);
        assert_eq!(cache.largest(&indices, 1001..98_999).first, Some(1));
        cache.clear();
        assert_eq!(cache.largest(&indices, 1001..98_999).first, Some(2));
    }
}
