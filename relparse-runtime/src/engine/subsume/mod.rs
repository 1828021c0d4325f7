//! Dropping an edge whose stacks another edge has too.
//!
//! In a list of lists, an inner list may have begun at any position, and each of those has a vertex. They all
//! spell the same stacks, so they have one future, and only one need be kept. Which one is a question, unless
//! there are no labels.
//!
//! Comparing two edges costs more than a phase, and most that run side by side have little in common. So they are
//! compared only if their lightest stacks weigh the same, as those of equal sets do, or if they differ in nothing but
//! their targets, as some must wherever readings pile up.

mod descent;
mod effort;
mod partings;
mod search;

use super::Network;
use super::graph::{Edge, Graph};
use super::question::Arbiter;
use super::terms::{TermId, Terms};
use crate::order::{Side, Verdict};
use crate::prelude::*;
use effort::Effort;
use search::{Inclusion, Notes};

/// Where so many edges stay, dropping another bounds nothing, and counts as waste.
const CROWD: usize = 6;

pub(super) type Labelled = (Edge, TermId);

/// [`Weeder::weed`].
pub(super) type Weed =
    fn(&mut Weeder, Network, (&mut Graph, &Terms), &mut Vec<Labelled>, bool, &mut Arbiter) -> u64;

/// What weeding keeps between phases.
#[derive(Default)]
pub(super) struct Weeder {
    pub(super) effort: Effort,
    notes: Notes,
    /// In step with the edges that are kept.
    weights: Vec<u64>,
}

impl Weeder {
    /// Drops each of `edges` that another makes needless, and returns the steps that this took. `waits` is as in a
    /// [`Frame`](super::question::Frame).
    pub(super) fn weed(
        &mut self,
        network: Network,
        (graph, terms): (&mut Graph, &Terms),
        edges: &mut Vec<Labelled>,
        waits: bool,
        arbiter: &mut Arbiter,
    ) -> u64 {
        // A derivative is never silent, so it can only meet one in the same state.
        let group = |edge: Edge| (!waits).then_some(edge.state);
        edges.sort_unstable_by_key(|&(edge, label)| (group(edge), edge, label));
        if !edges.windows(2).any(|pair| group(pair[0].0) == group(pair[1].0)) {
            return 0;
        }
        graph.weigh(network.automata);
        let mut search = Inclusion::new(network, graph, terms, arbiter, waits, &mut self.notes);
        let mut steps = 0;
        self.weights.clear();
        for index in 0..edges.len() {
            let (edge, label) = edges[index];
            let weight = graph.weight(edge, network.automata);
            let mut is_beaten = false;
            for rival in (0..self.weights.len()).rev() {
                let other = edges[rival].0;
                let kept = self.weights.len();
                if is_beaten || group(other) != group(edge) || !self.effort.may_try(edge.state) {
                    break;
                }
                if self.weights[rival] != weight && (other.state, other.atomic) != (edge.state, edge.atomic) {
                    self.effort.note_glance();
                    continue;
                }
                let verdict = search.verdict([edges[rival], (edge, label)]);
                is_beaten = verdict == Verdict::Wins(Side::Left);
                let is_crowded = kept >= CROWD && group(edges[kept - CROWD].0) == group(edge);
                self.effort
                    .note(edge.state, (verdict == Verdict::Open || is_crowded).then_some(search.steps));
                steps += search.steps as u64;
                if verdict == Verdict::Wins(Side::Right) {
                    edges.copy_within(rival + 1..kept, rival);
                    self.weights.remove(rival);
                }
            }
            if !is_beaten {
                edges[self.weights.len()] = (edge, label);
                self.weights.push(weight);
            }
        }
        edges.truncate(self.weights.len());
        steps
    }
}
