//! Sequences of labels that are quick both to join and to compare.

mod compare;

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use compare::Notes;

/// A balanced tree, so that its first label is near, and two ropes with a common past share most of their nodes.
/// A comparison passes over those.
pub(super) struct Rope<T>(Option<Arc<Node<T>>>);

enum Node<T> {
    Label(T),
    Pair { halves: [Arc<Node<T>>; 2], length: u128, height: u32, notes: Notes },
}

impl<T> Node<T> {
    fn length(&self) -> u128 {
        if let Self::Pair { length, .. } = self { *length } else { 1 }
    }

    fn height(&self) -> u32 {
        if let Self::Pair { height, .. } = self { *height } else { 0 }
    }

    fn halves(&self) -> &[Arc<Self>] {
        if let Self::Pair { halves, .. } = self { halves } else { &[] }
    }

    fn gather<'a>(&'a self, range: Range<u128>, labels: &mut Vec<&'a T>) {
        match self {
            _ if range.is_empty() || range.start >= self.length() => {}
            Self::Label(label) => labels.push(label),
            Self::Pair { halves: [left, right], .. } => {
                left.gather(range.clone(), labels);
                right.gather(
                    range.start.saturating_sub(left.length())..range.end.saturating_sub(left.length()),
                    labels,
                );
            }
        }
    }

    fn labels(&self, range: Range<u128>) -> Vec<&T> {
        let mut labels = Vec::new();
        self.gather(range, &mut labels);
        labels
    }

    /// Pushes the nodes that hold all but the first `count` labels, last first.
    fn push_after<'a>(self: &'a Arc<Self>, count: u128, stack: &mut Vec<&'a Arc<Self>>) {
        match self.halves() {
            _ if count == 0 => stack.push(self),
            [left, right] if count < self.length() => {
                right.push_after(count.saturating_sub(left.length()), stack);
                left.push_after(count, stack);
            }
            _ => {}
        }
    }

    /// `outer` goes on `side`, which is 0 for the left.
    fn pair(outer: &Arc<Self>, inner: &Arc<Self>, side: usize) -> Arc<Self> {
        let length = outer.length().saturating_add(inner.length());
        let height = outer.height().max(inner.height()) + 1;
        let halves = if side == 0 { [outer, inner] } else { [inner, outer] }.map(Arc::clone);
        Arc::new(Self::Pair { halves, length, height, notes: Notes::default() })
    }

    /// Joins as AVL trees do: down the edge of the taller, with rotations on the way back.
    fn join(own: &Arc<Self>, other: &Arc<Self>, side: usize) -> Arc<Self> {
        if own.height().abs_diff(other.height()) <= 1 {
            return Self::pair(own, other, side);
        } else if own.height() < other.height() {
            return Self::join(other, own, 1 - side);
        }
        let outer = &own.halves()[side];
        let joined = Self::join(&own.halves()[1 - side], other, side);
        if joined.height() <= outer.height() + 1 {
            return Self::pair(outer, &joined, side);
        }
        let near = &joined.halves()[side];
        let far = &joined.halves()[1 - side];
        if near.height() <= far.height() {
            return Self::pair(&Self::pair(outer, near, side), far, side);
        }
        let nearer = &near.halves()[side];
        let farther = &near.halves()[1 - side];
        Self::pair(&Self::pair(outer, nearer, side), &Self::pair(farther, far, side), side)
    }
}

impl<T> Rope<T> {
    pub(super) const EMPTY: Self = Self(None);

    pub(super) fn new(label: T) -> Self {
        Self(Some(Arc::new(Node::Label(label))))
    }

    pub(super) fn length(&self) -> u128 {
        self.0.as_deref().map_or(0, Node::length)
    }

    pub(super) fn then(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (Some(left), Some(right)) => Self(Some(Node::join(left, right, 0))),
            (left, right) => Self(left.as_ref().or(right.as_ref()).cloned()),
        }
    }

    /// Without the first `count` labels.
    pub(super) fn after(&self, count: u128) -> Self {
        let mut pieces = Vec::new();
        for node in self.0.iter() {
            node.push_after(count, &mut pieces);
        }
        pieces.into_iter().rfold(Self::EMPTY, |rope, piece| rope.then(&Self(Some(Arc::clone(piece)))))
    }

    pub(super) fn labels(&self) -> Vec<&T> {
        self.0.as_ref().map_or_else(Vec::new, |node| node.labels(0..node.length()))
    }
}

impl<T> Clone for Rope<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> fmt::Debug for Rope<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Rope").finish_non_exhaustive()
    }
}
