//! Numbering distinct slices, without an allocation for each.

use core::hash::Hash;
use core::ops::Range;

use super::numbers::Numbers;
use super::room::extend_frugally;
use crate::prelude::*;

/// Numbers distinct slices in the order in which they first appear, and keeps them end to end.
pub(crate) struct Slices<T> {
    items: Vec<T>,
    /// By number, where its items lie.
    ranges: Vec<Range<u32>>,
    numbers: Numbers,
}

impl<T> Default for Slices<T> {
    fn default() -> Self {
        Self { items: Vec::new(), ranges: Vec::new(), numbers: Numbers::default() }
    }
}

impl<T: Copy + Eq + Hash> Slices<T> {
    /// The number of `slice`.
    pub(crate) fn intern(&mut self, slice: &[T]) -> u32 {
        let hash = self.numbers.hash(slice);
        if let Some(known) = self.numbers.find(hash, &|number| self.get(number) == slice) {
            return known;
        }
        let number = self.ranges.len() as u32;
        self.ranges.push(extend_frugally(&mut self.items, slice));
        self.numbers.insert(hash, number);
        number
    }

    #[inline]
    pub(crate) fn get(&self, number: impl Into<usize>) -> &[T] {
        part(&self.items, &self.ranges[number.into()])
    }

    /// All slices, end to end.
    #[inline]
    pub(crate) fn items(&self) -> &[T] {
        &self.items
    }

    /// Where a slice begins among the [`items`](Self::items).
    #[inline]
    pub(crate) fn start(&self, number: u32) -> u32 {
        self.ranges[number as usize].start
    }

    /// Forgets all slices, in time for their number.
    pub(crate) fn clear(&mut self) {
        if self.numbers.is_roomy() {
            *self = Self::default();
        } else {
            self.items.clear();
            self.ranges.clear();
            self.numbers.clear();
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.items.as_slice()) + size_of_val(self.ranges.as_slice()) + self.numbers.bytes()
    }
}

/// The `items` in a range that is kept small.
#[inline(always)]
pub(crate) fn part<'a, T>(items: &'a [T], range: &Range<u32>) -> &'a [T] {
    &items[range.start as usize..range.end as usize]
}
