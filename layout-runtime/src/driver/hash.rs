//! Hash maps for the lookups before a GL call. The standard hasher resists attacks that do not apply here, and would
//! take as long as the GL call itself.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, Hash, Hasher};

pub(crate) type QuickMap<K, V> = HashMap<K, V, BuildHasherDefault<QuickHasher>>;

/// Inserts an entry into a map whose keys name objects that may be deleted without notice. A full map first drops
/// those entries, and then gets room for as many again as remain, which keeps insertion at constant time on average.
pub(crate) fn insert_pruning<K: Eq + Hash, V>(
    map: &mut QuickMap<K, V>,
    key: K,
    value: V,
    is_alive: impl FnMut(&K, &mut V) -> bool,
) {
    if map.len() == map.capacity() {
        map.retain(is_alive);
        map.shrink_to(2 * map.len());
        map.reserve(map.len());
    }
    map.insert(key, value);
}

/// The hash of a value, kept to detect later that the value has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Digest(u64);

impl Digest {
    #[inline]
    pub(crate) fn of(value: impl Hash) -> Self {
        Self(BuildHasherDefault::<QuickHasher>::default().hash_one(value))
    }
}

#[derive(Default)]
pub(crate) struct QuickHasher(u64);

impl QuickHasher {
    #[inline]
    fn mix(&mut self, word: u64) {
        self.0 = (self.0 ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(26);
    }
}

impl Hasher for QuickHasher {
    #[inline]
    fn write(&mut self, mut bytes: &[u8]) {
        while let Some((word, rest)) = bytes.split_first_chunk() {
            self.mix(u64::from_le_bytes(*word));
            bytes = rest;
        }
        self.mix(bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)));
    }

    #[inline]
    fn write_u32(&mut self, word: u32) {
        self.mix(word.into());
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}
