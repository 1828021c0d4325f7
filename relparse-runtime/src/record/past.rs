//! Reading a label out of the record, one term at a time, while the run goes on.
//!
//! An input slot is an output of an earlier phase, which may have passed it through from its own input, and so
//! on back to the phase that made the term.

use super::{Record, Shortcuts};
use crate::engine::terms::{Term, TermId, Terms};
use crate::memo::{PhaseId, Present, Substitutions};
use crate::prelude::*;

/// So many phases are simply gone through to find a factor. Looking further back takes the index.
const NEAR: usize = 8;
/// Two labels are followed in step for at most so many hops.
const MOST_HOPS: usize = 64;

/// A label as the phase at `position` names it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Label {
    pub(crate) position: u32,
    pub(crate) id: TermId,
}

impl Label {
    #[inline]
    pub(crate) fn is_input(self) -> bool {
        self.id.is_input()
    }

    /// Orders labels by the latest position where they can have been made.
    #[inline]
    fn age(self) -> (u32, bool) {
        (self.position, !self.is_input())
    }
}

/// Where a factor came from: the phase that left it, and its first slot among that phase's outputs.
#[derive(Clone, Copy)]
struct Provenance {
    position: u32,
    first_slot: u32,
}

/// What makes looking back quick. A run that never does so builds none of it.
#[derive(Default)]
pub(crate) struct Index {
    /// The phases that read a factor below the top one which is more than [`NEAR`] phases old, with its source.
    far_belows: Vec<(u32, Provenance)>,
    /// In step with [`Record::spilled`].
    spilled: Vec<Provenance>,
    /// The stack before the phase at `position`, and the stretch that it is in.
    stack: Vec<Provenance>,
    position: usize,
    stretch: usize,
    pub(crate) shortcuts: Shortcuts<Label, Label, 32>,
}

impl Index {
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.far_belows.as_slice())
            + (self.spilled.len() + self.stack.len()) * size_of::<Provenance>()
            + self.shortcuts.bytes()
    }

    /// Follows the stack of factors to the end of the record.
    fn catch_up(&mut self, record: &Record, substitutions: &Substitutions) {
        while let Some(stretch) = record.stretches.get(self.stretch) {
            if self.stack.is_empty() {
                self.position = stretch.phases.start;
                self.stack.push(stretch.source());
            }
            let end = if stretch.spilled.is_empty() { record.phases.len() } else { stretch.phases.end };
            for position in core::mem::replace(&mut self.position, end)..end {
                let substitution = substitutions.get(record.phases[position]);
                self.stack.pop();
                let below = if substitution.input_widths[0] > 0 { self.stack.pop() } else { None };
                let far = below.filter(|below| position - below.position as usize > NEAR);
                self.far_belows.extend(far.map(|below| (position as u32, below)));
                for &first_slot in substitution.outputs {
                    self.stack.push(Provenance { position: position as u32, first_slot });
                }
            }
            if stretch.spilled.is_empty() {
                return;
            }
            self.spilled.append(&mut self.stack);
            self.stretch += 1;
        }
    }
}

impl super::Stretch {
    /// Its first factor counts as left by the plain phase before it, whose outputs are [`Record::resumed`]. A run's
    /// very first factor has no label to ask for.
    fn source(&self) -> Provenance {
        Provenance {
            position: self.phases.start.saturating_sub(1) as u32,
            first_slot: self.resumed.start as u32,
        }
    }
}

/// The phase that is being taken, and is not yet in the record.
#[derive(Clone, Copy)]
pub(crate) enum Now<'a> {
    Memoized(Present<'a>),
    /// Its terms begin with this one.
    Plain(TermId),
}

pub(crate) struct Past<'a> {
    record: &'a Record,
    substitutions: &'a Substitutions,
    pub(crate) plain: &'a Terms,
    now: Now<'a>,
    index: &'a mut Index,
    /// The earliest position that the labels followed so far have led to.
    pub(crate) earliest: u32,
}

impl<'a> Past<'a> {
    pub(crate) fn new(
        (record, index): (&'a Record, &'a mut Index),
        substitutions: &'a Substitutions,
        plain: &'a Terms,
        now: Now<'a>,
    ) -> Self {
        Self { record, substitutions, plain, now, index, earliest: u32::MAX }
    }

    /// The position of the present phase.
    #[inline]
    pub(crate) fn position(&self) -> u32 {
        self.record.phases.len() as u32
    }

    /// Notes that what is being found out depends on the phase at `position`.
    #[inline]
    pub(crate) fn reach(&mut self, position: u32) {
        self.earliest = self.earliest.min(position);
    }

    /// The first product of a term, and the term's name in the phase that made it.
    #[inline]
    pub(crate) fn term(&self, label: Label) -> (Label, Term) {
        match self.phase(label.position) {
            Some(phase) => (label, phase.terms[label.id]),
            None => (Label { position: self.birth(label.id), ..label }, self.plain.terms[label.id]),
        }
    }

