//! The atomic automata: for each called rule, the ways up from a left corner.
//!
//! The paper keys them by the calling state. Keying them by the called rule lets all callers at one position
//! share a vertex, which is then a dominator at once.

use super::network::Network;
use super::sets::Sets;
use crate::compiler::analysis::Analysis;
use crate::prelude::*;
use crate::tables::{Atomic, AtomicId, Automata, RuleId, StateId, Symbol};

pub(super) const MOST_EDGES: usize = 400_000;

/// None if there would be too many edges. `entries` is left for the caller.
pub(super) fn build(network: &Network, analysis: &Analysis, sets: &mut Sets) -> Option<Automata> {
    let corners: Vec<_> = RuleId::all(network.rules.len()).map(|rule| network.corners(rule)).collect();
    let mut automata =
        Automata { states: network.states.clone(), atomics: vec![Atomic::default()], ..Automata::default() };
    let terminals = corners.iter().flatten().filter_map(|corner| {
        if let Symbol::Terminal(terminal) = corner.0 { Some(terminal.index()) } else { None }
    });
    let mut numbers = vec![(None, AtomicId::STOP); corners.len() + terminals.max().unwrap_or(0) + 1];
    let mut edges = 0;
    for (rule, is_called) in RuleId::all(corners.len()).zip(network.called()) {
        automata.corners.push(Vec::new());
        if is_called {
            let exit = sets.intern(&analysis.follow[rule]);
            let accept = AtomicId::push(&mut automata.atomics, Atomic { exit, ..Atomic::default() });
            edges += add_automaton(&mut automata, &corners, &mut numbers, rule, accept);
        }
        if edges > MOST_EDGES {
            return None;
        }
    }
    look_ahead(&mut automata, sets);
    Some(automata)
}

/// Returns the number of edges added. `numbers` is by rule and then by terminal: the called rule that a symbol
/// was last a corner of, and its atomic state there.
fn add_automaton(
    automata: &mut Automata,
    corners: &[Vec<(Symbol, StateId)>],
    numbers: &mut [(Option<RuleId>, AtomicId)],
    called: RuleId,
    accept: AtomicId,
) -> usize {
    numbers[called.index()] = (Some(called), accept);
    let (mut pending, mut edges) = (vec![(called, accept)], 0);
    while let Some((rule, above)) = pending.pop() {
        for &(symbol, state) in &corners[rule.index()] {
            let number = &mut numbers[match symbol {
                Symbol::Rule(rule) => rule.index(),
                Symbol::Terminal(terminal) => corners.len() + terminal.index(),
            }];
            if number.0 != Some(called) {
                *number = (Some(called), AtomicId::push(&mut automata.atomics, Atomic::default()));
                match symbol {
                    Symbol::Rule(corner) => pending.push((corner, number.1)),
                    Symbol::Terminal(terminal) => automata.corners[called].push((terminal, number.1)),
                }
            }
            automata.atomics[number.1].edges.push((state, above));
            edges += 1;
        }
    }
    automata.corners[called].sort_unstable();
    edges
}

/// The atomic states, each after those that it reaches without reading. No rule derives itself alone, so
/// there is such an order.
pub(super) fn order(automata: &Automata) -> Vec<AtomicId> {
    let (mut order, mut seen) = (Vec::new(), vec![false; automata.atomics.len()]);
    let mut pending: Vec<(AtomicId, bool)> =
        AtomicId::all(seen.len()).rev().map(|atomic| (atomic, false)).collect();
    while let Some((atomic, is_done)) = pending.pop() {
        if is_done {
            order.push(atomic);
        } else if !core::mem::replace(&mut seen[atomic], true) {
            pending.push((atomic, true));
            for &(state, above) in &automata.atomics[atomic].edges {
                if automata.states[state].nullable && !seen[above] {
                    pending.push((above, false));
                }
            }
        }
    }
    order
}

fn look_ahead(automata: &mut Automata, sets: &mut Sets) {
    for id in order(automata) {
        let atomic = &automata.atomics[id];
        let (mut lookahead, mut reads, mut is_final) =
            (atomic.exit, false, atomic.exit != crate::tables::SetId::EMPTY);
        for &(state, above) in &atomic.edges {
            let (state, above) = (&automata.states[state], &automata.atomics[above]);
            lookahead = sets.union(lookahead, state.first);
            reads |= state.first != crate::tables::SetId::EMPTY;
            if state.nullable {
                lookahead = sets.union(above.lookahead, lookahead);
                (reads, is_final) = (reads || above.reads, is_final || above.is_final);
            }
        }
        let atomic = &mut automata.atomics[id];
        (atomic.lookahead, atomic.reads, atomic.is_final) = (lookahead, reads, is_final);
    }
}
