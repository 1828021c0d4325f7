//! Finding the states in which the lexer can pass many bytes at once.

use crate::prelude::*;
use crate::tables::{Dfa, DfaState, Loop};

/// Renumbers the states so that those with a loop come last.
pub(super) fn arrange(mut rows: Vec<[u16; 256]>, states: Vec<DfaState>) -> Dfa {
    let mut loops: Vec<Option<Loop>> = (0..).zip(&rows).map(|(state, row)| find(row, state)).collect();
    let mut order: Vec<usize> = (0..rows.len()).collect();
    order.sort_by_key(|&state| loops[state].is_some());
    let mut numbers = vec![0; rows.len()];
    (0..).zip(&order).for_each(|(number, &state)| numbers[state] = number);
    for run in rows.iter_mut().flat_map(|row| row.chunk_by_mut(|left, right| left == right)) {
        run.fill(numbers[usize::from(run[0])]);
    }
    Dfa {
        rows: order.iter().map(|&state| rows[state]).collect(),
        states: order.iter().map(|&state| states[state].clone()).collect(),
        loops: order.iter().filter_map(|&state| loops[state].take()).collect(),
    }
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
