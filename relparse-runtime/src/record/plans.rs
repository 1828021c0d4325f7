//! The backward pass, memoized on a phase and the live slots of its outputs.

use super::planner::{Chooser, Live, Planner};
use super::script::{Chains, Dialect, Scripts, Writer};
use crate::engine::terms::{Operand, TermId, Terms};
use crate::index::index;
use crate::limits::{Exceeded, Meter};
use crate::memo::{PhaseId, Substitution};
use crate::prelude::*;
use crate::tables::Tables;

index! {
    /// An interned [`Live`].
    pub(super) struct LiveId;
}

impl LiveId {
    const NONE: Self = Self(u32::MAX);
}

/// What a phase needs of its inputs, and what to run for it.
#[derive(Clone, Copy)]
struct Plan {
    below: LiveId,
    top: LiveId,
    /// The start of a script in [`Plans::scripts`], or a template's number.
    body: u32,
}

impl Plan {
    const NO_SCRIPT: Self = Self { below: LiveId::NONE, top: LiveId::NONE, body: u32::MAX };
}

/// A phase's latest plan. Most phases only ever have one, so this spares a hash.
#[derive(Clone, Copy)]
struct Latest {
    outputs: u32,
    key: (LiveId, LiveId),
    plan: Plan,
}

#[derive(Default)]
struct Cache {
    latest: Vec<Latest>,
    /// By phase, live slots of the top output, and those of the other outputs.
    all: Map<(PhaseId, (LiveId, LiveId)), Plan>,
}

impl Cache {
    const STRIDE: usize = 128;

    /// The hot loop. It goes back over some phases that have a known plan and at most two outputs, and returns
    /// how many are left. An error is the index of a phase that is not of that kind.
    #[inline(always)]
    fn hurry(
        &mut self,
        phases: &[PhaseId],
        top: &mut LiveId,
        lives: &mut Vec<LiveId>,
        bodies: &mut [u32],
    ) -> Result<usize, usize> {
        // Whether a phase takes from the stack, and whether it adds to it, cannot be foreseen. So it always reads and
        // writes there, and only counts differently. The stack grows by one at most, and has a spare place on top.
        let (recent, mut live, mut height) = (self.latest.as_mut_slice(), *top, lives.len());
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
            let key = (live, LiveId(stack[height].0 | (taken as u32).wrapping_sub(1)));
            if latest.key != key {
                let Some(&plan) = self.all.get(&(phase, key)).filter(|plan| plan.top != LiveId::NONE) else {
                    height += taken;
                    return true;
                };
                (latest.key, latest.plan) = (key, plan);
            }
            stack[height] = latest.plan.below;
            height += usize::from(latest.plan.below != LiveId::NONE);
            (live, *body) = (latest.plan.top, latest.plan.body);
            false
        });
        lives.truncate(height);
        *top = live;
        stop.map_or(Ok(first), |last| Err(first + last))
    }
}

/// The live part of a substitution.
pub(super) struct Template {
    input_width: usize,
    terms: Terms,
    labels: Vec<TermId>,
}

impl Template {
    /// Replaces the input's labels, on top of `slots`, with the output's.
    #[inline]
    pub(super) fn run(
        &self,
        position: usize,
        slots: &mut Vec<TermId>,
        inputs: &mut Vec<TermId>,
        terms: &mut Terms,
    ) {
        inputs.clear();
        inputs.push_all(slots.drain(slots.len() - self.input_width..));
        let offset = terms.terms.len() as u32;
        let place = |id: TermId| match id.operand() {
            Operand::Term => TermId(id.0 + offset),
            Operand::Input(slot) => inputs[slot as usize],
            Operand::Token(_) => TermId::token(position),
            Operand::Empty | Operand::Hole => id,
        };
        for term in &self.terms.terms {
            terms.start(term.map(place));
        }
        slots.push_all(self.labels.iter().map(|&label| place(label)));
    }
}

#[derive(Default)]
pub(crate) struct Plans {
    /// One for each [`Dialect`], and the last for templates.
    caches: [Cache; Dialect::COUNT + 1],
    lives: Interner<Live>,
    /// Names the live slots of several factors at once.
    groups: Interner<Vec<LiveId>>,
    /// By width.
    all_live: Vec<LiveId>,
    pub(super) templates: Vec<Template>,
    pub(crate) scripts: Scripts,
    pub(crate) chains: Chains,
    bytes: usize,
}

impl Plans {
    pub(crate) fn bytes(&self) -> usize {
        self.bytes + self.scripts.bytes()
    }

    pub(crate) fn excess(&self, meter: &Meter) -> usize {
        self.bytes().saturating_sub(meter.limits.memo_bytes)
    }

    pub(super) fn live(&self, live: LiveId) -> &Live {
        &self.lives.values[live]
    }

    /// Every slot of a factor of this width.
    #[inline]
    pub(super) fn all_live(&mut self, width: usize) -> LiveId {
        if self.all_live.len() <= width {
            self.all_live.resize(width + 1, LiveId::NONE);
        }
        if self.all_live[width] == LiveId::NONE {
            self.all_live[width] =
                self.intern((0..width).map(|slot| (TermId::input(slot), Vec::new())).gather());
        }
        self.all_live[width]
    }

    pub(super) fn intern(&mut self, mut live: Live) -> LiveId {
        live.sort_unstable();
        live.dedup();
        let (known, id) = (self.lives.values.len(), LiveId(self.lives.intern(&live)));
        if id.index() == known {
            self.bytes += 64 + live.iter().map(|slot| 64 + 8 * slot.1.len()).sum::<usize>();
        }
        id
    }
}

