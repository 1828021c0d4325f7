//! Counting derivations.

use super::{Count, Fold, Forest, NodeId};
use crate::limits::{Exceeded, Meter};
use crate::tables::{AlternativeId, NameId, TerminalId};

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
