//! Path compression for walks that would otherwise go over the same ground again and again.

use core::hash::Hash;

use crate::collections::{map_bytes, recycle};
use crate::prelude::*;

/// Beyond this, the marks are forgotten.
const MOST_MARKS: usize = 1 << 20;

/// Where long walks ended, by places that they passed. A walk is free for its first `STRIDE` steps, and then
/// leaves a mark every `STRIDE` steps, so the usual short one costs no hashing.
pub(crate) struct Shortcuts<Start, End, const STRIDE: usize> {
    ends: HashMap<Start, End>,
    trail: Vec<Start>,
    steps: usize,
}

impl<Start, End, const STRIDE: usize> Default for Shortcuts<Start, End, STRIDE> {
    fn default() -> Self {
        Self { ends: HashMap::new(), trail: Vec::new(), steps: 0 }
    }
}

impl<Start: Eq + Hash, End: Copy, const STRIDE: usize> Shortcuts<Start, End, STRIDE> {
    /// Takes a step. Returns the end, if an earlier walk has been here.
    #[inline]
    pub(crate) fn pass(&mut self, place: Start) -> Option<End> {
        self.steps += 1;
        if self.steps < STRIDE {
            return None;
        }
        let end = self.ends.get(&place).copied();
        if end.is_none() && self.steps.is_multiple_of(STRIDE) {
            self.trail.push(place);
        }
        end
    }

    /// Ends the walk.
    #[inline]
    pub(crate) fn arrive(&mut self, end: End) -> End {
        self.steps = 0;
        if !self.trail.is_empty() {
            if self.ends.len() > MOST_MARKS {
                recycle(&mut self.ends);
            }
            for place in self.trail.drain(..) {
                self.ends.insert(place, end);
            }
        }
        end
    }

    /// Ends a walk that got nowhere.
    pub(crate) fn abandon(&mut self) {
        self.steps = 0;
        self.trail.clear();
    }

    pub(crate) fn clear(&mut self) {
        recycle(&mut self.ends);
    }

    pub(crate) fn bytes(&self) -> usize {
        map_bytes(&self.ends)
    }
}
