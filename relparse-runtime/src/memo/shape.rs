//! Cutting a relation into factors at its dominators.

use alloc::collections::BinaryHeap;

use crate::engine::graph::{Edge, Graph, VertexId};
use crate::engine::terms::TermId;
use crate::prelude::*;
use crate::tables::Automata;

/// The most edges in a memoized factor. Where no dominator appears, a factor grows with the input, and
/// copying it at every phase would lose the paper's bounds. Larger ones stay in the plain graph.
const MOST_EDGES: usize = 160;

/// A factor without its labels. Its edges are numbered in order: those numbers are its *slots*.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Shape {
    /// Each edge with its source. Vertices count from 1 in the graph's order, so the root is last.
    edges: Vec<(VertexId, Edge)>,
}

/// The part of a graph between a root and the first place where it can be cut.
pub(crate) struct Factor {
    pub(crate) shape: Shape,
    /// By slot.
    pub(crate) labels: Vec<TermId>,
    /// The vertex that the shape's sink stands for.
    pub(crate) floor: VertexId,
}

impl Shape {
    pub(crate) fn width(&self) -> usize {
        self.edges.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(self.edges.as_slice())
    }

    /// Builds the shape on top of `floor`, taking a label for each slot, and returns its root.
    pub(crate) fn instantiate(
        &self,
        graph: &mut Graph,
        floor: VertexId,
        labels: &mut impl Iterator<Item = TermId>,
    ) -> VertexId {
        let (mut root, mut offset) = (floor, 0);
        for edges in self.edges.chunk_by(|left, right| left.0 == right.0) {
            for &(_, edge) in edges {
                let target =
                    if edge.target == VertexId::SINK { floor } else { VertexId(edge.target.0 + offset) };
                graph.add_edge(Edge { target, ..edge }, labels.next().unwrap_or(TermId::EMPTY));
            }
            root = graph.seal();
            offset = root.0 - edges[0].0.0;
        }
        root
    }
}

impl Factor {
    /// The factor at `root`, unless it is too large. It reaches to the sink, or with `at_dominators`, to the
    /// first dominator that is not final: a phase that uncovers such a vertex stops there, so no phase
    /// reads more than two factors.
    pub(crate) fn cut(
        graph: &Graph,
        root: VertexId,
        automata: &Automata,
        at_dominators: bool,
    ) -> Option<Self> {
        let (mut vertices, mut frontier, mut width) = (Vec::new(), BinaryHeap::new(), 0);
        let mut vertex = root;
        loop {
            width += graph.slots(vertex).len();
            if width > MOST_EDGES {
                return None;
            }
            vertices.push(vertex);
            frontier.extend(graph.edges_of(vertex).iter().map(|edge| edge.target));
            vertex = frontier.pop().unwrap_or(VertexId::SINK);
            while frontier.peek() == Some(&vertex) {
                frontier.pop();
            }
            let dominates = frontier.is_empty();
            if vertex == VertexId::SINK || at_dominators && dominates && !graph.is_final(vertex, automata) {
                vertices.push(vertex);
                vertices.reverse();
                return Some(Self::copy(graph, &vertices, width));
            }
        }
    }

    /// `vertices` ascend from the floor to the root.
    fn copy(graph: &Graph, vertices: &[VertexId], width: usize) -> Self {
        let (mut edges, mut labels) = (Vec::with_capacity(width), Vec::with_capacity(width));
        for (source, &vertex) in VertexId::all(vertices.len()).zip(vertices).skip(1) {
            for slot in graph.slots(vertex) {
                let edge = graph.edges[slot];
                let target = VertexId::new(vertices.partition_point(|&other| other < edge.target));
                edges.push((source, Edge { target, ..edge }));
                labels.push(graph.labels[slot]);
            }
        }
        Self { shape: Shape { edges }, labels, floor: vertices[0] }
    }
}
