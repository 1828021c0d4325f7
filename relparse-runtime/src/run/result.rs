//! What is left to do when the input has been accepted.

use super::{Run, Workspace};
use crate::engine::terms::TermId;
use crate::limits::{Exceeded, Hotspot, Meter};
use crate::memo::{Memo, ShapeId};
use crate::record::{Dialect, Now, Pass, Past, Sources, Unfolded, leaves};

/// About what a forest takes for each token, at the least.
const FOREST_STEPS: u64 = 16;

impl Run<'_, '_> {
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
        let meter = &self.meter_for_pass();
        let Workspace {
            memo: Memo { substitutions, .. },
            plans,
            record,
            plain,
            backward,
            judge,
            index,
            costs,
            ..
        } = &mut *self.workspace;
        let tables = self.network.tables;
        let plain = &plain.terms;
        judge.grant(meter, 0);
        let mut choose = |sum: TermId| {
            let mut past = Past::new((record, index), substitutions, plain, Now::Plain(plain.next_id()));
            (self.choosing?.winner)(judge, tables, &mut past, sum)
        };
        let pass = Pass { tables, substitutions, plans, dialect: Some(dialect), meter };
        let stuck = backward.find_scripts(pass, (record, plain), result, &mut choose)?;
        if let Some(position) = stuck
            && let Some(rule) = record.ambiguous_rule(position, tables, substitutions, plain)
        {
            let rule = tables.rules.at(rule).owner;
            self.meter.note(Hotspot { rule, span: record.spans[position], readings: Hotspot::FEWEST });
            *costs.entry(rule).or_default() += FOREST_STEPS * self.meter.tokens as u64;
        }
        self.meter.spend(core::mem::take(&mut judge.work))?;
        Ok(stuck.is_none())
    }

    /// After the scripts are found, makes one token of each that a rule spells out.
    pub(crate) fn join_leaves(&mut self, needs_sources: bool) -> Sources {
        if !self.network.tables.has_leaves {
            return Sources::default();
        }
        let Workspace { record, backward, .. } = &mut *self.workspace;
        let sources = if needs_sources { leaves::sources(&backward.bodies) } else { Sources::default() };
        leaves::join(&mut backward.bodies, &mut record.spans);
        sources
    }

    /// The meter for a backward pass, which goes on while the run holds what it does now.
    fn meter_for_pass(&self) -> Meter {
        Meter { beside: self.meter.beside + self.workspace.working_bytes(), ..self.meter.clone() }
    }

    /// The bytes that stay held through the stages after the pass.
    pub(crate) fn held_after_pass(&self) -> usize {
        self.meter.beside + self.workspace.working_bytes() + self.workspace.plans.excess(&self.meter)
    }

    /// Works out the terms of `result`.
    pub(crate) fn unfold(&mut self, result: TermId) -> Result<Unfolded, Exceeded> {
        let Workspace { plain, judge, index, .. } = &mut *self.workspace;
        (plain.graph, *index) = Default::default();
        judge.dismiss();
        let terms = core::mem::take(&mut plain.terms);
        let meter = &self.meter_for_pass();
        let Workspace { memo: Memo { substitutions, .. }, plans, record, .. } = &mut *self.workspace;
        record.unfold(
            Pass { tables: self.network.tables, substitutions, plans, dialect: None, meter },
            terms,
            result,
        )
    }
}
