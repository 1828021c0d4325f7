//! Which runs of tokens are usual in this input. Where it is too short to tell, the grammar's usual tokens stand in.

use super::Bits;
use crate::prelude::*;
use crate::recovery::states::mix;
use crate::tables::{ClassId, Tables, Terminal};

/// The longest run that is counted.
pub(in crate::recovery) const ORDER: usize = 4;
/// A run counts as having been seen so many more times, followed by what its shorter one predicts.
const SMOOTHING: f32 = 8.0;
/// The grammar's say is worth so many tokens of the input.
const GRAMMAR_TOKENS: f32 = 100.0;
/// A grammar mentions a pattern once, and texts are full of it. This is the share of all tokens that each is given.
const PATTERN_SHARE: f32 = 0.1;
/// The share that stays of the price of one lost or stray token, however well the habits are known.
const LEAST_PRICE: f32 = 0.25;
/// With so many, few runs collide.
const CELLS_PER_TOKEN: usize = 16;
const MOST_CELLS: usize = 1 << 18;
/// More would only collide.
pub(in crate::recovery) const MOST_TOKENS: usize = MOST_CELLS / 4;

/// Counts by the hash of a run. Runs that collide share one.
pub(in crate::recovery) struct Habits {
    counts: Vec<i32>,
    total: f32,
    /// By class, its share of all tokens as the grammar suggests.
    shares: Vec<f32>,
}

impl Habits {
    pub(in crate::recovery) fn new(tables: &Tables, classes: &[ClassId]) -> Self {
        let cells = Self::bytes_for(classes.len()) / size_of::<i32>();
        let mentions: u32 = tables.terminals.iter().map(|terminal| terminal.mentions + 1).sum();
        let share = |terminal: &Terminal| match terminal.literal {
            Some(_) => (terminal.mentions + 1) as f32 / mentions as f32,
            None => PATTERN_SHARE,
        };
        let shares = ClassId::all(tables.class_count()).map(|class| share(tables.terminal(class))).collect();
        let mut habits = Self { counts: vec![0; cells], total: classes.len() as f32, shares };
        habits.count(classes, 1);
        habits
    }

    /// What those of so many `tokens` take.
    pub(in crate::recovery) fn bytes_for(tokens: usize) -> usize {
        size_of::<i32>() * (CELLS_PER_TOKEN * tokens).next_power_of_two().clamp(1 << 10, MOST_CELLS)
    }

    pub(in crate::recovery) fn bytes(&self) -> usize {
        size_of_val(self.counts.as_slice())
    }

    /// The share of the price of one lost or stray token that counts. Those prices are a guess at which tokens are usual,
    /// and the longer the input is, the better it knows.
    pub(in crate::recovery) fn room_for_prices(&self) -> f32 {
        LEAST_PRICE + (1.0 - LEAST_PRICE) * GRAMMAR_TOKENS / (self.total + GRAMMAR_TOKENS)
    }

    fn cell(&self, hash: u64) -> usize {
        hash as usize & (self.counts.len() - 1)
    }

    /// Adds `times` to the count of each run in `classes`.
    pub(in crate::recovery) fn count(&mut self, classes: &[ClassId], times: i32) {
        for end in 0..classes.len() {
            let mut hash = 0;
            for class in classes[..=end].iter().rev().take(ORDER) {
                hash = mix(hash, class.0);
                let cell = self.cell(hash);
                self.counts[cell] += times;
            }
        }
    }

    /// The bits that the `classes` from `first` on take to tell, each after those before it.
    pub(in crate::recovery) fn surprise(&self, classes: &[ClassId], first: usize) -> Bits {
        let seen = |hash: u64| self.counts[self.cell(hash)].max(0) as f32;
        let mut bits = 0.0;
        for end in first..classes.len() {
            let share = self.shares.get(classes[end].index()).copied().unwrap_or(PATTERN_SHARE);
            let mut run = mix(0, classes[end].0);
            let mut context = 0;
            let mut chance = (seen(run) + GRAMMAR_TOKENS * share) / (self.total + GRAMMAR_TOKENS);
            for class in classes[..end].iter().rev().take(ORDER - 1) {
                run = mix(run, class.0);
                context = mix(context, class.0);
                chance = (seen(run).min(seen(context)) + SMOOTHING * chance) / (seen(context) + SMOOTHING);
            }
            bits -= super::log2(chance);
        }
        bits
    }
}
