//! Dropping the products of a sum that lose to another.

use super::question::{Arbiter, Question};
use super::terms::{Term, TermId, Terms};
use crate::prelude::*;

/// Settles the sums among the terms from `first` on, inner ones before those that hold them.
///
/// A winner may be younger than the users of its sum, so the terms that `labels` need are written again in
/// order, and the labels are renamed.
pub(super) fn settle<'a>(
    terms: &mut Terms,
    first: TermId,
    labels: impl IntoIterator<Item = &'a mut TermId>,
    has_hole: bool,
    arbiter: &mut Arbiter,
) {
    let old = terms.terms.split_off(first.index());
    let offset = |id: TermId| (id.is_term() && id >= first).then(|| id.index() - first.index());
    let products = |sum: usize| core::iter::successors(Some(old[sum]), |term| Some(old[offset(term.next)?]));
    let (mut names, mut pending, mut rivals) = (vec![None; old.len()], Vec::new(), Vec::new());
    let rename = |id: TermId, names: &[Option<TermId>]| offset(id).and_then(|sum| names[sum]).unwrap_or(id);
    for label in labels {
        // Each sum with whether its operands are done.
        pending.push_all(offset(*label).map(|sum| (sum, false)));
        while let Some((sum, is_ready)) = pending.pop() {
            if is_ready {
                rivals.push_all(products(sum).map(|term| term.alone().map(|id| rename(id, &names))));
                weed(&mut rivals, |products| arbiter(terms, &Question::Products { products, has_hole }));
                let name = terms.start(rivals[0]);
                for term in rivals.drain(..).skip(1) {
                    terms.add(name, term);
                }
                names[sum] = Some(name);
            } else if names[sum].is_none() {
                let operands = products(sum).flat_map(|term| [term.left, term.right]).filter_map(offset);
                pending.push((sum, true));
                pending
                    .push_all(operands.filter(|&operand| names[operand].is_none()).map(|sum| (sum, false)));
            }
        }
        *label = rename(*label, &names);
    }
}

/// If one rival beats all the others, only that one is left. Each is asked about at most twice.
fn weed(rivals: &mut Vec<Term>, mut ask: impl FnMut([Term; 2]) -> Option<usize>) {
    // Those kept so far follow the champion. The first few were only held against an earlier one.
    let (mut kept, mut stale) = (1, 0);
    for index in 1..rivals.len() {
        match ask([rivals[0], rivals[index]]) {
            Some(0) => {}
            Some(_) => (rivals[0], stale) = (rivals[index], kept),
            None => (rivals[kept], kept) = (rivals[index], kept + 1),
        }
    }
    rivals.truncate(kept);
    for index in (1..stale).rev() {
        if ask([rivals[0], rivals[index]]) == Some(0) {
            rivals.swap_remove(index);
        }
    }
}
