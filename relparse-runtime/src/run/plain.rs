//! Phases in the plain graph, and the ways in and out of it.
//!
//! When a factor grows too large, or the memo is to be emptied, the whole stack *spills* into the plain graph, and
//! phases are computed there until a dominator lets a factor be cut off again. Each factor spills at most once, so
//! this keeps the bounds of the plain algorithm.

use super::{Run, Workspace};
use crate::engine::Relation;
use crate::engine::graph::VertexId;
use crate::engine::question::Question;
use crate::engine::terms::{TermId, Terms};
use crate::limits::{Halt, Hotspot};
use crate::memo::{Memo, ShapeId};
use crate::order::Verdict;
use crate::record::{Now, Past, Plans};
use crate::span::Span;
use crate::tables::ClassId;

pub(super) const FIRST_COLLECTION: usize = 1 << 20;

impl Run<'_, '_> {
    /// Empties the memo if it has passed its limit.
    pub(super) fn forget_if_full(&mut self) {
        if self.workspace.memo_bytes() > self.meter.limits.memo_bytes {
            self.forget();
        }
    }

    #[cold]
    fn forget(&mut self) {
        self.leave_hot_loop();
        self.spill();
        let Workspace { memo, plans, record, .. } = &mut *self.workspace;
        memo.forget(self.network, &mut record.phases[self.forgotten..]);
        *plans = Plans::default();
        self.forgotten = record.phases.len();
    }

    /// Moves every factor into the plain graph.
    pub(super) fn spill(&mut self) {
        if self.top == ShapeId::PLAIN {
            return;
        }
        let Workspace { memo, record, plain, stack, .. } = &mut *self.workspace;
        stack.push(core::mem::replace(&mut self.top, ShapeId::PLAIN));
        let widths = stack[1..].iter().map(|&shape| memo.shape(shape).width());
        let mut first_slot = if self.network.is_labelled() { record.spill(widths).start } else { 0 };
        for shape in stack.drain(1..) {
            let shape = memo.shape(shape);
            self.base = shape.instantiate(&mut plain.graph, self.base, first_slot);
            first_slot += shape.width();
        }
    }

    /// The whole relation as a plain graph, and its root.
    pub(crate) fn into_plain(mut self) -> (Relation, VertexId) {
        self.spill();
        (core::mem::take(&mut self.workspace.plain), self.base)
    }

    pub(super) fn plain_phase(&mut self, class: ClassId, span: Span) -> Result<(), Halt> {
        let Workspace { memo: Memo { substitutions, .. }, plain, record, judge, index, costs, .. } =
            &mut *self.workspace;
        let before = plain.agenda.work;
        let first = plain.terms.next_id();
        let mut arbiter = |plain: &Terms, question: &Question| {
            let Some(choosing) = self.choosing else { return Verdict::Open };
            let mut past = Past::new((record, index), substitutions, plain, Now::Plain(first));
            (choosing.decide)(judge, self.network.tables, &mut past, question).0
        };
        let Some(root) =
            plain.phase(self.network, self.base, TermId::token(self.meter.tokens), class, &mut arbiter)
        else {
            return Err(Halt::Rejected);
        };
        if self.network.is_labelled() {
            record.add_plain(first);
        }
        self.base = root;
        if let Some((rule, readings)) = plain.busiest_call() {
            let rule = self.network.tables.rules.at(rule).owner;
            self.meter.note(Hotspot { rule, span, readings });
            *costs.entry(rule).or_default() += plain.agenda.work - before + judge.work;
        }
        self.meter.spend(plain.agenda.work - before)?;
        if plain.bytes() > self.collect_at {
            self.collect();
        }
        self.resume();
        Ok(())
    }

    fn collect(&mut self) {
        let Workspace { plain, record, judge, index, .. } = &mut *self.workspace;
        let before = plain.bytes();
        plain.graph.retain(core::slice::from_mut(&mut self.base));
        record.collect(&mut plain.terms, &mut plain.graph.labels);
        judge.forget();
        index.shortcuts.clear();
        // A collection that found little garbage is not worth repeating soon.
        let growth = if 4 * plain.bytes() > 3 * before { 8 } else { 3 };
        let leisurely = FIRST_COLLECTION.max(growth * plain.bytes()).min(self.meter.limits.memory_bytes / 4);
        self.collect_at = leisurely.max(plain.bytes() + plain.bytes().max(record.plain_bytes()));
    }

    /// Goes back to the memo if a factor can be cut off. Failed attempts grow rarer, down to one in 64.
    fn resume(&mut self) {
        self.plain_streak += 1;
        if !self.memoizes || !(self.plain_streak.is_power_of_two() || self.plain_streak.is_multiple_of(64)) {
            return;
        }
        let Workspace { memo, record, plain, .. } = &mut *self.workspace;
        if let Some((shape, labels, floor)) = memo.cut(self.network, &plain.graph, self.base) {
            self.top = shape;
            self.base = floor;
            self.plain_streak = 0;
            if self.network.is_labelled() {
                record.resume(labels);
            }
        }
    }
}
