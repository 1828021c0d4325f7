//! Typed indices.

/// Declares a newtype for one index space. It indexes any `Vec` or slice.
#[macro_export]
macro_rules! index {
    ($($(#[$meta:meta])* $visibility:vis struct $name:ident;)*) => {$(
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(pub u32);

        #[allow(dead_code, reason = "not every index space needs every conversion")]
        impl $name {
            /// Budgets keep every index space far below `u32::MAX`.
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// The position in its vector.
            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }

            /// The first `count` indices.
            pub fn all(count: usize) -> impl DoubleEndedIterator<Item = Self> + Clone {
                (0..count as u32).map(Self)
            }

            /// Appends `item` and returns its index.
            #[inline]
            pub fn push<T>(items: &mut alloc::vec::Vec<T>, item: T) -> Self {
                items.push(item);
                Self::new(items.len() - 1)
            }
        }

        impl<T> core::ops::Index<$name> for alloc::vec::Vec<T> {
            type Output = T;

            #[inline(always)]
            fn index(&self, index: $name) -> &T {
                &self.as_slice()[index.0 as usize]
            }
        }

        impl<T> core::ops::Index<$name> for [T] {
            type Output = T;

            #[inline(always)]
            fn index(&self, index: $name) -> &T {
                &self[index.0 as usize]
            }
        }

        impl<T> core::ops::IndexMut<$name> for alloc::vec::Vec<T> {
            #[inline(always)]
            fn index_mut(&mut self, index: $name) -> &mut T {
                &mut self.as_mut_slice()[index.0 as usize]
            }
        }

        impl From<$name> for usize {
            #[inline(always)]
            fn from(index: $name) -> Self {
                index.index()
            }
        }

        impl $crate::tables::Row for $name {
            const BYTES: usize = 4;

            #[inline]
            fn read(bytes: &[u8]) -> Self {
                Self($crate::tables::Row::read(bytes))
            }

            fn write(self, bytes: &mut alloc::vec::Vec<u8>) {
                $crate::tables::Row::write(self.0, bytes);
            }
        }
    )*};
}
pub use index;
