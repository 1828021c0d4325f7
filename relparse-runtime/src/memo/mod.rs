//! Dominator-based memoization with substitutions.
//!
//! The relation is kept as a stack of factors. A phase reads the top factor's shape, and the one below only
//! if its closure uncovers it. What it does to the shapes is a [`Move`]; what it does to the labels is a
//! [`Substitution`], which is recorded and run later, if at all.

mod contest;
mod endings;
mod expectations;
mod lookup;
mod moves;
mod precedents;
mod shape;

pub(crate) use contest::{Answer, Present};
pub(crate) use endings::{Ending, Endings, Way};
pub(crate) use expectations::{Expectation, Outlook};
pub(crate) use lookup::Found;
pub(crate) use moves::Move;
pub(crate) use shape::{Factor, Shape};

use crate::engine::graph::VertexId;
use crate::engine::terms::{TermId, Terms};
use crate::engine::{Network, Relation};
use crate::index::index;
use crate::prelude::*;
use crate::tables::EntryId;
use contest::Contest;
use moves::{Column, Moves};
use precedents::Precedents;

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
    /// In a record: the phase was computed in the plain graph. In a move: it needs no substitution.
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

#[derive(Default)]
pub(crate) struct Memo {
    shapes: Interner<Shape>,
    /// By class.
    columns: Vec<Column>,
    /// By [`ContestId`].
    contests: Vec<Contest>,
    precedents: Precedents,
    /// By [`PhaseId`].
    pub(crate) substitutions: Vec<Substitution>,
    starts: Vec<ShapeId>,
    /// By shape, as far as any has been needed. There is always a place for [`ShapeId::PLAIN`].
    pub(crate) expectations: Vec<Option<Expectation>>,
    pub(crate) endings: Endings,
    pub(crate) scratch: Relation,
    pub(crate) at_dominators: bool,
    bytes: usize,
    /// The first substitutions are no part of the memo, but kept for the record of the run that emptied it.
    kept: usize,
    pub(crate) kept_bytes: usize,
}

impl Memo {
    pub(crate) fn new(network: Network, at_dominators: bool) -> Self {
        let mut memo = Self {
            columns: vec![Column::default(); network.tables.class_count()],
            at_dominators,
            expectations: vec![None],
            ..Self::default()
        };
        memo.scratch.is_eager = true;
        memo.intern(&Shape::default());
        for state in network.automata.entries.iter() {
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
        let (mut learnt, mut numbers) = (old.substitutions.split_off(old.kept), Map::default());
        (self.substitutions, self.kept_bytes) = (old.substitutions, old.kept_bytes);
        for phase in phases.iter_mut().filter(|phase| **phase != PhaseId::PLAIN) {
            *phase = *numbers.get_or_make(*phase, |phase| {
                let substitution = core::mem::take(&mut learnt[phase.index() - old.kept]);
                self.kept_bytes += substitution.bytes();
                PhaseId::push(&mut self.substitutions, substitution)
            });
        }
        self.kept = self.substitutions.len();
    }

    pub(crate) fn bytes(&self) -> usize {
        self.bytes + self.precedents.bytes() + self.endings.bytes()
    }

    pub(crate) fn start(&self, entry: EntryId) -> ShapeId {
        self.starts[entry]
    }

    pub(crate) fn shape(&self, shape: ShapeId) -> &Shape {
        &self.shapes.values[shape]
    }

    pub(crate) fn intern(&mut self, shape: &Shape) -> ShapeId {
        let (known, id) = (self.shapes.values.len(), ShapeId(self.shapes.intern(shape)));
        self.bytes += if id.index() == known { shape.bytes() + size_of::<Shape>() } else { 0 };
        id
    }

    #[inline(always)]
    pub(crate) fn moves(&self) -> Moves<'_> {
        Moves { columns: &self.columns, substitutions: &self.substitutions }
    }

    /// Builds the shapes in the scratch relation, with variables for labels.
    fn load(&mut self, top: ShapeId, below: ShapeId) -> VertexId {
        self.scratch.clear();
        let mut variables = (0..).map(TermId::input);
        [below, top].into_iter().fold(VertexId::SINK, |floor, shape| {
            self.shapes.values[shape].instantiate(&mut self.scratch.graph, floor, &mut variables)
        })
    }
}
