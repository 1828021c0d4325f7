//! Dominator-based memoization with substitutions.
//!
//! The relation is kept as a stack of factors. A phase reads the top factor's shape, and the one below only
//! if its closure uncovers it. What it does to the shapes is a [`Move`]; what it does to the labels is a
//! [`Substitution`], which is recorded and run later, if at all.

mod moves;
mod shape;

pub(crate) use moves::Move;
pub(crate) use shape::{Factor, Shape};

use crate::engine::graph::VertexId;
use crate::engine::terms::{TermId, Terms};
use crate::engine::{Network, Phase, Relation};
use crate::index::{Interner, index};
use crate::prelude::*;
use crate::tables::{ClassId, EntryId, Set};
use moves::{Moves, join_key};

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

/// The labels of a phase's output in terms of those of its input. Slots count on from one factor to the
/// next, bottom first.
pub(crate) struct Substitution {
    /// The widths of the factor below (0 if it is not read) and of the top factor.
    pub(crate) input_widths: [u32; 2],
    /// Bottom first.
    pub(crate) outputs: Vec<ShapeId>,
    pub(crate) terms: Terms,
    /// By output slot.
    pub(crate) labels: Vec<TermId>,
}

#[derive(Default)]
pub(crate) struct Memo {
    shapes: Interner<Shape>,
    classes: usize,
    /// The first level: a row for each shape, with a column for each class.
    moves: Vec<Move>,
    /// The second level: by cell of the first, and shape below.
    joins: HashMap<u64, Move>,
    /// By [`PhaseId`].
    pub(crate) substitutions: Vec<Substitution>,
    starts: Vec<ShapeId>,
    expected: HashMap<ShapeId, (Set, bool)>,
    pub(crate) scratch: Relation,
    pub(crate) at_dominators: bool,
    pub(crate) bytes: usize,
}

impl Memo {
    pub(crate) fn new(network: Network, at_dominators: bool) -> Self {
        let mut memo = Self { classes: network.tables.classes.len(), at_dominators, ..Self::default() };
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

    /// Computes and stores what is not yet known of a phase, unless it needs the plain graph.
    pub(crate) fn learn(&mut self, network: Network, top: ShapeId, class: ClassId, below: ShapeId) -> Move {
        let cell = self.moves().cell(top, class);
        if self.moves[cell].is(Move::UNKNOWN) && top != ShapeId::PLAIN {
            self.moves[cell] = self.compute(network, top, class, ShapeId::PLAIN);
        }
        if !self.moves[cell].is(Move::BELOW) || below == ShapeId::PLAIN {
            return self.moves[cell];
        }
        let key = join_key(cell, below);
        self.joins.get(&key).copied().unwrap_or_else(|| {
            let learnt = self.compute(network, top, class, below);
            self.joins.insert(key, learnt);
            self.bytes += 2 * size_of::<(u64, Move)>();
            learnt
        })
    }

    fn compute(&mut self, network: Network, top: ShapeId, class: ClassId, below: ShapeId) -> Move {
        let root = self.load(top, below);
        let widths = [below, top].map(|shape| self.shape(shape).width() as u32);
        match self.scratch.phase(network, root, TermId::token(0), class) {
            Phase::Root(root) => self.factorize(network, root, widths).unwrap_or(Move::LARGE),
            Phase::Rejected => Move::REJECTED,
            Phase::Uncovered => Move::BELOW,
        }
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
        let outputs: Vec<ShapeId> = factors.iter().rev().map(|factor| self.intern(&factor.shape)).collect();
        let (&top, under) = outputs.split_last()?;
        let pushed = match *under {
            [] => ShapeId::PLAIN,
            [shape] => shape,
            _ => Move::SEVERAL,
        };
        let mut labels = Vec::new();
        if network.labelled {
            labels.extend(factors.iter().rev().flat_map(|factor| &factor.labels));
        }
        self.scratch.terms.retain(&mut labels);
        let terms = self.scratch.terms.clone();
        self.bytes += size_of::<Substitution>() + terms.bytes() + 4 * (labels.len() + outputs.len()) + 48;
        let substitution = Substitution { input_widths, outputs, terms, labels };
        Some(Move { top, pushed, phase: PhaseId::push(&mut self.substitutions, substitution) })
    }
}