/// One backward pass.
pub(crate) struct Pass<'a> {
    pub(crate) tables: &'a Tables,
    /// By [`PhaseId`].
    pub(crate) substitutions: &'a Vec<Substitution>,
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
        self.cover(cache);
        let (mut top, mut left) = (lives.pop().unwrap_or(LiveId::NONE), phases.len());
        while left > 0 {
            let last =
                match self.plans.caches[cache].hurry(&phases[..left], &mut top, lives, &mut bodies[..left]) {
                    Ok(rest) => {
                        left = rest;
                        continue;
                    }
                    Err(last) => last,
                };
            let under = lives.len() + 1 - self.substitutions[phases[last]].outputs.len();
            let plan = self.look_up(cache, phases[last], top, &lives[under..])?;
            if plan.top == LiveId::NONE {
                return Ok(Err(last));
            }
            lives.truncate(under);
            lives.push_all((plan.below != LiveId::NONE).then_some(plan.below));
            (top, bodies[last], left) = (plan.top, plan.body, last);
        }
        Ok(Ok(top))
    }

    /// The script of a phase whose own terms begin at `first`, and its live inputs.
    pub(super) fn script(
        &mut self,
        terms: &Terms,
        first: TermId,
        outputs: Live,
        choose: &mut Chooser,
    ) -> Option<(u32, Live)> {
        let Plans { scripts, chains, .. } = &mut *self.plans;
        let writer = Writer { tables: self.tables, dialect: self.dialect?, chains };
        Planner::new(writer, terms, first).plan(outputs, scripts, choose)
    }

    /// Checks `bytes` together with what the plans have beyond the memo's limit. The record refers to the memo,
    /// which can therefore not be emptied until the pass ends.
    pub(super) fn hold(&self, bytes: usize) -> Result<(), Exceeded> {
        self.meter.hold(self.plans.excess(self.meter).saturating_add(bytes))
    }

    /// Gives the cache an entry for each phase learnt since it was last used.
    fn cover(&mut self, cache: usize) {
        let latest = &mut self.plans.caches[cache].latest;
        let added = &self.substitutions[latest.len()..];
        self.plans.bytes += added.len() * size_of::<Latest>();
        latest.push_all(added.iter().map(|substitution| Latest {
            outputs: substitution.outputs.len() as u32,
            key: (LiveId::NONE, LiveId::NONE),
            plan: Plan::NO_SCRIPT,
        }));
    }

    fn look_up(
        &mut self,
        cache: usize,
        phase: PhaseId,
        top: LiveId,
        under: &[LiveId],
    ) -> Result<Plan, Exceeded> {
        let key = match *under {
            [] => (top, LiveId::NONE),
            [live] => (top, live),
            _ => (top, LiveId(self.plans.groups.intern(under))),
        };
        if let Some(&plan) = self.plans.caches[cache].all.get(&(phase, key)) {
            return Ok(plan);
        }
        let plan = self.plan(&self.substitutions[phase], under, top);
        self.plans.caches[cache].all.insert((phase, key), plan);
        self.hold(0).map(|()| plan)
    }

    #[cold]
    fn plan(&mut self, substitution: &Substitution, under: &[LiveId], top: LiveId) -> Plan {
        let mut outputs = Live::new();
        for (output, &live) in substitution.outputs.iter().zip(under.iter().chain([&top])) {
            let slots = self.plans.live(live).iter();
            outputs.push_all(slots.map(|(slot, prelude)| {
                (TermId::input(output.first_slot as usize + slot.slot()), prelude.clone())
            }));
        }
        let planned = if self.dialect.is_some() {
            for (label, _) in &mut outputs {
                *label = substitution.labels[label.slot()];
            }
            self.script(&substitution.terms, TermId(0), outputs, &mut |_| None)
        } else {
            Some(self.template(substitution, &outputs))
        };
        self.plans.bytes += 2 * size_of::<(PhaseId, (LiveId, LiveId), Plan)>();
        let Some((body, inputs)) = planned else { return Plan::NO_SCRIPT };
        let boundary = substitution.input_widths[0] as usize;
        let (below, mut top): (Live, Live) = inputs.into_iter().partition(|(slot, _)| slot.slot() < boundary);
        for (slot, _) in &mut top {
            *slot = TermId::input(slot.slot() - boundary);
        }
        let below = if boundary == 0 { LiveId::NONE } else { self.plans.intern(below) };
        Plan { below, top: self.plans.intern(top), body }
    }

    fn template(&mut self, substitution: &Substitution, outputs: &Live) -> (u32, Live) {
        let mut labels = vec![TermId::EMPTY; substitution.labels.len()];
        for (slot, _) in outputs {
            labels[slot.slot()] = substitution.labels[slot.slot()];
        }
        let mut terms = substitution.terms.clone();
        terms.retain(&mut labels);
        let operands =
            terms.terms.iter().flat_map(|term| [term.left, term.right]).chain(labels.iter().copied());
        let inputs = operands.filter_map(|id| match id.operand() {
            Operand::Input(_) => Some((id, Vec::new())),
            _ => None,
        });
        let inputs = inputs.gather();
        let input_width = substitution.input_widths.iter().sum::<u32>() as usize;
        self.plans.bytes += size_of::<Template>() + terms.bytes() + size_of_val(labels.as_slice());
        self.plans.templates.push(Template { input_width, terms, labels });
        (self.plans.templates.len() as u32 - 1, inputs)
    }
}
