//! One run over an input: memoized factors on top of a plain graph.
//!
//! Nearly every phase is a [`Move`]. When a factor grows too large, or the memo is to be emptied, the whole
//! stack *spills* into the plain graph, and phases are computed there until a dominator lets a factor be cut
//! off again. Each factor spills at most once, so this keeps the bounds of the plain algorithm.

use crate::choice::Judge;
use crate::engine::graph::VertexId;
use crate::engine::question::Question;
use crate::engine::terms::{TermId, Terms};
use crate::engine::{Network, Phase, Relation};
use crate::limits::{Exceeded, Limits, Memoization, Meter};
use crate::memo::{Answer, Factor, Found, Memo, Move, Present, ShapeId, Substitution};
use crate::prelude::*;
use crate::record::{Dialect, Index, Now, Pass, Past, Plans, Record, Span, Unfolded};
use crate::tables::{ClassId, EntryId, Set};

/// What outlives a run: the memo, and buffers that the next run would only allocate again.
#[derive(Default)]
pub(crate) struct Workspace {
    pub(crate) memo: Memo,
    pub(crate) plans: Plans,
    pub(crate) record: Record,
    pub(crate) plain: Relation,
    judge: Judge,
    index: Index,
    /// The factors under the top one, above a [`ShapeId::PLAIN`].
    stack: Vec<ShapeId>,
}

impl Workspace {
    /// Buffers larger than this are not kept between runs.
    const IDLE_BYTES: usize = 16 << 20;

    pub(crate) fn new(network: Network, at_dominators: bool) -> Self {
        Self { memo: Memo::new(network, at_dominators), ..Self::default() }
    }

    pub(crate) fn memo_bytes(&self) -> usize {
        self.memo.bytes() + self.plans.bytes()
    }

    pub(crate) fn working_bytes(&self) -> usize {
        self.record.bytes()
            + self.plain.bytes()
            + self.memo.kept_bytes
            + self.judge.bytes()
            + self.index.bytes()
            + size_of_val(self.stack.as_slice())
    }

    /// Lets go of the memory that a large input needed.
    pub(crate) fn trim(&mut self, network: Network, memo_bytes: usize) {
        if self.memo.kept_bytes > 0 || self.memo_bytes() > memo_bytes {
            (self.memo, self.plans) = (Memo::new(network, self.memo.at_dominators), Plans::default());
        }
        if self.record.bytes() + self.stack.capacity() * size_of::<ShapeId>() > Self::IDLE_BYTES {
            (self.record, self.stack) = Default::default();
        }
        self.judge.forget();
        self.index = Index::default();
        if !self.plain.graph.edges.is_empty() {
            self.plain = Relation::default();
        }
    }
}

/// What the lexer found.
pub(crate) type Token = (ClassId, Span);

/// Why a token was not read.
pub(crate) enum Halt {
    /// The run is as it was before the token.
    Rejected,
    Limit(Exceeded),
}

impl From<Exceeded> for Halt {
    fn from(exceeded: Exceeded) -> Self {
        Self::Limit(exceeded)
    }
}

pub(crate) struct Run<'p, 'w> {
    pub(crate) network: Network<'p>,
    pub(crate) workspace: &'w mut Workspace,
    pub(crate) meter: Meter,
    /// Phases that were not found in the memo.
    pub(crate) misses: u64,
    memoizes: bool,
    top: ShapeId,
    /// The root of the plain graph, under the stack.
    base: VertexId,
    /// The size of the plain relation at which its garbage is next collected.
    collect_at: usize,
    /// Plain phases since a factor was last cut off.
    plain_streak: u32,
    /// How many phases had been recorded when the memo was last emptied.
    forgotten: usize,
}

impl<'p, 'w> Run<'p, 'w> {
    /// Tokens between checks of the memory that memoized phases use.
    const CHECK_EVERY: usize = 1 << 10;
    const FIRST_COLLECTION: usize = 1 << 20;

    /// Starts a run whose input begins at byte `start`.
    pub(crate) fn new(
        network: Network<'p>,
        workspace: &'w mut Workspace,
        entry: EntryId,
        (limits, memoization): (Limits, Memoization),
        start: u32,
    ) -> Self {
        let memoizes = memoization != Memoization::None;
        workspace.stack.clear();
        workspace.stack.push(ShapeId::PLAIN);
        workspace.record.restart(Span { start, end: start });
        let (top, base) = if memoizes {
            workspace.record.resume(&[TermId::EMPTY]);
            (workspace.memo.start(entry), VertexId::SINK)
        } else {
            (ShapeId::PLAIN, workspace.plain.graph.start(network.automata.entries[entry]))
        };
        let (meter, collect_at) = (Meter::new(limits), Self::FIRST_COLLECTION);
        Self {
            network,
            workspace,
            meter,
            misses: 0,
            memoizes,
            top,
            base,
            collect_at,
            plain_streak: 0,
            forgotten: 0,
        }
    }

