//! The relation: an immutable, acyclic graph whose paths spell the stacks that the input can have led to.

use core::ops::Range;

use super::Network;
use super::terms::TermId;
use crate::collections::{push_frugally, reserve_frugally};
use crate::index::index;
use crate::prelude::*;
use crate::tables::{AtomicId, Automata, ClassId, SetId, StateId};

index! {
    /// A vertex: the stacks that wait for one symbol, begun at one position. Edges lead to lower numbers.
    pub(crate) struct VertexId;
}

impl VertexId {
    /// Where every path ends. Under a factor it stands for the next factor's root.
    pub(crate) const SINK: Self = Self(0);
}

/// When the symbol that its vertex waits for is read, the network is in `state`; under that lie the
/// stacks of `atomic`, and under those the stacks of `target`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Edge {
    pub(crate) target: VertexId,
    pub(crate) state: StateId,
    pub(crate) atomic: AtomicId,
}

impl Edge {
    /// In place of a state: the token just read is a left corner, and `atomic` is on top.
    pub(crate) const CORNER: StateId = StateId(u32::MAX);
    /// In place of a state: a chain of calls that can only finish, nulled ahead of time.
    pub(crate) const TAIL: StateId = StateId(u32::MAX - 1);

    /// Whether the edge can be passed without reading.
    #[inline]
    fn is_final(self, automata: &Automata) -> bool {
        self.state == Self::TAIL || self.follow(automata) != SetId::EMPTY
    }

    /// Whether a closure passes it when `class` comes next.
    #[inline]
    pub(crate) fn is_passed(self, network: Network, class: ClassId) -> bool {
        self.state == Self::TAIL || network.tables.has(self.follow(network.automata), class)
    }

    /// What may come next if its call finishes without reading. It must not be a tail.
    #[inline]
    fn follow(self, automata: &Automata) -> SetId {
        let can_finish = self.state == Self::CORNER || automata.states.at(self.state).nullable;
        if can_finish { automata.atomics.at(self.atomic).follow } else { SetId::EMPTY }
    }
}

#[derive(Clone)]
pub(crate) struct Graph {
    /// By vertex, where its edges end. They begin where those of the vertex before it end.
    ends: Vec<u32>,
    pub(crate) edges: Vec<Edge>,
    /// By edge: the derivations of its rule up to the awaited symbol, or for a tail, a label with a hole.
    pub(crate) labels: Vec<TermId>,
    /// By vertex, as far as any has been needed: the weight of its lightest stack.
    weights: Vec<u64>,
}

impl Default for Graph {
    fn default() -> Self {
        Self { ends: vec![0], edges: Vec::new(), labels: Vec::new(), weights: Vec::new() }
    }
}

impl Graph {
    pub(crate) fn clear(&mut self) {
        self.ends.truncate(1);
        self.edges.clear();
        self.labels.clear();
        self.weights.clear();
    }

    /// Adds an edge to the vertex under construction.
    #[inline]
    pub(crate) fn add_edge(&mut self, edge: Edge, label: TermId) {
        push_frugally(&mut self.edges, edge);
        push_frugally(&mut self.labels, label);
    }

    /// Completes the vertex under construction.
    #[inline]
    pub(crate) fn seal(&mut self) -> VertexId {
        push_frugally(&mut self.ends, self.edges.len() as u32);
        self.last_vertex()
    }

    /// Adds the vertices up to `last` at once, from their edges in order, each with its source. Their labels are the
    /// inputs from `first_slot` on.
    #[inline]
    pub(crate) fn append(
        &mut self,
        last: VertexId,
        edges: impl ExactSizeIterator<Item = (VertexId, Edge)>,
        first_slot: usize,
    ) {
        reserve_frugally(&mut self.labels, edges.len());
        self.labels.extend((first_slot..first_slot + edges.len()).map(TermId::input));
        reserve_frugally(&mut self.edges, edges.len());
        let added = last.index() + 1 - self.ends.len();
        reserve_frugally(&mut self.ends, added);
        self.ends.resize(last.index() + 1, 0);
        for (source, edge) in edges {
            self.edges.push(edge);
            self.ends[source] = self.edges.len() as u32;
        }
    }

    /// The relation before any input, for the entry point whose state is `state`.
    pub(crate) fn start(&mut self, state: StateId) -> VertexId {
        self.add_edge(Self::first_edge(state), TermId::EMPTY);
        self.seal()
    }

