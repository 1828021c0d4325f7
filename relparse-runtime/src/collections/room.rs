//! The spare room of vectors and hash tables.

use core::ops::Range;

use crate::prelude::*;

/// Whether a hash table that is used many times is better freed than cleared. Clearing costs its capacity, so one large
/// use must not tax all the small ones after it.
#[inline]
pub(crate) fn is_roomy(capacity: usize, length: usize) -> bool {
    capacity > 256 + 8 * length
}

/// Empties `map`, in time for what it holds.
pub(crate) fn recycle<K, V>(map: &mut HashMap<K, V>) {
    if is_roomy(map.capacity(), map.len()) {
        *map = HashMap::new();
    } else {
        map.clear();
    }
}

/// The most that a hash table of `T` can have needed: when it grows, it holds its old table and one twice as large.
pub(super) fn table_bytes<T>(capacity: usize, length: usize) -> usize {
    (size_of::<T>() + 1) * capacity.max(3 * length)
}

pub(crate) fn map_bytes<K, V>(map: &HashMap<K, V>) -> usize {
    table_bytes::<(K, V)>(map.capacity(), map.len())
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

/// Appends the `added` after [`reserve_frugally`], and says where they lie.
#[inline]
pub(crate) fn extend_frugally<T: Copy>(items: &mut Vec<T>, added: &[T]) -> Range<u32> {
    let start = items.len() as u32;
    reserve_frugally(items, added.len());
    items.extend_from_slice(added);
    start..items.len() as u32
}
