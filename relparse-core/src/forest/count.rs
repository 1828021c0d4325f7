//! Counting derivations.

use core::fmt;

use num_bigint::BigUint;

use super::{Fold, Forest, NodeId};
use crate::limits::{Exceeded, Meter};
use crate::tables::{AlternativeId, NameId, TerminalId};

/// A number of derivations: exact at any size, or infinite.
///
/// It displays as decimal digits or `infinite`. Counts can be compared, added and multiplied.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count(Number);

/// A number is `Large` only if it is too large to be `Small`, so the derived comparisons are right.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Number {
    Small(u64),
    Large(BigUint),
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

    fn words(&self) -> u64 {
        if let Number::Large(count) = &self.0 { count.bits() / 64 } else { 0 }
    }
}

impl From<u64> for Count {
    fn from(count: u64) -> Self {
        Self(Number::Small(count))
    }
}

impl core::ops::Add for &Count {
    type Output = Count;

    fn add(self, other: Self) -> Count {
        Count(match (&self.0, &other.0) {
            (Number::Infinite, _) | (_, Number::Infinite) => Number::Infinite,
            (Number::Small(left), Number::Small(right)) => left
                .checked_add(*right)
                .map_or_else(|| Number::Large(BigUint::from(*left) + right), Number::Small),
            (Number::Large(large), Number::Small(small)) | (Number::Small(small), Number::Large(large)) => {
                Number::Large(large + small)
            }
            (Number::Large(left), Number::Large(right)) => Number::Large(left + right),
        })
    }
}

impl core::ops::Mul for &Count {
    type Output = Count;

    fn mul(self, other: Self) -> Count {
        Count(match (&self.0, &other.0) {
            (Number::Small(0), _) | (_, Number::Small(0)) => Number::Small(0),
            (Number::Infinite, _) | (_, Number::Infinite) => Number::Infinite,
            (Number::Small(left), Number::Small(right)) => left
                .checked_mul(*right)
                .map_or_else(|| Number::Large(BigUint::from(*left) * right), Number::Small),
            (Number::Large(large), Number::Small(small)) | (Number::Small(small), Number::Large(large)) => {
                Number::Large(large * small)
            }
            (Number::Large(left), Number::Large(right)) => Number::Large(left * right),
        })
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

/// Arithmetic on large counts is work like any other.
struct Counter(Meter);

impl Counter {
    const WORDS_PER_STEP: u64 = 32;
}

impl Fold for Counter {
    type Value = Count;
    type Error = Exceeded;

    fn one(&mut self) -> Count {
        Count::from(1)
    }

    fn plus(&mut self, left: &Count, right: &Count) -> Result<Count, Exceeded> {
        self.0.spend((left.words() + right.words()) / Self::WORDS_PER_STEP).map(|()| left + right)
    }

    fn times(&mut self, left: &Count, right: &Count) -> Result<Count, Exceeded> {
        self.0.spend((left.words() + 1) * (right.words() + 1) / Self::WORDS_PER_STEP).map(|()| left * right)
    }

    fn star(&mut self, _: &Count, _: NodeId) -> Result<Count, Exceeded> {
        Ok(Count::INFINITE)
    }

    fn shift(&mut self, _: TerminalId, _: NodeId) -> Count {
        self.one()
    }

    fn enclose(&mut self, _: NameId, symbols: Count, _: AlternativeId) -> Result<Count, Exceeded> {
        Ok(symbols)
    }
}

impl Forest<'_> {
    /// How many derivations there are.
    pub fn count(&self) -> Result<Count, Exceeded> {
        self.fold(&mut Counter(self.meter.clone()))
    }
}
