//! How hard to look for needless edges. Keeping an edge is always safe, and looking can cost far more than a phase.

use crate::collections::recycle;
use crate::prelude::*;
use crate::tables::StateId;

/// A phase tries no more after so many steps in vain.
const MOST_WASTED: usize = 1 << 13;
/// A state that wastes more in one phase, and drops no edge, rests. The others go on being tried, or a list would
/// pile up threads while some expression in it is dense.
const LITTLE_WASTED: usize = 64;
const LONGEST_REST: u64 = 255;

#[derive(Default)]
pub(in crate::engine) struct Effort {
    phase: u64,
    wasted: usize,
    /// By state, for this phase: the steps in vain, or None if it has dropped an edge.
    tried: HashMap<StateId, Option<usize>>,
    /// By state: the phase when it is tried again, and how long it rests until then, which doubles each time.
    rests: HashMap<StateId, (u64, u64)>,
}

impl Effort {
    /// Forgets what has been tried.
    pub(in crate::engine) fn clear(&mut self) {
        if !(self.tried.is_empty() && self.rests.is_empty()) {
            recycle(&mut self.tried);
            recycle(&mut self.rests);
        }
    }

    pub(in crate::engine) fn begin_phase(&mut self) {
        self.phase += 1;
        self.wasted = 0;
        if self.tried.is_empty() {
            return;
        }
        for (&state, &wasted) in self.tried.iter() {
            let (until, length) = self.rests.entry(state).or_default();
            *length = if wasted > Some(LITTLE_WASTED) { LONGEST_REST.min(2 * *length + 1) } else { 0 };
            *until = self.phase + *length;
        }
        recycle(&mut self.tried);
    }

    #[inline]
    pub(super) fn may_try(&self, state: StateId) -> bool {
        self.wasted <= MOST_WASTED
            && (self.rests.is_empty() || self.rests.get(&state).is_none_or(|rest| rest.0 <= self.phase))
    }

    /// Notes a pair of edges that was not worth an attempt.
    #[inline]
    pub(super) fn note_glance(&mut self) {
        self.wasted += 1;
    }

    /// Notes an attempt on an edge in `state`: the steps that it wasted, or None if it dropped one.
    pub(super) fn note(&mut self, state: StateId, wasted: Option<usize>) {
        self.wasted += wasted.unwrap_or(0);
        let total = self.tried.entry(state).or_insert(Some(0));
        *total = total.zip(wasted).map(|(total, wasted)| total + wasted);
    }
}
