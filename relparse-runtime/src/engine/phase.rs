//! A phase: the relation after one more token.

use super::closure::{Agenda, Closure};
use super::graph::{Edge, Graph, VertexId};
use super::question::Arbiter;
use super::subsume::{Labelled, Weeder};
use super::sums::Sums;
use super::terms::{TermId, Terms};
use super::{Keep, Network};
use crate::prelude::*;
use crate::tables::{ClassId, RuleId, Set, Symbol};

/// A new edge, with the rule that it waits for. One type for all of them needs only one copy of the sort.
type NewEdge = (RuleId, Edge, TermId);

/// In place of a rule: the edge waits for a token.
const NO_CALL: RuleId = RuleId(u32::MAX);

/// A graph with its labels, and the buffers for extending it.
#[derive(Default)]
pub(crate) struct Relation {
    pub(crate) graph: Graph,
    pub(crate) terms: Terms,
    pub(crate) agenda: Agenda,
    /// Whether a phase settles its sums at once. Otherwise they are left for whoever needs them.
    pub(crate) is_eager: bool,
    weeder: Weeder,
    sums: Sums,
    calls: Vec<NewEdge>,
    callers: Vec<(Edge, TermId)>,
    root: Vec<NewEdge>,
}

impl Relation {
    pub(crate) fn clear(&mut self) {
        self.weeder.effort.clear();
        self.graph.clear();
        self.terms.terms.clear();
    }

    pub(crate) fn bytes(&self) -> usize {
        self.graph.bytes() + self.terms.bytes()
    }

    /// Reads a token of `class`, and returns the new root, unless no stack can. `previous` is the label of the token
    /// before it, which `root` waits for. The phase must not get through to the sink.
    pub(crate) fn phase(
        &mut self,
        network: Network,
        root: VertexId,
        previous: TermId,
        class: ClassId,
        arbiter: &mut Arbiter,
    ) -> Option<VertexId> {
        let first = self.terms.next_id();
        let uncovers = self.closure(network, Some(class)).run(root, previous);
        debug_assert!(!uncovers);
        if self.agenda.derivatives.is_empty() {
            return None;
        }
        let mut derivatives = core::mem::take(&mut self.agenda.derivatives);
        self.settle(network, first, derivatives.iter_mut().map(|(_, label)| label), false, arbiter);
        self.weeder.effort.begin_phase();
        self.weed(network, &mut derivatives, false, arbiter);
        self.agenda.derivatives = derivatives;
        self.shift(network, class);
        let calls = core::mem::take(&mut self.calls);
        for callers in calls.chunk_by(|left, right| left.0 == right.0) {
            self.call(network, callers, class, arbiter);
        }
        self.calls = calls;
        self.root.sort_unstable();
        self.root.dedup();
        for &(_, edge, label) in &self.root {
            self.graph.add_edge(edge, label);
        }
        self.agenda.work += (self.calls.len() + self.root.len()) as u64;
        Some(self.graph.seal())
    }

    /// The rule that the last phase called from the most places, and from how many.
    pub(crate) fn busiest_call(&self) -> Option<(RuleId, usize)> {
        let groups = self.calls.chunk_by(|left, right| left.0 == right.0);
        groups.map(|callers| (callers[0].0, callers.len())).max_by_key(|&(_, callers)| callers)
    }

    /// The classes that `root` can read, and whether what lies under the sink has a say too.
    pub(crate) fn expected(&mut self, network: Network, root: VertexId) -> (Set, bool) {
        let network = Network { keep: Keep::Nothing, ..network };
        let uncovered = self.closure(network, None).run(root, TermId::EMPTY);
        let mut expected = Set::default();
        for (edge, _) in &self.agenda.derivatives {
            expected.absorb(&network.tables.sets.get(network.automata.states.at(edge.state).first));
        }
        (expected, uncovered)
    }

    /// After a closure whose terms begin at `first`, drops the products that lose.
    pub(super) fn settle<'a>(
        &mut self,
        network: Network,
        first: TermId,
        labels: impl IntoIterator<Item = &'a mut TermId>,
        has_hole: bool,
        arbiter: &mut Arbiter,
    ) {
        if network.keep == Keep::Preferred && self.is_eager && self.agenda.has_sums {
            self.sums.begin(&mut self.terms, first);
            for label in labels {
                *label = self.sums.settle(&mut self.terms, *label, has_hole, arbiter);
            }
        }
    }

    /// Drops each of `edges` that another makes needless.
    #[inline]
    pub(super) fn weed(
        &mut self,
        network: Network,
        edges: &mut Vec<Labelled>,
        waits: bool,
        arbiter: &mut Arbiter,
    ) {
        if let Some(weed) = network.weed.filter(|_| edges.len() > 1) {
            let relation = (&mut self.graph, &self.terms);
            self.agenda.work += weed(&mut self.weeder, network, relation, edges, waits, arbiter);
        }
    }

    pub(super) fn closure<'a>(&'a mut self, network: Network<'a>, lookahead: Option<ClassId>) -> Closure<'a> {
        let lookahead = lookahead.map(|class| network.tables.sets.holders(class.0));
        Closure { network, graph: &self.graph, terms: &mut self.terms, agenda: &mut self.agenda, lookahead }
    }

    /// Takes each transition that can begin with `class`: shifts go to the new root, calls are grouped by rule.
    fn shift(&mut self, network: Network, class: ClassId) {
        let tables = network.tables;
        self.calls.clear();
        self.root.clear();
        for &(edge, item) in &self.agenda.derivatives {
            for (symbol, state) in network.automata.reads.at(edge.state) {
                let edge = Edge { state, ..edge };
                match symbol {
                    Symbol::Terminal(terminal) if tables.classes.at(class).contains(terminal) => {
                        self.root.push((NO_CALL, edge, item));
                    }
                    Symbol::Rule(rule) if tables.has(tables.rules.at(rule).first, class) => {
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
    fn call(&mut self, network: Network, callers: &[NewEdge], class: ClassId, arbiter: &mut Arbiter) {
        let mut edges = core::mem::take(&mut self.callers);
        edges.extend(callers.iter().map(|&(_, edge, item)| (edge, item)));
        self.weed(network, &mut edges, true, arbiter);
        self.shorten_tails(network, &mut edges, arbiter);
        for (edge, label) in edges.drain(..) {
            self.graph.add_edge(edge, label);
        }
        self.callers = edges;
        let target = self.graph.seal();
        let automata = network.automata;
        let corners = automata.corners.at(callers[0].0);
        let after = |symbol| corners.look_up(symbol);
        for terminal in network.tables.classes.at(class) {
            let mut push =
                |state, atomic| self.root.push((NO_CALL, Edge { target, state, atomic }, TermId::EMPTY));
            if let Some(atomic) = after(Symbol::Terminal(terminal)) {
                push(Edge::CORNER, atomic);
                continue;
            }
            for (rule, state) in automata.beginnings.at(terminal) {
                if let Some(atomic) = after(Symbol::Rule(rule)) {
                    push(state, atomic);
                }
            }
        }
    }
}
