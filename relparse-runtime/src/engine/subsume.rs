//! Dropping an edge whose stacks another edge has too.
//!
//! In a list of lists, an inner list may have begun at any position, and each of those has a vertex. They all
//! spell the same stacks, so they have one future, and only one need be kept. Which one is a question, unless
//! there are no labels.
//!
//! The same stack has many spellings: a first round is a left corner and a later one a call, and right recursion
//! leaves states that can only finish. So the two edges are followed as automata, through atomic states and
//! vertices alike, and those *silent* states are passed over, until the paths meet.

use super::graph::{Edge, Graph, VertexId};
use super::question::{Arbiter, Frame, Question, Stacks, Verdict};
use super::terms::{TermId, Terms};
use super::{Keep, Network, Relation};
use crate::prelude::*;
use crate::tables::{AtomicId, SetId, StateId};

/// An attempt breaks off after so many steps, or on so long a path.
const MOST_STEPS: usize = 1 << 17;
const LONGEST_PATH: usize = 128;
const STEPS_PER_QUESTION: usize = 16;
/// Where so many edges stay, dropping another bounds nothing, and counts as waste.
const CROWD: usize = 6;

type Labelled = (Edge, TermId);

/// Drops each of `edges` that another makes needless. `waits` is as in a [`Frame`].
pub(super) fn weed(
    network: Network,
    Relation { graph, terms, effort, agenda, .. }: &mut Relation,
    edges: &mut Vec<Labelled>,
    waits: bool,
    arbiter: &mut Arbiter,
) {
    if edges.len() < 2 || network.keep == Keep::All || !edges.iter().any(|edge| effort.may_try(edge.0.state))
    {
        return;
    }
    let (paths, assumed, trail, asked) = Default::default();
    let mut search =
        Search { network, graph, terms, arbiter, waits, paths, assumed, trail, asked, asks: false, steps: 0 };
    // A derivative is never silent, so it can only meet one in the same state.
    let key = |edge: Edge| (!waits).then_some(edge.state);
    edges.sort_unstable_by_key(|&(edge, label)| (key(edge), edge, label));
    let mut kept = 0;
    for index in 0..edges.len() {
        let (edge, mut is_needed) = (edges[index], true);
        for rival in (0..kept).rev() {
            if !is_needed || key(edges[rival].0) != key(edge.0) || !effort.may_try(edge.0.state) {
                break;
            }
            let winner = search.winner([edges[rival], edge]);
            let is_crowded = kept >= CROWD && key(edges[kept - CROWD].0) == key(edge.0);
            effort.note(edge.0.state, (winner.is_none() || is_crowded).then_some(search.steps));
            agenda.work += core::mem::take(&mut search.steps) as u64;
            is_needed = winner != Some(0);
            if winner == Some(1) {
                edges.copy_within(rival + 1..kept, rival);
                kept -= 1;
            }
        }
        edges[kept] = edge;
        kept += usize::from(is_needed);
    }
    edges.truncate(kept);
}

fn is_silent(network: Network, state: StateId) -> bool {
    state == Edge::TAIL || network.automata.states.at(state).first == SetId::EMPTY
}

/// A set of stacks.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    /// Those of the edge on this side.
    Start(usize),
    /// Those of an atomic state, over those of a vertex.
    Level(AtomicId, VertexId),
    Vertex(VertexId),
}

/// A step from a place.
#[derive(Clone, Copy)]
enum Descent {
    Edge(Edge, TermId),
    /// Up from this atomic state, which is like an edge whose item is nulled.
    Climb(AtomicId, Edge),
    /// Out of an atomic automaton.
    Exit(VertexId),
}

impl Descent {
    fn place(self) -> Place {
        match self {
            Self::Exit(target) | Self::Edge(Edge { target, state: Edge::TAIL, .. }, _) => {
                Place::Vertex(target)
            }
            Self::Edge(edge, _) | Self::Climb(_, edge) => Place::Level(edge.atomic, edge.target),
        }
    }
}

/// Two places, and all that a question would depend on of the paths to them.
type Pair = ([Place; 2], [Vec<Frame>; 2]);

struct Search<'a, 'b> {
    network: Network<'a>,
    graph: &'a Graph,
    terms: &'a Terms,
    arbiter: &'a mut Arbiter<'b>,
    waits: bool,
    /// By side, the edge and then the steps so far.
    paths: [Vec<Descent>; 2],
    /// Left recursion leads back to a pair, which is then taken to hold. The trail undoes that if it fails.
    assumed: Map<Pair, Option<bool>>,
    trail: Vec<Pair>,
    asked: Vec<(([Vec<Frame>; 2], bool), Verdict)>,
    /// Whether paths that meet must be preferred too.
    asks: bool,
    /// Of the present attempt.
    steps: usize,
}

