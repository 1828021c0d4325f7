//! Finding where two ropes first differ, without reading their common beginning. Three things are passed over: a node
//! that both have, nodes that were found equal before, and runs of a short period, such as the calls of a left recursion.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::sync::atomic::{AtomicU8, AtomicUsize, Ordering::Relaxed};

use super::{Node, Rope};

const LONGEST_PERIOD: u8 = 16;
/// So many labels have only one least period that is no longer than the longest.
const WINDOW: u128 = 2 * LONGEST_PERIOD as u128;

/// What comparisons have learnt of a node. 0 is nothing.
#[derive(Default)]
pub(super) struct Notes {
    /// Nodes with the same mark have equal labels.
    mark: AtomicUsize,
    /// The least, or `u8::MAX` for none.
    period: AtomicU8,
}

impl<T: Ord> Rope<T> {
    /// The order of the first labels that differ. It is `Equal` if one rope begins with the other.
    pub(in crate::semiring) fn first_difference(&self, other: &Self) -> Ordering {
        first_difference(self.0.as_slice(), other.0.as_slice())
    }
}

fn first_difference<T: Ord>(left: &[Arc<Node<T>>], right: &[Arc<Node<T>>]) -> Ordering {
    let [mut left, mut right] = [left, right].map(|nodes| Vec::from_iter(nodes.iter().rev()));
    while let (Some(one), Some(other)) = (left.pop(), right.pop()) {
        if one.length() == other.length() {
            match compare(one, other) {
                Ordering::Equal => continue,
                order => return order,
            }
        }
        let ((longer, above), (shorter, beside)) = if one.length() > other.length() {
            ((one, &mut left), (other, &mut right))
        } else {
            ((other, &mut right), (one, &mut left))
        };
        let is_run =
            shorter.length() > WINDOW && period(shorter).is_some_and(|own| period(longer) == Some(own));
        if is_run && shorter.labels(0..WINDOW) == longer.labels(0..WINDOW) {
            longer.push_after(shorter.length(), above);
        } else {
            above.extend(longer.halves().iter().rev());
            beside.push(shorter);
        }
    }
    Ordering::Equal
}

/// Of nodes that are equally long.
fn compare<T: Ord>(one: &Arc<Node<T>>, other: &Arc<Node<T>>) -> Ordering {
    static LAST_MARK: AtomicUsize = AtomicUsize::new(0);
    let marks = match (&**one, &**other) {
        _ if Arc::ptr_eq(one, other) => return Ordering::Equal,
        (Node::Pair { notes: one, .. }, Node::Pair { notes: other, .. }) => [&one.mark, &other.mark],
        _ => return one.labels(0..1).cmp(&other.labels(0..1)),
    };
    let known = marks.map(|mark| mark.load(Relaxed));
    if known[0] != 0 && known[0] == known[1] {
        return Ordering::Equal;
    }
    let order = first_difference(one.halves(), other.halves());
    if order.is_eq() {
        let fresh = || LAST_MARK.fetch_update(Relaxed, Relaxed, |last| last.checked_add(1)).unwrap_or(0);
        let shared = known.into_iter().filter(|&mark| mark != 0).min().unwrap_or_else(fresh);
        for mark in marks.iter() {
            mark.store(shared, Relaxed);
        }
    }
    order
}

/// The least period of the labels around the seam, if each half that reaches beyond those has it too.
fn period<T: Ord>(node: &Node<T>) -> Option<u8> {
    let Node::Pair { halves, notes, .. } = node else { return Some(1) };
    if notes.period.load(Relaxed) == 0 {
        let seam = halves[0].length();
        let labels = node.labels(seam.saturating_sub(WINDOW)..seam.saturating_add(WINDOW));
        let repeats =
            |&step: &u8| labels.iter().zip(labels.iter().skip(step.into())).all(|(one, other)| one == other);
        let in_halves =
            |&step: &u8| halves.iter().all(|half| half.length() <= WINDOW || period(half) == Some(step));
        notes.period.store((1..=LONGEST_PERIOD).find(repeats).filter(in_halves).unwrap_or(u8::MAX), Relaxed);
    }
    Some(notes.period.load(Relaxed)).filter(|&period| period != u8::MAX)
}
