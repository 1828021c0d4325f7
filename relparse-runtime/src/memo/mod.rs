//! Dominator-based memoization with substitutions.
//!
//! The relation is kept as a stack of factors. A phase reads the top factor's shape, and the one below only
//! if its closure uncovers it. What it does to the shapes is a [`Move`]; what it does to the labels is a
//! [`Substitution`], which is recorded and run later, if at all.
//!
//! A first parse misses at every few tokens, so a miss allocates nothing of its own: it works in buffers that stay,
//! and what it learns is appended to a few long vectors.

mod contest;
mod endings;
mod expectations;
mod lookup;
mod loops;
mod moves;
mod precedents;
mod shape;
mod substitutions;

pub(crate) use contest::{Answer, Present};
pub(crate) use endings::{Endings, Way};
pub(crate) use expectations::{Expectation, Outlook};
pub(crate) use lookup::Lookup;
pub(crate) use moves::{Key, Move};
pub(crate) use shape::Shape;
pub(crate) use substitutions::{Substitution, Substitutions};

use crate::collections::Slices;
use crate::engine::graph::{Graph, VertexId};
use crate::engine::terms::TermId;
use crate::engine::{Network, Relation};
use crate::index::index;
use crate::prelude::*;
use crate::tables::EntryId;
use contest::{Contests, Hearing};
use lookup::Outputs;
use loops::Loops;
use moves::Moves;
use precedents::Precedents;
use shape::{Arrow, Cutter};

index! {
    /// An interned [`Shape`].
    pub(crate) struct ShapeId;
    /// An interned [`Substitution`].
    pub(crate) struct PhaseId;
}

impl ShapeId {
    /// No shape: the plain graph. It is always the bottom of the stack.
    pub(crate) const PLAIN: Self = Self(0);
}

impl PhaseId {
    /// In a record: the phase was computed in the plain graph. In a move: there are no labels.
    pub(crate) const PLAIN: Self = Self(u32::MAX);
}

#[derive(Default)]
pub(crate) struct Memo {
    shapes: Slices<Arrow>,
    pub(crate) moves: Moves,
    pub(crate) loops: Loops,
    contests: Contests,
    precedents: Precedents,
    pub(crate) substitutions: Substitutions,
    /// The first substitutions are no part of the memo, but kept for the record of the run that emptied it.
    kept: usize,
    pub(crate) kept_bytes: usize,
    /// What it takes when it has learnt nothing, which does not count.
    empty_bytes: usize,
    /// By entry point.
    starts: Vec<ShapeId>,
    /// By shape, as far as any has been needed. There is always a place for [`ShapeId::PLAIN`].
    pub(crate) expectations: Vec<Option<Expectation>>,
    expectation_bytes: usize,
    pub(crate) endings: Endings,
    pub(crate) at_dominators: bool,
    /// This and the rest are the buffers of a miss.
    pub(crate) scratch: Relation,
    cutter: Cutter,
    hearing: Hearing,
    outputs: Outputs,
}

impl Memo {
    pub(crate) fn new(network: Network, at_dominators: bool) -> Self {
        let mut memo = Self { at_dominators, expectations: vec![None], ..Self::default() };
        memo.scratch.is_eager = true;
        memo.intern(Shape(&[]));
        for state in network.automata.entries.iter() {
            let shape = memo.intern(Shape(&[(VertexId(1), Graph::first_edge(state))]));
            memo.starts.push(shape);
        }
        memo.empty_bytes = memo.bytes();
        memo
    }

    /// Empties the memo, but for the substitutions of these recorded `phases`, which get new numbers.
    pub(crate) fn forget(&mut self, network: Network, phases: &mut [PhaseId]) {
        let old = core::mem::replace(self, Self::new(network, self.at_dominators));
        self.substitutions = old.substitutions;
        self.substitutions.keep_only(old.kept, phases);
        self.kept = self.substitutions.len();
        self.kept_bytes = self.substitutions.bytes();
    }

    pub(crate) fn bytes(&self) -> usize {
        self.shapes.bytes()
            + self.moves.bytes()
            + self.loops.bytes()
            + self.contests.bytes()
            + self.precedents.bytes()
            + self.substitutions.bytes().saturating_sub(self.kept_bytes)
            + self.expectation_bytes
            + self.endings.bytes()
            - self.empty_bytes
    }

    pub(crate) fn start(&self, entry: EntryId) -> ShapeId {
        self.starts[entry]
    }

    #[inline]
    pub(crate) fn shape(&self, shape: ShapeId) -> Shape<'_> {
        Shape(self.shapes.get(shape))
    }

    pub(crate) fn intern(&mut self, shape: Shape) -> ShapeId {
        ShapeId(self.shapes.intern(shape.0))
    }

    /// The factor at the `root` of a plain graph, unless it is too large: its shape, its labels and its floor.
    pub(crate) fn cut(
        &mut self,
        network: Network,
        graph: &Graph,
        root: VertexId,
    ) -> Option<(ShapeId, &[TermId], VertexId)> {
        let factor = self.cutter.cut(graph, root, network.automata, self.at_dominators)?;
        Some((ShapeId(self.shapes.intern(factor.shape.0)), factor.labels, factor.floor))
    }

    /// Builds the shapes in the scratch relation, with inputs for labels.
    fn load(&mut self, top: ShapeId, below: ShapeId) -> VertexId {
        self.scratch.clear();
        let [top, below] = [top, below].map(|shape| Shape(self.shapes.get(shape)));
        let floor = below.instantiate(&mut self.scratch.graph, VertexId::SINK, 0);
        top.instantiate(&mut self.scratch.graph, floor, below.width())
    }
}