    /// The only edge of that relation.
    pub(crate) fn first_edge(state: StateId) -> Edge {
        Edge { target: VertexId::SINK, state, atomic: AtomicId::STOP }
    }

    #[inline]
    pub(crate) fn last_vertex(&self) -> VertexId {
        VertexId::new(self.ends.len() - 1)
    }

    /// Where the edges of `vertex` are in `edges` and `labels`.
    #[inline]
    pub(crate) fn slots(&self, vertex: VertexId) -> Range<usize> {
        self.ends[vertex.index().saturating_sub(1)] as usize..self.ends[vertex] as usize
    }

    #[inline]
    pub(crate) fn edges_of(&self, vertex: VertexId) -> &[Edge] {
        &self.edges[self.slots(vertex)]
    }

    #[inline]
    pub(crate) fn labelled_edges(&self, vertex: VertexId) -> impl Iterator<Item = (Edge, TermId)> + '_ {
        let slots = self.slots(vertex);
        self.edges[slots.clone()].iter().copied().zip(self.labels[slots].iter().copied())
    }

    /// A new vertex with some of the edges of `vertex`.
    pub(super) fn copy(&mut self, vertex: VertexId, is_kept: impl Fn(Edge) -> bool) -> VertexId {
        for slot in self.slots(vertex) {
            if is_kept(self.edges[slot]) {
                self.add_edge(self.edges[slot], self.labels[slot]);
            }
        }
        self.seal()
    }

    /// Whether a phase that uncovers `vertex` can go on to uncover another.
    pub(crate) fn is_final(&self, vertex: VertexId, automata: &Automata) -> bool {
        self.edges_of(vertex).iter().any(|edge| edge.is_final(automata))
    }

    /// Makes the [weight](Self::weight) of an edge to any vertex known.
    pub(super) fn weigh(&mut self, automata: &Automata) {
        for vertex in (self.weights.len()..self.ends.len()).map(VertexId::new) {
            let lightest = self.edges_of(vertex).iter().map(|&edge| self.weight(edge, automata)).min();
            push_frugally(&mut self.weights, lightest.unwrap_or(0));
        }
    }

    /// The [weight](crate::tables::State::weight) of the lightest stack that begins with `edge`.
    #[inline]
    pub(super) fn weight(&self, edge: Edge, automata: &Automata) -> u64 {
        let own = match edge.state {
            Edge::CORNER | Edge::TAIL => 0,
            state => automata.states.at(state).weight(state),
        };
        u64::from(own) + u64::from(automata.atomics.at(edge.atomic).weight) + self.weights[edge.target]
    }

    /// Drops the vertices that none of `roots` needs, in place, and renames the roots.
    pub(crate) fn retain(&mut self, roots: &mut [VertexId]) {
        const UNNEEDED: VertexId = VertexId(u32::MAX);
        self.weights = Vec::new();
        let mut names = vec![UNNEEDED; self.ends.len()];
        for &root in roots.iter() {
            names[root] = VertexId::SINK;
        }
        for vertex in VertexId::all(names.len()).rev() {
            if names[vertex] != UNNEEDED {
                for edge in self.edges_of(vertex) {
                    names[edge.target] = VertexId::SINK;
                }
            }
        }
        let mut last = VertexId::SINK;
        let mut kept = 0;
        let mut start = 0;
        for vertex in VertexId::all(names.len()).skip(1) {
            let slots = core::mem::replace(&mut start, self.ends[vertex] as usize)..start;
            if names[vertex] != UNNEEDED {
                for slot in slots {
                    self.edges[kept] = Edge { target: names[self.edges[slot].target], ..self.edges[slot] };
                    self.labels[kept] = self.labels[slot];
                    kept += 1;
                }
                last.0 += 1;
                names[vertex] = last;
                self.ends[last] = kept as u32;
            }
        }
        shrink(&mut self.ends, last.index() + 1);
        shrink(&mut self.edges, kept);
        shrink(&mut self.labels, kept);
        for root in roots.iter_mut() {
            *root = names[*root];
        }
    }

    /// With the names that [`Self::retain`] needs.
    pub(crate) fn bytes(&self) -> usize {
        self.edges.len() * (size_of::<Edge>() + size_of::<TermId>())
            + 2 * size_of_val(self.ends.as_slice())
            + size_of_val(self.weights.as_slice())
    }
}

fn shrink<T>(items: &mut Vec<T>, length: usize) {
    items.truncate(length);
    items.shrink_to_fit();
}
