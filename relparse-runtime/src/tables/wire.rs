//! The byte form of the tables as a whole: fields in order, and a length before whatever has one.
//!
//! All that grows with the grammar is in a [`Table`](super::Table) or is [`Lazy`](super::Lazy), and reading those only
//! notes where they are. Only the macro of the same version writes these bytes, so reading trusts them.

use super::row::{Row, take};
use super::{ClassId, EntryId, ModeId, ModeStep, NameId, Outcome, SetId, Symbol, TerminalId};
use crate::prelude::*;

/// A value that can be written to bytes and read back.
pub trait Wire: Sized {
    /// Appends the value to `bytes`.
    fn write(&self, bytes: &mut Vec<u8>);
    /// Takes a value off the front of `bytes`.
    fn read(bytes: &mut &'static [u8]) -> Self;
}

/// Declares structs together with their byte form.
macro_rules! wired {
    ($($(#[$meta:meta])* pub struct $name:ident { $($(#[$inner:meta])* $visibility:vis $field:ident: $type:ty,)* })*) => {$(
        $(#[$meta])*
        #[derive(Clone, Default)]
        pub struct $name { $($(#[$inner])* $visibility $field: $type,)* }

        impl $crate::tables::wire::Wire for $name {
            fn write(&self, bytes: &mut Vec<u8>) {
                $($crate::tables::wire::Wire::write(&self.$field, bytes);)*
            }

            fn read(bytes: &mut &'static [u8]) -> Self {
                Self { $($field: $crate::tables::wire::Wire::read(bytes),)* }
            }
        }
    )*};
}
pub(super) use wired;

/// The rows that also stand outside a table.
macro_rules! wire_as_rows {
    ($($type:ty),*) => {$(
        impl Wire for $type {
            fn write(&self, bytes: &mut Vec<u8>) {
                Row::write(*self, bytes);
            }

            fn read(bytes: &mut &'static [u8]) -> Self {
                take(bytes)
            }
        }
    )*};
}
wire_as_rows!(bool, u8, u32, ClassId, EntryId, ModeId, ModeStep, NameId, Outcome, SetId, Symbol, TerminalId);

pub(super) fn write_bytes(own: &[u8], bytes: &mut Vec<u8>) {
    Row::write(own.len() as u32, bytes);
    bytes.extend_from_slice(own);
}

#[inline(never)]
pub(super) fn read_bytes(bytes: &mut &'static [u8]) -> &'static [u8] {
    let length: u32 = take(bytes);
    let (own, rest) = bytes.split_at(length as usize);
    *bytes = rest;
    own
}

impl Wire for String {
    fn write(&self, bytes: &mut Vec<u8>) {
        write_bytes(self.as_bytes(), bytes);
    }

    fn read(bytes: &mut &'static [u8]) -> Self {
        Self::from_utf8_lossy(read_bytes(bytes)).into_owned()
    }
}

impl<T: Wire> Wire for Vec<T> {
    fn write(&self, bytes: &mut Vec<u8>) {
        Row::write(self.len() as u32, bytes);
        for item in self {
            item.write(bytes);
        }
    }

    fn read(bytes: &mut &'static [u8]) -> Self {
        let length: u32 = take(bytes);
        (0..length).map(|_| T::read(bytes)).collect()
    }
}

impl<T: Wire> Wire for Option<T> {
    fn write(&self, bytes: &mut Vec<u8>) {
        Row::write(self.is_some(), bytes);
        if let Some(value) = self {
            value.write(bytes);
        }
    }

    fn read(bytes: &mut &'static [u8]) -> Self {
        take::<bool>(bytes).then(|| T::read(bytes))
    }
}

impl<A: Wire, B: Wire> Wire for (A, B) {
    fn write(&self, bytes: &mut Vec<u8>) {
        self.0.write(bytes);
        self.1.write(bytes);
    }

    fn read(bytes: &mut &'static [u8]) -> Self {
        (A::read(bytes), B::read(bytes))
    }
}
