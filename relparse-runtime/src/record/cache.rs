//! Plans, by a phase and the live slots of its outputs.

use super::lives::LiveId;
use crate::collections::{map_bytes, reserve_frugally};
use crate::memo::{PhaseId, Substitutions};
use crate::prelude::*;

/// What a phase needs of its inputs, and what to run for it.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    pub(super) below: LiveId,
    pub(super) top: LiveId,
    /// Where its script starts, or a template's number.
    pub(super) body: u32,
}

impl Plan {
    pub(super) const NO_SCRIPT: Self = Self { below: LiveId::NONE, top: LiveId::NONE, body: u32::MAX };

    #[inline]
    pub(super) fn exists(self) -> bool {
        self.top != LiveId::NONE
    }
}

/// The live slots of a phase's top output, and those of its other outputs.
pub(super) type Need = (LiveId, LiveId);

/// A phase's latest plan. Most phases only ever have one, so this spares a hash.
#[derive(Clone, Copy)]
struct Latest {
    outputs: u32,
    need: Need,
    plan: Plan,
}

#[derive(Default)]
pub(super) struct Cache {
    /// By [`PhaseId`].
    latest: Vec<Latest>,
    /// All the plans of the phases that have several.
    others: HashMap<(PhaseId, Need), Plan>,
}

impl Cache {
    const STRIDE: usize = 128;

    /// Makes a place for each phase learnt since it was last used.
    #[inline]
    pub(super) fn cover(&mut self, substitutions: &Substitutions) {
        let known = self.latest.len();
        reserve_frugally(&mut self.latest, substitutions.len() - known);
        for phase in (known..substitutions.len()).map(PhaseId::new) {
            let outputs = substitutions.get(phase).outputs.len() as u32;
            self.latest.push(Latest { outputs, need: (LiveId::NONE, LiveId::NONE), plan: Plan::NO_SCRIPT });
        }
    }

    pub(super) fn get(&self, phase: PhaseId, need: Need) -> Option<Plan> {
        let latest = &self.latest[phase];
        if latest.need == need { Some(latest.plan) } else { self.others.get(&(phase, need)).copied() }
    }

    pub(super) fn insert(&mut self, phase: PhaseId, need: Need, plan: Plan) {
        let latest = &mut self.latest[phase];
        if latest.plan.exists() {
            self.others.insert((phase, latest.need), latest.plan);
        }
        if latest.plan.exists() || !plan.exists() {
            self.others.insert((phase, need), plan);
        }
        if plan.exists() {
            latest.need = need;
            latest.plan = plan;
        }
    }

    /// The hot loop. It goes back over some phases that have a known plan and at most two outputs, and returns
    /// how many are left. An error is the index of a phase that is not of that kind.
    #[inline(always)]
    pub(super) fn hurry(
        &mut self,
        phases: &[PhaseId],
        top: &mut LiveId,
        lives: &mut Vec<LiveId>,
        bodies: &mut [u32],
    ) -> Result<usize, usize> {
        // Whether a phase takes from the stack, and whether it adds to it, cannot be foreseen. So it always reads and
        // writes there, and only counts differently. The stack grows by one at most, and has a spare place on top.
        let recent = self.latest.as_mut_slice();
        let mut live = *top;
        let mut height = lives.len();
        let first = phases.len().saturating_sub(Self::STRIDE);
        lives.resize(height + phases.len() - first + 1, LiveId::NONE);
        let stack = lives.as_mut_slice();
        let stop = phases[first..].iter().zip(&mut bodies[first..]).rposition(|(&phase, body)| {
            let latest = &mut recent[phase.index()];
            let taken = (latest.outputs as usize).wrapping_sub(1);
            if taken > height.min(1) {
                return true;
            }
            height -= taken;
            let need = (live, LiveId(stack[height].0 | (taken as u32).wrapping_sub(1)));
            if latest.need != need {
                let Some(&plan) = self.others.get(&(phase, need)).filter(|plan| plan.exists()) else {
                    height += taken;
                    return true;
                };
                latest.need = need;
                latest.plan = plan;
            }
            stack[height] = latest.plan.below;
            height += usize::from(latest.plan.below != LiveId::NONE);
            live = latest.plan.top;
            *body = latest.plan.body;
            false
        });
        lives.truncate(height);
        *top = live;
        stop.map_or(Ok(first), |last| Err(first + last))
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(self.latest.as_slice()) + map_bytes(&self.others)
    }
}
