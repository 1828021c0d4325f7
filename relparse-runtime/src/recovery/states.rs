//! States of the recognizer that can be kept and gone back to, at the cost of a memoized phase.
//!
//! A run has one stack of shapes. Here stacks share what is under their tops, so a state is one number. No result
//! depends on what the memo has: a phase that it lacks is always computed as it would have been stored.

use crate::collections::push_frugally;
use crate::engine::graph::VertexId;
use crate::engine::question::Question;
use crate::engine::terms::TermId;
use crate::engine::{Network, Prospect, Relation};
use crate::index::index;
use crate::limits::{Exceeded, Meter};
use crate::memo::{Answer, Ending, Key, Lookup, Memo, Move, Present, ShapeId, Way};
use crate::order::Verdict;
use crate::prelude::*;
use crate::tables::{ClassId, EntryId, Set};

index! {
    /// A stack of factors. What is under it has a lower number.
    pub(super) struct StackId;
}

#[derive(Clone, Copy)]
struct Link {
    /// [`ShapeId::PLAIN`] is the bottom of a stack, and stands for `vertex`.
    shape: ShapeId,
    below: StackId,
    /// The whole stack in the plain graph, once it has been needed there.
    vertex: Option<VertexId>,
    hash: u64,
}

/// What is left of a completion. Going on makes it less.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rest {
    Vertex(VertexId),
    Factors(StackId),
}

impl Rest {
    pub(super) const NOTHING: Self = Self::Vertex(VertexId::SINK);
}

pub(super) struct States<'p, 'w> {
    pub(super) network: Network<'p>,
    pub(super) memo: &'w mut Memo,
    plain: Relation,
    ways: Vec<Way>,
    links: Vec<Link>,
    /// The size at which the memo is emptied.
    fullest: usize,
    pub(super) meter: Meter,
    /// Phases taken, and the work of the plain ones.
    pub(super) steps: u64,
    /// The bytes that may be taken before the next [`Self::check`].
    spare: usize,
    /// Once this is set, no phase succeeds.
    pub(super) exceeded: Option<Exceeded>,
}

impl<'p, 'w> States<'p, 'w> {
    /// With the state before any token.
    pub(super) fn new(
        network: Network<'p>,
        memo: &'w mut Memo,
        entry: EntryId,
        meter: Meter,
    ) -> (Self, StackId) {
        let fullest = meter.limits.memo_bytes;
        let start = memo.start(entry);
        let spare = meter.bytes_left(0);
        let mut states = Self {
            network,
            memo,
            plain: Default::default(),
            ways: Default::default(),
            links: Default::default(),
            fullest,
            meter,
            steps: 0,
            spare,
            exceeded: None,
        };
        let bottom = states.bottom(VertexId::SINK);
        let start = states.push(start, bottom);
        (states, start)
    }

    fn bottom(&mut self, vertex: VertexId) -> StackId {
        let link =
            Link { shape: ShapeId::PLAIN, below: StackId(0), vertex: Some(vertex), hash: mix(0, vertex.0) };
        StackId::push(&mut self.links, link)
    }

    #[inline]
    fn push(&mut self, shape: ShapeId, below: StackId) -> StackId {
        let link = Link { shape, below, vertex: None, hash: mix(self.links[below].hash, shape.0) };
        self.charge(size_of::<Link>());
        push_frugally(&mut self.links, link);
        StackId::new(self.links.len() - 1)
    }

    /// Counts `bytes` that are taken between checks. One search may go on for as long as the input.
    #[inline]
    pub(super) fn charge(&mut self, bytes: usize) {
        match self.spare.checked_sub(bytes) {
            Some(spare) => self.spare = spare,
            None => self.exceeded = self.exceeded.or(Some(Exceeded::Memory)),
        }
    }

    /// Equal for equal stacks, until the memo is next emptied.
    pub(super) fn hash(&self, state: StackId) -> u64 {
        self.links[state].hash
    }

    /// The shapes under the top and on top, which decide what can be read next.
    #[inline]
    pub(super) fn shapes(&self, state: StackId) -> (ShapeId, ShapeId) {
        (self.links[self.links[state].below].shape, self.links[state].shape)
    }

    /// None if `class` cannot come next.
    #[inline]
    pub(super) fn step(&mut self, state: StackId, class: ClassId) -> Option<StackId> {
        if self.exceeded.is_some() {
            return None;
        }
        self.steps += 1;
        let (below, top) = self.shapes(state);
        let (mut step, mut key) = self.memo.moves.get(class, top, below);
        if step.is(Move::UNKNOWN) && top != ShapeId::PLAIN {
            Lookup { step, key, .. } = self.compute(key, below);
        }
        if step.top == ShapeId::PLAIN {
            return if step.is(Move::REJECTED) { None } else { self.plain_step(state, class) };
        }
        let mut under = self.links[state].below;
        if key.reads_below() {
            under = self.links[under].below;
        }
        for index in 0..self.memo.moves.pushed(&step).len() {
            under = self.push(self.memo.moves.pushed(&step)[index], under);
        }
        Some(self.push(step.top, under))
    }

    #[cold]
    fn compute(&mut self, key: Key, below: ShapeId) -> Lookup {
        let no_answer = &mut |_: &_, _: Present, _: &Question| Answer::NONE;
        self.memo.find(self.network, (Move::UNKNOWN, key), below, &[], no_answer)
    }

