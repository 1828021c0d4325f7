//! Passing over what two left spines have in common.
//!
//! When two rules are called, and the same left corner has finished in both, the ways up from it are the same for long:
//! through thirty levels of an expression, say. That depends on the grammar alone, so it is walked once.

use core::ops::Range;

use hashbrown::HashSet;

use crate::prelude::*;
use crate::tables::{AtomicId, Automata, SetId, StateId};

/// A walk takes so many pairs to be in step, at most.
const MOST_PAIRS: usize = 1 << 10;
/// Beyond this, all are forgotten.
const MOST_PARTINGS: usize = 1 << 16;

/// An atomic state of the side that is to cover the other, and one of the other.
pub(super) type Levels = (AtomicId, AtomicId);

/// A climb that both sides take, after which they are no longer in step.
#[derive(Clone, Copy)]
pub(super) struct Parting {
    pub(super) below: Levels,
    pub(super) state: StateId,
    pub(super) above: Levels,
}

#[derive(Default)]
pub(super) struct Partings {
    /// By where the sides begin. It is empty if they are not in step there.
    known: HashMap<Levels, Range<u32>>,
    list: Vec<Parting>,
    seen: HashSet<Levels>,
    pending: Vec<Levels>,
}

impl Partings {
    /// The numbers of the partings above `start`. They hold until the next [`Self::trim`].
    #[inline]
    pub(super) fn find(&mut self, automata: &Automata, start: Levels) -> Range<u32> {
        if let Some(known) = self.known.get(&start) {
            return known.clone();
        }
        let first = self.list.len() as u32;
        if are_in_step(automata, start) {
            self.walk(automata, start);
        }
        let numbers = first..self.list.len() as u32;
        self.known.insert(start, numbers.clone());
        numbers
    }

    pub(super) fn get(&self, number: u32) -> Parting {
        self.list[number as usize]
    }

    fn walk(&mut self, automata: &Automata, start: Levels) {
        self.seen.clear();
        self.seen.insert(start);
        self.pending.push(start);
        while let Some(below) = self.pending.pop() {
            for (state, other) in automata.climbs.at(below.1) {
                let Some(own) = climb(automata, below.0, state) else { continue };
                let above = (own, other);
                if self.seen.contains(&above) {
                    continue;
                }
                if self.seen.len() < MOST_PAIRS && are_in_step(automata, above) {
                    self.seen.insert(above);
                    self.pending.push(above);
                } else {
                    self.list.push(Parting { below, state, above });
                }
            }
        }
    }

    pub(super) fn trim(&mut self) {
        if self.list.len() + self.known.len() > MOST_PARTINGS {
            *self = Self::default();
        }
    }
}

/// Whether all that the other side can do is a climb that the first has too. Sides that are one need no walk.
fn are_in_step(automata: &Automata, (own, other): Levels) -> bool {
    own != other
        && automata.atomics.at(other).exit == SetId::EMPTY
        && automata.climbs.at(other).all(|(state, _)| climb(automata, own, state).is_some())
}

/// Where the climb from `below` into `state` leads, if there is one.
#[inline]
pub(super) fn climb(automata: &Automata, below: AtomicId, state: StateId) -> Option<AtomicId> {
    Some(automata.climbs.at(below).find(|climb| climb.0 == state)?.1)
}
