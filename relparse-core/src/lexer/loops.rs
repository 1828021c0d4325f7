//! Finding the states in which the lexer can pass many bytes at once.

use super::subsets::Subsets;
use crate::prelude::*;
use relparse_runtime::tables::{Dfa, Lists, Loop, Outcome, Test, TestId};

/// Renumbers the states so that those with a loop come last. `rank` makes outcomes of the patterns that match.
pub(super) fn arrange(
    Subsets { rows, matches, tests, .. }: Subsets,
    mut rank: impl FnMut(&[usize]) -> Vec<Outcome>,
) -> Dfa {
    let loops: Vec<Option<Loop>> = (0..).zip(&rows).map(|(state, row)| find(row, state)).collect();
    let mut order: Vec<usize> = (0..rows.len()).collect();
    order.sort_by_key(|&state| loops[state].is_some());
    let mut numbers = vec![0; rows.len()];
    for (number, &state) in (0..).zip(&order) {
        numbers[state] = number;
    }
    let renamed = |state: u16| numbers[usize::from(state)];
    let mut ranked: Vec<Vec<Outcome>> = matches.iter().map(|matches| rank(matches)).collect();
    let ranked: Vec<Vec<Outcome>> = order.iter().map(|&state| core::mem::take(&mut ranked[state])).collect();
    let mut dfa = Dfa { matches: Lists::new(&ranked), ..Dfa::default() };
    for (&state, ranked) in order.iter().zip(&ranked) {
        if let Some(test) = tests[state] {
            dfa.outcomes.push(Outcome::Test(TestId::new(dfa.tests.len())));
            dfa.tests.push(Test { no: renamed(test.no), yes: renamed(test.yes), ..test });
        } else {
            dfa.outcomes.push(ranked.first().copied().unwrap_or_default());
        }
        if let Some(own) = loops[state] {
            dfa.loops.push(own);
        }
    }
    (dfa.columns, dfa.transitions) = super::columns::transpose(&rows, &order, &numbers);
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
    ranges.sort_by_key(|&(first, last)| {
        (!b" _e".iter().any(|byte| (first..=last).contains(byte)), u8::MAX - (last - first))
    });
    Some(Loop::new(core::array::from_fn(|index| ranges[index % ranges.len()])))
}
