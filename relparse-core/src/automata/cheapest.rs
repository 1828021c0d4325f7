//! The cheapest match of each rule, from which recovery completes what is open.

use super::network::Network;
use crate::analysis::Analysis;
use crate::plain::Plain;
use crate::prelude::*;
use relparse_runtime::tables::{RuleId, StateId, Symbol, Terminal};

/// A cost that is too great to count is still less than this.
const NONE: u32 = u32::MAX;

/// By rule, the cost of its cheapest match with tokens, and the symbols of that which have tokens.
pub(super) fn find(
    network: &Network,
    plain: &Plain,
    analysis: &Analysis,
    terminals: &[Terminal],
) -> Vec<(u32, Vec<Symbol>)> {
    let mut best = vec![(NONE, Vec::new()); network.rules.len()];
    plain.bottom_up(|rule: RuleId| {
        let cost = |symbol: Symbol| match symbol {
            Symbol::Terminal(terminal) => match &terminals[analysis.alphabet.declared(terminal).index()] {
                // Its sample may be a text that is excluded here.
                Terminal { is_spelled_out: true, .. } => NONE,
                terminal => terminal.cost(),
            },
            Symbol::Rule(rule) => best[rule].0,
        };
        let found = cheapest(network, network.starts[rule], &cost);
        let is_cheaper = found.0 < best[rule].0;
        if is_cheaper {
            best[rule] = found;
        }
        is_cheaper
    });
    best
}

/// Tries each way through the tree of a rule's states.
fn cheapest(network: &Network, start: StateId, cost: &dyn Fn(Symbol) -> u32) -> (u32, Vec<Symbol>) {
    // Each state with its cost, how many symbols come before the one that leads to it, and that one.
    let mut best = (NONE, Vec::new());
    let mut path = Vec::new();
    let mut pending = vec![(start, 0u32, 0, None)];
    while let Some((state, so_far, length, last)) = pending.pop() {
        path.truncate(length);
        path.extend(last);
        let state = &network.states[state];
        if !state.reduces.is_empty() && !path.is_empty() && so_far < best.0 {
            best = (so_far, path.clone());
        }
        for &(symbol, next) in state.reads.iter().rev() {
            let total = so_far.saturating_add(cost(symbol)).min(NONE - 1);
            if cost(symbol) != NONE && total < best.0 {
                pending.push((next, total, path.len(), Some(symbol)));
            }
        }
        for &next in &state.nulls {
            pending.push((next, so_far, path.len(), None));
        }
    }
    best
}
