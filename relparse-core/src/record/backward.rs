//! A script for each phase of a run, from the last to the first.

use core::ops::Range;

use super::Record;
use super::planner::Live;
use super::plans::Pass;
use crate::engine::terms::{Operand, TermId, Terms};
use crate::limits::Exceeded;
use crate::prelude::*;

impl Record {
    /// Fills `bodies` with the scripts of the derivation in `result`. False if there are several, so that only
    /// a forest can tell the outcome.
    pub(crate) fn find_scripts(
        &mut self,
        mut pass: Pass,
        plain: &Terms,
        result: TermId,
    ) -> Result<bool, Exceeded> {
        self.bodies.resize(self.phases.len(), 0);
        self.path.clear();
        self.path.push((result, Vec::new()));
        let mut stretches = (0..self.stretches.len()).rev().peekable();
        for birth in (0..=self.births.len()).rev() {
            let phase = birth.checked_sub(1).map(|birth| self.births[birth]);
            let follows = |stretch: &usize| {
                phase.is_none_or(|(position, _)| self.stretches[*stretch].phases.start > position as usize)
            };
            if let Some(stretch) = stretches.next_if(follows)
                && !self.plan_stretch(&mut pass, stretch)?
            {
                return Ok(false);
            }
            let Some((position, first)) = phase else { break };
            // The labels that this phase made are the last on the path.
            let is_older = |(label, _): &(TermId, _)| !label.is_term() || *label < first;
            let outputs =
                self.path.split_off(self.path.iter().rposition(is_older).map_or(0, |last| last + 1));
            let Some((body, inputs)) = pass.script(plain, first, outputs) else { return Ok(false) };
            pass.check_memory()?;
            self.bodies[position as usize] = body;
            self.path.extend(inputs);
        }
        Ok(true)
    }

    /// Replaces the stretch's spilled slots, at the end of the path, with the labels that it resumed from.
    fn plan_stretch(&mut self, pass: &mut Pass, stretch: usize) -> Result<bool, Exceeded> {
        let stretch = &self.stretches[stretch];
        self.lives.clear();
        for slots in self.spilled[stretch.spilled.clone()].iter().rev() {
            self.lives.push(take_live(&mut self.path, slots, pass));
        }
        self.lives.reverse();
        let phases = stretch.phases.clone();
        let Some(first) =
            pass.run(&self.phases[phases.clone()], &mut self.lives, &mut self.bodies[phases])?
        else {
            return Ok(false);
        };
        let labels = &self.resumed[stretch.resumed.clone()];
        let resumed =
            pass.plans.live(first).iter().map(|(slot, prelude)| (labels[slot.slot()], prelude.clone()));
        self.path.extend(resumed.filter(|(label, _)| *label != TermId::EMPTY));
        Ok(true)
    }
}

/// Takes the labels that stand for `slots` off the end of the path.
fn take_live(path: &mut Live, slots: &Range<u32>, pass: &mut Pass) -> super::LiveId {
    let is_outside =
        |(label, _): &(TermId, _)| !matches!(label.operand(), Operand::Input(slot) if slots.contains(&slot));
    let inside = path.iter().rposition(is_outside).map_or(0, |last| last + 1);
    if path.len() - inside == slots.len() && path[inside..].iter().all(|(_, prelude)| prelude.is_empty()) {
        path.truncate(inside);
        return pass.plans.all_live(slots.len());
    }
    let local = |(label, prelude): (TermId, _)| (TermId::input(label.slot() - slots.start as usize), prelude);
    pass.plans.intern(path.drain(inside..).map(local).collect())
}
