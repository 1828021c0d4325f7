//! Sets of small numbers.

use super::wire::{Wire, wired};
use super::{Rows, SetId, Table};
use crate::prelude::*;

/// A bit set. Its last word is never zero, so equal sets have equal words.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Set(Vec<u32>);

impl Set {
    /// Whether `member` is in the set.
    #[inline]
    pub fn contains(&self, member: u32) -> bool {
        let index = (member / 32) as usize;
        index < self.0.len() && self.0[index] >> (member % 32) & 1 != 0
    }

    /// Adds `member`, and says whether it is new.
    pub fn insert(&mut self, member: u32) -> bool {
        let is_new = !self.contains(member);
        let index = (member / 32) as usize;
        if index >= self.0.len() {
            self.0.resize(index + 1, 0);
        }
        self.0[index] |= 1 << (member % 32);
        is_new
    }

    /// Adds the members of `other`, and says whether any is new.
    pub fn absorb(&mut self, other: &Self) -> bool {
        if other.0.len() > self.0.len() {
            self.0.resize(other.0.len(), 0);
        }
        let mut grew = false;
        for (word, added) in self.0.iter_mut().zip(&other.0) {
            grew |= added & !*word != 0;
            *word |= added;
        }
        grew
    }

    /// The members that `other` has too.
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        Self::from_words(self.0.iter().zip(&other.0).map(|(left, right)| left & right).collect())
    }

    /// The members that `other` lacks.
    #[must_use]
    pub fn difference(&self, other: &Self) -> Self {
        let others = other.0.iter().chain(core::iter::repeat(&0));
        Self::from_words(self.0.iter().zip(others).map(|(left, right)| left & !right).collect())
    }

    /// The members among the `count` numbers from `first` on, each less `first`.
    #[must_use]
    pub fn window(&self, first: u32, count: u32) -> Self {
        let word = |index: u32| u64::from(self.0.get(index as usize).copied().unwrap_or(0));
        let shifted = |start: u32| {
            let from = first + start;
            let pair = word(from / 32) | word(from / 32 + 1) << 32;
            (pair >> (from % 32)) as u32 & u32::MAX >> 32u32.saturating_sub(count - start)
        };
        Self::from_words((0..count).step_by(32).map(shifted).collect())
    }

    fn from_words(mut words: Vec<u32>) -> Self {
        words.truncate(words.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1));
        Self(words)
    }

    /// Whether the sets have a member in common.
    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(left, right)| left & right != 0)
    }

    /// Removes all members.
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Whether the set has no members.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The members, ascending.
    pub fn iter(&self) -> impl Iterator<Item = u32> + '_ {
        (0..).zip(&self.0).flat_map(|(index, &word): (u32, _)| {
            let nonzero = |word: u32| (word != 0).then_some(word);
            core::iter::successors(nonzero(word), move |word| nonzero(word & (word - 1)))
                .map(move |word| index * 32 + word.trailing_zeros())
        })
    }
}

impl FromIterator<u32> for Set {
    fn from_iter<I: IntoIterator<Item = u32>>(members: I) -> Self {
        let mut set = Self::default();
        for member in members {
            set.insert(member);
        }
        set
    }
}

impl Wire for Set {
    fn write(&self, bytes: &mut Vec<u8>) {
        self.0.write(bytes);
    }

    fn read(bytes: &mut &'static [u8]) -> Self {
        Self(Wire::read(bytes))
    }
}

wired! {
    /// Sets that are read where they lie. Each has the same number of words.
    pub struct SetTable {
        width: u32,
        words: Table<u32>,
    }
}

impl SetTable {
    /// Their members must be less than `bound`.
    pub fn new(sets: &[Set], bound: usize) -> Self {
        let width = bound.div_ceil(32);
        let mut words = Table::default();
        for set in sets {
            for index in 0..width {
                words.push(set.0.get(index).copied().unwrap_or(0));
            }
        }
        Self { width: width as u32, words }
    }

    /// Whether `set` has `member`.
    #[inline(always)]
    pub fn has(&self, set: SetId, member: u32) -> bool {
        self.holders(member).contains(set)
    }

    /// The sets that have `member`.
    #[inline(always)]
    pub fn holders(&self, member: u32) -> Holders<'_> {
        let bytes = &self.words.bytes()[member as usize / 8..];
        Holders { bytes, stride: 4 * self.width as usize, mask: 1 << (member % 8) }
    }

    /// Whether `set` has a member of `other`.
    #[inline]
    pub fn meets(&self, set: SetId, other: &Set) -> bool {
        self.words(set).zip(&other.0).any(|(left, right)| left & right != 0)
    }

    /// A copy of `set`.
    pub fn get(&self, set: SetId) -> Set {
        Set::from_words(self.words(set).collect())
    }

    #[inline]
    fn words(&self, set: SetId) -> Rows<'_, u32> {
        let width = self.width as usize;
        self.words.slice(set.index() * width..(set.index() + 1) * width)
    }
}

/// One bit of each set in a [`SetTable`].
#[derive(Clone, Copy)]
pub struct Holders<'a> {
    /// From the first set's byte on.
    bytes: &'a [u8],
    stride: usize,
    mask: u8,
}

impl Holders<'_> {
    /// Whether the bit of `set` is 1.
    #[inline(always)]
    pub fn contains(self, set: SetId) -> bool {
        self.bytes[set.index() * self.stride] & self.mask != 0
    }
}
