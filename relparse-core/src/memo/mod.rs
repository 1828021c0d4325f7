//! Dominator-based memoization with substitutions.
//!
//! The relation is kept as a stack of factors. A phase reads the top factor's shape, and the one below only
//! if its closure uncovers it. What it does to the shapes is a [`Move`]; what it does to the labels is a
//! [`Substitution`], which is recorded and run later, if at all.

mod contest;
mod moves;
mod precedents;
mod shape;

pub(crate) use contest::{Answer, Present, Referee};
pub(crate) use moves::Move;
pub(crate) use shape::{Factor, Shape};

use crate::engine::graph::VertexId;
use crate::engine::question::{Question, Verdict};
use crate::engine::terms::{TermId, Terms};
use crate::engine::{Network, Phase, Relation};
use crate::index::{Interner, index};
use crate::prelude::*;
use crate::tables::{ClassId, EntryId, Set};
use contest::Contest;
use moves::{Moves, join_key};
use precedents::Precedents;

/// A phase that asks this many questions is unlikely to get the same answers again, and is left to the plain graph.
const MOST_CONTESTS: usize = 256;

index! {
    /// An interned [`Shape`].
    pub(crate) struct ShapeId;
    /// A memoized phase.
    pub(crate) struct PhaseId;
}

impl ShapeId {
    /// No shape: the plain graph. It is always the bottom of the stack.
    pub(crate) const PLAIN: Self = Self(0);
}

impl PhaseId {
    /// In a record: the phase was computed in the plain graph.
    pub(crate) const PLAIN: Self = Self(u32::MAX);
}

/// A factor that a phase leaves on the stack.
#[derive(Clone, Copy)]
pub(crate) struct Output {
    shape: ShapeId,
    pub(crate) first_slot: u32,
}

/// The labels of a phase's output in terms of those of its input. Slots count on from one factor to the
/// next, bottom first.
#[derive(Default)]
pub(crate) struct Substitution {
    /// The widths of the factor below (0 if it is not read) and of the top factor.
    pub(crate) input_widths: [u32; 2],
    /// Bottom first.
    pub(crate) outputs: Vec<Output>,
    pub(crate) terms: Terms,
    /// By output slot.
    pub(crate) labels: Vec<TermId>,
}

impl Substitution {
    fn bytes(&self) -> usize {
        size_of::<Self>()
            + size_of_val(self.outputs.as_slice())
            + self.terms.bytes()
            + size_of_val(self.labels.as_slice())
    }
}

/// What the memo has for a phase.
pub(crate) struct Found {
    pub(crate) step: Move,
    /// Whether the move replaces the factor below too.
    pub(crate) reads_below: bool,
    /// Whether it had to be computed.
    pub(crate) is_new: bool,
}

#[derive(Default)]
pub(crate) struct Memo {
    shapes: Interner<Shape>,
    classes: usize,
    /// The first level: a row for each shape, with a column for each class.
    moves: Vec<Move>,
    /// The second level: by cell of the first, and shape below.
    joins: HashMap<u64, Move>,
    /// By [`ContestId`].
    contests: Vec<Contest>,
    precedents: Precedents,
    /// By [`PhaseId`].
    pub(crate) substitutions: Vec<Substitution>,
    starts: Vec<ShapeId>,
    expected: HashMap<ShapeId, (Set, bool)>,
    pub(crate) scratch: Relation,
    pub(crate) at_dominators: bool,
    bytes: usize,
    /// The first substitutions are no part of the memo, but kept for the record of the run that emptied it.
    kept: usize,
    pub(crate) kept_bytes: usize,
}

impl Memo {
    pub(crate) fn new(network: Network, at_dominators: bool) -> Self {
        let mut memo = Self { classes: network.tables.classes.len(), at_dominators, ..Self::default() };
        memo.scratch.is_eager = true;
        memo.intern(&Shape::default());
        for &state in &network.automata.entries {
            let root = memo.scratch.graph.start(state);
            let factor = Factor::cut(&memo.scratch.graph, root, network.automata, false);
            let shape = factor.map_or(ShapeId::PLAIN, |factor| memo.intern(&factor.shape));
            memo.starts.push(shape);
        }
        memo.bytes = 0;
        memo
    }

    /// Empties the memo, but for the substitutions of these recorded `phases`, which get new numbers.
    pub(crate) fn forget(&mut self, network: Network, phases: &mut [PhaseId]) {
        let mut old = core::mem::replace(self, Self::new(network, self.at_dominators));
        let (mut learnt, mut numbers) = (old.substitutions.split_off(old.kept), HashMap::new());
        (self.substitutions, self.kept_bytes) = (old.substitutions, old.kept_bytes);
        for phase in phases.iter_mut().filter(|phase| **phase != PhaseId::PLAIN) {
            *phase = *numbers.entry(*phase).or_insert_with_key(|phase| {
                let substitution = core::mem::take(&mut learnt[phase.index() - old.kept]);
                self.kept_bytes += substitution.bytes();
                PhaseId::push(&mut self.substitutions, substitution)
            });
        }
        self.kept = self.substitutions.len();
    }

    pub(crate) fn bytes(&self) -> usize {
        self.bytes + self.precedents.bytes()
    }

