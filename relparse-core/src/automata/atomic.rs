//! The atomic automata: for each called rule, the ways up from a left corner.
//!
//! The paper keys them by the calling state. Keying them by the called rule lets all callers at one position
//! share a vertex, which is then a dominator at once.

use super::draft::{Atomic, Automata};
use super::network::Network;
use crate::analysis::Analysis;
use crate::prelude::*;
use crate::sets::Sets;
use relparse_runtime::tables::{AtomicId, RuleId, SetId, StateId, Symbol, TerminalId};

pub(super) const MOST_EDGES: usize = 1_000_000;
/// A terminal that begins more productions under a called rule gets an atomic state there, which keeps shapes narrow.
const FEW: usize = 3;

/// None if there would be too many edges. `entries` is left for the caller.
pub(super) fn build(network: &Network, analysis: &Analysis, sets: &mut Sets) -> Option<Automata> {
    let mut builder = AtomicBuilder::new(network, analysis.alphabet.terminal_count());
    for (rule, is_called) in RuleId::all(network.rules.len()).zip(network.called()) {
        let corners = if is_called {
            builder.add_automaton(rule, sets.intern(&analysis.follow[rule]))
        } else {
            Vec::new()
        };
        for &(corner, atomic) in &corners {
            let is_token = matches!(corner, Symbol::Rule(corner) if network.rules[corner].token.is_some());
            builder.automata.atomics[atomic].ends_token = is_token;
        }
        builder.automata.corners.push(corners);
        if builder.edges > MOST_EDGES {
            return None;
        }
    }
    look_ahead(&mut builder.automata, sets);
    Some(builder.automata)
}

struct AtomicBuilder {
    automata: Automata,
    /// By rule, the rules that can be first in it, each with the state after it.
    rules: Vec<Vec<(RuleId, StateId)>>,
    /// The same for the terminals that may need an atomic state, each with how many productions it counts for.
    terminals: Vec<Vec<(TerminalId, StateId, usize)>>,
    /// By rule: the called rule that it was last a corner of, and its atomic state there.
    numbers: Vec<(Option<RuleId>, AtomicId)>,
    /// By terminal, for the called rule at hand: the productions that it begins, and its atomic state.
    tallies: Vec<(usize, AtomicId)>,
    edges: usize,
}

impl AtomicBuilder {
    fn new(network: &Network, terminal_count: usize) -> Self {
        let count = network.rules.len();
        let mut beginnings = vec![Vec::new(); terminal_count];
        let mut totals = vec![0; terminal_count];
        let mut rules = vec![Vec::new(); count];
        let mut terminals = vec![Vec::new(); count];
        for rule in RuleId::all(count) {
            for (symbol, state) in network.corners(rule) {
                match symbol {
                    Symbol::Rule(corner) => rules[rule].push((corner, state)),
                    Symbol::Terminal(terminal) => {
                        beginnings[terminal].push((rule, state));
                        // Only an atomic state says that what comes before it is nulled.
                        let weight = if network.items[state].length == 1 { 1 } else { FEW + 1 };
                        totals[terminal] += weight;
                        terminals[rule].push((terminal, state, weight));
                    }
                }
            }
        }
        for corners in &mut terminals {
            corners.retain(|corner| totals[corner.0] > FEW);
        }
        let automata = Automata {
            states: network.states.clone(),
            atomics: vec![Atomic::default()],
            beginnings,
            ..Automata::default()
        };
        let numbers = vec![(None, AtomicId::STOP); count];
        let tallies = vec![(0, AtomicId::STOP); totals.len()];
        Self { automata, rules, terminals, numbers, tallies, edges: 0 }
    }

    /// Returns its corners.
    fn add_automaton(&mut self, called: RuleId, exit: SetId) -> Vec<(Symbol, AtomicId)> {
        let atomics = &mut self.automata.atomics;
        self.numbers[called] = (Some(called), AtomicId::push(atomics, Atomic { exit, ..Atomic::default() }));
        let mut reached = vec![(called, self.numbers[called].1)];
        for next in 0.. {
            let Some(&(rule, above)) = reached.get(next) else { break };
            for &(corner, state) in &self.rules[rule] {
                if self.numbers[corner].0 != Some(called) {
                    self.numbers[corner] = (Some(called), AtomicId::push(atomics, Atomic::default()));
                    reached.push((corner, self.numbers[corner].1));
                }
                atomics[self.numbers[corner].1].edges.push((state, above));
            }
            self.edges += self.rules[rule].len();
        }
        let mut corners = self.add_terminals(&reached);
        corners.extend(reached.into_iter().map(|(rule, atomic)| (Symbol::Rule(rule), atomic)));
        corners.sort();
        corners
    }

    /// Gives an atomic state to each terminal that begins many productions of the `reached` rules.
    fn add_terminals(&mut self, reached: &[(RuleId, AtomicId)]) -> Vec<(Symbol, AtomicId)> {
        let mut corners = Vec::new();
        let mut met = Vec::new();
        let atomics = &mut self.automata.atomics;
        for &(rule, above) in reached {
            for &(terminal, state, weight) in &self.terminals[rule] {
                self.tallies[terminal].0 += weight;
                met.push((terminal, (state, above)));
            }
        }
        for &(terminal, edge) in &met {
            let (tally, atomic) = &mut self.tallies[terminal];
            if *tally > FEW {
                if *atomic == AtomicId::STOP {
                    *atomic = AtomicId::push(atomics, Atomic::default());
                    corners.push((Symbol::Terminal(terminal), *atomic));
                }
                atomics[*atomic].edges.push(edge);
                self.edges += 1;
            }
        }
        for &(terminal, _) in &met {
            self.tallies[terminal] = (0, AtomicId::STOP);
        }
        corners
    }
}

/// The atomic states, each after those that it reaches without reading. No rule derives itself alone, so
/// there is such an order.
pub(super) fn order(automata: &Automata) -> Vec<AtomicId> {
    let mut order = Vec::new();
    let mut seen = vec![false; automata.atomics.len()];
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
        let mut lookahead = atomic.exit;
        let mut reads = false;
        let mut follow = atomic.exit;
        let mut ends_token = atomic.ends_token;
        for &(state, above) in &atomic.edges {
            let state = &automata.states[state];
            let above = &automata.atomics[above];
            lookahead = sets.union(lookahead, state.first);
            reads |= state.first != SetId::EMPTY;
            if state.nullable {
                lookahead = sets.union(above.lookahead, lookahead);
                reads |= above.reads;
                ends_token |= above.ends_token;
                follow = sets.union(follow, above.follow);
            }
        }
        let atomic = &mut automata.atomics[id];
        atomic.lookahead = lookahead;
        atomic.reads = reads;
        atomic.follow = follow;
        atomic.ends_token = ends_token;
    }
}
