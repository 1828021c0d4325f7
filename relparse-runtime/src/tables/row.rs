//! Values whose byte form has a fixed size: fields in order, and numbers little-endian.
//!
//! Once [`Row::read`] is inlined, only the fields that are used are read, each with one load.

use crate::prelude::*;

/// What a [`Table`](super::Table) can hold.
pub trait Row: Copy {
    /// The size of its byte form.
    const BYTES: usize;

    /// The value that `bytes` begin with.
    fn read(bytes: &[u8]) -> Self;
    /// Appends the value to `bytes`.
    fn write(self, bytes: &mut Vec<u8>);
}

/// Takes a value off the front of `bytes`.
#[inline(always)]
pub(super) fn take<T: Row>(bytes: &mut &[u8]) -> T {
    let (own, rest) = bytes.split_at(T::BYTES);
    *bytes = rest;
    T::read(own)
}

/// Declares structs that are rows.
macro_rules! rows {
    ($($(#[$meta:meta])* pub struct $name:ident { $($(#[$inner:meta])* pub $field:ident: $type:ty,)* })*) => {$(
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default)]
        pub struct $name { $($(#[$inner])* pub $field: $type,)* }

        impl $crate::tables::Row for $name {
            const BYTES: usize = 0 $(+ <$type as $crate::tables::Row>::BYTES)*;

            #[inline(always)]
            fn read(mut bytes: &[u8]) -> Self {
                Self { $($field: $crate::tables::row::take(&mut bytes),)* }
            }

            fn write(self, bytes: &mut Vec<u8>) {
                $($crate::tables::Row::write(self.$field, bytes);)*
            }
        }
    )*};
}
pub(super) use rows;

impl Row for u8 {
    const BYTES: usize = 1;

    #[inline]
    fn read(bytes: &[u8]) -> Self {
        bytes[0]
    }

    fn write(self, bytes: &mut Vec<u8>) {
        bytes.push(self);
    }
}

impl Row for u16 {
    const BYTES: usize = 2;

    #[inline]
    fn read(bytes: &[u8]) -> Self {
        Self::from_le_bytes(bytes.as_chunks().0[0])
    }

    fn write(self, bytes: &mut Vec<u8>) {
        bytes.extend_from_slice(&self.to_le_bytes());
    }
}

impl Row for u32 {
    const BYTES: usize = 4;

    #[inline]
    fn read(bytes: &[u8]) -> Self {
        Self::from_le_bytes(bytes.as_chunks().0[0])
    }

    fn write(self, bytes: &mut Vec<u8>) {
        bytes.extend_from_slice(&self.to_le_bytes());
    }
}

impl Row for bool {
    const BYTES: usize = 1;

    #[inline]
    fn read(bytes: &[u8]) -> Self {
        bytes[0] != 0
    }

    fn write(self, bytes: &mut Vec<u8>) {
        bytes.push(u8::from(self));
    }
}

impl<T: Row + Default> Row for Option<T> {
    const BYTES: usize = <(bool, T)>::BYTES;

    #[inline]
    fn read(bytes: &[u8]) -> Self {
        let (is_some, value) = Row::read(bytes);
        bool::then_some(is_some, value)
    }

    fn write(self, bytes: &mut Vec<u8>) {
        (self.is_some(), self.unwrap_or_default()).write(bytes);
    }
}

impl<A: Row, B: Row> Row for (A, B) {
    const BYTES: usize = A::BYTES + B::BYTES;

    #[inline]
    fn read(mut bytes: &[u8]) -> Self {
        (take(&mut bytes), take(&mut bytes))
    }

    fn write(self, bytes: &mut Vec<u8>) {
        self.0.write(bytes);
        self.1.write(bytes);
    }
}
