//! A phase: the relation after one more token.

use super::closure::{Agenda, Closure, Network};
use super::graph::{Edge, Graph, VertexId};
use super::terms::{TermId, Terms};
use crate::prelude::*;
use crate::tables::{AtomicId, ClassId, RuleId, Set, SetId, Symbol};

/// A graph with its labels, and the buffers for extending it.
#[derive(Default)]
pub(crate) struct Relation {
    pub(crate) graph: Graph,
    pub(crate) terms: Terms,
    pub(crate) agenda: Agenda,
    calls: Vec<(RuleId, Edge, TermId)>,
    root: Vec<(Edge, TermId)>,
}

/// How a phase ended.
#[derive(Clone, Copy)]
pub(crate) enum Phase {
    Root(VertexId),
    /// No stack can read the token.
    Rejected,
    /// The closure reached the sink, so the result depends on what the sink stands for.
    Uncovered,
}

impl Relation {
    pub(crate) fn clear(&mut self) {
        self.graph.clear();
        self.terms.terms.clear();
    }

    pub(crate) fn bytes(&self) -> usize {
        self.graph.bytes() + self.terms.bytes()
    }

    /// Reads a token of `class`. `previous` is the label of the token before it, which `root` waits for.
    pub(crate) fn phase(
        &mut self,
        network: Network,
        root: VertexId,
        previous: TermId,
        class: ClassId,
    ) -> Phase {
        if self.closure(network, Some(class)).run(root, previous, VertexId::SINK).is_some() {
            return Phase::Uncovered;
        }
        if self.agenda.derivatives.is_empty() {
            return Phase::Rejected;
        }
        self.shift(network, class);
        let calls = core::mem::take(&mut self.calls);
        for callers in calls.chunk_by(|left, right| left.0 == right.0) {
            self.call(network, callers, class);
        }
        self.calls = calls;
        self.root.sort_unstable();
        self.root.dedup();
        self.root.iter().for_each(|&(edge, label)| self.graph.add_edge(edge, label));
        self.agenda.work += (self.calls.len() + self.root.len()) as u64;
        Phase::Root(self.graph.seal())
    }

    /// The classes that `root` can read, and whether what lies under the sink has a say too.
    pub(crate) fn expected(&mut self, network: Network, root: VertexId) -> (Set, bool) {
        let network = Network { labelled: false, ..network };
        let uncovered = self.closure(network, None).run(root, TermId::EMPTY, VertexId::SINK).is_some();
        let mut expected = Set::default();
        for (edge, _) in &self.agenda.derivatives {
            expected.absorb(&network.tables.sets[network.automata.states[edge.state].first]);
        }
        (expected, uncovered)
    }

    fn closure<'a>(&'a mut self, network: Network<'a>, lookahead: Option<ClassId>) -> Closure<'a> {
        Closure { network, graph: &self.graph, terms: &mut self.terms, agenda: &mut self.agenda, lookahead }
    }

    /// Takes each transition that can begin with `class`: shifts go to the new root, calls are grouped by rule.
    fn shift(&mut self, network: Network, class: ClassId) {
        let tables = network.tables;
        self.calls.clear();
        self.root.clear();
        for &(edge, item) in &self.agenda.derivatives {
            for &(symbol, state) in &network.automata.states[edge.state].reads {
                let edge = Edge { state, ..edge };
                match symbol {
                    Symbol::Terminal(terminal) if tables.classes[class].contains(&terminal) => {
                        self.root.push((edge, item));
                    }
                    Symbol::Rule(rule) if tables.has(tables.rules[rule].first, class) => {
                        self.calls.push((rule, edge, item));
                    }
                    _ => {}
                }
            }
        }
        self.calls.sort_unstable();
        self.calls.dedup();
    }

    /// Makes one vertex for all the callers of a rule, and pushes the rule's atomic automaton on it.
    fn call(&mut self, network: Network, callers: &[(RuleId, Edge, TermId)], class: ClassId) {
        callers.iter().for_each(|&(_, edge, item)| self.graph.add_edge(edge, item));
        let target = self.graph.seal();
        self.shorten_tail(network, target);
        let corners = &network.automata.corners[callers[0].0];
        for terminal in &network.tables.classes[class] {
            if let Ok(found) = corners.binary_search_by_key(terminal, |corner| corner.0) {
                let edge = Edge { target, state: Edge::CORNER, atomic: corners[found].1 };
                self.root.push((edge, TermId::EMPTY));
            }
        }
    }

    /// The paper's null closure, applied where it is needed to keep right recursion linear: a chain of
    /// calls that can only finish becomes one edge, as soon as a state recurs in it.
    fn shorten_tail(&mut self, network: Network, vertex: VertexId) {
        let Some(first) = self.tail_edge(network, vertex) else { return };
        let (mut floor, mut recurs) = (first.target, false);
        while let Some(edge) = self.tail_edge(network, floor) {
            recurs |= edge.state == first.state || edge.state == Edge::TAIL;
            floor = edge.target;
        }
        if recurs && let Some(label) = self.closure(network, None).run(vertex, TermId::HOLE, floor) {
            // Nothing refers to the vertex yet, so it is still ours to change.
            let slot = self.graph.slots(vertex).start;
            self.graph.edges[slot] = Edge { target: floor, state: Edge::TAIL, atomic: AtomicId::STOP };
            self.graph.labels[slot] = label;
        }
    }

    /// The only edge of `vertex`, if nothing can be read along it.
    fn tail_edge(&self, network: Network, vertex: VertexId) -> Option<Edge> {
        let &[edge] = self.graph.edges_of(vertex) else { return None };
        let automata = network.automata;
        let is_tail = edge.state == Edge::TAIL
            || automata.states[edge.state].first == SetId::EMPTY && !automata.atomics[edge.atomic].reads;
        is_tail.then_some(edge)
    }
}