    /// Reads tokens until `next` has no more. `LABELLED` must agree with the network. An error comes with the
    /// span of the token that was not read.
    #[inline(always)]
    pub(crate) fn read<const LABELLED: bool>(
        &mut self,
        mut next: impl FnMut() -> Option<Token>,
    ) -> Result<(), (Halt, Span)> {
        while let Some((class, span)) = self.hurry::<LABELLED>(&mut next) {
            self.step(class, span).map_err(|halt| (halt, span))?;
        }
        Ok(())
    }

    /// The hot loop. It returns the first token whose phase is not in the memo, and now and then another, so
    /// that the limits are checked.
    #[inline(always)]
    fn hurry<const LABELLED: bool>(&mut self, next: &mut impl FnMut() -> Option<Token>) -> Option<Token> {
        let Workspace { memo, stack, record, .. } = &mut *self.workspace;
        let (moves, mut top, mut count) = (memo.moves(), self.top, 0);
        let left = loop {
            let Some((class, span)) = next() else { break None };
            if count == Self::CHECK_EVERY {
                break Some((class, span));
            }
            let Some(found) = moves.take(top, class, stack) else { break Some((class, span)) };
            (top, count) = (found.top, count + 1);
            if LABELLED {
                record.phases.push(found.phase);
                record.spans.push(span);
            }
        };
        self.top = top;
        self.meter.tokens += count;
        left
    }

    /// Reads one token, whether or not its phase is in the memo.
    pub(crate) fn step(&mut self, class: ClassId, span: Span) -> Result<(), Halt> {
        if !self.take_move(class) {
            self.miss(class)?;
        }
        if self.network.is_labelled() {
            self.workspace.record.spans.push(span);
        }
        self.meter.tokens += 1;
        Ok(self.check_memory()?)
    }

    fn take_move(&mut self, class: ClassId) -> bool {
        let Workspace { memo, stack, record, .. } = &mut *self.workspace;
        let found = memo.moves().take(self.top, class, stack);
        let Some(found) = found.or_else(|| memo.recall(self.top, class, &record.phases, stack)) else {
            return false;
        };
        self.top = found.top;
        record.phases.extend(self.network.is_labelled().then_some(found.phase));
        true
    }

    fn check_memory(&mut self) -> Result<(), Exceeded> {
        let Workspace { record, plain, .. } = &*self.workspace;
        let addressed = self.meter.tokens.max(plain.terms.terms.len()).max(record.spilled_slots());
        if self.network.is_labelled() && addressed >= Terms::CAPACITY / 2 {
            return Err(Exceeded::Memory);
        }
        self.meter.hold(self.workspace.working_bytes())
    }

    /// Takes a phase that is new, or plain, or that has a question to ask.
    fn miss(&mut self, class: ClassId) -> Result<(), Halt> {
        if self.workspace.memo_bytes() > self.meter.limits.memo_bytes {
            self.forget();
        }
        if self.top == ShapeId::PLAIN || !self.memoized_phase(class)? {
            self.spill();
            self.plain_phase(class)?;
            self.misses += 1;
        }
        Ok(self.meter.spend(core::mem::take(&mut self.workspace.judge.work))?)
    }

    /// False if the phase needs the plain graph.
    fn memoized_phase(&mut self, class: ClassId) -> Result<bool, Halt> {
        let Workspace { memo, record, plain, stack, judge, index, .. } = &mut *self.workspace;
        let mut referee = |substitutions: &Vec<Substitution>, present: Present, question: &Question| {
            let (plain, now) = (&plain.terms, Now::Memoized(present));
            let mut past = Past { record, substitutions, plain, now, index, reach: 0 };
            Answer {
                verdict: judge.decide(self.network.tables, &mut past, question),
                reach: past.reach as usize,
            }
        };
        let below = stack.last().copied().unwrap_or(ShapeId::PLAIN);
        let Found { step, reads_below, is_new } =
            memo.find(self.network, (below, self.top), class, &record.phases, &mut referee);
        if step.top == ShapeId::PLAIN {
            return if step.is(Move::REJECTED) { Err(Halt::Rejected) } else { Ok(false) };
        }
        memo.moves().apply(step, reads_below, stack);
        record.phases.extend(self.network.is_labelled().then_some(step.phase));
        (self.top, self.misses) = (step.top, self.misses + u64::from(is_new));
        Ok(true)
    }

    fn forget(&mut self) {
        self.spill();
        let Workspace { memo, plans, record, .. } = &mut *self.workspace;
        memo.forget(self.network, &mut record.phases[self.forgotten..]);
        (*plans, self.forgotten) = (Plans::default(), record.phases.len());
    }

