//! What memoized phases do to the labels.

use core::ops::Range;

use super::{PhaseId, Present};
use crate::collections::{Numbers, extend_frugally, part, push_frugally};
use crate::engine::terms::{Operation, Term, TermId};
use crate::prelude::*;
use crate::tables::Tables;

/// The labels of a phase's output in terms of those of its input. Slots count on from one factor to the
/// next, bottom first.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Substitution<'a> {
    /// The widths of the factor below (0 if it is not read) and of the top factor.
    pub(crate) input_widths: [u32; 2],
    /// For each factor that the phase leaves, bottom first, its first slot.
    pub(crate) outputs: &'a [u32],
    pub(crate) terms: &'a [Term],
    /// By output slot.
    pub(crate) labels: &'a [TermId],
}

impl Substitution<'_> {
    /// Whether all that it does lies inside tokens that have begun, and it neither reads nor pushes a factor below.
    ///
    /// If its phase also leaves the same shape on top, that phase is a loop. The text without its character has the same
    /// tokens, but for one that is shorter, so a run that wants only those need not record it.
    pub(super) fn is_idle(&self, tables: &Tables) -> bool {
        let is_hidden = |term: &Term| match term.operation() {
            Operation::Extend(state) => tables.rules.at(tables.items.at(state).rule).is_hidden,
            Operation::Reduce(production) => {
                tables.rules.at(tables.productions.at(production).rule).is_hidden
            }
            Operation::Plug | Operation::Same => true,
        };
        let stays = |(slot, &label): (usize, &TermId)| label == TermId::input(slot) || !label.is_input();
        tables.is_scannerless()
            && self.outputs.len() == 1
            && self.input_widths == [0, self.labels.len() as u32]
            && self.labels.iter().enumerate().all(stays)
            && self.terms.iter().all(is_hidden)
    }
}

/// Where the parts of one lie.
struct Header {
    input_widths: [u32; 2],
    outputs: Range<u32>,
    terms: Range<u32>,
    labels: Range<u32>,
    is_idle: bool,
}

/// Distinct substitutions. They say nothing of shapes, so many moves have the same one, and share its plans.
#[derive(Default)]
pub(crate) struct Substitutions {
    /// By [`PhaseId`].
    headers: Vec<Header>,
    outputs: Vec<u32>,
    terms: Vec<Term>,
    labels: Vec<TermId>,
    numbers: Numbers,
}

impl Substitutions {
    pub(crate) fn len(&self) -> usize {
        self.headers.len()
    }

    #[inline(always)]
    pub(crate) fn get(&self, phase: PhaseId) -> Substitution<'_> {
        let header = &self.headers[phase];
        Substitution {
            input_widths: header.input_widths,
            outputs: part(&self.outputs, &header.outputs),
            terms: part(&self.terms, &header.terms),
            labels: part(&self.labels, &header.labels),
        }
    }

    /// See [`Substitution::is_idle`].
    #[inline(always)]
    pub(crate) fn is_idle(&self, phase: PhaseId) -> bool {
        self.headers[phase].is_idle
    }

    /// One as it was when its phase was taken.
    #[inline(always)]
    pub(crate) fn present(&self, phase: PhaseId) -> Present<'_> {
        let header = &self.headers[phase];
        Present { terms: part(&self.terms, &header.terms), input_widths: header.input_widths }
    }

    #[inline(always)]
    pub(crate) fn labels(&self, phase: PhaseId) -> &[TermId] {
        part(&self.labels, &self.headers[phase].labels)
    }

    pub(crate) fn intern(&mut self, substitution: Substitution, is_idle: impl FnOnce() -> bool) -> PhaseId {
        let hash = self.numbers.hash(&substitution);
        let is_same = |number: usize| self.get(PhaseId::new(number)) == substitution;
        if let Some(known) = self.numbers.find(hash, &is_same) {
            return PhaseId(known);
        }
        let header = Header {
            input_widths: substitution.input_widths,
            outputs: extend_frugally(&mut self.outputs, substitution.outputs),
            terms: extend_frugally(&mut self.terms, substitution.terms),
            labels: extend_frugally(&mut self.labels, substitution.labels),
            is_idle: is_idle(),
        };
        let phase = PhaseId::new(self.len());
        push_frugally(&mut self.headers, header);
        self.numbers.insert(hash, phase.0);
        phase
    }

    /// Keeps the first `count`, and those of the `phases`, which get new numbers.
    pub(super) fn keep_only(&mut self, count: usize, phases: &mut [PhaseId]) {
        let is_later = |phase: &&mut PhaseId| **phase != PhaseId::PLAIN && phase.index() >= count;
        let mut later = Self::default();
        for phase in phases.iter_mut().filter(is_later) {
            *phase = PhaseId::new(count + later.intern(self.get(*phase), || false).index());
        }
        self.truncate(count);
        for phase in PhaseId::all(later.len()) {
            self.intern(later.get(phase), || false);
        }
    }

    /// Those that stay are not found by [`Self::intern`] any more.
    fn truncate(&mut self, count: usize) {
        if let Some(first) = self.headers.get(count) {
            self.outputs.truncate(first.outputs.start as usize);
            self.terms.truncate(first.terms.start as usize);
            self.labels.truncate(first.labels.start as usize);
        }
        self.headers.truncate(count);
        self.numbers = Numbers::default();
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.headers.as_slice())
            + size_of_val(self.outputs.as_slice())
            + size_of_val(self.terms.as_slice())
            + size_of_val(self.labels.as_slice())
            + self.numbers.bytes()
    }
}
