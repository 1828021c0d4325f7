//! Which runs of tokens are usual in this input. Of repairs that parse equally far, the least surprising is taken.

use super::lexer::Lexeme;
use super::states::mix;
use crate::prelude::*;

/// The longest run that is counted.
pub(super) const ORDER: usize = 4;
/// A context counts as having been seen this many more times, with what its shorter one predicts.
const SMOOTHING: f32 = 4.0;
/// So many tokens earn half of full trust.
const FEW_TOKENS: f32 = 60.0;
const CELLS_PER_TOKEN: usize = 16;
const MOST_CELLS: usize = 1 << 18;
/// Stands for all that is no token.
const TROUBLE: u32 = u32::MAX;

/// Counts by the hash of a run. Runs that collide share one.
pub(super) struct Habits {
    counts: Vec<i32>,
    total: f32,
    classes: f32,
}

pub(super) fn kind(lexeme: &Lexeme) -> u32 {
    lexeme.class.map_or(TROUBLE, |class| class.0)
}

impl Habits {
    /// What those of so many `tokens` take.
    pub(super) fn bytes(tokens: usize) -> usize {
        size_of::<i32>() * (CELLS_PER_TOKEN * tokens).next_power_of_two().clamp(1 << 10, MOST_CELLS)
    }

    pub(super) fn new(list: &[Lexeme], classes: usize) -> Self {
        let counts = vec![0; Self::bytes(list.len()) / size_of::<i32>()];
        let mut habits = Self { counts, total: list.len() as f32, classes: classes as f32 };
        habits.count(&list.iter().map(kind).collect::<Vec<_>>(), 1);
        habits
    }

    fn cell(&self, hash: u64) -> usize {
        hash as usize & (self.counts.len() - 1)
    }

    /// Adds `times` to the count of each run in `kinds`.
    pub(super) fn count(&mut self, kinds: &[u32], times: i32) {
        for end in 0..kinds.len() {
            let mut hash = 0;
            for &kind in kinds[..=end].iter().rev().take(ORDER) {
                hash = mix(hash, kind);
                let cell = self.cell(hash);
                self.counts[cell] += times;
            }
        }
    }

    /// The bits that the `kinds` from `first` on take to tell, each after those before it.
    pub(super) fn surprise(&self, kinds: &[u32], first: usize) -> f32 {
        let seen = |hash: u64| self.counts[self.cell(hash)].max(0) as f32;
        let mut bits = 0.0;
        for end in first..kinds.len() {
            let mut run = mix(0, kinds[end]);
            let mut context = 0;
            let mut chance = (seen(run) + 1.0) / (self.total + self.classes);
            for &kind in kinds[..end].iter().rev().take(ORDER - 1) {
                run = mix(run, kind);
                context = mix(context, kind);
                chance = (seen(run).min(seen(context)) + SMOOTHING * chance) / (seen(context) + SMOOTHING);
            }
            bits -= log2(chance);
        }
        bits
    }

    /// From 0 to 1. A short input has no habits to speak of.
    pub(super) fn trust(&self) -> f32 {
        self.total / (self.total + FEW_TOKENS)
    }
}

/// To within a tenth, and the same on every machine.
fn log2(number: f32) -> f32 {
    number.to_bits() as f32 / (1 << 23) as f32 - 127.0
}
