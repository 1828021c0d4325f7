//! One run over an input: memoized factors on top of a plain graph. Nearly every phase is a [`Move`].

mod plain;
mod result;
mod workspace;

pub(crate) use workspace::Workspace;

use crate::choice::Choosing;
use crate::collections::reserve_frugally;
use crate::engine::graph::VertexId;
use crate::engine::question::Question;
use crate::engine::terms::{TermId, Terms};
use crate::engine::{Keep, Network, Prospect};
use crate::lexer::{Characters, Token};
use crate::limits::{Exceeded, Halt, Limits, Memoization, Meter};
use crate::memo::{Answer, Expectation, Key, Lookup, Move, Outlook, Present, ShapeId, Substitutions};
use crate::record::{Now, Past};
use crate::span::Span;
use crate::tables::{ClassId, EntryId, Set};

pub(crate) struct Run<'p, 'w> {
    pub(crate) network: Network<'p>,
    /// Present if the network keeps only preferred derivations.
    choosing: Option<Choosing>,
    pub(crate) workspace: &'w mut Workspace,
    pub(crate) meter: Meter,
    /// Whether nothing inside a token is wanted, so that a loop there need not be recorded.
    pub(crate) passes_loops: bool,
    /// The characters that were passed so. They have no positions, and the meter does not count them.
    pub(crate) passed: u64,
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

