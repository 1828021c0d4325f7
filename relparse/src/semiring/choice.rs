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
/// The semiring laws hold as long as no rival's labels are a proper prefix of another's. That is so if every
/// step has a label, and a call's label never equals a reduce's.
#[derive(Debug)]
pub struct Prioritised<T>(Option<Free<T>>);

impl<T> Prioritised<T> {
    /// The value of one step. Lesser labels are preferred.
    pub fn step(label: T) -> Self {
        Self(Some(Free::step(label)))
    }

    /// The labels of the preferred derivation, if there is any.
    #[must_use]
    pub fn derivation(&self) -> Option<Vec<&T>> {
        self.0.as_ref().map(|derivation| derivation.labels().collect())
    }
}

impl<T> Clone for Prioritised<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: Ord> Semiring for Prioritised<T> {
    fn zero() -> Self {
        Self(None)
    }

    fn one() -> Self {
        Self(Some(Free::one()))
    }

    fn plus(&self, other: &Self) -> Self {
        Self(self.0.iter().chain(&other.0).min_by(|left, right| left.labels().cmp(right.labels())).cloned())
    }

    fn times(&self, other: &Self) -> Self {
        Self(self.0.as_ref().zip(other.0.as_ref()).map(|(left, right)| left.times(right)))
    }
}
