//! What is excluded, as a deterministic automaton over classes.

use crate::alphabet::Alphabet;
use crate::plain::Plain;
use crate::prelude::*;
use relparse_runtime::index::index;
use relparse_runtime::tables::{RuleId, Set, Symbol, TerminalId};

const MOST_NODES: usize = 100_000;
pub(super) const MOST_STATES: usize = 5_000;

index! {
    /// A state of the [`Automaton`]. It begins in the first.
    pub(super) struct StateId;
    /// A set of texts that the nondeterministic automaton may have read.
    struct NodeId;
}

pub(super) struct Automaton {
    /// By state, the classes that lead to each other one. Every class leads somewhere.
    steps: Vec<Vec<(Set, StateId)>>,
    /// By state.
    pub(super) accepts: Vec<bool>,
}

impl Automaton {
    /// `rule` may be recursive only on the left, as repetitions are. None past the budget.
    pub(super) fn new(plain: &Plain, alphabet: &Alphabet, rule: RuleId) -> Option<Self> {
        let nodes = Nodes::new(plain, rule)?;
        let all: Set = (0..alphabet.classes.len() as u32).collect();
        let mut states = Interner::from_iter([nodes.closure(vec![Nodes::START])]);
        let mut automaton = Self { steps: Vec::new(), accepts: Vec::new() };
        while let Some(state) = states.values.get(automaton.steps.len()).cloned() {
            let parts = nodes.successors(&state, alphabet, all.clone()).into_iter();
            let steps = parts.map(|(classes, next)| (classes, StateId(states.intern(&nodes.closure(next)))));
            automaton.steps.push(merged(steps));
            automaton.accepts.push(state.contains(&Nodes::END));
            if states.values.len() > MOST_STATES {
                return None;
            }
        }
        Some(automaton)
    }

    /// Where some `classes` lead from `state`, with those that lead there.
    pub(super) fn read(&self, state: StateId, classes: &Set) -> impl Iterator<Item = (Set, StateId)> {
        let steps = self.steps[state].iter().filter(|step| step.0.meets(classes));
        steps.map(|(own, next)| (own.intersection(classes), *next))
    }
}

fn merged(steps: impl Iterator<Item = (Set, StateId)>) -> Vec<(Set, StateId)> {
    let mut merged: Vec<(Set, StateId)> = Vec::new();
    for (classes, next) in steps {
        match merged.iter_mut().find(|step| step.1 == next) {
            Some(step) => _ = step.0.absorb(&classes),
            None => merged.push((classes, next)),
        }
    }
    merged
}

/// By node, the steps from it. One without a terminal reads nothing.
struct Nodes(Vec<Vec<(Option<TerminalId>, NodeId)>>);

impl Nodes {
    const START: NodeId = NodeId(0);
    const END: NodeId = NodeId(1);

    /// There is one node for a rule after a node, so a rule that begins with itself becomes a loop.
    fn new(plain: &Plain, top: RuleId) -> Option<Self> {
        let mut nodes = vec![Vec::new(); 2];
        let mut ends = HashMap::new();
        let mut pending = vec![(top, Self::START, Self::END)];
        while let Some((rule, start, end)) = pending.pop() {
            for production in &plain.rules[rule].productions {
                let mut node = start;
                for used in &production.uses {
                    node = match used.symbol {
                        Symbol::Terminal(terminal) => {
                            let next = NodeId::push(&mut nodes, Vec::new());
                            nodes[node].push((Some(terminal), next));
                            next
                        }
                        Symbol::Rule(callee) => *ends.entry((callee, node)).or_insert_with(|| {
                            let next = NodeId::push(&mut nodes, Vec::new());
                            pending.push((callee, node, next));
                            next
                        }),
                    };
                }
                nodes[node].push((None, end));
            }
            if nodes.len() > MOST_NODES {
                return None;
            }
        }
        Some(Self(nodes))
    }

    /// Of all that `pending` leads to without reading, the nodes that read, and the end.
    fn closure(&self, mut pending: Vec<NodeId>) -> Vec<NodeId> {
        let mut seen = Interner::default();
        while let Some(node) = pending.pop() {
            if seen.insert(node) {
                pending.extend(self.0[node].iter().filter(|step| step.0.is_none()).map(|step| step.1));
            }
        }
        let mut nodes = seen.values;
        nodes.retain(|&node| node == Self::END || self.0[node].iter().any(|step| step.0.is_some()));
        nodes.sort_unstable();
        nodes
    }

    /// Parts `all` classes by where they lead from `nodes`.
    fn successors(&self, nodes: &[NodeId], alphabet: &Alphabet, all: Set) -> Vec<(Set, Vec<NodeId>)> {
        let mut parts = vec![(all, Vec::new())];
        for &(terminal, next) in nodes.iter().flat_map(|&node| &self.0[node]) {
            let Some(classes) = terminal.map(|terminal| alphabet.classes_of(terminal)) else { continue };
            for index in 0..parts.len() {
                if !parts[index].0.meets(classes) {
                    continue;
                }
                let outside = parts[index].0.difference(classes);
                if !outside.is_empty() {
                    parts.push((outside, parts[index].1.clone()));
                    parts[index].0 = parts[index].0.intersection(classes);
                }
                parts[index].1.push(next);
            }
        }
        parts
    }
}