    /// Starts a run whose input begins at byte `start`.
    pub(crate) fn new(
        (network, choosing): (Network<'p>, Option<Choosing>),
        workspace: &'w mut Workspace,
        entry: EntryId,
        (limits, memoization): (Limits, Memoization),
        start: u32,
    ) -> Self {
        let memoizes = memoization != Memoization::None;
        workspace.has_missed = !memoizes;
        workspace.memo.expectations[ShapeId::PLAIN] = None;
        workspace.stack.clear();
        workspace.stack.push(ShapeId::PLAIN);
        workspace.record.restart(Span { start, end: start });
        let (top, base) = if memoizes {
            workspace.record.resume(&[TermId::EMPTY]);
            (workspace.memo.start(entry), VertexId::SINK)
        } else {
            (ShapeId::PLAIN, workspace.plain.graph.start(network.automata.entries.at(entry)))
        };
        let meter = Meter::new(limits);
        let collect_at = plain::FIRST_COLLECTION.min(limits.memory_bytes / 4);
        Self {
            network,
            choosing: choosing.filter(|_| network.keep == Keep::Preferred),
            workspace,
            meter,
            passes_loops: false,
            passed: 0,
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
    /// token that was not read.
    #[inline(always)]
    pub(crate) fn read<const LABELLED: bool>(
        &mut self,
        mut next: impl FnMut(Outlook) -> Option<Token>,
    ) -> Result<(), (Halt, Token)> {
        while let Some((class, span)) = self.hurry::<LABELLED>(&mut next) {
            self.step(class, span).map_err(|halt| (halt, (class, span)))?;
        }
        Ok(())
    }

    /// The hot loop. It returns the first token whose phase is not in the memo, and now and then another, so
    /// that the limits are checked.
    #[inline(always)]
    fn hurry<const LABELLED: bool>(
        &mut self,
        next: &mut impl FnMut(Outlook) -> Option<Token>,
    ) -> Option<Token> {
        let Workspace { memo, stack, record, .. } = &mut *self.workspace;
        let mut top = self.top;
        let mut count = 0;
        let unchecked = Self::CHECK_EVERY - 1 - self.meter.tokens % Self::CHECK_EVERY;
        let left = loop {
            let Some((class, span)) = next(Outlook { expectations: &memo.expectations, top, stack }) else {
                break None;
            };
            if count == unchecked {
                break Some((class, span));
            }
            let Some(found) = memo.moves.take(class, top, stack) else {
                break Some((class, span));
            };
            top = found.top;
            count += 1;
            if LABELLED {
                record.phases.push(found.phase);
                record.spans.push(span);
            }
        };
        self.top = top;
        self.meter.tokens += count;
        left
    }

    /// [`Self::read`] for a run that [passes loops](Self::passes_loops).
    #[inline(always)]
    pub(crate) fn read_characters(&mut self, characters: &mut Characters) -> Result<(), (Halt, Token)> {
        while let Some((class, span)) = self.hurry_over_characters(characters) {
            self.step(class, span).map_err(|halt| (halt, (class, span)))?;
        }
        Ok(())
    }

    /// [`Self::hurry`], where a character whose phase is a loop becomes a part of the one before it.
    #[inline(always)]
    fn hurry_over_characters(&mut self, characters: &mut Characters) -> Option<Token> {
        let Workspace { memo, stack, record, .. } = &mut *self.workspace;
        let mut top = self.top;
        let mut count = 0;
        let unchecked = Self::CHECK_EVERY - 1 - self.meter.tokens % Self::CHECK_EVERY;
        let left = loop {
            let Some((class, span)) = characters.next_token() else { break None };
            if count == unchecked {
                break Some((class, span));
            }
            let Some(found) = memo.moves.take(class, top, stack) else { break Some((class, span)) };
            if found.top == top
                && memo.substitutions.is_idle(found.phase)
                && let Some(last) = record.spans.last_mut()
            {
                let known = memo.loops.learn(top, characters.spelling(span));
                self.passed += 1 + characters.pass(known) as u64;
                last.end = characters.at as u32;
                continue;
            }
            top = found.top;
            count += 1;
            record.phases.push(found.phase);
            record.spans.push(span);
        };
        self.top = top;
        self.meter.tokens += count;
        left
    }

    /// Reads one token, whether or not its phase is in the memo.
    pub(crate) fn step(&mut self, class: ClassId, span: Span) -> Result<(), Halt> {
        let Workspace { memo, stack, record, .. } = &mut *self.workspace;
        let (stored, key) = memo.moves.get(class, self.top, below(stack));
        let step = memo.recall(stored, &record.phases).unwrap_or(stored);
        if step.is(Move::REJECTED) {
            return Err(Halt::Rejected);
        } else if step.top == ShapeId::PLAIN {
            self.miss((stored, key), span)?;
        } else {
            self.take(step, key);
        }
        if self.network.is_labelled() {
            self.workspace.record.spans.push(span);
        }
        self.meter.tokens += 1;
        // The columns of the memo grow by hits too.
        if self.meter.tokens.is_multiple_of(Self::CHECK_EVERY) {
            self.forget_if_full();
        }
        Ok(self.check_memory()?)
    }

    #[inline]
    fn take(&mut self, step: Move, key: Key) {
        let Workspace { memo, stack, record, .. } = &mut *self.workspace;
        memo.moves.apply(step, key, stack);
        self.top = step.top;
        if self.network.is_labelled() {
            record.phases.push(step.phase);
        }
    }

    fn check_memory(&mut self) -> Result<(), Exceeded> {
        let Workspace { record, plain, stack, .. } = &mut *self.workspace;
        // The hot loop must find room, or it would double these.
        if self.meter.tokens >= Self::CHECK_EVERY {
            reserve_frugally(stack, 2 * Self::CHECK_EVERY);
            let room = if self.network.is_labelled() { Self::CHECK_EVERY + 1 } else { 0 };
            reserve_frugally(&mut record.spans, room);
            reserve_frugally(&mut record.phases, room);
        }
        let addressed = self.meter.tokens.max(plain.terms.terms.len()).max(record.spilled_slots());
        if self.network.is_labelled() && addressed >= Terms::CAPACITY / 2 {
            return Err(Exceeded::Memory);
        }
        self.meter.hold(self.workspace.working_bytes())
    }

    /// Takes a phase that is new, or plain, or that has a question to ask.
    fn miss(&mut self, (stored, key): (Move, Key), span: Span) -> Result<(), Halt> {
        self.forget_if_full();
        self.leave_hot_loop();
        let held = self.workspace.working_bytes();
        self.workspace.judge.grant(&self.meter, held);
        if self.top == ShapeId::PLAIN || !self.memoized_phase(stored, key)? {
            self.spill();
            self.plain_phase(key.class, span)?;
            self.misses += 1;
        }
        Ok(self.meter.spend(core::mem::take(&mut self.workspace.judge.work))?)
    }

    /// Notes that the plain graph and the judge may change.
    fn leave_hot_loop(&mut self) {
        self.workspace.has_missed = true;
        self.workspace.memo.expectations[ShapeId::PLAIN] = None;
    }

    /// False if the phase needs the plain graph.
    fn memoized_phase(&mut self, stored: Move, key: Key) -> Result<bool, Halt> {
        let Workspace { memo, record, plain, stack, judge, index, costs, .. } = &mut *self.workspace;
        let mut referee = |substitutions: &Substitutions, present: Present, question: &Question| {
            let Some(choosing) = self.choosing else { return Answer::NONE };
            let mut past = Past::new((record, index), substitutions, &plain.terms, Now::Memoized(present));
            let (verdict, steps) = (choosing.decide)(judge, self.network.tables, &mut past, question);
            if let Some(rule) = question.rule(self.network.tables) {
                *costs.entry(rule).or_default() += steps;
            }
            Answer { verdict, reach: past.position().saturating_sub(past.earliest) as usize }
        };
        let Lookup { step, key, is_new } =
            memo.find(self.network, (stored, key), below(stack), &record.phases, &mut referee);
        if step.top == ShapeId::PLAIN {
            return if step.is(Move::REJECTED) { Err(Halt::Rejected) } else { Ok(false) };
        }
        self.take(step, key);
        self.misses += u64::from(is_new);
        Ok(true)
    }

    /// What can be read next, for a message.
    pub(crate) fn prospect(&mut self) -> Prospect {
        let Workspace { memo, plain, stack, .. } = &mut *self.workspace;
        let mut prospect = Prospect::default();
        for &shape in [&self.top].into_iter().chain(stack.iter().rev()) {
            let uncovers = match shape {
                ShapeId::PLAIN => prospect.add(self.network, plain, self.base),
                _ => memo.add_prospect(self.network, shape, &mut prospect),
            };
            if !uncovers || shape == ShapeId::PLAIN {
                break;
            }
        }
        prospect
    }

    /// The classes that can be read next.
    pub(crate) fn expected(&mut self) -> Set {
        self.learn_expectations();
        let Workspace { memo, stack, .. } = &*self.workspace;
        let outlook = Outlook { expectations: &memo.expectations, top: self.top, stack };
        outlook.expectations().map(|both| both.classes()).unwrap_or_default()
    }

    /// Lets the hot loop know the classes that can be read next.
    pub(crate) fn learn_expectations(&mut self) {
        let Workspace { memo, plain, stack, .. } = &mut *self.workspace;
        loop {
            match (Outlook { expectations: &memo.expectations, top: self.top, stack }).expectations() {
                Ok(_) => return,
                Err(ShapeId::PLAIN) => {
                    let classes = plain.expected(self.network, self.base).0;
                    memo.expectations[ShapeId::PLAIN] =
                        Some(Expectation::new(self.network.tables, (classes, false)));
                }
                Err(shape) => memo.learn_expectation(self.network, shape),
            }
        }
    }
}

/// The shape under the top one.
#[inline(always)]
fn below(stack: &[ShapeId]) -> ShapeId {
    stack.last().copied().unwrap_or(ShapeId::PLAIN)
}
