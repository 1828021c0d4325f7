//! Dropping an edge whose stacks another edge has too.
//!
//! In a list of lists, an inner list may have begun at any position, and each of those has a vertex. They all
//! spell the same stacks, so they have one future, and only one need be kept. Which one is a question, unless
//! there are no labels.

use super::graph::{Edge, Graph, VertexId};
use super::question::{Arbiter, Frame, Question, Verdict};
use super::terms::{TermId, Terms};
use super::{Keep, Network};
use crate::prelude::*;

/// Pairs of edges that one call may look at, since keeping an edge is always safe.
const MOST_PAIRS: usize = 1 << 11;
const DEEPEST: usize = 64;

type Labelled = (Edge, TermId);

/// Sorts `edges`, and drops each that another makes needless. `waits` is as in a [`Frame`].
pub(super) fn weed(
    network: Network,
    (graph, terms): (&Graph, &Terms),
    edges: &mut Vec<Labelled>,
    waits: bool,
    arbiter: &mut Arbiter,
) {
    edges.sort_unstable_by_key(|(edge, label)| (edge.state, edge.atomic, edge.target, *label));
    let (frames, asked) = Default::default();
    let mut search = Search { graph, terms, arbiter, frames, asked, pairs: 0 };
    let mut kept = 0;
    for index in 0..edges.len() {
        let (edge, mut is_needed) = (edges[index], true);
        for rival in (0..kept).rev() {
            if !is_alike(edges[rival].0, edge.0) || search.pairs > MOST_PAIRS || !is_needed {
                break;
            }
            match search.winner([edges[rival], edge], waits, network.keep) {
                Some(0) => is_needed = false,
                Some(_) => {
                    edges.copy_within(rival + 1..kept, rival);
                    kept -= 1;
                }
                None => {}
            }
        }
        edges[kept] = edge;
        kept += usize::from(is_needed);
    }
    edges.truncate(kept);
}

fn is_alike(left: Edge, right: Edge) -> bool {
    (left.state, left.atomic) == (right.state, right.atomic)
}

struct Search<'a, 'b> {
    graph: &'a Graph,
    terms: &'a Terms,
    arbiter: &'a mut Arbiter<'b>,
    /// The two paths so far, top first.
    frames: Vec<Frame>,
    asked: Vec<(Vec<Frame>, Verdict)>,
    pairs: usize,
}

impl Search<'_, '_> {
    /// A question costs each time that the phase is used, so none is asked unless the stacks fit.
    fn winner(&mut self, edges: [Labelled; 2], waits: bool, keep: Keep) -> Verdict {
        (0..2).find(|&side| {
            self.covers(side, edges, waits, false)
                && (keep == Keep::Nothing || self.covers(side, edges, waits, true))
        })
    }

    /// Whether each stack of the other side's edge is one of `side`'s too, and with `asks`, a preferred one.
    fn covers(&mut self, side: usize, edges: [Labelled; 2], waits: bool, asks: bool) -> bool {
        let [(own, _), (other, _)] = [edges[side], edges[1 - side]];
        self.pairs += 1;
        if !is_alike(own, other) || self.pairs > MOST_PAIRS || self.frames.len() == DEEPEST {
            return false;
        }
        self.frames.push(Frame {
            state: own.state,
            atomic: own.atomic,
            waits,
            labels: edges.map(|edge| edge.1),
        });
        let graph = self.graph;
        let covers = if own.target == other.target {
            !asks || self.ask() == Some(side)
        } else {
            other.target != VertexId::SINK
                && graph.labelled_edges(other.target).all(|other| {
                    let pair = |own| if side == 0 { [own, other] } else { [other, own] };
                    graph.labelled_edges(own.target).any(|own| self.covers(side, pair(own), true, asks))
                })
        };
        self.frames.pop();
        covers
    }

    fn ask(&mut self) -> Verdict {
        if let Some(&(_, verdict)) = self.asked.iter().find(|asked| asked.0 == self.frames) {
            return verdict;
        }
        let verdict =
            (self.arbiter)(self.terms, &Question::Stacks(self.frames.iter().rev().copied().collect()));
        self.asked.push((self.frames.clone(), verdict));
        verdict
    }
}
