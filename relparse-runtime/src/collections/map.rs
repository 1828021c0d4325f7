//! A hash map over an interner.

use core::borrow::Borrow;
use core::hash::Hash;

use super::Interner;
use crate::prelude::*;

/// A hash map that keeps the order of insertion. It reads memory twice where hashbrown's reads once, so the maps
/// of the innermost loops are hashbrown's.
#[derive(Clone)]
pub struct Map<K, V> {
    keys: Interner<K>,
    /// By the number of the key.
    values: Vec<V>,
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self { keys: Interner::default(), values: Vec::new() }
    }
}

impl<K: Eq + Hash, V> Map<K, V> {
    /// The value of `key`, if it has one.
    #[inline]
    pub fn get<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        let Ok(number) = self.keys.search(key) else { return None };
        Some(&self.values[number as usize])
    }

    /// The value of `key`, which is made from it if it has none.
    #[inline]
    pub fn get_or_make(&mut self, key: K, make: impl FnOnce(&K) -> V) -> &mut V {
        let number = match self.keys.search(&key) {
            Ok(number) => number,
            Err(hash) => {
                self.values.push(make(&key));
                self.keys.add(key, hash)
            }
        };
        &mut self.values[number as usize]
    }

    /// Sets the value of `key`.
    pub fn insert(&mut self, key: K, value: V) {
        match self.keys.search(&key) {
            Ok(number) => self.values[number as usize] = value,
            Err(hash) => {
                self.values.push(value);
                self.keys.add(key, hash);
            }
        }
    }

    /// Whether `key` has a value.
    pub fn contains_key(&self, key: &K) -> bool {
        self.keys.contains(key)
    }

    /// How many keys it has.
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Whether it has no keys.
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// The keys with their values, in the order of insertion.
    pub fn iter(&self) -> impl Iterator<Item = (&K, &V)> {
        self.keys.values.iter().zip(&self.values)
    }

    /// Forgets all keys, in time for their number.
    #[inline]
    pub fn clear(&mut self) {
        if self.keys.clear() {
            self.values = Vec::new();
        } else {
            self.values.clear();
        }
    }

    /// The most that it can have needed, without what keys and values own.
    pub fn bytes(&self) -> usize {
        self.keys.bytes() + size_of::<V>() * self.values.capacity()
    }
}

impl<K: Eq + Hash, V> core::ops::Index<&K> for Map<K, V> {
    type Output = V;

    fn index(&self, key: &K) -> &V {
        self.get(key).expect("only keys that were inserted are used as indices")
    }
}
