//! Semirings that keep one or two derivations, without weights.

use alloc::vec;
use alloc::vec::Vec;

use super::{Free, Semiring};

/// The only derivation, or if there are several, the first two: enough to show an ambiguity.
#[derive(Debug)]
pub struct Unique<T>(Vec<Free<T>>);

impl<T> Unique<T> {
    /// The value of one step.
    pub fn step(label: T) -> Self {
        Self(vec![Free::step(label)])
    }

    /// Whether there are several derivations.
    #[must_use]
    pub fn is_ambiguous(&self) -> bool {
        self.0.len() > 1
    }

    /// The labels of each derivation kept: none, one or two.
    pub fn derivations(&self) -> impl Iterator<Item = Vec<&T>> {
        self.0.iter().map(|derivation| derivation.labels().collect())
    }
}

impl<T> Clone for Unique<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Semiring for Unique<T> {
    fn zero() -> Self {
        Self(Vec::new())
    }

    fn one() -> Self {
        Self(vec![Free::one()])
    }

    fn plus(&self, other: &Self) -> Self {
        Self(self.0.iter().chain(&other.0).take(2).cloned().collect())
    }

    fn times(&self, other: &Self) -> Self {
        Self(self.0.iter().flat_map(|left| other.0.iter().map(|right| left.times(right))).take(2).collect())
    }

    fn star(&self) -> Option<Self> {
        Some(Self::one().plus(self))
    }
}

/// The derivation whose labels come first in dictionary order.
///
/// Where one derivation's labels are a prefix of another's, what follows decides, so both are kept until then.
#[derive(Debug)]
pub struct Prioritised<T>(Vec<Free<T>>);

impl<T> Prioritised<T> {
    /// The value of one step. Lesser labels are preferred.
    pub fn step(label: T) -> Self {
        Self(vec![Free::step(label)])
    }

    /// The labels of the preferred derivation, if there is any.
    #[must_use]
    pub fn derivation(&self) -> Option<Vec<&T>> {
        self.0.first().map(|derivation| derivation.labels().collect())
    }
}

impl<T: Ord> Prioritised<T> {
    /// The least, and those that each begin with the one before. The others lose whatever follows.
    fn least_of(mut all: Vec<Free<T>>) -> Self {
        all.sort_by(|left, right| left.labels().cmp(right.labels()));
        all.dedup_by(|left, right| left.labels().eq(right.labels()));
        let differ =
            |pair: &[Free<T>]| pair[0].labels().zip(pair[1].labels()).any(|(left, right)| left != right);
        all.truncate(all.windows(2).position(differ).map_or(usize::MAX, |last| last + 1));
        Self(all)
    }
}

impl<T> Clone for Prioritised<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: Ord> Semiring for Prioritised<T> {
    fn zero() -> Self {
        Self(Vec::new())
    }

    fn one() -> Self {
        Self(vec![Free::one()])
    }

    fn plus(&self, other: &Self) -> Self {
        Self::least_of(self.0.iter().chain(&other.0).cloned().collect())
    }

    fn times(&self, other: &Self) -> Self {
        Self::least_of(self.0.iter().flat_map(|left| other.0.iter().map(|right| left.times(right))).collect())
    }
}
