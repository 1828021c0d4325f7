//! The first half of a phase: the call-reduce closure, taken once the next token is known.
//!
//! From the root, it finishes rules and nulls calls for as long as the lookahead allows, and so finds every
//! derivative of the relation by a state that can read on.

use super::Network;
use super::graph::{Edge, Graph, VertexId};
use super::terms::{Operation, Term, TermId, Terms};
use super::visits::Visits;
use crate::prelude::*;
use crate::tables::{AtomicId, Holders, SetId, StateId};

/// In place of a state: the rule that the target waits for has finished.
const ARRIVED: StateId = StateId(u32::MAX - 2);

/// The buffers of a closure, kept between phases.
#[derive(Default)]
pub(crate) struct Agenda {
    seen: Visits,
    pending: Vec<(Edge, TermId)>,
    /// What the last closure found: each state that can read the lookahead, over what lies below it.
    pub(crate) derivatives: Vec<(Edge, TermId)>,
    /// Whether the last closure made a label with several products.
    pub(super) has_sums: bool,
    /// Grows by one for each step taken.
    pub(crate) work: u64,
}

pub(crate) struct Closure<'a> {
    pub(crate) network: Network<'a>,
    pub(crate) graph: &'a Graph,
    pub(crate) terms: &'a mut Terms,
    pub(crate) agenda: &'a mut Agenda,
    /// The sets that have the next token. None admits every token.
    pub(crate) lookahead: Option<Holders<'a>>,
}

impl Closure<'_> {
    /// Gives `root` the symbol that it waits for, as `value`. Returns whether anything arrives at the sink.
    pub(crate) fn run(mut self, root: VertexId, value: TermId) -> bool {
        self.begin();
        self.uncover(root, value);
        self.finish(VertexId::SINK).is_some()
    }

    /// Gives a tail the symbol that it waits for, and returns what arrives at its target.
    pub(super) fn pass(mut self, tail: Edge, label: TermId, value: TermId) -> TermId {
        self.begin();
        self.follow(tail, label, value);
        self.finish(tail.target).unwrap_or(TermId::EMPTY)
    }

    fn begin(&mut self) {
        self.agenda.seen.clear();
        self.agenda.derivatives.clear();
        self.agenda.has_sums = false;
    }

    /// Returns what arrives at `floor`, whose edges are not followed.
    fn finish(&mut self, floor: VertexId) -> Option<TermId> {
        let mut at_floor = None;
        while let Some((edge, value)) = self.agenda.pending.pop() {
            match edge.state {
                ARRIVED if edge.target == floor => at_floor = Some(value),
                ARRIVED => self.uncover(edge.target, value),
                Edge::CORNER => self.climb(edge, value),
                _ => self.continue_rule(edge, value),
            }
        }
        at_floor
    }

    fn uncover(&mut self, vertex: VertexId, value: TermId) {
        for (edge, label) in self.graph.labelled_edges(vertex) {
            self.follow(edge, label, value);
        }
    }

    #[inline(always)]
    fn follow(&mut self, edge: Edge, label: TermId, value: TermId) {
        match edge.state {
            Edge::CORNER => self.climb(edge, value),
            Edge::TAIL => self.arrive(edge.target, Term::new(Operation::Plug, label, value)),
            _ => self.enter(edge, label, value),
        }
    }

    /// A left corner has finished: go on in each rule that it begins.
    #[inline(always)]
    fn climb(&mut self, edge: Edge, value: TermId) {
        let automata = self.network.automata;
        for (state, atomic) in automata.climbs.at(edge.atomic) {
            self.enter(Edge { target: edge.target, state, atomic }, TermId::EMPTY, value);
        }
        if self.admits(automata.atomics.at(edge.atomic).exit) {
            self.arrive(edge.target, Term::new(Operation::Same, TermId::EMPTY, value));
        }
    }

    #[inline(always)]
    fn continue_rule(&mut self, edge: Edge, item: TermId) {
        let automata = self.network.automata;
        let reads = self.admits(automata.states.at(edge.state).first);
        if reads {
            self.agenda.derivatives.push((edge, item));
        }
        for state in automata.nulls.at(edge.state) {
            self.enter(Edge { state, ..edge }, item, TermId::EMPTY);
        }
        // A state that cannot read was entered only because its rule can finish.
        if !reads || self.admits(automata.atomics.at(edge.atomic).lookahead) {
            for production in automata.reduces.at(edge.state) {
                let term = Term::new(Operation::Reduce(production), TermId::EMPTY, item);
                self.add(Edge { state: Edge::CORNER, ..edge }, term);
            }
        }
    }

    #[inline(always)]
    fn enter(&mut self, edge: Edge, item: TermId, symbol: TermId) {
        let automata = self.network.automata;
        let state = automata.states.at(edge.state);
        let finishes = || state.nullable && self.admits(automata.atomics.at(edge.atomic).lookahead);
        if !(self.admits(state.first) || finishes()) {
            return;
        }
        if state.has_one_symbol && symbol.is_term() {
            // There is one way to a rule's first symbol, so the label of the symbol can be that of the item.
            self.agenda.work += 1;
            self.agenda.pending.push((edge, symbol));
        } else {
            let item = if state.has_one_symbol { TermId::EMPTY } else { item };
            self.add(edge, Term::new(Operation::Extend(edge.state), item, symbol));
        }
    }

    fn arrive(&mut self, target: VertexId, term: Term) {
        self.add(Edge { target, state: ARRIVED, atomic: AtomicId::STOP }, term);
    }

    /// Each place is followed once, however many ways lead to it. The ways are summed in its label.
    fn add(&mut self, edge: Edge, term: Term) {
        self.agenda.work += 1;
        let is_labelled = self.network.is_labelled();
        let label = if is_labelled { self.terms.next_id() } else { TermId::EMPTY };
        match self.agenda.seen.visit(edge, label) {
            Some(sum) if is_labelled => {
                self.terms.add(sum, term);
                self.agenda.has_sums = true;
            }
            Some(_) => {}
            None => {
                if is_labelled {
                    self.terms.start(term);
                }
                self.agenda.pending.push((edge, label));
            }
        }
    }

    #[inline(always)]
    fn admits(&self, set: SetId) -> bool {
        match self.lookahead {
            Some(holders) => holders.contains(set),
            None => set != SetId::EMPTY,
        }
    }
}
