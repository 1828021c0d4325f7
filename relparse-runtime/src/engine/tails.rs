//! The paper's null closure, applied where it is needed to keep right recursion linear.
//!
//! A *tail* is an edge along which nothing can be read. As soon as a state recurs in a chain of tails, the chain
//! becomes one edge, whose label has a hole for the symbol on top.

use super::graph::{Edge, Graph, VertexId};
use super::question::Arbiter;
use super::terms::TermId;
use super::{Keep, Network, Relation};
use crate::prelude::*;
use crate::tables::{AtomicId, Automata, SetId};

/// Tails may branch, and are then replaced by an edge to each of at most this many vertices.
const MOST_EXITS: usize = 16;

/// A tail, among those that lead down from a first one.
struct Tail {
    edge: Edge,
    label: TermId,
    /// The link above it.
    above: Option<usize>,
    /// Whether its target has other edges than tails that are followed.
    is_exit: bool,
}

impl Relation {
    /// Shortens the tails among the edges of a new vertex.
    pub(super) fn shorten_tails(
        &mut self,
        network: Network,
        edges: &mut Vec<(Edge, TermId)>,
        arbiter: &mut Arbiter,
    ) {
        // Where every derivation is kept, branches would pile up as sums with holes, whose unfolding is quartic.
        let branches = network.keep != Keep::All && edges.len() <= MOST_EXITS;
        if !(branches || edges.len() == 1) || !edges.iter().any(|edge| is_tail(edge.0, network.automata)) {
            return;
        }
        let mut shortened = Vec::new();
        edges.retain(|&(edge, label)| {
            let follow = |branches| follow(&self.graph, network.automata, (edge, label), branches);
            let links = branches.then(|| follow(true)).flatten().or_else(|| follow(false));
            links.map(|links| self.join(network, &links, &mut shortened, arbiter)).is_none()
        });
        self.weed(network, &mut shortened, true, arbiter);
        edges.append(&mut shortened);
    }

    /// Adds an edge for each exit among `links`.
    fn join(
        &mut self,
        network: Network,
        links: &[Tail],
        edges: &mut Vec<(Edge, TermId)>,
        arbiter: &mut Arbiter,
    ) {
        let mut labels: Vec<TermId> = Vec::with_capacity(links.len());
        for (index, link) in links.iter().enumerate() {
            let first = self.terms.next_id();
            let filling = link.above.map_or(TermId::HOLE, |above| labels[above]);
            let mut label = self.closure(network, None).pass(link.edge, link.label, filling);
            self.settle(network, first, [&mut label], true, arbiter);
            labels.push(label);
            if link.is_exit {
                let mut target = link.edge.target;
                if links.iter().any(|below| below.above == Some(index)) {
                    target = self.graph.copy(target, |edge| !is_tail(edge, network.automata));
                }
                edges.push((Edge { target, state: Edge::TAIL, atomic: AtomicId::STOP }, label));
            }
        }
    }
}

fn is_tail(edge: Edge, automata: &Automata) -> bool {
    if edge.state == Edge::TAIL {
        return true;
    }
    // Nothing inside a token is looked at again, so no hole may lie there.
    let atomic = automata.atomics.at(edge.atomic);
    automata.states.at(edge.state).first == SetId::EMPTY && !atomic.reads && !atomic.ends_token
}

/// The tails from `first` down, if it is one and recurs among them. Without `branches`, only a vertex's only
/// edge is followed.
fn follow(graph: &Graph, automata: &Automata, first: (Edge, TermId), branches: bool) -> Option<Vec<Tail>> {
    let mut links = Vec::new();
    let mut exits = 0;
    if !is_tail(first.0, automata) {
        return None;
    }
    let mut pending = vec![(first, None)];
    while let Some(((edge, label), above)) = pending.pop() {
        let below = graph.slots(edge.target);
        let known = pending.len();
        if branches || below.len() == 1 {
            let tails = graph.labelled_edges(edge.target).filter(|below| is_tail(below.0, automata));
            pending.extend(tails.map(|tail| (tail, Some(links.len()))));
        }
        let is_exit = edge.target == VertexId::SINK || pending.len() - known < below.len();
        exits += usize::from(is_exit);
        if exits > MOST_EXITS {
            return None;
        }
        links.push(Tail { edge, label, above, is_exit });
    }
    let recurs = |link: &Tail| link.edge.state == first.0.state || link.edge.state == Edge::TAIL;
    links.iter().skip(1).any(recurs).then_some(links)
}