    pub(crate) fn start(&self, entry: EntryId) -> ShapeId {
        self.starts[entry]
    }

    pub(crate) fn shape(&self, shape: ShapeId) -> &Shape {
        &self.shapes.values[shape]
    }

    pub(crate) fn intern(&mut self, shape: &Shape) -> ShapeId {
        let id = ShapeId(self.shapes.intern(shape));
        if self.moves().cell(id, ClassId(0)) == self.moves.len() {
            self.moves.resize(self.moves.len() + self.classes, Move::UNKNOWN);
            self.bytes += 2 * shape.bytes() + self.classes * size_of::<Move>();
        }
        id
    }

    #[inline(always)]
    pub(crate) fn moves(&self) -> Moves<'_> {
        Moves {
            cells: &self.moves,
            classes: self.classes,
            joins: &self.joins,
            substitutions: &self.substitutions,
        }
    }

    /// The move for a phase, computed and stored if it is new. `below` is the shape under `top`, and `history` has
    /// the phases so far.
    pub(crate) fn find(
        &mut self,
        network: Network,
        (below, top): (ShapeId, ShapeId),
        class: ClassId,
        history: &[PhaseId],
        referee: &mut impl Referee,
    ) -> Found {
        let mut find_on = |below: ShapeId| {
            let (first, mut reach) = (self.first_move((below, top), class), 0);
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

    /// Takes a contested phase, if it has a precedent.
    #[inline]
    pub(crate) fn recall(
        &self,
        top: ShapeId,
        class: ClassId,
        history: &[PhaseId],
        stack: &mut Vec<ShapeId>,
    ) -> Option<Move> {
        let alone = self.first_move((ShapeId::PLAIN, top), class);
        let reads_below = alone.is(Move::BELOW);
        let first = if reads_below { self.first_move((*stack.last()?, top), class) } else { alone };
        let step =
            self.precedents.recall(first.contest()?, history).filter(|step| step.top != ShapeId::PLAIN)?;
        self.moves().apply(step, reads_below, stack);
        Some(step)
    }

    /// What is stored for a phase that reads exactly these shapes.
    #[inline]
    fn first_move(&self, (below, top): (ShapeId, ShapeId), class: ClassId) -> Move {
        let cell = self.moves().cell(top, class);
        match below {
            ShapeId::PLAIN => self.moves[cell],
            _ => self.joins.get(&join_key(cell, below)).copied().unwrap_or(Move::UNKNOWN),
        }
    }

    /// Follows the contests from `step` to a move, and says whether that had to be computed.
    fn decide(
        &mut self,
        network: Network,
        mut step: Move,
        (below, top): (ShapeId, ShapeId),
        class: ClassId,
        referee: &mut impl Referee,
    ) -> (Move, bool) {
        let (cell, mut last, mut known) = (self.moves().cell(top, class), None, Vec::new());
        while let Some(contest) = step.contest() {
            let verdict = self.contests[contest].ask(&self.substitutions, referee).verdict;
            (step, last) = (*self.contests[contest].after(verdict), Some((contest, verdict)));
            known.push(verdict);
        }
        if !step.is(Move::UNKNOWN) {
            return (step, false);
        }
        let (step, first) = self.compute(network, (below, top), class, &known, referee);
        match (last, below) {
            (Some((contest, verdict)), _) => *self.contests[contest].after(verdict) = first,
            (None, ShapeId::PLAIN) => self.moves[cell] = first,
            (None, _) => {
                self.joins.insert(join_key(cell, below), first);
                self.bytes += 2 * size_of::<(u64, Move)>();
            }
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
        referee: &mut impl Referee,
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

    /// The classes that `shape` can read, and whether the factor below has a say too.
    pub(crate) fn expected(&mut self, network: Network, shape: ShapeId) -> &(Set, bool) {
        if !self.expected.contains_key(&shape) {
            let root = self.load(shape, ShapeId::PLAIN);
            self.expected.insert(shape, self.scratch.expected(network, root));
            self.bytes += 2 * size_of::<(ShapeId, Set)>() + self.classes / 8;
        }
        &self.expected[&shape]
    }

    /// Builds the shapes in the scratch relation, with variables for labels.
    fn load(&mut self, top: ShapeId, below: ShapeId) -> VertexId {
        self.scratch.clear();
        let mut variables = (0..).map(TermId::input);
        [below, top].into_iter().fold(VertexId::SINK, |floor, shape| {
            self.shapes.values[shape].instantiate(&mut self.scratch.graph, floor, &mut variables)
        })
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
            labels.extend(factor.labels.iter().filter(|_| network.is_labelled()));
        }
        let (top, pushed) = match *outputs {
            [] => return None,
            [top] => (top.shape, ShapeId::PLAIN),
            [under, top] => (top.shape, under.shape),
            [.., top] => (top.shape, Move::SEVERAL),
        };
        let mut terms = self.scratch.terms.clone();
        terms.retain(&mut labels);
        terms.terms.shrink_to_fit();
        let substitution = Substitution { input_widths, outputs, terms, labels };
        self.bytes += substitution.bytes();
        Some(Move { top, pushed, phase: PhaseId::push(&mut self.substitutions, substitution) })
    }
}
