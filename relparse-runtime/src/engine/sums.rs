//! Dropping the products of a sum that lose to another.

use super::question::{Arbiter, Question};
use super::terms::{Term, TermId, Terms};
use crate::order::{Side, Verdict};
use crate::prelude::*;

/// Settles the sums of one closure, inner ones before those that hold them.
///
/// A winner may be younger than the users of its sum, so the terms that are needed are written again, in order.
#[derive(Default)]
pub(super) struct Sums {
    /// The name that the first of `old` had.
    first: TermId,
    /// The terms as the closure made them.
    old: Vec<Term>,
    /// By old sum, its new name once it is settled.
    names: Vec<Option<TermId>>,
    /// Old sums, each with whether its operands are done.
    pending: Vec<(usize, bool)>,
    rivals: Vec<Term>,
}

impl Sums {
    /// Takes away the terms from `first` on.
    pub(super) fn begin(&mut self, terms: &mut Terms, first: TermId) {
        self.first = first;
        self.old.clear();
        self.old.extend_from_slice(&terms.terms[first.index()..]);
        terms.terms.truncate(first.index());
        self.names.clear();
        self.names.resize(self.old.len(), None);
    }

    /// Writes what `label` needs to `terms` again, and returns its new name.
    pub(super) fn settle(
        &mut self,
        terms: &mut Terms,
        label: TermId,
        has_hole: bool,
        arbiter: &mut Arbiter,
    ) -> TermId {
        self.visit(label);
        while let Some((sum, is_ready)) = self.pending.pop() {
            if is_ready {
                self.write(terms, sum, has_hole, arbiter);
            } else if self.names[sum].is_none() {
                self.pending.push((sum, true));
                self.visit_operands(sum);
            }
        }
        self.rename(label)
    }

    fn visit_operands(&mut self, sum: usize) {
        let mut next = Some(sum);
        while let Some(product) = next {
            let term = self.old[product];
            self.visit(term.left);
            self.visit(term.right);
            next = self.offset(term.next);
        }
    }

    #[inline]
    fn visit(&mut self, label: TermId) {
        if let Some(sum) = self.offset(label)
            && self.names[sum].is_none()
        {
            self.pending.push((sum, false));
        }
    }

    fn write(&mut self, terms: &mut Terms, sum: usize, has_hole: bool, arbiter: &mut Arbiter) {
        self.rivals.clear();
        let mut next = Some(sum);
        while let Some(product) = next {
            let term = self.old[product];
            let renamed = term.alone().map(|id| self.rename(id));
            self.rivals.push(renamed);
            next = self.offset(term.next);
        }
        weed(&mut self.rivals, |products| arbiter(terms, &Question::Products { products, has_hole }));
        let name = terms.start(self.rivals[0]);
        for &term in &self.rivals[1..] {
            terms.add(name, term);
        }
        self.names[sum] = Some(name);
    }

    /// The place of `id` among the old terms, if it is one of them.
    #[inline]
    fn offset(&self, id: TermId) -> Option<usize> {
        (id.is_term() && id >= self.first).then(|| id.index() - self.first.index())
    }

    #[inline]
    fn rename(&self, id: TermId) -> TermId {
        self.offset(id).and_then(|sum| self.names[sum]).unwrap_or(id)
    }
}

/// If one rival beats all the others, only that one is left. Each is asked about at most twice.
fn weed(rivals: &mut Vec<Term>, mut ask: impl FnMut([Term; 2]) -> Verdict) {
    // Those kept so far follow the champion. The first few were only held against an earlier one.
    let mut kept = 1;
    let mut stale = 0;
    for index in 1..rivals.len() {
        match ask([rivals[0], rivals[index]]) {
            Verdict::Wins(Side::Left) => {}
            Verdict::Wins(Side::Right) => {
                rivals[0] = rivals[index];
                stale = kept;
            }
            Verdict::Open => {
                rivals[kept] = rivals[index];
                kept += 1;
            }
        }
    }
    rivals.truncate(kept);
    for index in (1..stale).rev() {
        if ask([rivals[0], rivals[index]]) == Verdict::Wins(Side::Left) {
            rivals.swap_remove(index);
        }
    }
}
