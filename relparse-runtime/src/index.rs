//! Typed indices, and interning that hands them out.

use alloc::borrow::ToOwned;
use core::borrow::Borrow;
use core::hash::{BuildHasher, Hash};

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::prelude::*;

/// Declares a newtype for one index space. It indexes any `Vec`.
#[macro_export]
macro_rules! index {
    ($($(#[$meta:meta])* $visibility:vis struct $name:ident;)*) => {$(
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(pub u32);

        #[allow(dead_code, reason = "not every index space needs every conversion")]
        impl $name {
            /// Budgets keep every index space far below `u32::MAX`.
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// The position in its vector.
            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }

            /// The first `count` indices.
            pub fn all(count: usize) -> impl DoubleEndedIterator<Item = Self> + Clone {
                (0..count as u32).map(Self)
            }

            /// Appends `item` and returns its index.
            #[inline]
            pub fn push<T>(items: &mut alloc::vec::Vec<T>, item: T) -> Self {
                items.push(item);
                Self::new(items.len() - 1)
            }
        }

        impl<T> core::ops::Index<$name> for alloc::vec::Vec<T> {
            type Output = T;

            #[inline(always)]
            fn index(&self, index: $name) -> &T {
                &self.as_slice()[index.0 as usize]
            }
        }

        impl<T> core::ops::IndexMut<$name> for alloc::vec::Vec<T> {
            #[inline(always)]
            fn index_mut(&mut self, index: $name) -> &mut T {
                &mut self.as_mut_slice()[index.0 as usize]
            }
        }

        impl $crate::tables::wire::Wire for $name {
            fn write(&self, bytes: &mut alloc::vec::Vec<u8>) {
                $crate::tables::wire::Wire::write(&self.0, bytes);
            }

            fn read(bytes: &mut &[u8]) -> Self {
                Self($crate::tables::wire::Wire::read(bytes))
            }
        }
    )*};
}
pub use index;

/// Numbers distinct values in the order in which they first appear.
pub struct Interner<T> {
    /// By number. Changing one would hide it.
    pub values: Vec<T>,
    /// Each with a hash of its value, so that growing need not read those.
    numbers: HashTable<(u32, u32)>,
    hasher: DefaultHashBuilder,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { values: Vec::new(), numbers: HashTable::new(), hasher: DefaultHashBuilder::default() }
    }
}

impl<T: Eq + Hash> Interner<T> {
    /// The number of `value`.
    pub fn intern<V: ToOwned<Owned = T> + Eq + Hash + ?Sized>(&mut self, value: &V) -> u32
    where
        T: Borrow<V>,
    {
        let hash = self.hasher.hash_one(value) as u32;
        // The table reads both ends of a hash.
        let widen = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let is_same = |known: &(u32, u32)| known.1 == hash && self.values[known.0 as usize].borrow() == value;
        if let Some(&(number, _)) = self.numbers.find(widen(hash), is_same) {
            return number;
        }
        let number = self.values.len() as u32;
        self.values.push(value.to_owned());
        self.numbers.insert_unique(widen(hash), (number, hash), |known| widen(known.1));
        number
    }
}

/// Empties a map that is reused many times. Clearing costs its capacity, so one large use must not tax
/// all the small ones after it.
pub(crate) fn recycle<K: Eq + Hash, V>(map: &mut HashMap<K, V>) {
    if map.capacity() > 256 + 8 * map.len() {
        *map = HashMap::new();
    } else {
        map.clear();
    }
}

/// The most that `map` can have needed: when it grows, it holds its old table and one twice as large.
pub(crate) fn map_bytes<K, V>(map: &HashMap<K, V>) -> usize {
    (size_of::<(K, V)>() + 1) * map.capacity().max(3 * map.len())
}

/// Makes room in a vector that may come near the memory limit, where doubling would overshoot it by far. What it
/// leaves spare is what [`Meter::hold`](crate::limits::Meter::hold) allows for.
#[inline]
pub fn reserve_frugally<T>(items: &mut Vec<T>, room: usize) {
    if items.capacity() - items.len() < room {
        grow(items, room);
    }
}

#[cold]
fn grow<T>(items: &mut Vec<T>, room: usize) {
    if size_of_val(items.as_slice()) < 8 << 10 {
        items.reserve(room);
    } else {
        items.reserve_exact(room.max(items.len() / 4));
    }
}

/// Pushes after [`reserve_frugally`].
#[inline]
pub fn push_frugally<T>(items: &mut Vec<T>, item: T) {
    reserve_frugally(items, 1);
    items.push(item);
}