impl<'a> Search<'a, '_> {
    /// The first edge is no younger than the second, and must have all its stacks. The other way round may be true
    /// of a nested call, but keeping that one would only let the nest grow. A question costs each time that the phase
    /// is used, so none is asked unless the stacks fit.
    fn winner(&mut self, edges: [Labelled; 2]) -> Verdict {
        let mut covers = |side: usize, asks: bool| {
            self.assumed.clear();
            self.trail.clear();
            self.asks = asks && self.network.keep != Keep::Nothing;
            for (path, (edge, label)) in self.paths.iter_mut().zip(edges) {
                path.clear();
                path.push(Descent::Edge(edge, label));
            }
            asks != self.asks || self.covers(side, Place::Start(side), Place::Start(1 - side))
        };
        for side in 0..2 {
            if !covers(side, false) {
                break;
            } else if covers(side, true) {
                return Some(side);
            }
        }
        None
    }

    /// Whether each stack of `other` is one of `own` too, which is on `side`.
    fn covers(&mut self, side: usize, own: Place, other: Place) -> bool {
        let mut meets = false;
        let is_preferred = self.silently(side, own, &mut |search, own| {
            meets |= own == other;
            own == other && search.is_preferred(side, own)
        });
        match (own, other) {
            _ if meets || other == Place::Vertex(VertexId::SINK) || self.is_spent() => is_preferred,
            // A left spine that both sides have need not be walked.
            (Place::Level(ours, own), Place::Level(theirs, other)) if ours == theirs => {
                self.along(side, Descent::Exit(own), |search, own| {
                    search.along(1 - side, Descent::Exit(other), |search, other| {
                        search.covers(side, own, other)
                    })
                })
            }
            _ => self.assuming([own, other], |search| {
                search.descents(other).all(|step| {
                    search.along(1 - side, step, |search, other| match search.state(step) {
                        None => search.covers(side, own, other),
                        state => search.silently(side, own, &mut |search, own| {
                            search.descents(own).any(|step| {
                                search.state(step) == state
                                    && search.along(side, step, |search, own| search.covers(side, own, other))
                            })
                        }),
                    })
                })
            }),
        }
    }

    /// Whether `test` holds at `place`, or at one that silent steps lead to. The ways through crowded vertices are
    /// too many to try.
    fn silently(
        &mut self,
        side: usize,
        place: Place,
        test: &mut dyn FnMut(&mut Self, Place) -> bool,
    ) -> bool {
        test(self, place)
            || !self.is_spent()
                && !matches!(place, Place::Vertex(vertex) if self.graph.slots(vertex).len() > CROWD)
                && self.descents(place).any(|step| {
                    self.state(step).is_none()
                        && self.along(side, step, |search, place| search.silently(side, place, test))
                })
    }

    fn along(&mut self, side: usize, step: Descent, test: impl FnOnce(&mut Self, Place) -> bool) -> bool {
        self.steps += 1;
        self.paths[side].push(step);
        let holds = test(self, step.place());
        self.paths[side].pop();
        holds
    }

    fn assuming(&mut self, places: [Place; 2], test: impl FnOnce(&mut Self) -> bool) -> bool {
        let frames = if self.asks { [0, 1].map(|side| self.frames(side)) } else { Default::default() };
        let (pair, known) = ((places, frames), self.trail.len());
        if let Some(&Some(holds)) = self.assumed.get(&pair) {
            return holds;
        }
        self.assumed.insert(pair.clone(), Some(true));
        self.trail.push(pair.clone());
        test(self) || {
            for pair in self.trail.drain(known..) {
                self.assumed.insert(pair, None);
            }
            self.assumed.insert(pair, Some(false));
            false
        }
    }

    fn is_spent(&self) -> bool {
        self.steps > MOST_STEPS || self.paths[0].len() + self.paths[1].len() > LONGEST_PATH
    }

    fn descents(&self, place: Place) -> impl Iterator<Item = Descent> + use<'a> {
        let (graph, automata) = (self.graph, self.network.automata);
        let (single, climbs, vertex) = match place {
            Place::Start(side) => (Some(self.paths[side][0]), None, VertexId::SINK),
            Place::Level(atomic, target) => (
                (automata.atomics.at(atomic).exit != SetId::EMPTY).then_some(Descent::Exit(target)),
                Some((atomic, target)),
                VertexId::SINK,
            ),
            Place::Vertex(vertex) => (None, None, vertex),
        };
        let climbs = climbs.into_iter().flat_map(move |(below, target)| {
            automata
                .climbs
                .at(below)
                .map(move |(state, atomic)| Descent::Climb(below, Edge { target, state, atomic }))
        });
        single
            .into_iter()
            .chain(climbs)
            .chain(graph.labelled_edges(vertex).map(|(edge, label)| Descent::Edge(edge, label)))
    }

    /// The state that `step` puts on the stack, unless it is silent.
    fn state(&self, step: Descent) -> Option<StateId> {
        let (Descent::Edge(edge, _) | Descent::Climb(_, edge)) = step else { return None };
        (!is_silent(self.network, edge.state)).then_some(edge.state)
    }

    /// The paths have met at `place`.
    fn is_preferred(&mut self, side: usize, place: Place) -> bool {
        if !self.asks {
            return true;
        }
        let stacks = ([0, 1].map(|side| self.frames(side)), matches!(place, Place::Level(..)));
        if let Some(&(_, verdict)) = self.asked.iter().find(|asked| asked.0 == stacks) {
            return verdict == Some(side);
        }
        self.steps += STEPS_PER_QUESTION;
        let verdict = (self.arbiter)(self.terms, &Question::Stacks(Stacks { sides: [&stacks.0[0], &stacks.0[1]], in_rule: stacks.1 }));
        self.asked.push((stacks, verdict));
        verdict == Some(side)
    }

    /// Atomic states stand for all the ways through them, so only the last climb is a frame.
    fn frames(&self, side: usize) -> Vec<Frame> {
        let (path, mut frames) = (&self.paths[side][1..], Vec::<Frame>::new());
        for (index, &step) in path.iter().enumerate() {
            let (Edge { state, atomic, .. }, label) = match (step, frames.last_mut()) {
                (Descent::Edge(edge, label), _) => (edge, label),
                (Descent::Climb(below, edge), Some(above)) if index + 1 == path.len() => {
                    above.top = Some(below);
                    (edge, TermId::EMPTY)
                }
                _ => continue,
            };
            frames.push(Frame { state, atomic, top: None, waits: self.waits || index > 0, label });
        }
        frames.reverse();
        frames
    }
}
