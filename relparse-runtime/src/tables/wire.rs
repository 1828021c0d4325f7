//! The byte form of tables: fields in order, numbers as little-endian base-128.
//!
//! Only the macro of the same version writes these bytes, so reading trusts them.

use crate::prelude::*;

/// A value that can be written to bytes and read back.
pub trait Wire: Sized {
    /// Appends the value to `bytes`.
    fn write(&self, bytes: &mut Vec<u8>);
    /// Takes a value off the front of `bytes`.
    fn read(bytes: &mut &[u8]) -> Self;
}

/// Declares structs together with their byte form.
macro_rules! wired {
    ($($(#[$meta:meta])* pub struct $name:ident { $($(#[$inner:meta])* pub $field:ident: $type:ty,)* })*) => {$(
        $(#[$meta])*
        #[derive(Clone, Debug, Default, PartialEq)]
        pub struct $name { $($(#[$inner])* pub $field: $type,)* }

        impl $crate::tables::wire::Wire for $name {
            fn write(&self, bytes: &mut Vec<u8>) {
                $($crate::tables::wire::Wire::write(&self.$field, bytes);)*
            }

            fn read(bytes: &mut &[u8]) -> Self {
                Self { $($field: $crate::tables::wire::Wire::read(bytes),)* }
            }
        }
    )*};
}
pub(crate) use wired;

impl Wire for u8 {
    fn write(&self, bytes: &mut Vec<u8>) {
        bytes.push(*self);
    }

    fn read(bytes: &mut &[u8]) -> Self {
        let byte = bytes[0];
        *bytes = &bytes[1..];
        byte
    }
}

impl Wire for u32 {
    fn write(&self, bytes: &mut Vec<u8>) {
        let mut rest = *self;
        while rest >= 0x80 {
            bytes.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        bytes.push(rest as u8);
    }

    fn read(bytes: &mut &[u8]) -> Self {
        let (mut value, mut shift) = (0, 0);
        loop {
            let byte = u8::read(bytes);
            value |= u32::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return value;
            }
            shift += 7;
        }
    }
}

impl Wire for u16 {
    fn write(&self, bytes: &mut Vec<u8>) {
        u32::from(*self).write(bytes);
    }

    fn read(bytes: &mut &[u8]) -> Self {
        u32::read(bytes) as Self
    }
}

impl Wire for bool {
    fn write(&self, bytes: &mut Vec<u8>) {
        bytes.push(u8::from(*self));
    }

    fn read(bytes: &mut &[u8]) -> Self {
        u8::read(bytes) != 0
    }
}

impl Wire for String {
    fn write(&self, bytes: &mut Vec<u8>) {
        self.chars().map(u32::from).gather().write(bytes);
    }

    fn read(bytes: &mut &[u8]) -> Self {
        Vec::<u32>::read(bytes).into_iter().filter_map(char::from_u32).collect()
    }
}

impl<T: Wire> Wire for Vec<T> {
    fn write(&self, bytes: &mut Vec<u8>) {
        (self.len() as u32).write(bytes);
        for item in self {
            item.write(bytes);
        }
    }

    fn read(bytes: &mut &[u8]) -> Self {
        let length = u32::read(bytes) as usize;
        let mut items = Self::with_capacity(length);
        while items.len() < length {
            items.push(T::read(bytes));
        }
        items
    }
}

impl<T: Wire> Wire for Option<T> {
    fn write(&self, bytes: &mut Vec<u8>) {
        self.is_some().write(bytes);
        if let Some(value) = self {
            value.write(bytes);
        }
    }

    fn read(bytes: &mut &[u8]) -> Self {
        bool::read(bytes).then(|| T::read(bytes))
    }
}

impl<A: Wire, B: Wire> Wire for (A, B) {
    fn write(&self, bytes: &mut Vec<u8>) {
        self.0.write(bytes);
        self.1.write(bytes);
    }

    fn read(bytes: &mut &[u8]) -> Self {
        (A::read(bytes), B::read(bytes))
    }
}

/// A row of the lexer's table, as runs of equal entries.
impl Wire for [u16; 256] {
    fn write(&self, bytes: &mut Vec<u8>) {
        for run in self.chunk_by(|left, right| left == right) {
            ((run.len() - 1) as u8, run[0]).write(bytes);
        }
    }

    fn read(bytes: &mut &[u8]) -> Self {
        let (mut row, mut start) = ([0; 256], 0);
        while start < row.len() {
            let (extra, target) = <(u8, u16)>::read(bytes);
            row[start..=start + usize::from(extra)].fill(target);
            start += usize::from(extra) + 1;
        }
        row
    }
}
