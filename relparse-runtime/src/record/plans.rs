//! The backward pass, memoized on a phase and the live slots of its outputs.

use super::cache::{Cache, Plan};
use super::lives::{Live, LiveId, Lives};
use super::planner::{Chooser, Draft, Planner};
use super::script::{Chains, Dialect, Scripts, Writer};
use super::templates::Templates;
use crate::engine::terms::{Term, TermId};
use crate::limits::{Exceeded, Meter};
use crate::memo::{PhaseId, Substitution, Substitutions};
use crate::prelude::*;
use crate::tables::Tables;

#[derive(Default)]
pub(crate) struct Plans {
    /// One for each [`Dialect`], and the last for templates.
    caches: [Cache; Dialect::COUNT + 1],
    pub(super) lives: Lives,
    pub(super) templates: Templates,
    pub(crate) scripts: Scripts,
    pub(crate) chains: Chains,
    /// As they were last counted.
    bytes: usize,
    /// This and the rest are the buffers for a new plan.
    draft: Draft,
    outputs: Vec<Live>,
    /// The live inputs of the phase that was planned last.
    pub(super) inputs: Vec<Live>,
}

impl Plans {
    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }

    pub(crate) fn excess(&self, meter: &Meter) -> usize {
        self.bytes.saturating_sub(meter.limits.memo_bytes)
    }

    fn count_bytes(&mut self) {
        let caches: usize = self.caches.iter().map(Cache::bytes).sum();
        self.bytes = caches + self.lives.bytes() + self.templates.bytes() + self.scripts.bytes();
    }
}

/// One backward pass.
pub(crate) struct Pass<'a> {
    pub(crate) tables: &'a Tables,
    pub(crate) substitutions: &'a Substitutions,
    pub(crate) plans: &'a mut Plans,
    /// None to keep every derivation, as templates.
    pub(crate) dialect: Option<Dialect>,
    pub(crate) meter: &'a Meter,
}

impl Pass<'_> {
    /// Fills `bodies` for a stretch of `phases`, given the live slots of its last stack. Returns those of its
    /// first factor, or the index of a phase that has no script.
    pub(super) fn run(
        &mut self,
        phases: &[PhaseId],
        lives: &mut Vec<LiveId>,
        bodies: &mut [u32],
    ) -> Result<Result<LiveId, usize>, Exceeded> {
        let cache = self.dialect.map_or(Dialect::COUNT, |dialect| dialect as usize);
        self.plans.caches[cache].cover(self.substitutions);
        let mut top = lives.pop().unwrap_or(LiveId::NONE);
        let mut left = phases.len();
        while left > 0 {
            let last =
                match self.plans.caches[cache].hurry(&phases[..left], &mut top, lives, &mut bodies[..left]) {
                    Ok(rest) => {
                        left = rest;
                        continue;
                    }
                    Err(last) => last,
                };
            let under = lives.len() + 1 - self.substitutions.get(phases[last]).outputs.len();
            let plan = self.look_up(cache, phases[last], top, &lives[under..])?;
            if !plan.exists() {
                return Ok(Err(last));
            }
            lives.truncate(under);
            if plan.below != LiveId::NONE {
                lives.push(plan.below);
            }
            top = plan.top;
            bodies[last] = plan.body;
            left = last;
        }
        Ok(Ok(top))
    }

    /// Where the script starts of a phase whose own terms begin at `first`. Its inputs are left in [`Plans::inputs`].
    pub(super) fn script(
        &mut self,
        terms: &[Term],
        first: TermId,
        outputs: &[Live],
        choose: &mut Chooser,
    ) -> Option<u32> {
        let Plans { scripts, chains, lives, draft, inputs, .. } = &mut *self.plans;
        let writer = Writer { tables: self.tables, dialect: self.dialect?, chains };
        Planner { terms, first, writer, lives, draft, inputs }.plan(outputs, scripts, choose)
    }

    /// Checks `bytes` together with what the plans have beyond the memo's limit. The record refers to the memo,
    /// which can therefore not be emptied until the pass ends.
    pub(super) fn hold(&self, bytes: usize) -> Result<(), Exceeded> {
        self.meter.hold(self.plans.excess(self.meter).saturating_add(bytes))
    }

    /// Checks the plans after they have grown.
    pub(super) fn check(&mut self) -> Result<(), Exceeded> {
        self.plans.count_bytes();
        self.hold(0)
    }

    fn look_up(
        &mut self,
        cache: usize,
        phase: PhaseId,
        top: LiveId,
        under: &[LiveId],
    ) -> Result<Plan, Exceeded> {
        let need = (top, self.plans.lives.group(under));
        if let Some(plan) = self.plans.caches[cache].get(phase, need) {
            return Ok(plan);
        }
        let plan = self.plan(self.substitutions.get(phase), under, top);
        self.plans.caches[cache].insert(phase, need, plan);
        self.check()?;
        Ok(plan)
    }

    #[inline(never)]
    fn plan(&mut self, substitution: Substitution, under: &[LiveId], top: LiveId) -> Plan {
        let mut outputs = core::mem::take(&mut self.plans.outputs);
        outputs.clear();
        for (index, &first_slot) in substitution.outputs.iter().enumerate() {
            for &live in self.plans.lives.slots(under.get(index).copied().unwrap_or(top)) {
                outputs.push(Live { label: TermId::input(first_slot as usize + live.label.slot()), ..live });
            }
        }
        let body = self.body(substitution, &mut outputs);
        self.plans.outputs = outputs;
        let Some(body) = body else { return Plan::NO_SCRIPT };
        let Plans { inputs, lives, .. } = &mut *self.plans;
        let boundary = substitution.input_widths[0] as usize;
        let in_below = inputs.partition_point(|input| input.label.slot() < boundary);
        let (below, top) = inputs.split_at_mut(in_below);
        for input in &mut *top {
            *input = input.within(boundary);
        }
        let below = if boundary == 0 { LiveId::NONE } else { lives.intern(below) };
        Plan { below, top: lives.intern(top), body }
    }

    /// The script or the template for these output `slots`.
    fn body(&mut self, substitution: Substitution, slots: &mut [Live]) -> Option<u32> {
        if self.dialect.is_none() {
            return Some(self.plans.templates.add(substitution, slots, &mut self.plans.inputs));
        }
        for live in &mut *slots {
            live.label = substitution.labels[live.label.slot()];
        }
        self.script(substitution.terms, TermId(0), slots, &mut |_| None)
    }
}
