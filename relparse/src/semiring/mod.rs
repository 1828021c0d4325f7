//! Semirings, for a parser's `evaluate`.
//!
//! | Semiring | The value of an input |
//! |---|---|
//! | `bool` | whether some derivation uses only allowed steps |
//! | [`Count`] | how many derivations there are |
//! | [`Free`] | all derivations, as a shared expression |
//! | [`Unique`] | the only derivation, or the first two |
//! | [`Prioritised`] | the derivation whose steps come first in your order |
//! | [`Tropical`] | the cheapest derivation |
//! | [`Viterbi`] | the most probable derivation |
//! | [`KBest`] | the `K` cheapest derivations |
//! | [`Inside`] | the total probability |
//!
//! Those that hold derivations record a label of your choice for each step that you give one. Value any
//! other step as [`Semiring::one`].

mod choice;
mod free;
mod logarithms;
mod rope;
mod weighted;

pub use choice::{Prioritised, Unique};
pub use free::Free;
pub use weighted::{Inside, KBest, Tropical, Viterbi};

use crate::Count;

/// Values that can be summed over derivations and multiplied along them.
///
/// Both operations must be associative, with identities [`Self::zero`] and [`Self::one`]. `times` must
/// distribute over `plus`, and zero times anything must be zero. Nothing need be commutative or idempotent:
/// products keep the order of the input, and sums are taken in the same order on every run.
pub trait Semiring: Clone {
    /// The value of no derivation.
    fn zero() -> Self;

    /// The value of no steps.
    fn one() -> Self;

    /// The value of either of two.
    #[must_use]
    fn plus(&self, other: &Self) -> Self;

    /// The value of one and then another.
    #[must_use]
    fn times(&self, other: &Self) -> Self;

    /// `one + self + self² + …`, if that has a value. It is asked for only where a repetition can go round
    /// without reading, and None is then an error of kind `Ambiguous`.
    fn star(&self) -> Option<Self> {
        None
    }
}

impl Semiring for bool {
    fn zero() -> Self {
        false
    }

    fn one() -> Self {
        true
    }

    fn plus(&self, other: &Self) -> Self {
        self | other
    }

    fn times(&self, other: &Self) -> Self {
        self & other
    }

    fn star(&self) -> Option<Self> {
        Some(true)
    }
}

impl Semiring for Count {
    fn zero() -> Self {
        Self::from(0)
    }

    fn one() -> Self {
        Self::from(1)
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn star(&self) -> Option<Self> {
        Some(if *self == Self::zero() { Self::one() } else { Self::INFINITE })
    }
}
