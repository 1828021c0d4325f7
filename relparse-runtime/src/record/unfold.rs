//! Working out the labels of a run, with every derivation in them.

use core::ops::Range;

use super::plans::Pass;
use super::{Record, Stretch};
use crate::engine::Selection;
use crate::engine::terms::{Operand, TermId, Terms};
use crate::limits::Exceeded;
use crate::prelude::*;

/// Terms without inputs.
pub(crate) struct Unfolded {
    pub(crate) terms: Terms,
    /// The label of the whole input.
    pub(crate) result: TermId,
    /// The terms, in the order of the positions where they end.
    runs: Vec<Range<u32>>,
    /// None if all are.
    needed: Option<Selection>,
}

impl Unfolded {
    /// The terms that the result needs, each after its operands.
    pub(crate) fn order(&self) -> impl Iterator<Item = TermId> + '_ {
        let is_needed = |term: &TermId| self.needed.as_ref().is_none_or(|needed| needed.has(*term));
        self.runs.iter().cloned().flatten().map(TermId).filter(is_needed)
    }
}

impl Record {
    /// Runs the live part of each recorded substitution, adding to the plain `terms`.
    pub(crate) fn unfold(
        &mut self,
        mut pass: Pass,
        mut terms: Terms,
        result: TermId,
    ) -> Result<Unfolded, Exceeded> {
        let mut roots = [result];
        self.collect(&mut terms, &mut roots);
        let plain = terms.terms.len() as u32;
        let mut next = 0;
        let mut runs = Vec::new();
        let mut spilled = Vec::new();
        for stretch in &self.stretches {
            let start = stretch.phases.start as u32;
            let after = self.births.partition_point(|birth| birth.0 < start);
            let end = self.births.get(after).map_or(plain, |birth| birth.1.0);
            let first = terms.terms.len();
            self.substitute(&mut pass, stretch, &mut spilled, &mut terms)?;
            runs.extend([next..end, first as u32..terms.terms.len() as u32]);
            next = end;
        }
        runs.push(next..plain);
        for term in &mut terms.terms[..plain as usize] {
            *term = term.map(|id| value(id, &spilled));
        }
        let result = value(roots[0], &spilled);
        // Only at the end of a run is it known which of the spilled slots are live.
        let needed = (!self.births.is_empty()).then(|| {
            let mut needed = Selection::default();
            needed.restart(terms.terms.len());
            needed.add(&terms.terms, result);
            needed
        });
        Ok(Unfolded { terms, result, runs, needed })
    }

    /// Adds the labels of the slots that `stretch` spilled to those before them.
    fn substitute(
        &self,
        pass: &mut Pass,
        stretch: &Stretch,
        spilled: &mut Vec<TermId>,
        terms: &mut Terms,
    ) -> Result<(), Exceeded> {
        let mut bodies = vec![0; stretch.phases.len()];
        let lives =
            self.spilled[stretch.spilled.clone()].iter().map(|slots| pass.plans.lives.all(slots.len()));
        let mut lives: Vec<_> = lives.collect();
        // Every phase has a template.
        _ = pass.run(&self.phases[stretch.phases.clone()], &mut lives, &mut bodies)?;
        let labels = &self.resumed[stretch.resumed.clone()];
        let mut inputs = Vec::new();
        let mut slots: Vec<TermId> = labels.iter().map(|&label| value(label, spilled)).collect();
        for (position, body) in stretch.phases.clone().zip(bodies) {
            pass.plans.templates.run(body, position, &mut slots, &mut inputs, terms);
            let is_addressable = terms.terms.len() < Terms::CAPACITY;
            pass.hold(if is_addressable {
                terms.bytes() + 2 * size_of_val(slots.as_slice())
            } else {
                usize::MAX
            })?;
        }
        spilled.append(&mut slots);
        Ok(())
    }
}

fn value(label: TermId, spilled: &[TermId]) -> TermId {
    if let Operand::Input(slot) = label.operand() { spilled[slot as usize] } else { label }
}
