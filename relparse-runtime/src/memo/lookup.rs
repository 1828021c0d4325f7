//! Finding the move for a phase that the hot loop could not take, and computing it if it is new.

use super::contest::{Answer, Contest, Present, Referee};
use super::{Factor, Memo, Move, Output, PhaseId, ShapeId, Substitution};
use crate::engine::graph::VertexId;
use crate::engine::question::{Question, Verdict};
use crate::engine::terms::{TermId, Terms};
use crate::engine::{Network, Phase};
use crate::prelude::*;
use crate::tables::ClassId;

/// A phase that asks this many questions is unlikely to get the same answers again, and is left to the plain graph.
const MOST_CONTESTS: usize = 256;

/// What the memo has for a phase.
pub(crate) struct Found {
    pub(crate) step: Move,
    /// Whether the move replaces the factor below too.
    pub(crate) reads_below: bool,
    /// Whether it had to be computed.
    pub(crate) is_new: bool,
}

impl Memo {
    /// The move for a phase, computed and stored if it is new. `below` is the shape under `top`, and `history` has
    /// the phases so far.
    pub(crate) fn find(
        &mut self,
        network: Network,
        (below, top): (ShapeId, ShapeId),
        class: ClassId,
        history: &[PhaseId],
        referee: &mut dyn Referee,
    ) -> Found {
        let mut find_on = |below: ShapeId| {
            let (first, mut reach) = (self.columns[class].get((below, top)), 0);
            let mut referee = |substitutions: &Vec<Substitution>, present: Present, question: &Question| {
                let answer = referee(substitutions, present, question);
                reach = reach.max(answer.reach);
                answer
            };
            let (step, is_new) = self.decide(network, first, (below, top), class, &mut referee);
            if let (Some(contest), Some(start)) = (first.contest(), history.len().checked_sub(reach)) {
                self.precedents.remember(contest, &history[start..], step);
            }
            Found { step, reads_below: below != ShapeId::PLAIN, is_new }
        };
        let alone = find_on(ShapeId::PLAIN);
        if alone.step.is(Move::BELOW) && below != ShapeId::PLAIN { find_on(below) } else { alone }
    }

    /// What is stored for a phase that asks nothing, and whether it replaces the factor below too.
    #[inline]
    pub(crate) fn known(&self, (below, top): (ShapeId, ShapeId), class: ClassId) -> (Move, bool) {
        let alone = self.columns[class].get((ShapeId::PLAIN, top));
        if alone.is(Move::BELOW) && below != ShapeId::PLAIN {
            (self.columns[class].get((below, top)), true)
        } else {
            (alone, false)
        }
    }

    /// Takes a contested phase, if it has a precedent.
    #[inline]
    pub(crate) fn recall(
        &self,
        top: ShapeId,
        class: ClassId,
        history: &[PhaseId],
        stack: &mut Vec<ShapeId>,
    ) -> Option<Move> {
        let (first, reads_below) = self.known((*stack.last()?, top), class);
        let step =
            self.precedents.recall(first.contest()?, history).filter(|step| step.top != ShapeId::PLAIN)?;
        self.moves().apply(step, reads_below, stack);
        Some(step)
    }

    /// Follows the contests from `step` to a move, and says whether that had to be computed.
    fn decide(
        &mut self,
        network: Network,
        mut step: Move,
        (below, top): (ShapeId, ShapeId),
        class: ClassId,
        referee: &mut dyn Referee,
    ) -> (Move, bool) {
        let (mut last, mut known) = (None, Vec::new());
        while let Some(contest) = step.contest() {
            let verdict = self.contests[contest].ask(&self.substitutions, referee).verdict;
            (step, last) = (*self.contests[contest].after(verdict), Some((contest, verdict)));
            known.push(verdict);
        }
        if !step.is(Move::UNKNOWN) {
            return (step, false);
        }
        let (step, first) = self.compute(network, (below, top), class, &known, referee);
        if let Some((contest, verdict)) = last {
            *self.contests[contest].after(verdict) = first;
        } else {
            let column = &mut self.columns[class];
            self.bytes -= column.bytes();
            column.insert((below, top), first);
            self.bytes += column.bytes();
        }
        (step, true)
    }

    /// The move, and what to store for it: a contest, if it depends on more answers than the `known` first ones.
    #[cold]
    fn compute(
        &mut self,
        network: Network,
        (below, top): (ShapeId, ShapeId),
        class: ClassId,
        known: &[Verdict],
        referee: &mut dyn Referee,
    ) -> (Move, Move) {
        let (root, mut asked) = (self.load(top, below), Vec::new());
        let input_widths = [below, top].map(|shape| self.shape(shape).width() as u32);
        let mut arbiter = |terms: &Terms, question: &Question| {
            if asked.len() == MOST_CONTESTS {
                return None;
            }
            let Answer { verdict, reach } =
                referee(&self.substitutions, Present { terms, input_widths }, question);
            if reach == 0 {
                return verdict;
            }
            let verdict = known.get(asked.len()).copied().unwrap_or(verdict);
            asked.push((question.clone(), verdict));
            verdict
        };
        let step = match self.scratch.phase(network, root, TermId::token(0), class, &mut arbiter) {
            Phase::Root(_) if asked.len() == MOST_CONTESTS => return (Move::LARGE, Move::LARGE),
            Phase::Root(root) => self.factorize(network, root, input_widths).unwrap_or(Move::LARGE),
            Phase::Rejected => Move::REJECTED,
            Phase::Uncovered => Move::BELOW,
        };
        let present = Present { terms: &self.scratch.terms, input_widths };
        let (first, bytes) = Contest::chain(&mut self.contests, asked.split_off(known.len()), present, step);
        self.bytes += bytes;
        (step, first)
    }

    fn factorize(&mut self, network: Network, mut root: VertexId, input_widths: [u32; 2]) -> Option<Move> {
        let mut factors = Vec::new();
        while root != VertexId::SINK {
            let factor = Factor::cut(&self.scratch.graph, root, network.automata, self.at_dominators)?;
            root = factor.floor;
            factors.push(factor);
        }
        let (mut outputs, mut labels) = (Vec::with_capacity(factors.len()), Vec::new());
        for factor in factors.iter().rev() {
            outputs.push(Output { shape: self.intern(&factor.shape), first_slot: labels.len() as u32 });
            if network.is_labelled() {
                labels.extend_from_slice(&factor.labels);
            }
        }
        let (top, pushed) = match *outputs {
            [] => return None,
            [top] => (top.shape, ShapeId::PLAIN),
            [under, top] => (top.shape, under.shape),
            [.., top] => (top.shape, Move::SEVERAL),
        };
        if !network.is_labelled() && pushed != Move::SEVERAL {
            return Some(Move { top, pushed, phase: PhaseId::PLAIN });
        }
        let mut terms = self.scratch.terms.clone();
        terms.retain(&mut labels);
        let substitution = Substitution { input_widths, outputs, terms, labels };
        self.bytes += substitution.bytes();
        Some(Move { top, pushed, phase: PhaseId::push(&mut self.substitutions, substitution) })
    }
}
