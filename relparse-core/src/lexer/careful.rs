//! Longest match in linear time, even where matches keep failing far ahead.
//!
//! A state that led to no match from some position will fail there again, so it is remembered (Thomas Reps,
//! *"Maximal-munch" tokenization in linear time*). Doing so at every 32nd position is enough.

use crate::index::{Interner, recycle};
use crate::prelude::*;
use crate::tables::{Dfa, DfaState, Outcome, Set};

const CHECKPOINT: usize = 32;

/// A position, a state there, and the search that it failed in.
type Failure = (usize, u16, u32);

#[derive(Default)]
pub(crate) struct Scanner {
    /// No failure is known from here on.
    pub(crate) horizon: usize,
    /// Allocated on first use, since most parses never need it.
    memory: Option<Box<Memory>>,
}

#[derive(Default)]
struct Memory {
    failures: HashMap<Failure, ()>,
    trail: Vec<Failure>,
    searches: Interner<Set>,
}

impl Scanner {
    #[cold]
    pub(crate) fn longest_match(&mut self, dfa: &Dfa, text: &[u8], start: usize) -> (Outcome, usize) {
        let outcome = |state: &DfaState| Some(state.outcome).filter(|&outcome| outcome != Outcome::Nothing);
        self.scan(dfa, text, start, None, outcome, |_| true).unwrap_or((Outcome::Nothing, start))
    }

    /// The last state that `accept` takes, going on while `promising` holds. Both may depend only on `wanted`.
    pub(super) fn scan<T>(
        &mut self,
        dfa: &Dfa,
        text: &[u8],
        start: usize,
        wanted: Option<&Set>,
        accept: impl Fn(&DfaState) -> Option<T>,
        promising: impl Fn(&DfaState) -> bool,
    ) -> Option<(T, usize)> {
        let memory = self.memory.get_or_insert_default();
        if start >= self.horizon && !memory.failures.is_empty() {
            recycle(&mut memory.failures);
        }
        let (mut state, mut best) = (Dfa::START, None);
        for (end, &byte) in (start + 1..).zip(&text[start..]) {
            state = dfa.next(state, byte);
            if let Some(found) = accept(dfa.state(state)) {
                best = Some((found, end));
                memory.trail.clear();
            } else if state == Dfa::DEAD || !promising(dfa.state(state)) {
                break;
            } else if end % CHECKPOINT == 0 {
                let failure = (end, state, wanted.map_or(u32::MAX, |wanted| memory.searches.intern(wanted)));
                if memory.failures.contains_key(&failure) {
                    break;
                }
                memory.trail.push(failure);
            }
        }
        self.horizon = self.horizon.max(memory.trail.last().map_or(0, |failure| failure.0));
        memory.failures.extend(memory.trail.drain(..).map(|failure| (failure, ())));
        best
    }
}
