//! Whether one edge has all the stacks of another.
//!
//! The same stack has many spellings: a first round is a left corner and a later one a call, and right recursion
//! leaves states that can only finish. So the two edges are followed as automata, and those silent states are passed
//! over, until the paths meet.

use hashbrown::hash_map::{Entry, HashMap};

use super::descent::{Descent, Descents, Stacks};
use super::partings::{Parting, Partings, climb};
use super::{CROWD, Labelled};
use crate::collections::{Slices, recycle};
use crate::engine::graph::{Edge, Graph, VertexId};
use crate::engine::question::{Arbiter, Frame, Paths, Question, Questions};
use crate::engine::terms::{TermId, Terms};
use crate::engine::{Keep, Network};
use crate::order::{Side, Verdict};
use crate::prelude::*;
use crate::tables::{AtomicId, StateId};

/// An attempt breaks off after so many steps, or on so long a path.
const MOST_STEPS: usize = 1 << 17;
const LONGEST_PATH: usize = 128;
const STEPS_PER_QUESTION: usize = 16;

/// Two places, and the numbers of all that a question would depend on of the paths to them.
type Pair = (u64, u64, u32, u32);

/// The buffers of a search.
#[derive(Default)]
pub(super) struct Notes {
    /// By side, the steps so far. The first is the edge itself.
    paths: [Vec<Descent>; 2],
    /// The same as frames.
    frames: [Vec<Frame>; 2],
    known_frames: Slices<Frame>,
    /// Left recursion leads back to a pair, which is then taken to hold. The trail undoes that if it fails.
    assumed: HashMap<Pair, bool>,
    trail: Vec<Pair>,
    partings: Partings,
    asked: Questions,
    /// By question.
    verdicts: Vec<Verdict>,
}

/// What the covering side looks for, past silent steps.
#[derive(Clone, Copy)]
enum Goal {
    /// The other side's place.
    Meet(Stacks),
    /// A step that puts this state on the stack, as the other side has done to reach this place.
    Match(StateId, Stacks),
}

pub(super) struct Inclusion<'a, 'b> {
    network: Network<'a>,
    graph: &'a Graph,
    terms: &'a Terms,
    arbiter: &'a mut Arbiter<'b>,
    waits: bool,
    notes: &'a mut Notes,
    /// The side that is to have the stacks of the other.
    side: Side,
    /// Whether paths that meet must be preferred too.
    asks: bool,
    /// Whether the last look for the other side's place came by it.
    has_met: bool,
    /// Of the present attempt.
    pub(super) steps: usize,
}

impl<'a, 'b> Inclusion<'a, 'b> {
    pub(super) fn new(
        network: Network<'a>,
        graph: &'a Graph,
        terms: &'a Terms,
        arbiter: &'a mut Arbiter<'b>,
        waits: bool,
        notes: &'a mut Notes,
    ) -> Self {
        notes.partings.trim();
        notes.asked.clear();
        notes.verdicts.clear();
        Self {
            network,
            graph,
            terms,
            arbiter,
            waits,
            notes,
            side: Side::Left,
            asks: false,
            has_met: false,
            steps: 0,
        }
    }

    /// The first edge is no younger than the second, and must have all its
    /// stacks. The other way round may be true of a nested call, but keeping that one would only let the nest grow.
    pub(super) fn verdict(&mut self, edges: [Labelled; 2]) -> Verdict {
        self.steps = 0;
        for side in Side::BOTH {
            // A question costs each time that the phase is used, so none is asked unless the stacks fit.
            if !self.attempt(edges, side, false) {
                break;
            }
            if self.network.keep == Keep::Nothing || self.attempt(edges, side, true) {
                return Verdict::Wins(side);
            }
        }
        Verdict::Open
    }

    fn attempt(&mut self, edges: [Labelled; 2], side: Side, asks: bool) -> bool {
        self.side = side;
        self.asks = asks;
        recycle(&mut self.notes.assumed);
        self.notes.trail.clear();
        self.notes.known_frames.clear();
        for path in &mut self.notes.paths {
            path.clear();
        }
        let steps = edges.map(|(edge, label)| Descent::Edge(edge, label));
        self.covers_edge(steps[side], steps[side.other()])
    }

