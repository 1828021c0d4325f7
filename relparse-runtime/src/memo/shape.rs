//! Cutting a relation into factors at its dominators.

use core::hint::select_unpredictable;

use crate::engine::Network;
use crate::engine::graph::{Edge, Graph, VertexId};
use crate::engine::terms::TermId;
use crate::prelude::*;
use crate::tables::{Automata, ClassId};

/// The most edges in a memoized factor. Where no dominator appears, a factor grows with the input, and
/// copying it at every phase would lose the paper's bounds. Larger ones stay in the plain graph.
const MOST_EDGES: usize = 160;

/// An edge of a shape, with its source.
pub(super) type Arrow = (VertexId, Edge);

/// A factor without its labels. Its edges are numbered in order: those numbers are its *slots*. Vertices count from 1
/// in the graph's order, so the root is last.
#[derive(Clone, Copy)]
pub(crate) struct Shape<'a>(pub(super) &'a [Arrow]);

impl Shape<'_> {
    pub(crate) fn width(self) -> usize {
        self.0.len()
    }

    /// Builds the shape on top of `floor`, and returns its root. Its labels are the inputs from `first_slot` on.
    pub(crate) fn instantiate(self, graph: &mut Graph, floor: VertexId, first_slot: usize) -> VertexId {
        let offset = graph.last_vertex().0;
        let place = |&(source, edge): &Arrow| {
            let is_inner = edge.target != VertexId::SINK;
            let target = select_unpredictable(is_inner, VertexId(edge.target.0 + offset), floor);
            (VertexId(source.0 + offset), Edge { target, ..edge })
        };
        let Some(last) = self.0.last() else { return floor };
        let root = place(last).0;
        graph.append(root, self.0.iter().map(place), first_slot);
        root
    }

    /// Whether the phase for `class` gets through to the factor below.
    pub(super) fn is_passed(self, network: Network, class: ClassId) -> bool {
        let Some(&(root, _)) = self.0.last() else { return false };
        let mut is_reached = [false; MOST_EDGES + 1];
        is_reached[root.index()] = true;
        for &(source, edge) in self.0.iter().rev() {
            if is_reached[source.index()] && edge.is_passed(network, class) {
                is_reached[edge.target.index()] = true;
            }
        }
        is_reached[VertexId::SINK.index()]
    }
}

/// The part of a graph between a root and the first place where it can be cut.
pub(crate) struct Factor<'a> {
    pub(crate) shape: Shape<'a>,
    /// By slot.
    pub(crate) labels: &'a [TermId],
    /// The vertex that the shape's sink stands for.
    pub(crate) floor: VertexId,
}

/// Cuts factors off a graph, and holds the last.
#[derive(Default)]
pub(crate) struct Cutter {
    /// Those of the factor, descending from its root, and then those that their edges lead to.
    vertices: Vec<VertexId>,
    arrows: Vec<Arrow>,
    labels: Vec<TermId>,
}

impl Cutter {
    /// The factor at `root`, unless it is too large. It reaches to the sink, or with `at_dominators`, to the
    /// first dominator that is not final: a phase that uncovers such a vertex stops there, so no phase
    /// reads more than two factors.
    pub(crate) fn cut(
        &mut self,
        graph: &Graph,
        root: VertexId,
        automata: &Automata,
        at_dominators: bool,
    ) -> Option<Factor<'_>> {
        self.vertices.clear();
        self.vertices.push(root);
        let mut width = 0;
        let mut taken = 0;
        loop {
            let edges = graph.edges_of(self.vertices[taken]);
            width += edges.len();
            if width > MOST_EDGES {
                return None;
            }
            for row in edges.chunk_by(|left, right| left.target == right.target) {
                self.reach(row[0].target);
            }
            taken += 1;
            let next = self.vertices[taken];
            let dominates = taken + 1 == self.vertices.len();
            if next == VertexId::SINK || at_dominators && dominates && !graph.is_final(next, automata) {
                self.copy(graph);
                return Some(Factor { shape: Shape(&self.arrows), labels: &self.labels, floor: next });
            }
        }
    }

    #[inline]
    fn reach(&mut self, vertex: VertexId) {
        let older = self.older(vertex);
        let place = self.vertices.len() - older;
        if self.vertices[place - 1] != vertex {
            self.vertices.insert(place, vertex);
        }
    }

    /// How many of the vertices are older than `vertex`.
    #[inline]
    fn older(&self, vertex: VertexId) -> usize {
        self.vertices.iter().rev().take_while(|&&other| other < vertex).count()
    }

    fn copy(&mut self, graph: &Graph) {
        self.arrows.clear();
        self.labels.clear();
        for (source, &vertex) in self.vertices.iter().rev().enumerate().skip(1) {
            for (edge, label) in graph.labelled_edges(vertex) {
                let target = VertexId::new(self.older(edge.target));
                self.arrows.push((VertexId::new(source), Edge { target, ..edge }));
                self.labels.push(label);
            }
        }
    }
}
