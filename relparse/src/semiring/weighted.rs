//! Semirings over costs and probabilities. Probabilities are kept as logarithms, so long inputs do not underflow.

use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::logarithms::{exp, exp_m1, ln, ln_1p};
use super::{Free, Semiring};

/// The derivation with the least sum of costs. Of equals, the first is kept.
#[derive(Debug)]
pub struct Tropical<T> {
    cost: f64,
    derivation: Free<T>,
}

impl<T> Tropical<T> {
    /// The value of one step. An infinite cost forbids it.
    pub fn step(cost: f64, label: T) -> Self {
        if cost < f64::INFINITY { Self { cost, derivation: Free::step(label) } } else { Self::zero() }
    }

    /// The least cost, which is infinite if there is no derivation.
    #[must_use]
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// The labels of the cheapest derivation.
    #[must_use]
    pub fn derivation(&self) -> Vec<&T> {
        self.derivation.labels().collect()
    }
}

impl<T> Clone for Tropical<T> {
    fn clone(&self) -> Self {
        Self { cost: self.cost, derivation: self.derivation.clone() }
    }
}

impl<T> Semiring for Tropical<T> {
    fn zero() -> Self {
        Self { cost: f64::INFINITY, derivation: Free::zero() }
    }

    fn one() -> Self {
        Self { cost: 0.0, derivation: Free::one() }
    }

    fn plus(&self, other: &Self) -> Self {
        if other.cost < self.cost { other } else { self }.clone()
    }

    fn times(&self, other: &Self) -> Self {
        Self { cost: self.cost + other.cost, derivation: self.derivation.times(&other.derivation) }
    }

    /// With a negative cost, every round is better than the last.
    fn star(&self) -> Option<Self> {
        (self.cost >= 0.0).then(Self::one)
    }
}

/// The derivation with the greatest product of probabilities. Of equals, the first is kept.
#[derive(Debug)]
pub struct Viterbi<T>(Tropical<T>);

impl<T> Viterbi<T> {
    /// The value of one step.
    pub fn step(probability: f64, label: T) -> Self {
        Self(Tropical::step(-ln(probability), label))
    }

    /// The natural logarithm of the greatest probability.
    #[must_use]
    pub fn log_probability(&self) -> f64 {
        -self.0.cost
    }

    /// The labels of the most probable derivation.
    #[must_use]
    pub fn derivation(&self) -> Vec<&T> {
        self.0.derivation()
    }
}

impl<T> Clone for Viterbi<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Semiring for Viterbi<T> {
    fn zero() -> Self {
        Self(Tropical::zero())
    }

    fn one() -> Self {
        Self(Tropical::one())
    }

    fn plus(&self, other: &Self) -> Self {
        Self(self.0.plus(&other.0))
    }

    fn times(&self, other: &Self) -> Self {
        Self(self.0.times(&other.0))
    }

    fn star(&self) -> Option<Self> {
        self.0.star().map(Self)
    }
}

/// The `K` derivations with the least sums of costs. For probabilities, let the cost be minus the logarithm.
#[derive(Debug)]
pub struct KBest<T, const K: usize>(Vec<Tropical<T>>);

impl<T, const K: usize> KBest<T, K> {
    /// The value of one step. An infinite cost forbids it.
    pub fn step(cost: f64, label: T) -> Self {
        Self::best_of(vec![Tropical::step(cost, label)])
    }

    /// The derivations, cheapest first.
    #[must_use]
    pub fn best(&self) -> &[Tropical<T>] {
        &self.0
    }

    fn best_of(mut all: Vec<Tropical<T>>) -> Self {
        all.retain(|derivation| derivation.cost < f64::INFINITY);
        all.sort_by(|left, right| left.cost.total_cmp(&right.cost));
        all.truncate(K);
        Self(all)
    }
}

impl<T, const K: usize> Clone for KBest<T, K> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T, const K: usize> Semiring for KBest<T, K> {
    fn zero() -> Self {
        Self(Vec::new())
    }

    fn one() -> Self {
        Self::best_of(vec![Tropical::one()])
    }

    fn plus(&self, other: &Self) -> Self {
        Self::best_of(self.0.iter().chain(&other.0).cloned().collect())
    }

    /// The pair of ranks `i` and `j`, from 1, is no better than `i × j` pairs, so few need trying.
    fn times(&self, other: &Self) -> Self {
        let pairs = (1..)
            .zip(&self.0)
            .flat_map(|(rank, left)| other.0.iter().take(K / rank).map(|right| left.times(right)));
        Self::best_of(pairs.collect())
    }

    /// Each derivation but the empty one is a round before a cheaper derivation. So for each round, one candidate is
    /// enough: that round before the best derivation that it has not yet been put before.
    fn star(&self) -> Option<Self> {
        if self.0.iter().any(|round| round.cost < 0.0) {
            return None;
        }
        let mut best = Self::one().0;
        // Costs that are not negative are in the order of their bits.
        let candidate = |best: &[Tropical<T>], round: usize, rest: usize| {
            Reverse(((self.0[round].cost + best[rest].cost).to_bits(), round, rest))
        };
        let mut candidates: BinaryHeap<_> =
            (0..self.0.len()).map(|round| candidate(&best, round, 0)).collect();
        while best.len() < K
            && let Some(Reverse((_, round, rest))) = candidates.pop()
        {
            best.push(self.0[round].times(&best[rest]));
            candidates.push(candidate(&best, round, rest + 1));
        }
        Some(Self::best_of(best))
    }
}

/// The sum of the probabilities of all derivations.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Inside(f64);

impl Inside {
    /// The value of one step.
    #[must_use]
    pub fn step(probability: f64) -> Self {
        Self(ln(probability))
    }

    /// The natural logarithm of the total probability.
    #[must_use]
    pub fn log_probability(&self) -> f64 {
        self.0
    }
}

impl Semiring for Inside {
    fn zero() -> Self {
        Self(f64::NEG_INFINITY)
    }

    fn one() -> Self {
        Self(0.0)
    }

    fn plus(&self, other: &Self) -> Self {
        let (greater, lesser) = if self.0 < other.0 { (other.0, self.0) } else { (self.0, other.0) };
        Self(if lesser == f64::NEG_INFINITY { greater } else { greater + ln_1p(exp(lesser - greater)) })
    }

    fn times(&self, other: &Self) -> Self {
        Self(self.0 + other.0)
    }

    /// The geometric series, which diverges from probability 1 on.
    fn star(&self) -> Option<Self> {
        (self.0 < 0.0).then(|| Self(-ln(-exp_m1(self.0))))
    }
}