    /// Takes the first step of the other side, and then that of the covering one as soon as it is needed.
    fn covers_edge(&mut self, own: Descent, other: Descent) -> bool {
        let automata = self.network.automata;
        self.notes.paths[self.side].push(own);
        self.notes.paths[self.side.other()].push(other);
        self.steps += 2;
        match (own.state(automata), other.state(automata)) {
            (None, None) => self.covers(own.place(), other.place()),
            (None, Some(state)) => self.silently(own.place(), Goal::Match(state, other.place())),
            (Some(ours), Some(theirs)) => ours == theirs && self.covers(own.place(), other.place()),
            (Some(state), None) => self.begins_with(state, own.place(), other.place()),
        }
    }

    /// Whether each stack of `other` begins with `state`, and goes on as one of `own`.
    fn begins_with(&mut self, state: StateId, own: Stacks, other: Stacks) -> bool {
        if other == Stacks::Vertex(VertexId::SINK) || self.is_spent() {
            return false;
        }
        self.descents(other).all(|step| {
            self.along(self.side.other(), step, |search, other| match step.state(search.network.automata) {
                None => search.begins_with(state, own, other),
                Some(theirs) => theirs == state && search.covers(own, other),
            })
        })
    }

    /// Whether each stack of `other` is one of `own` too.
    fn covers(&mut self, own: Stacks, other: Stacks) -> bool {
        if self.weight(own) > self.weight(other) {
            return false;
        }
        self.has_met = false;
        let is_preferred = self.silently(own, Goal::Meet(other));
        if self.has_met || other == Stacks::Vertex(VertexId::SINK) || self.is_spent() {
            return is_preferred;
        }
        if let (Stacks::Level(ours, own), Stacks::Level(theirs, other)) = (own, other) {
            // What the left spines have in common need not be walked.
            if ours == theirs {
                return self.covers_after([Descent::Exit(own), Descent::Exit(other)]);
            }
            let mut partings = self.notes.partings.find(self.network.automata, (ours, theirs));
            if !partings.is_empty() {
                return partings
                    .all(|number| self.covers_parting(self.notes.partings.get(number), own, other));
            }
        }
        self.covers_assuming(own, other)
    }

    /// The same after a step on the covering side and one on the other.
    fn covers_after(&mut self, [own, other]: [Descent; 2]) -> bool {
        self.along(self.side, own, |search, own| {
            search.along(search.side.other(), other, |search, other| search.covers(own, other))
        })
    }

    fn covers_parting(
        &mut self,
        Parting { below, state, above }: Parting,
        own: VertexId,
        other: VertexId,
    ) -> bool {
        self.covers_after([
            Descent::Climb(below.0, Edge { target: own, state, atomic: above.0 }),
            Descent::Climb(below.1, Edge { target: other, state, atomic: above.1 }),
        ])
    }

    fn covers_assuming(&mut self, own: Stacks, other: Stacks) -> bool {
        // Ways part, and so can come together again, only where there are several.
        if self.descents(other).len() == 1 {
            return self.covers_each_step(own, other);
        }
        let [left, right] = self.number_frames();
        let pair = (own.number(), other.number(), left, right);
        match self.notes.assumed.entry(pair) {
            Entry::Occupied(known) => return *known.get(),
            Entry::Vacant(new) => new.insert(true),
        };
        let known = self.notes.trail.len();
        self.notes.trail.push(pair);
        if self.covers_each_step(own, other) {
            return true;
        }
        for pair in self.notes.trail.drain(known..) {
            self.notes.assumed.remove(&pair);
        }
        self.notes.assumed.insert(pair, false);
        false
    }

    fn covers_each_step(&mut self, own: Stacks, other: Stacks) -> bool {
        self.descents(other).all(|step| {
            self.along(self.side.other(), step, |search, other| match step.state(search.network.automata) {
                Some(state) => search.silently(own, Goal::Match(state, other)),
                None => match search.same_climb(own, step) {
                    Some(same) => search.along(search.side, same, |search, own| search.covers(own, other)),
                    None => search.covers(own, other),
                },
            })
        })
    }

    /// The climb from `own` into the same state as the other side's `step`. Taking it keeps the sides in step.
    #[inline]
    fn same_climb(&self, own: Stacks, step: Descent) -> Option<Descent> {
        let (Stacks::Level(below, target), Descent::Climb(_, Edge { state, .. })) = (own, step) else {
            return None;
        };
        let atomic = climb(self.network.automata, below, state)?;
        Some(Descent::Climb(below, Edge { target, state, atomic }))
    }

