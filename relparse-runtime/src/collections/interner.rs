//! Numbering distinct values.

use core::borrow::Borrow;
use core::hash::Hash;

use super::Numbers;
use crate::prelude::*;

/// Numbers distinct values in the order in which they first appear. It serves as a set too.
#[derive(Clone)]
pub struct Interner<T> {
    /// By number. Changing one would hide it.
    pub values: Vec<T>,
    numbers: Numbers,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { values: Vec::new(), numbers: Numbers::default() }
    }
}

impl<T: Eq + Hash> Interner<T> {
    /// The number of `value`, or else the hash to [`add`](Self::add) it with.
    #[inline]
    fn search<V: Eq + Hash + ?Sized>(&self, value: &V) -> Result<u32, u32>
    where
        T: Borrow<V>,
    {
        let hash = self.numbers.hash(value);
        self.numbers.find(hash, &|number| self.values[number].borrow() == value).ok_or(hash)
    }

    #[inline]
    fn add(&mut self, value: T, hash: u32) -> u32 {
        let number = self.values.len() as u32;
        self.values.push(value);
        self.numbers.insert(hash, number);
        number
    }

    /// The number of `value`.
    pub fn intern<V: ToOwned<Owned = T> + Eq + Hash + ?Sized>(&mut self, value: &V) -> u32
    where
        T: Borrow<V>,
    {
        match self.search(value) {
            Ok(number) => number,
            Err(hash) => self.add(value.to_owned(), hash),
        }
    }

    /// Adds `value`, and says whether it is new.
    pub fn insert(&mut self, value: T) -> bool {
        let Err(hash) = self.search(&value) else { return false };
        self.add(value, hash);
        true
    }

    /// Whether `value` has a number.
    pub fn contains<V: Eq + Hash + ?Sized>(&self, value: &V) -> bool
    where
        T: Borrow<V>,
    {
        self.search(value).is_ok()
    }

    /// The most that it can have needed, without what the values own.
    pub(crate) fn bytes(&self) -> usize {
        size_of::<T>() * self.values.capacity() + self.numbers.bytes()
    }
}

impl<T: Eq + Hash> FromIterator<T> for Interner<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let mut interner = Self::default();
        for value in values {
            interner.insert(value);
        }
        interner
    }
}
