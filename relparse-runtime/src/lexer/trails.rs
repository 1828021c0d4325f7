//! What earlier scans found, which keeps lexing linear even where matches keep failing far ahead.
//!
//! A scan that comes to the same state at the same position as an earlier one will end as that did (Thomas Reps,
//! *"Maximal-munch" tokenization in linear time*). It is enough to leave a mark now and then. The marks thin out with
//! the distance from the scan's start, and later scans fill in the gap that they are in. So a scan leaves some hundreds,
//! and even of the longest input, a byte is read some five times for each state.

use crate::prelude::*;
use crate::tables::{ConditionId, Set};

const CLOSEST: usize = 32;
const MARKS_PER_DOUBLING: usize = 32;

/// Scans with the same purpose end alike.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Purpose {
    Main,
    BetweenLines,
    Ahead(ConditionId),
    AnyContextual(Set),
    Acceptable(Set),
}

/// How a scan ended.
#[derive(Clone, Copy, Default)]
pub(super) struct ScanEnd {
    pub(super) has_matched: bool,
    /// Whether more text could have changed that.
    pub(super) saw_end: bool,
}

/// A position, a state there, and a purpose by its number.
pub(super) type Mark = (usize, u16, u32);

#[derive(Default)]
pub(super) struct Trails {
    endings: HashMap<Mark, ScanEnd>,
    purposes: Interner<Purpose>,
    /// The size at which the marks that lie behind are dropped.
    tidy_at: usize,
}

impl Trails {
    /// Whether a scan should ask at `position`.
    #[inline]
    pub(super) fn is_checkpoint(position: usize) -> bool {
        position.is_multiple_of(CLOSEST)
    }

    /// Whether a scan from `start` should leave a mark at the checkpoint `position`.
    pub(super) fn is_marked(start: usize, position: usize) -> bool {
        position.is_multiple_of(((position - start) / MARKS_PER_DOUBLING).next_power_of_two())
    }

    pub(super) fn number(&mut self, purpose: &Purpose) -> u32 {
        self.purposes.intern(purpose)
    }

    pub(super) fn ending(&self, mark: Mark) -> Option<ScanEnd> {
        self.endings.get(&mark).copied()
    }

    /// No scan will begin before `floor` again, nor one with this trail's purpose before `start`, for a while.
    pub(super) fn record(&mut self, trail: &[Mark], ending: ScanEnd, floor: usize, start: usize) {
        let Some(&(.., purpose)) = trail.first() else { return };
        if self.endings.len() >= self.tidy_at {
            self.endings.retain(|mark, _| mark.0 > if mark.2 == purpose { start } else { floor });
            self.tidy_at = 2 * self.endings.len() + 64;
        }
        self.endings.extend(trail.iter().map(|&mark| (mark, ending)));
    }
}
