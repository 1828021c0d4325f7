//! Arrays that are read where they lie in the program, so that a parse pays only for the rows that it touches.

use alloc::borrow::Cow;
use core::hint::select_unpredictable;
use core::marker::PhantomData;
use core::ops::Range;

use super::Row;
use super::wire::{Wire, read_bytes, write_bytes};
use crate::prelude::*;

/// Rows, end to end. The grammar's compiler owns them, and a program borrows them from its own bytes.
#[derive(Clone)]
pub struct Table<T> {
    bytes: Cow<'static, [u8]>,
    row: PhantomData<T>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { bytes: Cow::Borrowed(&[]), row: PhantomData }
    }
}

impl<T: Row> Table<T> {
    /// The row at `index`, which must be one.
    #[inline(always)]
    pub fn at(&self, index: impl Into<usize>) -> T {
        self.iter().at(index)
    }

    /// All rows.
    #[inline(always)]
    pub fn iter(&self) -> Rows<'_, T> {
        Rows { bytes: &self.bytes, row: PhantomData }
    }

    /// The rows in `range`.
    #[inline(always)]
    pub fn slice(&self, range: Range<usize>) -> Rows<'_, T> {
        Rows { bytes: &self.bytes[range.start * T::BYTES..range.end * T::BYTES], row: PhantomData }
    }

    /// How many rows there are.
    #[inline]
    pub fn len(&self) -> usize {
        self.bytes.len() / T::BYTES
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    /// The rows as they lie.
    #[inline(always)]
    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Adds a row.
    pub fn push(&mut self, row: T) {
        row.write(self.bytes.to_mut());
    }
}

impl<T: Row> FromIterator<T> for Table<T> {
    fn from_iter<I: IntoIterator<Item = T>>(rows: I) -> Self {
        let mut bytes = Vec::new();
        for row in rows {
            row.write(&mut bytes);
        }
        Self { bytes: Cow::Owned(bytes), row: PhantomData }
    }
}

impl<T> Wire for Table<T> {
    fn write(&self, bytes: &mut Vec<u8>) {
        write_bytes(&self.bytes, bytes);
    }

    fn read(bytes: &mut &'static [u8]) -> Self {
        Self { bytes: Cow::Borrowed(read_bytes(bytes)), row: PhantomData }
    }
}

/// Some rows of a table.
#[derive(Clone)]
pub struct Rows<'a, T> {
    bytes: &'a [u8],
    row: PhantomData<T>,
}

impl<T: Row> Rows<'_, T> {
    /// The row at `index`, which must be one.
    #[inline(always)]
    pub fn at(&self, index: impl Into<usize>) -> T {
        let start = index.into() * T::BYTES;
        T::read(&self.bytes[start..start + T::BYTES])
    }

    /// Whether no row is left.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    /// Whether one of them is `row`.
    #[inline]
    pub fn contains(&self, row: T) -> bool
    where
        T: PartialEq,
    {
        self.clone().any(|own| own == row)
    }
}

impl<K: Row + Ord, V: Row> Rows<'_, (K, V)> {
    /// The value of `key`. The keys must ascend.
    #[inline]
    pub fn look_up(&self, key: K) -> Option<V> {
        let mut first = 0;
        let mut count = self.len();
        while count > 1 {
            let middle = first + count / 2;
            first = select_unpredictable(self.at(middle).0 <= key, middle, first);
            count -= count / 2;
        }
        let (found, value) = (count > 0).then(|| self.at(first))?;
        (found == key).then_some(value)
    }
}

impl<T> Default for Rows<'_, T> {
    fn default() -> Self {
        Self { bytes: &[], row: PhantomData }
    }
}

impl<T: Row> Iterator for Rows<'_, T> {
    type Item = T;

    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        let (first, rest) = self.bytes.split_at_checked(T::BYTES)?;
        self.bytes = rest;
        Some(T::read(first))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let length = self.bytes.len() / T::BYTES;
        (length, Some(length))
    }
}

impl<T: Row> ExactSizeIterator for Rows<'_, T> {}

/// A list of rows for each index.
///
/// ```text
/// lists   [a b] [] [c]
/// rows    a b c
/// bounds  0 2 2 3
/// ```
#[derive(Clone)]
pub struct Lists<T> {
    /// In bytes.
    bounds: Table<u32>,
    rows: Table<T>,
}

impl<T: Row> Lists<T> {
    /// Copies the `lists`.
    pub fn new<'a>(lists: impl IntoIterator<Item = &'a Vec<T>>) -> Self
    where
        T: 'a,
    {
        let mut new = Self { bounds: Table::from_iter([0]), rows: Table::default() };
        for list in lists {
            for &row in list {
                new.rows.push(row);
            }
            new.bounds.push(new.rows.bytes.len() as u32);
        }
        new
    }

    /// The list at `index`, which must be one.
    #[inline(always)]
    pub fn at(&self, index: impl Into<usize>) -> Rows<'_, T> {
        let offset = index.into() * u32::BYTES;
        let (start, end): (u32, u32) = Row::read(&self.bounds.bytes[offset..offset + 2 * u32::BYTES]);
        Rows { bytes: &self.rows.bytes[start as usize..end as usize], row: PhantomData }
    }

    /// All lists.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Rows<'_, T>> {
        (1..self.bounds.len()).map(|end| self.at(end - 1))
    }
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { bounds: Table::default(), rows: Table::default() }
    }
}

impl<T> Wire for Lists<T> {
    fn write(&self, bytes: &mut Vec<u8>) {
        self.bounds.write(bytes);
        self.rows.write(bytes);
    }

    fn read(bytes: &mut &'static [u8]) -> Self {
        Self { bounds: Wire::read(bytes), rows: Wire::read(bytes) }
    }
}
