//! Keeping only the terms that some labels need.

use core::hint::select_unpredictable;

use super::terms::{Term, TermId};
use crate::prelude::*;

/// Some of the terms of an arena. Their order stays, so operands still come before the terms that use them.
#[derive(Default)]
pub(crate) struct Selection {
    /// By term.
    is_needed: Vec<bool>,
    /// By term, and for the one after the last: how many needed ones come before it.
    names: Vec<TermId>,
    pending: Vec<TermId>,
    /// How many are needed.
    count: usize,
}

impl Selection {
    /// Selects none of so many terms.
    pub(crate) fn restart(&mut self, count: usize) {
        self.is_needed.clear();
        self.is_needed.resize(count, false);
        self.count = 0;
    }

    /// Adds the `terms` that `label` needs.
    #[inline]
    pub(crate) fn add(&mut self, terms: &[Term], label: TermId) {
        if self.reach(label) {
            self.follow(terms, label);
        }
    }

    /// Whether `id` is a term that was not yet selected.
    #[inline]
    fn reach(&mut self, id: TermId) -> bool {
        id.is_term() && !core::mem::replace(&mut self.is_needed[id], true)
    }

    fn follow(&mut self, terms: &[Term], label: TermId) {
        let mut next = Some(label);
        while let Some(id) = next {
            let term = terms[id];
            self.count += 1;
            for other in [term.next, term.left] {
                if self.reach(other) {
                    self.pending.push(other);
                }
            }
            next = if self.reach(term.right) { Some(term.right) } else { self.pending.pop() };
        }
    }

    pub(crate) fn has(&self, term: TermId) -> bool {
        self.is_needed[term]
    }

    /// Drops the `terms` that are not selected, and gives the rest new names.
    pub(crate) fn sweep(&mut self, terms: &mut Vec<Term>) {
        self.number();
        let mut kept = 0;
        for index in 0..terms.len() {
            terms[kept] = terms[index].map(|id| self.rename(id));
            kept += usize::from(self.is_needed[index]);
        }
        terms.truncate(kept);
    }

    fn number(&mut self) {
        let mut kept = 0;
        self.names.clear();
        self.names.reserve(self.is_needed.len() + 1);
        self.names.push(TermId(0));
        self.names.extend(self.is_needed.iter().map(|&is_needed| {
            kept += u32::from(is_needed);
            TermId(kept)
        }));
    }

    /// The name of a label after the sweep. A term that was dropped becomes the next that was kept.
    #[inline]
    pub(crate) fn rename(&self, id: TermId) -> TermId {
        let name = self.names[id.index().min(self.names.len() - 1)];
        select_unpredictable(id.is_term(), name, id)
    }

    /// Drops the `terms` that `labels` do not need, and renames those.
    pub(crate) fn retain(&mut self, terms: &mut Vec<Term>, labels: &mut [TermId]) {
        self.restart(terms.len());
        for &label in &*labels {
            self.add(terms, label);
        }
        if self.count < terms.len() {
            self.sweep(terms);
            for label in labels {
                *label = self.rename(*label);
            }
        }
    }
}
