//! Semirings that keep one or two derivations, without weights.

use alloc::vec;
use alloc::vec::Vec;

use super::rope::Rope;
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
/// Where one derivation's labels are a prefix of another's, what follows decides, so both are kept until then. An
/// operation takes time about logarithmic in the length of the derivations.
#[derive(Debug)]
pub struct Prioritised<T>(Vec<Rope<T>>);

impl<T> Prioritised<T> {
    /// The value of one step. Lesser labels are preferred.
    pub fn step(label: T) -> Self {
        Self(vec![Rope::new(label)])
    }

    /// The labels of the preferred derivation, if there is any.
    #[must_use]
    pub fn derivation(&self) -> Option<Vec<&T>> {
        self.0.first().map(Rope::labels)
    }
}

impl<T: Ord> Prioritised<T> {
    /// The least, and those that each begin with the one before. The others lose whatever follows.
    fn least_of(mut all: Vec<Rope<T>>) -> Self {
        all.sort_by(|left, right| left.first_difference(right).then(left.length().cmp(&right.length())));
        let mut kept: Vec<Rope<T>> = Vec::new();
        for next in all {
            if kept.last().is_some_and(|last| last.first_difference(&next).is_ne()) {
                break;
            }
            kept.pop_if(|last| last.length() == next.length());
            while let [.., before, last] = &kept[..]
                && !can_win(before, last, &next)
            {
                kept.pop();
            }
            kept.push(next);
        }
        Self(kept)
    }
}

/// Whether `p u` is less than both `p` and `p u v`, with some `w` after each. That needs `u u u … < w < v v v …`.
fn can_win<T: Ord>(shorter: &Rope<T>, middle: &Rope<T>, longer: &Rope<T>) -> bool {
    let first = middle.after(shorter.length());
    let second = longer.after(middle.length());
    first.then(&second).first_difference(&second.then(&first)).is_lt()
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
        Self(vec![Rope::EMPTY])
    }

    fn plus(&self, other: &Self) -> Self {
        Self::least_of(self.0.iter().chain(&other.0).cloned().collect())
    }

    fn times(&self, other: &Self) -> Self {
        Self::least_of(self.0.iter().flat_map(|left| other.0.iter().map(|right| left.then(right))).collect())
    }
}
