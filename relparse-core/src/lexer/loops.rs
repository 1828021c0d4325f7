//! Finding the states in which the lexer can pass many bytes at once.

use super::subsets::Subsets;
use crate::prelude::*;
use relparse_runtime::tables::{Dfa, DfaState, Loop, Outcome, Test, TestId};

/// Renumbers the states so that those with a loop come last. `rank` makes outcomes of the patterns that match.
pub(super) fn arrange(
    Subsets { mut rows, matches, tests, .. }: Subsets,
    mut rank: impl FnMut(&[usize]) -> Vec<Outcome>,
) -> Dfa {
    let mut loops: Vec<Option<Loop>> = (0..).zip(&rows).map(|(state, row)| find(row, state)).gather();
    let mut order: Vec<usize> = (0..rows.len()).gather();
    order.order_by(|&state| loops[state].is_some());
    let mut numbers = vec![0; rows.len()];
    for (number, &state) in (0..).zip(&order) {
        numbers[state] = number;
    }
    let renamed = |state: u16| numbers[usize::from(state)];
    for run in rows.iter_mut().flat_map(|row| row.chunk_by_mut(|left, right| left == right)) {
        run.fill(renamed(run[0]));
    }
    let (mut ranked, mut dfa): (Vec<_>, _) =
        (matches.iter().map(|matches| rank(matches)).gather(), Dfa::default());
    for state in order {
        let test =
            tests[state].as_ref().map(|test| Test { no: renamed(test.no), yes: renamed(test.yes), ..*test });
        let test = test.map(|test| Outcome::Test(TestId::push(&mut dfa.tests, test)));
        dfa.outcomes.push(test.or(ranked[state].first().copied()).unwrap_or_default());
        dfa.states.push(DfaState { matches: core::mem::take(&mut ranked[state]), ..DfaState::default() });
        dfa.rows.push(rows[state]);
        dfa.loops.push_all(loops[state].take());
    }
    dfa
}

/// The four ranges that are likeliest in text: those with a very common character, then the widest.
fn find(row: &[u16; 256], state: u16) -> Option<Loop> {
    if state <= Dfa::START || !row.contains(&state) {
        return None;
    }
    let mut ranges: Vec<(u8, u8)> = Vec::new();
    for byte in (0..=u8::MAX).filter(|&byte| row[usize::from(byte)] == state) {
        match ranges.last_mut() {
            Some((_, last)) if *last + 1 == byte => *last = byte,
            _ => ranges.push((byte, byte)),
        }
    }
    ranges.order_by(|&(first, last)| {
        (!b" _e".iter().any(|byte| (first..=last).contains(byte)), u8::MAX - (last - first))
    });
    Some(Loop::new(core::array::from_fn(|index| ranges[index % ranges.len()])))
}