    /// Moves every factor into the plain graph.
    fn spill(&mut self) {
        if self.top == ShapeId::PLAIN {
            return;
        }
        let Workspace { memo, record, plain, stack, .. } = &mut *self.workspace;
        stack.push(core::mem::replace(&mut self.top, ShapeId::PLAIN));
        let widths = stack[1..].iter().map(|&shape| memo.shape(shape).width());
        let mut labels =
            if self.network.is_labelled() { record.spill(widths) } else { 0..0 }.map(TermId::input);
        for shape in stack.drain(1..) {
            self.base = memo.shape(shape).instantiate(&mut plain.graph, self.base, &mut labels);
        }
    }

    fn plain_phase(&mut self, class: ClassId) -> Result<(), Halt> {
        let Workspace { memo: Memo { substitutions, .. }, plain, record, judge, index, .. } =
            &mut *self.workspace;
        let (before, first) = (plain.agenda.work, plain.terms.next_id());
        let mut arbiter = |plain: &Terms, question: &Question| {
            let mut past = Past { record, substitutions, plain, now: Now::Plain(first), index, reach: 0 };
            // A phase may ask very often. Past the limit, it is only left to end.
            self.meter
                .can_spend(judge.work)
                .then(|| judge.decide(self.network.tables, &mut past, question))?
        };
        let Phase::Root(root) =
            plain.phase(self.network, self.base, TermId::token(self.meter.tokens), class, &mut arbiter)
        else {
            return Err(Halt::Rejected);
        };
        if self.network.is_labelled() {
            record.add_plain(first);
        }
        self.base = root;
        self.meter.spend(plain.agenda.work - before)?;
        if plain.bytes() > self.collect_at {
            let before = plain.bytes();
            self.base = plain.graph.retain(root);
            record.collect(&mut plain.terms, &mut plain.graph.labels);
            judge.forget();
            index.shortcuts.clear();
            // A collection that found little garbage is not worth repeating soon.
            let growth = if 4 * plain.bytes() > 3 * before { 8 } else { 3 };
            self.collect_at = Self::FIRST_COLLECTION.max(growth * plain.bytes()).max(record.plain_bytes());
        }
        self.resume();
        Ok(())
    }

    /// Goes back to the memo if a factor can be cut off. Failed attempts grow rarer, down to one in 64.
    fn resume(&mut self) {
        self.plain_streak += 1;
        if !self.memoizes || !(self.plain_streak.is_power_of_two() || self.plain_streak.is_multiple_of(64)) {
            return;
        }
        let Workspace { memo, record, plain, .. } = &mut *self.workspace;
        if let Some(factor) = Factor::cut(&plain.graph, self.base, self.network.automata, memo.at_dominators)
        {
            (self.top, self.base, self.plain_streak) = (memo.intern(&factor.shape), factor.floor, 0);
            if self.network.is_labelled() {
                record.resume(&factor.labels);
            }
        }
    }

    /// Overwrites `expected` with the classes that can be read next.
    pub(crate) fn expected(&mut self, expected: &mut Set) {
        let Workspace { memo, plain, stack, .. } = &mut *self.workspace;
        expected.clear();
        for &shape in [self.top].iter().chain(stack.last()) {
            if shape == ShapeId::PLAIN {
                expected.absorb(&plain.expected(self.network, self.base).0);
                return;
            }
            let (classes, uncovered) = memo.expected(self.network, shape);
            expected.absorb(classes);
            if !uncovered {
                return;
            }
        }
    }

    /// After the closing edge token, the relation is one edge. Its label is that of the whole input.
    pub(crate) fn finish(&mut self) -> TermId {
        let Workspace { record, plain, .. } = &mut *self.workspace;
        match self.top {
            ShapeId::PLAIN => plain.graph.labels[plain.graph.slots(self.base).start],
            _ => TermId::input(record.spill([1].into_iter()).start),
        }
    }

    /// Finds a script for each phase. False if `result` has several derivations.
    pub(crate) fn find_scripts(&mut self, result: TermId, dialect: Dialect) -> Result<bool, Exceeded> {
        let (pass, record, plain) = self.pass(Some(dialect));
        record.find_scripts(pass, plain, result)
    }

    /// Works out the terms of `result`.
    pub(crate) fn unfold(&mut self, result: TermId) -> Result<Unfolded, Exceeded> {
        let (pass, record, plain) = self.pass(None);
        record.unfold(pass, core::mem::take(plain), result)
    }

    fn pass(&mut self, dialect: Option<Dialect>) -> (Pass<'_>, &mut Record, &mut Terms) {
        let Workspace { memo: Memo { substitutions, .. }, plans, record, plain, .. } = &mut *self.workspace;
        let pass = Pass { tables: self.network.tables, substitutions, plans, dialect, meter: &self.meter };
        (pass, record, &mut plain.terms)
    }
}