    /// Whether the `goal` is reached at `place`, or at one that silent steps lead to.
    fn silently(&mut self, place: Stacks, goal: Goal) -> bool {
        let Stacks::Level(atomic, target) = place else { return self.within(place, goal) };
        if self.within(place, goal) {
            return true;
        }
        // All the silent ways out of an atomic automaton come to the same, and weigh nothing.
        let exits = atomic != AtomicId::STOP && self.network.automata.atomics.at(atomic).weight == 0;
        exits && self.along(self.side, Descent::Exit(target), |search, place| search.within(place, goal))
    }

    /// The same, but from a level it only climbs.
    fn within(&mut self, place: Stacks, goal: Goal) -> bool {
        let is_reached = match goal {
            Goal::Meet(other) if !place.may_lead_to(other) => return false,
            Goal::Meet(other) => place == other && self.meet(place),
            Goal::Match(state, other) => self.descents(place).any(|step| {
                step.has(state) && self.along(self.side, step, |search, own| search.covers(own, other))
            }),
        };
        if is_reached {
            return true;
        }
        // The ways through crowded vertices are too many to try.
        let is_crowded = matches!(place, Stacks::Vertex(vertex) if self.graph.slots(vertex).len() > CROWD);
        if is_crowded || self.is_spent() {
            return false;
        }
        self.descents(place).any(|step| match step {
            _ if step.state(self.network.automata).is_some() => false,
            Descent::Exit(_) => false,
            Descent::Climb(..) => self.along(self.side, step, |search, place| search.within(place, goal)),
            Descent::Edge(..) => self.along(self.side, step, |search, place| search.silently(place, goal)),
        })
    }

    #[inline]
    fn along(&mut self, side: Side, step: Descent, test: impl FnOnce(&mut Self, Stacks) -> bool) -> bool {
        self.steps += 1;
        self.notes.paths[side].push(step);
        let holds = test(self, step.place());
        self.notes.paths[side].pop();
        holds
    }

    /// A set that has another's stacks has its lightest one too, and so weighs no more.
    #[inline]
    fn weight(&self, place: Stacks) -> u64 {
        let atomic = if let Stacks::Level(atomic, _) = place { atomic } else { AtomicId::STOP };
        self.graph.weight(Edge { target: place.vertex(), state: Edge::CORNER, atomic }, self.network.automata)
    }

    fn is_spent(&self) -> bool {
        self.steps > MOST_STEPS || self.notes.paths[0].len() + self.notes.paths[1].len() > LONGEST_PATH
    }

    #[inline]
    fn descents(&self, place: Stacks) -> Descents<'a> {
        Descents::new(self.graph, self.network.automata, place)
    }

    /// The paths have met at `place`. Whether that of the covering side is preferred.
    fn meet(&mut self, place: Stacks) -> bool {
        self.has_met = true;
        if !self.asks {
            return true;
        }
        self.find_frames();
        let Notes { frames: [left, right], asked, verdicts, .. } = &mut *self.notes;
        let in_rule = matches!(place, Stacks::Level(..));
        let question = Question::Paths(Paths { sides: [left, right], in_rule });
        let known = (0..asked.len()).find(|&number| asked.get(number) == question);
        if known.is_none() {
            self.steps += STEPS_PER_QUESTION;
            verdicts.push((self.arbiter)(self.terms, &question));
            asked.push(question);
        }
        verdicts[known.unwrap_or(verdicts.len() - 1)] == Verdict::Wins(self.side)
    }

    fn number_frames(&mut self) -> [u32; 2] {
        if !self.asks {
            return [0; 2];
        }
        self.find_frames();
        let Notes { frames, known_frames, .. } = &mut *self.notes;
        frames.each_ref().map(|frames| known_frames.intern(frames))
    }

    fn find_frames(&mut self) {
        for (path, frames) in self.notes.paths.iter().zip(&mut self.notes.frames) {
            write_frames(path, self.waits, frames);
        }
    }
}

/// Atomic states stand for all the ways through them, so only the last climb is a frame.
fn write_frames(path: &[Descent], waits: bool, frames: &mut Vec<Frame>) {
    frames.clear();
    for (index, &step) in path.iter().enumerate() {
        let (Edge { state, atomic, .. }, label) = match (step, frames.last_mut()) {
            (Descent::Edge(edge, label), _) => (edge, label),
            (Descent::Climb(below, edge), Some(above)) if index + 1 == path.len() => {
                above.top = Some(below);
                (edge, TermId::EMPTY)
            }
            _ => continue,
        };
        frames.push(Frame { state, atomic, top: None, waits: waits || index > 0, label });
    }
    frames.reverse();
}
