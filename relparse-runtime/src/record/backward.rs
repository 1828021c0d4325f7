//! A script for each phase of a run, from the last to the first.

use core::ops::Range;

use super::lives::{Live, LiveId};
use super::planner::Chooser;
use super::plans::Pass;
use super::{Record, Stretch};
use crate::engine::terms::{Operand, TermId, Terms};
use crate::limits::Exceeded;
use crate::prelude::*;

/// The buffers of the backward pass.
#[derive(Default)]
pub(crate) struct Backward {
    /// By position, where its script starts.
    pub(crate) bodies: Vec<u32>,
    /// The live slots of each factor.
    lives: Vec<LiveId>,
    /// The live labels of the plain graph, bottom first.
    path: Vec<Live>,
}

impl Backward {
    /// Fills `bodies` with the scripts of the derivation in `result`. If there are several, so that only a
    /// forest can tell the outcome, it returns a position where they meet.
    pub(crate) fn find_scripts(
        &mut self,
        mut pass: Pass,
        (record, plain): (&Record, &Terms),
        result: TermId,
        choose: &mut Chooser,
    ) -> Result<Option<usize>, Exceeded> {
        self.bodies.reserve_exact(record.phases.len().saturating_sub(self.bodies.len()));
        self.bodies.resize(record.phases.len(), 0);
        // The usual run is one stretch, and for a short input the way through the path would show.
        if record.births.is_empty() {
            self.lives.clear();
            self.lives.push(pass.plans.lives.all(1));
            return Ok(pass.run(&record.phases, &mut self.lives, &mut self.bodies)?.err());
        }
        self.path.clear();
        self.path.push(Live::bare(result));
        let mut stretches = record.stretches.iter().rev().peekable();
        let mut births = record.births.iter().rev();
        loop {
            let birth = births.next();
            let follows =
                |stretch: &&Stretch| birth.is_none_or(|birth| stretch.phases.start > birth.0 as usize);
            if let Some(stretch) = stretches.next_if(follows)
                && let Some(stuck) = self.plan_stretch(&mut pass, record, stretch)?
            {
                return Ok(Some(stuck));
            }
            let Some(&(position, first)) = birth else { return Ok(None) };
            let made = self.suffix(|label| label.is_term() && label >= first);
            let Some(body) = pass.script(&plain.terms, first, &self.path[made..], choose) else {
                return Ok(Some(position as usize));
            };
            pass.check()?;
            self.bodies[position as usize] = body;
            self.path.truncate(made);
            self.path.extend_from_slice(&pass.plans.inputs);
        }
    }

    /// Where the labels at the end of the path that pass `test` begin.
    fn suffix(&self, test: impl Fn(TermId) -> bool) -> usize {
        self.path.iter().rposition(|live| !test(live.label)).map_or(0, |last| last + 1)
    }

    /// Replaces the stretch's spilled slots, at the end of the path, with the labels that it resumed from.
    fn plan_stretch(
        &mut self,
        pass: &mut Pass,
        record: &Record,
        stretch: &Stretch,
    ) -> Result<Option<usize>, Exceeded> {
        self.lives.clear();
        for slots in record.spilled[stretch.spilled.clone()].iter().rev() {
            let live = self.take_live(slots, pass);
            self.lives.push(live);
        }
        self.lives.reverse();
        let phases = stretch.phases.clone();
        let first =
            match pass.run(&record.phases[phases.clone()], &mut self.lives, &mut self.bodies[phases])? {
                Ok(first) => first,
                Err(stuck) => return Ok(Some(stretch.phases.start + stuck)),
            };
        let labels = &record.resumed[stretch.resumed.clone()];
        for &slot in pass.plans.lives.slots(first) {
            let label = labels[slot.label.slot()];
            if label != TermId::EMPTY {
                self.path.push(Live { label, ..slot });
            }
        }
        Ok(None)
    }

    /// Takes the labels that stand for `slots` off the end of the path.
    fn take_live(&mut self, slots: &Range<u32>, pass: &mut Pass) -> LiveId {
        let inside =
            self.suffix(|label| matches!(label.operand(), Operand::Input(slot) if slots.contains(&slot)));
        for live in &mut self.path[inside..] {
            *live = live.within(slots.start as usize);
        }
        let live = pass.plans.lives.intern(&self.path[inside..]);
        self.path.truncate(inside);
        live
    }
}
