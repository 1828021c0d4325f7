//! Filling vectors from iterators.
//!
//! `collect` and `extend` compile to several times as many functions as a loop does, for each type of iterator. What
//! those buy, room made once and no test for each item, counts only in an optimized build.

use crate::prelude::*;

/// `collect`, into a vector.
pub trait Gather: Iterator + Sized {
    /// The items, in order.
    #[inline]
    fn gather(self) -> Vec<Self::Item> {
        if cfg!(debug_assertions) {
            let mut items = Vec::new();
            for item in self {
                items.push(item);
            }
            items
        } else {
            self.collect()
        }
    }
}

impl<I: Iterator> Gather for I {}

/// `extend`, of a vector.
pub trait PushAll<T> {
    /// Appends the `items`, in order.
    fn push_all(&mut self, items: impl IntoIterator<Item = T>);
}

impl<T> PushAll<T> for Vec<T> {
    #[inline]
    fn push_all(&mut self, items: impl IntoIterator<Item = T>) {
        if cfg!(debug_assertions) {
            for item in items {
                self.push(item);
            }
        } else {
            self.extend(items);
        }
    }
}