    #[inline]
    pub(crate) fn is_plain(&self, label: Label) -> bool {
        self.phase(label.position).is_none()
    }

    /// None for a plain phase.
    #[inline(always)]
    fn phase(&self, position: u32) -> Option<Present<'a>> {
        match (self.record.phases.get(position as usize), self.now) {
            (Some(&PhaseId::PLAIN), _) | (None, Now::Plain(_)) => None,
            (Some(&phase), _) => Some(self.substitutions.present(phase)),
            (None, Now::Memoized(present)) => Some(present),
        }
    }

    /// The position of the phase that made a plain term.
    pub(crate) fn birth(&self, term: TermId) -> u32 {
        match self.now {
            Now::Plain(first) if term >= first => self.position(),
            _ => self.record.births[self.record.births.partition_point(|birth| birth.1 <= term) - 1].0,
        }
    }

    /// Follows `label` back to a term.
    pub(crate) fn trace(&mut self, mut label: Label) -> Label {
        while label.is_input() {
            label = self.hop(label);
            label = self.index.shortcuts.pass(label).unwrap_or(label);
        }
        self.reach(label.position);
        self.index.shortcuts.arrive(label)
    }

    /// Follows two labels back in step, only until they meet, or the younger is a term. What two readings share may
    /// be very old, and the less of the record an answer depends on, the more often it can be used again.
    #[inline]
    pub(crate) fn approach(&mut self, [mut left, mut right]: [Label; 2]) -> [Label; 2] {
        for _ in 0..MOST_HOPS {
            let is_met = left == right;
            let younger = if right.age() > left.age() { &mut right } else { &mut left };
            if is_met || !younger.is_input() {
                return [left, right];
            }
            *younger = self.hop(*younger);
        }
        [self.trace(left), self.trace(right)]
    }

    /// The name of an input in the phase that left it.
    #[inline]
    fn hop(&mut self, input: Label) -> Label {
        let slot = input.id.slot() as u32;
        let label = match self.phase(input.position) {
            Some(Present { input_widths: [below, top], .. }) if slot >= below => {
                self.top_output(input.position, top, slot - below)
            }
            Some(_) => self.below_output(input.position, slot),
            None => self.spilled_output(slot),
        };
        self.reach(label.position);
        label
    }

    /// A slot of the top factor, of this `width`, before the phase at `position`.
    #[inline]
    fn top_output(&self, position: u32, width: u32, slot: u32) -> Label {
        match self.record.phases[position as usize - 1] {
            PhaseId::PLAIN => self.output(self.resumed_at(position as usize), slot),
            phase => {
                let labels = self.substitutions.labels(phase);
                Label { position: position - 1, id: labels[labels.len() - (width - slot) as usize] }
            }
        }
    }

    /// The first factor of the stretch that begins at `position`.
    fn resumed_at(&self, position: usize) -> Provenance {
        let stretches = &self.record.stretches;
        stretches[stretches.partition_point(|stretch| stretch.phases.start < position)].source()
    }

    fn below_output(&mut self, position: u32, slot: u32) -> Label {
        let source = self.near_below(position as usize).unwrap_or_else(|| {
            self.index.catch_up(self.record, self.substitutions);
            let Index { far_belows, stack, .. } = &*self.index;
            let found = far_belows.binary_search_by_key(&position, |far| far.0);
            found.map_or_else(|_| stack[stack.len() - 2], |found| far_belows[found].1)
        });
        self.output(source, slot)
    }

    /// The factor under the top one before the phase at `position`, if a recent phase left it.
    fn near_below(&self, position: usize) -> Option<Provenance> {
        let mut depth = 1;
        for earlier in (position.saturating_sub(NEAR)..position).rev() {
            let substitution = match self.record.phases[earlier] {
                PhaseId::PLAIN => return Some(self.resumed_at(earlier + 1)),
                phase => self.substitutions.get(phase),
            };
            if let Some(&first_slot) = substitution.outputs.iter().rev().nth(depth) {
                return Some(Provenance { position: earlier as u32, first_slot });
            }
            depth = depth - substitution.outputs.len() + 1 + usize::from(substitution.input_widths[0] > 0);
        }
        None
    }

    fn spilled_output(&mut self, slot: u32) -> Label {
        self.index.catch_up(self.record, self.substitutions);
        let factor = self.record.spilled.partition_point(|slots| slots.end <= slot);
        self.output(self.index.spilled[factor], slot - self.record.spilled[factor].start)
    }

    #[inline]
    fn output(&self, Provenance { position, first_slot }: Provenance, slot: u32) -> Label {
        let labels = match self.record.phases[position as usize] {
            PhaseId::PLAIN => &self.record.resumed,
            phase => self.substitutions.labels(phase),
        };
        Label { position, id: labels[(first_slot + slot) as usize] }
    }
}
