//! Parts of the tables that few parses need, such as names for messages.

use core::ops::Deref;

use super::wire::{Wire, read_bytes, write_bytes};
use crate::prelude::*;
use crate::sync::Once;

/// A value that is decoded when it is first used.
pub struct Lazy<T> {
    bytes: &'static [u8],
    value: Once<T>,
}

impl<T: Wire> Deref for Lazy<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.value.get_or_make(|| T::read(&mut { self.bytes }))
    }
}

impl<T> From<T> for Lazy<T> {
    fn from(value: T) -> Self {
        Self { bytes: &[], value: value.into() }
    }
}

impl<T: Default> Default for Lazy<T> {
    fn default() -> Self {
        T::default().into()
    }
}

impl<T: Wire + Clone> Clone for Lazy<T> {
    fn clone(&self) -> Self {
        T::clone(self).into()
    }
}

impl<T: Wire> Wire for Lazy<T> {
    fn write(&self, bytes: &mut Vec<u8>) {
        let mut own = Vec::new();
        T::write(self, &mut own);
        write_bytes(&own, bytes);
    }

    fn read(bytes: &mut &'static [u8]) -> Self {
        Self { bytes: read_bytes(bytes), value: Once::new() }
    }
}
