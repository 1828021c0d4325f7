//! Holding candidates against the tokens that follow.
//!
//! They read on side by side. Two that come to the same state have one future, so only the better stays, and soon few are
//! left. The lightest wins, where getting stuck before another does adds weight, and surprise settles ties.

use super::{Plan, Search};
use crate::prelude::*;
use crate::recovery::lexer::EDGE;
use crate::recovery::source::Place;
use crate::recovery::states::State;

/// The weight of a single edit.
pub(super) const EDIT: u32 = 4;
/// What it weighs to get stuck first, if one more edit would mend that, and if not.
const STUMBLE: u32 = 5;
const FALL: u32 = 20;
/// Two repairs with fewer tokens between them are one.
pub(super) const CLEAR: u32 = 3;
/// After so many tokens, at most so many go on.
const WIDTHS: [(u32, usize); 5] = [(0, 256), (8, 64), (32, 8), (2_000, 4), (100_000, 1)];
/// The last one left is followed this far, to see if it holds.
const ALONE: u32 = 2_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fate {
    Running,
    Stuck,
    Accepted,
}

#[derive(Clone, Copy)]
pub(super) struct Runner {
    pub(super) state: State,
    pub(super) place: Place,
    /// How many tokens it has read from the error on.
    pub(super) read: u32,
    pub(super) fate: Fate,
}

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub(super) runner: Runner,
    /// Its number among those of the search.
    pub(super) plan: usize,
    pub(super) weight: u32,
    /// In sixteenths of a bit.
    surprise: i32,
    /// The weight that is added if it gets stuck before another.
    penalty: u32,
}

impl Candidate {
    fn rank(&self) -> (u32, i32, usize) {
        (self.weight, self.surprise, self.plan)
    }

    fn reach(&self) -> u32 {
        if self.runner.fate == Fate::Stuck { self.runner.place.at } else { u32::MAX }
    }
}

impl Runner {
    pub(super) fn is_clear(&self) -> bool {
        self.read >= CLEAR || self.fate == Fate::Accepted
    }
}

impl Search<'_, '_, '_> {
    /// Reads a few tokens. None unless it gets past the error.
    #[inline]
    pub(super) fn start(&mut self, state: State, place: Place) -> Option<Runner> {
        let mut runner = Runner { state, place, read: 0, fate: Fate::Running };
        self.advance(&mut runner, CLEAR, 0);
        (runner.read > 0 || runner.fate == Fate::Accepted).then_some(runner)
    }

    /// Until it has read so many `tokens`, and has come to `goal`.
    #[inline]
    fn advance(&mut self, runner: &mut Runner, tokens: u32, goal: u32) {
        while runner.fate == Fate::Running && (runner.read < tokens || runner.place.at < goal) {
            let (lexeme, place) = self.progress.next((runner.state, runner.place));
            *runner = match lexeme.class.ok().and_then(|class| self.progress.states.step(runner.state, class))
            {
                None => Runner { fate: Fate::Stuck, ..*runner },
                Some(_) if lexeme.class == Ok(EDGE) => Runner { fate: Fate::Accepted, ..*runner },
                Some(state) => Runner {
                    state,
                    place,
                    read: runner.read + u32::from(place.at > self.failure),
                    fate: Fate::Running,
                },
            };
        }
    }

    pub(super) fn candidate(&mut self, runner: Runner, plan: Plan, weight: u32, bits: f32) -> Candidate {
        self.plans.push(plan);
        Candidate {
            runner,
            plan: self.plans.len() - 1,
            weight,
            surprise: (16.0 * bits) as i32,
            penalty: FALL,
        }
    }

    /// If one edit mends where `candidate` is stuck, that is likely another mistake, and not its fault.
    pub(super) fn with_prospect(&mut self, candidate: Candidate) -> Candidate {
        let Runner { state, place, read, .. } = candidate.runner;
        let (lexeme, after) = self.progress.next((state, place));
        let deleted = (lexeme.class != Ok(EDGE)).then(|| self.progress.source.delete(place, lexeme, after));
        let inserted = self.insertable(state).into_iter().map(|class| vec![class]).chain([Vec::new()]);
        let is_mendable = read >= 2
            && inserted.into_iter().any(|classes| {
                let Some(state) = self.after(state, &classes) else { return false };
                [Some(place).filter(|_| !classes.is_empty()), deleted].into_iter().flatten().any(|place| {
                    let place = self.progress.source.insert(place, &classes);
                    self.start(state, place).is_some_and(|runner| runner.is_clear())
                })
            });
        Candidate { penalty: if is_mendable { STUMBLE } else { FALL }, ..candidate }
    }

    pub(super) fn race(&mut self, mut running: Vec<Candidate>) -> Option<Candidate> {
        let (mut over, mut heaviest, mut goal, mut read) = (Vec::new(), u32::MAX, 0, 0);
        running.order_by(Candidate::rank);
        loop {
            for candidate in running.extract_if(.., |candidate| candidate.runner.fate != Fate::Running) {
                heaviest = heaviest.min(
                    candidate.weight
                        + if candidate.runner.fate == Fate::Stuck { candidate.penalty } else { 0 },
                );
                over.push(candidate);
            }
            running.retain(|candidate| candidate.weight <= heaviest);
            self.thin(&mut running, read);
            let Some(last) = running.iter().map(|candidate| candidate.runner.place.at).max() else { break };
            if running.len() == 1 && read >= ALONE || self.steps_left() == 0 {
                break;
            }
            // All stop at one place, where they can meet.
            goal = if goal < last { last } else { last + 1 + last.saturating_sub(self.failure) / 2 };
            running.iter_mut().for_each(|candidate| self.advance(&mut candidate.runner, 0, goal));
            let furthest = running.iter().map(|candidate| candidate.runner.read).fold(read, u32::max);
            self.prepaid +=
                u64::from(furthest - core::mem::replace(&mut read, furthest)) * WIDTHS[2].1 as u64;
        }
        over.append(&mut running);
        let furthest = over.iter().map(Candidate::reach).max()?;
        let weight = |candidate: &Candidate| {
            candidate.weight + if candidate.reach() < furthest { candidate.penalty } else { 0 }
        };
        over.into_iter().min_by_key(|candidate| (weight(candidate), !candidate.reach(), candidate.rank()))
    }

    /// Keeps the first in each state, and no more than the race has room for.
    fn thin(&mut self, running: &mut Vec<Candidate>, read: u32) {
        let (width, mut seen) =
            (WIDTHS.iter().rfind(|width| width.0 <= read).map_or(1, |width| width.1), Vec::new());
        running.retain(|Candidate { runner, .. }| {
            let key = (self.progress.states.hash(runner.state), runner.place);
            let is_new = seen.len() < width && !seen.contains(&key);
            seen.extend(is_new.then_some(key));
            is_new
        });
    }
}
