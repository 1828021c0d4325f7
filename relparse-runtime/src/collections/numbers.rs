//! The hash table of an interner.

use core::hash::{BuildHasher, Hash};

use hashbrown::{DefaultHashBuilder, HashTable};

use super::room::{is_roomy, table_bytes};

/// Finds the number of a value that is kept elsewhere. It knows nothing of the values, so it is compiled once for all.
#[derive(Clone, Default)]
pub(crate) struct Numbers {
    /// Each number with the hash of its value, so that growing need not read those.
    table: HashTable<(u32, u32)>,
    hasher: DefaultHashBuilder,
}

impl Numbers {
    #[inline]
    pub(crate) fn hash<T: Hash + ?Sized>(&self, value: &T) -> u32 {
        self.hasher.hash_one(value) as u32
    }

    #[inline]
    pub(crate) fn find(&self, hash: u32, is_same: &dyn Fn(usize) -> bool) -> Option<u32> {
        Some(self.table.find(widen(hash), |known| known.1 == hash && is_same(known.0 as usize))?.0)
    }

    pub(crate) fn insert(&mut self, hash: u32, number: u32) {
        self.table.insert_unique(widen(hash), (number, hash), |known| widen(known.1));
    }

    /// Whether it is better freed than cleared.
    #[inline]
    pub(super) fn is_roomy(&self) -> bool {
        is_roomy(self.table.capacity(), self.table.len())
    }

    pub(super) fn clear(&mut self) {
        self.table.clear();
    }

    /// The most that it can have needed.
    pub(crate) fn bytes(&self) -> usize {
        table_bytes::<(u32, u32)>(self.table.capacity(), self.table.len())
    }
}

/// The table reads both ends of a hash.
#[inline]
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

/// Four numbers as one.
#[inline(always)]
pub(crate) fn pack([first, second, third, fourth]: [u32; 4]) -> u128 {
    u128::from(first) | u128::from(second) << 32 | u128::from(third) << 64 | u128::from(fourth) << 96
}
