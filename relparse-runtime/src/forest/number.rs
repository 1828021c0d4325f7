//! Numbers of derivations.

use core::borrow::Borrow;
use core::cmp::Ordering;
use core::fmt;
use core::iter::{Product, Sum};
use core::ops::{Add, AddAssign, Mul, MulAssign};

use super::natural::Natural;

/// A number of derivations: exact at any size, or infinite.
///
/// It displays as decimal digits or `infinite`. A count can be compared with, added to and multiplied by another, or a `u64`.
/// So write `count == 2`; in `count == 2.into()` the type is left open.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count(Number);

/// A number is `Large` only if it is too large to be `Small`, so the derived comparisons are right.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Number {
    Small(u64),
    Large(Natural),
    Infinite,
}

impl Count {
    /// The count of an input on which a repetition can go round without reading.
    pub const INFINITE: Self = Self(Number::Infinite);

    /// Whether there are infinitely many derivations.
    #[must_use]
    pub fn is_infinite(&self) -> bool {
        self.0 == Number::Infinite
    }

    /// The count as a machine integer, if it fits.
    #[must_use]
    pub fn to_u64(&self) -> Option<u64> {
        if let Number::Small(count) = self.0 { Some(count) } else { None }
    }

    pub(super) fn words(&self) -> u64 {
        if let Number::Large(count) = &self.0 { count.digits().len() as u64 } else { 0 }
    }
}

impl From<u64> for Count {
    fn from(count: u64) -> Self {
        Self(Number::Small(count))
    }
}

impl Number {
    /// By `small` if that does not overflow, and else by `large`.
    #[inline]
    fn combine(
        &self,
        other: &Self,
        small: fn(u64, u64) -> Option<u64>,
        large: fn(&[u64], &[u64]) -> Natural,
    ) -> Count {
        let digits = Natural::digits_of;
        Count(match (self, other) {
            (Self::Infinite, _) | (_, Self::Infinite) => Self::Infinite,
            (&Self::Small(left), &Self::Small(right)) => small(left, right)
                .map_or_else(|| Self::Large(large(&digits(left), &digits(right))), Self::Small),
            (Self::Large(left), &Self::Small(right)) | (&Self::Small(right), Self::Large(left)) => {
                Self::Large(large(left.digits(), &digits(right)))
            }
            (Self::Large(left), Self::Large(right)) => Self::Large(large(left.digits(), right.digits())),
        })
    }
}

impl Add for &Count {
    type Output = Count;

    fn add(self, other: Self) -> Count {
        self.0.combine(&other.0, u64::checked_add, Natural::sum)
    }
}

impl Mul for &Count {
    type Output = Count;

    fn mul(self, other: Self) -> Count {
        if *self == 0 || *other == 0 {
            Count::from(0)
        } else {
            self.0.combine(&other.0, u64::checked_mul, Natural::product)
        }
    }
}

/// The other forms of an operator that `&Count` has.
macro_rules! by_value {
    ($($operator:ident $method:ident, $assign:ident $assigning:ident, $fold:ident $folding:ident from $unit:literal;)*) => {$(
        by_value!($operator $method, other: Count => &other);
        by_value!($operator $method, other: u64 => &Count::from(other));

        impl<T> $assign<T> for Count where for<'a> &'a Self: $operator<T, Output = Self> {
            fn $assigning(&mut self, other: T) {
                *self = (&*self).$method(other);
            }
        }

        impl $operator<&Self> for Count {
            type Output = Self;

            fn $method(self, other: &Self) -> Self {
                (&self).$method(other)
            }
        }

        impl<T: Borrow<Self>> $fold<T> for Count {
            fn $folding<I: Iterator<Item = T>>(counts: I) -> Self {
                counts.fold(Self::from($unit), |all, count| all.$method(count.borrow()))
            }
        }
    )*};
    ($operator:ident $method:ident, $other:ident: $type:ty => $count:expr) => {
        impl $operator<$type> for &Count {
            type Output = Count;

            fn $method(self, $other: $type) -> Count {
                self.$method($count)
            }
        }

        impl $operator<$type> for Count {
            type Output = Self;

            fn $method(self, $other: $type) -> Self {
                (&self).$method($count)
            }
        }
    };
}

by_value! {
    Add add, AddAssign add_assign, Sum sum from 0;
    Mul mul, MulAssign mul_assign, Product product from 1;
}

/// `u64` is not given the reverse: code as plain as `numbers == []` infers its types only while `u64` equals nothing else.
impl PartialEq<u64> for Count {
    fn eq(&self, other: &u64) -> bool {
        self.to_u64() == Some(*other)
    }
}

impl PartialOrd<u64> for Count {
    fn partial_cmp(&self, other: &u64) -> Option<Ordering> {
        Some(self.cmp(&Self::from(*other)))
    }
}

impl Default for Count {
    fn default() -> Self {
        Self::from(0)
    }
}

impl fmt::Display for Count {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Number::Small(count) => count.fmt(formatter),
            Number::Large(count) => count.fmt(formatter),
            Number::Infinite => formatter.pad("infinite"),
        }
    }
}

impl fmt::Debug for Count {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