    #[cold]
    fn plain_step(&mut self, state: StackId, class: ClassId) -> Option<StackId> {
        let root = self.spill(state);
        let phase = self.plain.phase(self.network, root, TermId::EMPTY, class, &mut |_, _| Verdict::Open);
        let work = core::mem::take(&mut self.plain.agenda.work);
        self.steps += work;
        self.exceeded = self.meter.spend(work).and_then(|()| self.meter.hold(self.bytes())).err();
        let root = phase?;
        let Some((shape, _, floor)) = self.memo.cut(self.network, &self.plain.graph, root) else {
            return Some(self.bottom(root));
        };
        let floor = self.bottom(floor);
        Some(self.push(shape, floor))
    }

    /// Builds what the plain graph lacks of `state`.
    fn spill(&mut self, mut state: StackId) -> VertexId {
        let mut lacking = Vec::new();
        let mut vertex = loop {
            match self.links[state].vertex {
                Some(vertex) => break vertex,
                None => lacking.push(state),
            }
            state = self.links[state].below;
        };
        while let Some(state) = lacking.pop() {
            vertex = self.memo.shape(self.links[state].shape).instantiate(&mut self.plain.graph, vertex, 0);
            self.links[state].vertex = Some(vertex);
        }
        vertex
    }

    /// What can be read next, for a message.
    pub(super) fn prospect(&mut self, mut state: StackId) -> Prospect {
        let mut prospect = Prospect::default();
        loop {
            let Link { shape, below, vertex, .. } = self.links[state];
            if shape == ShapeId::PLAIN {
                prospect.add(self.network, &mut self.plain, vertex.unwrap_or_default());
                self.steps += core::mem::take(&mut self.plain.agenda.work);
                return prospect;
            }
            if !self.memo.add_prospect(self.network, shape, &mut prospect) {
                return prospect;
            }
            state = below;
        }
    }

    pub(super) fn expected(&mut self, mut state: StackId) -> Set {
        let mut classes = Set::default();
        loop {
            let Link { shape, below, vertex, .. } = self.links[state];
            if shape == ShapeId::PLAIN {
                classes.absorb(&self.plain.expected(self.network, vertex.unwrap_or_default()).0);
                self.steps += core::mem::take(&mut self.plain.agenda.work);
                return classes;
            }
            match self.memo.expectations.get(shape.index()) {
                Some(Some(known)) => {
                    classes.absorb(&known.classes);
                    if !known.uncovers {
                        return classes;
                    }
                    state = below;
                }
                _ => self.memo.learn_expectation(self.network, shape),
            }
        }
    }

    /// The whole of the cheapest completion of `state`. It ends with the edge token.
    pub(super) fn rest(&self, state: StackId) -> Rest {
        let Link { shape, vertex, .. } = self.links[state];
        if shape == ShapeId::PLAIN { Rest::Vertex(vertex.unwrap_or_default()) } else { Rest::Factors(state) }
    }

    /// The first few tokens of `rest`, and what is left after them.
    pub(super) fn split(&mut self, rest: Rest) -> (Ending, Rest) {
        match rest {
            Rest::Factors(state) => {
                (self.memo.ending(self.network, self.links[state].shape), self.rest(self.links[state].below))
            }
            Rest::Vertex(vertex) => {
                self.memo.endings.find_ways(self.network, &self.plain.graph, vertex, &mut self.ways);
                let edge = self.ways[vertex].1;
                (self.memo.endings.of_edge(self.network, edge), Rest::Vertex(edge.target))
            }
        }
    }

    /// The state that will be made next.
    pub(super) fn mark(&self) -> StackId {
        StackId::new(self.links.len())
    }

    /// Forgets the states from `mark` on.
    pub(super) fn truncate(&mut self, mark: StackId) {
        self.links.truncate(mark.index());
    }

    /// Forgets all states but `state` and those under it, which get new numbers.
    pub(super) fn keep_only(&mut self, state: StackId) -> StackId {
        let under = |link: &Link| (link.shape != ShapeId::PLAIN).then(|| self.links[link.below]);
        let kept: Vec<Link> = core::iter::successors(Some(self.links[state]), under).collect();
        self.links.clear();
        for link in kept.into_iter().rev() {
            self.links.push(Link { below: StackId::new(self.links.len().saturating_sub(1)), ..link });
        }
        StackId::new(self.links.len() - 1)
    }

    /// Empties the memo if it is full, but for the shapes in use, and checks the limits with so many bytes `beside`.
    pub(super) fn check(&mut self, beside: usize) -> Result<(), Exceeded> {
        if self.memo.bytes() > self.fullest {
            let old = core::mem::replace(self.memo, Memo::new(self.network, true));
            for state in StackId::all(self.links.len()) {
                let Link { shape, below, .. } = self.links[state];
                if shape != ShapeId::PLAIN {
                    let shape = self.memo.intern(old.shape(shape));
                    self.links[state] =
                        Link { shape, hash: mix(self.links[below].hash, shape.0), ..self.links[state] };
                }
            }
            self.fullest =
                self.meter.limits.memo_bytes.max(2 * self.memo.bytes() + size_of_val(self.links.as_slice()));
        }
        self.meter.beside = beside;
        self.spare = self.meter.bytes_left(self.bytes());
        self.exceeded.map_or_else(|| self.meter.hold(self.bytes()), Err)
    }

    fn bytes(&self) -> usize {
        size_of_val(self.links.as_slice()) + self.plain.bytes() + size_of_val(self.ways.as_slice())
    }
}

#[inline]
pub(super) fn mix(hash: u64, number: u32) -> u64 {
    let product = u128::from(hash ^ u64::from(number) ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}
