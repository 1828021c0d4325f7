//! Finding the move for a phase that the hot loop could not take, and computing it if it is new.

use super::contest::{Answer, Present, Referee};
use super::{Key, Memo, Move, PhaseId, ShapeId, Substitution, Substitutions};
use crate::engine::Network;
use crate::engine::Selection;
use crate::engine::graph::VertexId;
use crate::engine::question::Question;
use crate::engine::terms::{TermId, Terms};
use crate::order::Verdict;
use crate::prelude::*;

/// A phase that asks this many questions is unlikely to get the same answers again, and is left to the plain graph.
const MOST_CONTESTS: usize = 256;

/// What the memo has for a phase.
pub(crate) struct Lookup {
    pub(crate) step: Move,
    pub(crate) key: Key,
    /// Whether it had to be computed.
    pub(crate) is_new: bool,
}

/// The factors that a new phase leaves.
#[derive(Default)]
pub(super) struct Outputs {
    shapes: Vec<ShapeId>,
    first_slots: Vec<u32>,
    labels: Vec<TermId>,
    selection: Selection,
}

impl Memo {
    /// Takes up a phase from what is `stored` under `key`, and computes what that lacks. `below` is the shape under
    /// the top, and `history` has the phases so far.
    pub(crate) fn find(
        &mut self,
        network: Network,
        (stored, mut key): (Move, Key),
        below: ShapeId,
        history: &[PhaseId],
        referee: &mut Referee,
    ) -> Lookup {
        if stored.is(Move::UNKNOWN) && !key.reads_below() && self.shape(key.top).is_passed(network, key.class)
        {
            self.moves.insert(key, Move::BELOW);
            key.below = below;
            if !key.reads_below() {
                return Lookup { step: Move::BELOW, key, is_new: true };
            }
        }
        let mut reach = 0;
        let mut referee = |substitutions: &Substitutions, present: Present, question: &Question| {
            let answer = referee(substitutions, present, question);
            reach = reach.max(answer.reach);
            answer
        };
        let (found, first) = self.decide(network, stored, key, &mut referee);
        if let (Some(contest), Some(start)) = (first.contest(), history.len().checked_sub(reach)) {
            self.precedents.remember(contest, &history[start..], found.step);
        }
        found
    }

    /// How a contested phase ended when it last came after the same phases.
    #[inline]
    pub(crate) fn recall(&self, stored: Move, history: &[PhaseId]) -> Option<Move> {
        self.precedents.recall(stored.contest()?, history)
    }

    /// Follows the contests from what is `stored` to a move. Returns what is stored then too.
    fn decide(&mut self, network: Network, stored: Move, key: Key, referee: &mut Referee) -> (Lookup, Move) {
        let mut step = stored;
        let mut last = None;
        self.hearing.verdicts.clear();
        while let Some(contest) = step.contest() {
            let verdict = self.contests.ask(contest, &self.substitutions, referee).verdict;
            self.hearing.verdicts.push(verdict);
            step = *self.contests.after(contest, verdict);
            last = Some((contest, verdict));
        }
        if !step.is(Move::UNKNOWN) {
            return (Lookup { step, key, is_new: false }, stored);
        }
        let (step, first) = self.compute(network, key, referee);
        let found = Lookup { step, key, is_new: true };
        if let Some((contest, verdict)) = last {
            *self.contests.after(contest, verdict) = first;
            return (found, stored);
        }
        self.moves.insert(key, first);
        (found, first)
    }

    /// The move, and what to store for it: a contest, if it depends on more verdicts than the hearing has so far.
    fn compute(&mut self, network: Network, key: Key, referee: &mut Referee) -> (Move, Move) {
        let root = self.load(key.top, key.below);
        let input_widths = [key.below, key.top].map(|shape| self.shape(shape).width() as u32);
        let Self { hearing, substitutions, scratch, .. } = self;
        hearing.new_questions.clear();
        let mut asked = 0;
        let mut arbiter = |terms: &Terms, question: &Question| {
            if asked == MOST_CONTESTS {
                return Verdict::Open;
            }
            let present = Present { terms: &terms.terms, input_widths };
            let Answer { verdict, reach } = referee(substitutions, present, question);
            if reach == 0 {
                return verdict;
            }
            if asked == hearing.verdicts.len() {
                hearing.verdicts.push(verdict);
                hearing.new_questions.push(*question);
            }
            asked += 1;
            hearing.verdicts[asked - 1]
        };
        let root = scratch.phase(network, root, TermId::token(0), key.class, &mut arbiter);
        if asked == MOST_CONTESTS {
            return (Move::LARGE, Move::LARGE);
        }
        hearing.copy_terms(&scratch.terms.terms);
        let step = match root {
            Some(root) => self.factorize(network, root, input_widths).unwrap_or(Move::LARGE),
            None => Move::REJECTED,
        };
        (step, self.contests.chain(&self.hearing, input_widths, step))
    }

    /// The move that leaves the factors from `root` down. None if one is too large.
    fn factorize(&mut self, network: Network, root: VertexId, input_widths: [u32; 2]) -> Option<Move> {
        self.cut_outputs(network, root)?;
        let Outputs { shapes, first_slots, labels, selection } = &mut self.outputs;
        let mut phase = PhaseId::PLAIN;
        if network.is_labelled() {
            let terms = &mut self.scratch.terms.terms;
            selection.retain(terms, labels);
            let substitution = Substitution { input_widths, outputs: first_slots, terms, labels };
            phase = self.substitutions.intern(substitution, || substitution.is_idle(network.tables));
        }
        self.moves.leaving(shapes, phase)
    }

    fn cut_outputs(&mut self, network: Network, mut root: VertexId) -> Option<()> {
        let Outputs { shapes, first_slots, labels, .. } = &mut self.outputs;
        shapes.clear();
        labels.clear();
        // Factors come off top first, and are listed bottom first.
        while root != VertexId::SINK {
            let factor = self.cutter.cut(&self.scratch.graph, root, network.automata, self.at_dominators)?;
            shapes.push(ShapeId(self.shapes.intern(factor.shape.0)));
            labels.extend(factor.labels.iter().rev());
            root = factor.floor;
        }
        shapes.reverse();
        labels.reverse();
        first_slots.clear();
        let mut first_slot = 0;
        for &shape in &*shapes {
            first_slots.push(first_slot);
            first_slot += self.shapes.get(shape).len() as u32;
        }
        Some(())
    }
}
