//! The order of readings.
//!
//! A reading is the string of choices that a backtracking top-down parser makes for it:
//!
//! ```text
//! rule        [its end, if it prefers the longest]  its alternative  item
//! item        the item before  its last symbol
//! repetition  round  more  round  more  round  stop
//! climbing    its alternative  item  operator  the rest of it  operator  the rest of it  stop
//! ```
//!
//! Two readings are ordered by their first difference, and the earlier wins if an attribute covers that choice. `choice`
//! finds the difference in the record of a run, and the forest among its nodes. What it means is said only here.

use core::ops::{Index, IndexMut};

use crate::tables::{OriginId, Rule};

/// One of two readings that are compared. It indexes a pair.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
}

impl Side {
    pub(crate) const BOTH: [Self; 2] = [Self::Left, Self::Right];

    #[inline]
    pub(crate) fn other(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }
}

impl<T> Index<Side> for [T; 2] {
    type Output = T;

    #[inline]
    fn index(&self, side: Side) -> &T {
        &self[side as usize]
    }
}

impl<T> IndexMut<Side> for [T; 2] {
    #[inline]
    fn index_mut(&mut self, side: Side) -> &mut T {
        &mut self[side as usize]
    }
}

/// Whether one of two readings may be dropped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    Wins(Side),
    /// Both stay. It is always safe to say so.
    Open,
}

/// The first place where two readings part.
#[derive(Clone, Copy)]
pub(crate) struct Difference {
    /// The one that comes first in the order.
    pub(crate) first: Side,
    /// Whether an attribute covers the choice.
    pub(crate) is_covered: bool,
}

impl Difference {
    /// Between two ends of a rule that prefers the longest.
    #[inline]
    pub(crate) fn of_ends(left: u32, right: u32, is_covered: bool) -> Option<Self> {
        let first = if left > right { Side::Left } else { Side::Right };
        (left != right).then_some(Self { first, is_covered })
    }

    #[inline]
    pub(crate) fn verdict(self) -> Verdict {
        if self.is_covered { Verdict::Wins(self.first) } else { Verdict::Open }
    }
}

/// What a reading does where it could do otherwise.
#[derive(Clone, Copy)]
pub(crate) struct Choice {
    /// Lower comes first.
    pub(crate) rank: u32,
    /// Whether `#[prefer_first]` covers it.
    pub(crate) is_covered: bool,
}

impl Choice {
    #[inline]
    fn new(rule: Rule, rank: u32) -> Self {
        Self { rank, is_covered: rule.settled }
    }

    /// Taking one of the alternatives of `rule`.
    #[inline]
    pub(crate) fn alternative(rule: Rule, origin: OriginId) -> Self {
        Self::new(rule, origin.0)
    }

    /// Going on with an operator of this `rank`, in a `rule` that climbs.
    #[inline]
    pub(crate) fn operator(rule: Rule, rank: u32) -> Self {
        Self::new(rule, rank)
    }

    /// Taking one more round of a repetition, or some operator.
    #[inline]
    pub(crate) fn more(rule: Rule) -> Self {
        Self::new(rule, u32::from(rule.lazy_rounds == Some(true)))
    }

    /// Taking no more. That comes last, unless the repetition is lazy.
    #[inline]
    pub(crate) fn stop(rule: Rule) -> Self {
        match rule.lazy_rounds {
            Some(is_lazy) => Self::new(rule, u32::from(!is_lazy)),
            None => Self::new(rule, u32::MAX),
        }
    }

    /// Between this, on the left, and the `right` side's choice at the same place.
    #[inline]
    pub(crate) fn against(self, right: Self) -> Option<Difference> {
        let first = if self.rank < right.rank { Side::Left } else { Side::Right };
        (self.rank != right.rank).then_some(Difference { first, is_covered: self.is_covered })
    }
}
