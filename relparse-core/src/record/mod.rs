//! From a record of phases to the labels that the result needs.
//!
//! A run records one phase number for each token. A backward pass then finds the *live* slots, those that
//! the result depends on, and only the live part of each substitution is ever run. Where that leaves one
//! derivation, the parts are *scripts* of shifts and reductions, and no label is built at all.

mod planner;
mod plans;
mod reader;
mod script;

pub(crate) use plans::Plans;
pub use reader::{Event, Reader};
pub use script::{Chain, ChainId, Chains, Dialect, Step};
pub(crate) use script::{Command, Writer};

use core::ops::Range;

use crate::engine::terms::{TermId, Terms};
use crate::limits::{Exceeded, Meter};
use crate::memo::{Memo, PhaseId, ShapeId};
use crate::prelude::*;
use crate::tables::Tables;
use plans::{LiveId, Pass};

/// Where a token is, in bytes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Span {
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

impl Span {
    /// The limit on input keeps offsets within 32 bits.
    #[inline(always)]
    pub(crate) fn new(bytes: Range<usize>) -> Self {
        Self { start: bytes.start as u32, end: bytes.end as u32 }
    }

    /// The bytes of the tokens `start..end`. No tokens lie at the end of the token before them.
    #[inline]
    pub fn of_tokens(spans: &[Self], start: u32, end: u32) -> Range<usize> {
        let last = spans[end as usize - 1].end as usize;
        if start < end { (spans[start as usize].start as usize).min(last)..last } else { last..last }
    }

    /// The same bytes as a range.
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Default)]
pub(crate) struct Record {
    /// By position. Position 0 is the opening edge token.
    pub(crate) spans: Vec<Span>,
    /// The phases since the run began, or last left the plain graph.
    pub(crate) phases: Vec<PhaseId>,
    /// The labels of the factors before the first of those phases.
    pub(crate) slots: Vec<TermId>,
    /// By phase, what the backward pass chose to run for it.
    pub(crate) bodies: Vec<u32>,
    lives: Vec<LiveId>,
}

impl Record {
    pub(crate) fn restart(&mut self, edge: Span) {
        self.spans.clear();
        self.spans.push(edge);
        self.phases.clear();
        self.bodies.clear();
        self.slots.clear();
        self.slots.push(TermId::EMPTY);
    }

    /// Whether every phase of the run is in the record.
    pub(crate) fn is_whole(&self) -> bool {
        self.phases.len() + 1 == self.spans.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.spans.len() * size_of::<Span>() + self.phases.len() * (size_of::<PhaseId>() + size_of::<u32>())
    }

    /// Finds a script for each phase of a finished run. It fails where only a forest can tell the outcome.
    pub(crate) fn find_scripts(
        &mut self,
        tables: &Tables,
        memo: &Memo,
        plans: &mut Plans,
        dialect: Dialect,
        meter: &Meter,
    ) -> Result<bool, Exceeded> {
        if !self.is_whole() {
            return Ok(false);
        }
        self.lives.clear();
        self.lives.push(plans.all_live(1));
        Pass { tables, memo, plans, dialect: Some(dialect), meter }.run(
            &self.phases,
            &mut self.lives,
            &mut self.bodies,
        )
    }

    /// Runs the recorded substitutions, leaving the labels of `stack` in `slots` and the record empty.
    pub(crate) fn substitute(
        &mut self,
        tables: &Tables,
        memo: &Memo,
        plans: &mut Plans,
        stack: &[ShapeId],
        terms: &mut Terms,
        meter: &Meter,
    ) -> Result<(), Exceeded> {
        self.lives.clear();
        self.lives.extend(stack.iter().map(|&shape| plans.all_live(memo.shape(shape).width())));
        Pass { tables, memo, plans, dialect: None, meter }.run(
            &self.phases,
            &mut self.lives,
            &mut self.bodies,
        )?;
        let first = self.spans.len() - 1 - self.phases.len();
        let (held, mut inputs) = (self.bytes(), Vec::new());
        for (position, &body) in (first..).zip(&self.bodies) {
            plans.templates[body as usize].run(position, &mut self.slots, &mut inputs, terms);
            meter.hold(if terms.terms.len() < Terms::CAPACITY {
                held + terms.bytes()
            } else {
                usize::MAX
            })?;
        }
        self.phases.clear();
        Ok(())
    }
}
