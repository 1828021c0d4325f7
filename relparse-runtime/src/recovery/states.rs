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
use crate::memo::{Answer, Key, Lookup, Memo, Move, Present, ShapeId, Way};
use crate::order::Verdict;
use crate::prelude::*;
use crate::tables::{ClassId, EntryId, Role, Set, Tables, TerminalId};

/// The class of text that is no token. It can come nowhere.
pub(super) const NO_TOKEN: ClassId = ClassId(u32::MAX);
pub(super) const EDGE: ClassId = TerminalId::EDGE.class();

pub(super) fn role(tables: &Tables, class: ClassId) -> Role {
    if class == NO_TOKEN { Role::Content } else { tables.terminal(class).role }
}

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
    /// The whole stack's [depth](States::depth), once it has been needed.
    depth: Option<u32>,
    hash: u64,
}

pub(super) struct States<'p, 'w> {
    pub(super) network: Network<'p>,
    memo: &'w mut Memo,
    plain: Relation,
    ways: Vec<Way>,
    links: Vec<Link>,
    /// Room for [`Self::depth`].
    unmeasured: Vec<StackId>,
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
        let spare = meter.bytes_left(0);
        let mut states = Self {
            network,
            memo,
            plain: Default::default(),
            ways: Default::default(),
            links: Default::default(),
            unmeasured: Default::default(),
            fullest,
            meter,
            steps: 0,
            spare,
            exceeded: None,
        };
        let start = states.start(entry);
        (states, start)
    }

    pub(super) fn start(&mut self, entry: EntryId) -> StackId {
        let bottom = self.bottom(VertexId::SINK);
        self.push(self.memo.start(entry), bottom)
    }

    fn bottom(&mut self, vertex: VertexId) -> StackId {
        let link = Link {
            shape: ShapeId::PLAIN,
            below: StackId(0),
            vertex: Some(vertex),
            depth: None,
            hash: mix(0, vertex.0),
        };
        StackId::push(&mut self.links, link)
    }

    #[inline]
    fn push(&mut self, shape: ShapeId, below: StackId) -> StackId {
        let link =
            Link { shape, below, vertex: None, depth: None, hash: mix(self.links[below].hash, shape.0) };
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

    /// For what was charged, and is free again.
    pub(super) fn refund(&mut self, bytes: usize) {
        self.spare += bytes;
    }

    /// Equal for equal stacks, until the memo is next emptied.
    pub(super) fn hash(&self, state: StackId) -> u64 {
        self.links[state].hash
    }

    /// The shapes under the top and on top, which decide what can be read next.
    #[inline]
    fn shapes(&self, state: StackId) -> (ShapeId, ShapeId) {
        (self.links[self.links[state].below].shape, self.links[state].shape)
    }

    /// None if `class` cannot come next. One of the lexer's own stands for any spacing.
    #[inline]
    pub(super) fn step(&mut self, state: StackId, class: ClassId) -> Option<StackId> {
        if self.exceeded.is_some() || class == NO_TOKEN {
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

    /// The state after `classes`, if they can come.
    pub(super) fn walk(&mut self, state: StackId, classes: &[ClassId]) -> Option<StackId> {
        classes.iter().try_fold(state, |state, &class| self.step(state, class))
    }

    /// What a repair may insert. A tie is left out if one of its terminals can come alone.
    pub(super) fn insertable(&mut self, state: StackId) -> Vec<ClassId> {
        let expected = self.expected(state);
        let tables = self.network.tables;
        let is_needed = |&class: &ClassId| {
            class.index() < tables.terminals.len()
                || !tables.classes.at(class).any(|terminal| expected.contains(terminal.0))
        };
        let classes = expected.iter().map(ClassId).take_while(|class| class.index() < tables.class_count());
        let has_text =
            |&class: &ClassId| !tables.terminal(class).is_spelled_out || !tables.stand_in(class).is_empty();
        classes.filter(|&class| class != EDGE).filter(is_needed).filter(has_text).collect()
    }

    /// The cheapest tokens that make a sentence, or the first so many.
    pub(super) fn completion(&mut self, state: StackId, most: usize) -> Vec<ClassId> {
        let gaps = &self.network.tables.lexicon.gaps;
        let tokens = self.spaced_completion(state, most).into_iter();
        tokens.map(|class| gaps.split(class).0).filter(|&class| class != EDGE).collect()
    }

    /// The same with their spacings, and with the edge token. Those of a stack are those of its factors.
    pub(super) fn spaced_completion(&mut self, mut state: StackId, most: usize) -> Vec<ClassId> {
        let mut tokens = Vec::new();
        while self.links[state].shape != ShapeId::PLAIN && self.has_room(&tokens, most) {
            let ending = self.memo.ending(self.network, self.links[state].shape);
            tokens.extend(self.memo.endings.tokens(ending).iter().take(most - tokens.len()));
            state = self.links[state].below;
        }
        let mut vertex = self.links[state].vertex.unwrap_or_default();
        while vertex != VertexId::SINK && self.has_room(&tokens, most) {
            let edge = self.way(vertex).first;
            let ending = self.memo.endings.of_edge(self.network, edge);
            tokens.extend(self.memo.endings.tokens(ending).iter().take(most - tokens.len()));
            vertex = edge.target;
        }
        self.steps += tokens.len() as u64;
        tokens
    }

    fn has_room(&mut self, tokens: &[ClassId], most: usize) -> bool {
        if size_of_val(tokens) > self.spare {
            self.charge(size_of_val(tokens));
        }
        tokens.len() < most && self.exceeded.is_none()
    }

    fn way(&mut self, vertex: VertexId) -> Way {
        self.memo.endings.find_ways(self.network, &self.plain.graph, vertex, &mut self.ways);
        self.ways[vertex]
    }

    /// How many closers the completion has, and so how many brackets and blocks are open.
    #[inline]
    pub(super) fn depth(&mut self, state: StackId) -> u32 {
        let mut under = state;
        let mut depth = loop {
            match self.links[under] {
                Link { depth: Some(depth), .. } => break depth,
                Link { shape: ShapeId::PLAIN, vertex, .. } => {
                    break self.way(vertex.unwrap_or_default()).closers;
                }
                Link { below, .. } => {
                    self.unmeasured.push(under);
                    under = below;
                }
            }
        };
        while let Some(above) = self.unmeasured.pop() {
            depth = depth.saturating_add(self.memo.ending(self.network, self.links[above].shape).closers);
            self.links[above].depth = Some(depth);
        }
        depth
    }

    /// The state that will be made next.
    pub(super) fn mark(&self) -> StackId {
        StackId::new(self.links.len())
    }

    /// Forgets the states from `mark` on.
    pub(super) fn truncate(&mut self, mark: StackId) {
        self.refund(size_of_val(&self.links[mark.index()..]));
        self.links.truncate(mark.index());
    }

    /// Forgets the states from `mark` on, but for the `live` ones and those under them, which get new numbers.
    pub(super) fn retain(&mut self, mark: StackId, live: &mut [StackId]) {
        let mut numbers = vec![None; self.links.len() - mark.index()];
        let offset = |state: StackId| state.index().checked_sub(mark.index());
        for offset in live.iter().copied().filter_map(offset) {
            numbers[offset] = Some(mark);
        }
        for (own, link) in self.links[mark.index()..].iter().enumerate().rev() {
            if let (Some(_), Some(below)) = (numbers[own], offset(link.below)) {
                numbers[below] = Some(mark);
            }
        }
        let renumbered =
            |numbers: &[Option<StackId>], state| offset(state).and_then(|own| numbers[own]).unwrap_or(state);
        let mut next = mark;
        for own in 0..numbers.len() {
            if numbers[own].is_some() {
                let link = self.links[mark.index() + own];
                numbers[own] = Some(next);
                self.links[next] = Link { below: renumbered(&numbers, link.below), ..link };
                next.0 += 1;
            }
        }
        self.truncate(next);
        for state in live {
            *state = renumbered(&numbers, *state);
        }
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
