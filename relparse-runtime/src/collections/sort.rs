//! Sorting where it is not hot. Each use of the standard library's sorts compiles to thousands of lines. These share
//! one copy.

use core::cmp::Ordering;

use crate::prelude::*;

/// Stable sorts.
pub trait Sort<T> {
    /// By `key`, which is asked once for each item.
    fn order_by<K: Ord>(&mut self, key: impl FnMut(&T) -> K);

    /// By the items themselves.
    fn order(&mut self)
    where
        T: Ord;
}

impl<T> Sort<T> for [T] {
    fn order_by<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        let mut keys = Vec::with_capacity(self.len());
        for item in &*self {
            keys.push(key(item));
        }
        let sources = ascending(keys.len(), &|left, right| keys[left].cmp(&keys[right]));
        permute(sources, &mut |left, right| self.swap(left, right));
    }

    fn order(&mut self)
    where
        T: Ord,
    {
        let sources = ascending(self.len(), &|left, right| self[left].cmp(&self[right]));
        permute(sources, &mut |left, right| self.swap(left, right));
    }
}

/// By place, the item that belongs there.
fn ascending(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources: Vec<usize> = (0..count).collect();
    // The stable sort is three times as large.
    sources.sort_unstable_by(|&left, &right| compare(left, right).then(left.cmp(&right)));
    sources
}

fn permute(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut place = start;
        while sources[place] != start {
            let source = core::mem::replace(&mut sources[place], place);
            swap(place, source);
            place = source;
        }
        sources[place] = place;
    }
}
