//! The spare room of vectors and hash tables.

use crate::prelude::*;

/// Whether a hash table that is used many times is better freed than cleared. Clearing costs its capacity, so one large
/// use must not tax all the small ones after it.
#[inline]
pub(crate) fn is_roomy(capacity: usize, length: usize) -> bool {
    capacity > 256 + 8 * length
}

/// The most that a hash table of `T` can have needed: when it grows, it holds its old table and one twice as large.
pub(crate) fn table_bytes<T>(capacity: usize, length: usize) -> usize {
    (size_of::<T>() + 1) * capacity.max(3 * length)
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
