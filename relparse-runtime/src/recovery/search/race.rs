//! Holding candidates against the tokens that follow.
//!
//! They read on side by side. Two that come to the same state have one future, so only the better stays, and soon few are
//! left. The lightest wins, where getting stuck before another does adds weight, and surprise settles ties.

use super::{Remedy, Search, Slip};
use crate::collections::push_frugally;
use crate::prelude::*;
use crate::recovery::bookmarks::Bookmark;
use crate::recovery::brackets::Depths;
use crate::recovery::debts::ends;
use crate::recovery::lexer::{EDGE, Lexeme};
use crate::recovery::states::StackId;
use crate::tables::Tables;

/// The weight of a single edit.
pub(super) const EDIT: u32 = 4;
/// What it weighs to get stuck before another: if one more edit would mend that, if not, and if the candidate had not
/// even found its footing.
const STUMBLE: u32 = 5;
const FALL: u32 = 20;
const RUIN: u32 = 60;
/// Each candidate reads this many tokens before it is kept.
const FIRST_READ: u32 = 3;
/// Prose and other garbage seldom fit a grammar for so many tokens.
pub(in crate::recovery) const FOOTING: u32 = 12;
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
pub(super) struct Contender {
    pub(super) state: StackId,
    pub(super) place: Bookmark,
    /// How many tokens it has read from the error on.
    pub(super) read: u32,
    /// The signs that it has gone on to another statement. Each token from a later line, or after one that ends
    /// something, is one, and the first of a line that comes after such a token is two.
    signs: u32,
    is_after_end: bool,
    /// Whether it is stuck after such a token, at text that is none and would stop any other too.
    is_blameless: bool,
    depths: Depths,
    pub(super) fate: Fate,
}

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub(super) runner: Contender,
    /// Its number among those of the search.
    pub(super) plan: usize,
    pub(super) weight: u32,
    /// In sixteenths of a bit.
    surprise: i32,
    /// Whether one more edit mends where it is stuck.
    pub(super) has_prospect: bool,
}

impl Candidate {
    fn rank(&self) -> (u32, i32, usize) {
        (self.weight, self.surprise, self.plan)
    }

    /// Whether the input makes sense after it, for a while.
    pub(super) fn has_footing(&self) -> bool {
        self.has_prospect || self.runner.is_blameless || self.runner.is_past(2)
    }

    fn penalty(&self) -> u32 {
        if self.has_prospect || self.runner.is_blameless {
            STUMBLE
        } else if self.has_footing() {
            FALL
        } else {
            RUIN
        }
    }

    /// What it weighs if another reads further. Heavier ones are not worth running.
    pub(super) fn overtaken_weight(&self) -> u32 {
        self.weight + self.penalty()
    }

    fn reach(&self) -> u32 {
        if self.runner.fate == Fate::Stuck { self.runner.place.at } else { u32::MAX }
    }
}

impl Contender {
    /// Whether it has read enough to be more than luck: many tokens, or so many `signs`.
    fn is_past(&self, signs: u32) -> bool {
        self.fate == Fate::Accepted || self.read >= FOOTING || self.signs >= signs
    }

    #[inline]
    fn count(&mut self, Lexeme { class, begins_line, .. }: Lexeme, tables: &Tables, is_wary: bool) {
        if !is_wary {
            let new = u32::from(self.is_after_end) + u32::from(self.read > 0 && begins_line);
            self.signs += new.max(self.signs.min(1));
            self.is_after_end = class.is_ok_and(|class| ends(tables, class));
        }
        self.read += 1;
    }
}

impl Search<'_, '_, '_> {
    /// Reads a few tokens. None unless it gets past the error.
    #[inline]
    pub(super) fn start(&mut self, state: StackId, place: Bookmark) -> Option<Contender> {
        let mut runner = Contender {
            state,
            place,
            read: 0,
            signs: 0,
            is_after_end: false,
            is_blameless: false,
            depths: Depths::default(),
            fate: Fate::Running,
        };
        self.advance(&mut runner, FIRST_READ, 0);
        (runner.read > 0 || runner.fate == Fate::Accepted).then_some(runner)
    }

    /// The same, for as long as it takes to find a footing.
    pub(super) fn probe(&mut self, state: StackId, place: Bookmark) -> Option<Contender> {
        let mut runner = self.start(state, place)?;
        self.advance(&mut runner, FOOTING, 0);
        Some(runner)
    }

    /// Until it has read so many `tokens`, and has come to `goal`.
    #[inline]
    pub(super) fn advance(&mut self, runner: &mut Contender, tokens: u32, goal: u32) {
        while runner.fate == Fate::Running && (runner.read < tokens || runner.place.at < goal) {
            let (lexeme, place) = self.progress.next((runner.state, runner.place));
            match lexeme.class.ok().and_then(|class| self.progress.states.step(runner.state, class)) {
                None => {
                    runner.fate = Fate::Stuck;
                    runner.is_blameless = lexeme.class.is_err() && runner.is_after_end;
                }
                Some(_) if lexeme.class == Ok(EDGE) => runner.fate = Fate::Accepted,
                Some(state) => {
                    runner.state = state;
                    runner.place = place;
                    if let Ok(class) = lexeme.class {
                        self.progress.brackets.count(&mut runner.depths, class);
                    }
                    if place.at > self.failure {
                        runner.count(lexeme, self.progress.states.network.tables, self.is_wary);
                    }
                }
            }
        }
    }

    pub(super) fn candidate(&mut self, runner: Contender, plan: Remedy, weight: u32, bits: f32) -> Candidate {
        self.progress.states.charge(size_of::<Remedy>());
        push_frugally(&mut self.plans, plan);
        Candidate {
            runner,
            plan: self.plans.len() - 1,
            weight,
            surprise: (16.0 * bits) as i32,
            has_prospect: false,
        }
    }

    /// If one edit mends where `candidate` is stuck, that is likely another mistake, and not its fault. Little need
    /// follow if it is the same edit again, as when no line has its `;`.
    pub(super) fn with_prospect(&mut self, candidate: Candidate) -> Candidate {
        let Contender { state, place, .. } = candidate.runner;
        let (lexeme, after) = self.progress.next((state, place));
        let deleted = (lexeme.class != Ok(EDGE)).then(|| self.progress.source.delete(place, lexeme, after));
        let own = self.plans[candidate.plan].slip(&self.tokens);
        let inserted = self.insertable(state).into_iter().map(Some).chain([None]);
        let has_prospect = inserted.into_iter().any(|class| {
            let Some(state) = self.after(state, class.as_slice()) else { return false };
            let places =
                [class.and(Some((place, None))), deleted.map(|place| (place, Some(lexeme.class.ok())))];
            places.into_iter().flatten().any(|(place, deleted)| {
                let place = self.progress.source.insert(place, class.as_slice());
                self.probe(state, place).is_some_and(|runner| {
                    runner.read >= FIRST_READ && runner.is_past(1)
                        || runner.fate == Fate::Accepted
                        || own == Some(Slip { deleted, inserted: class })
                })
            })
        });
        Candidate { has_prospect, ..candidate }
    }

    pub(super) fn race(&mut self, mut running: Vec<Candidate>) -> Option<Candidate> {
        let mut over = Vec::new();
        let mut heaviest = u32::MAX;
        let mut goal = 0;
        let mut read = 0;
        running.sort_by_key(Candidate::rank);
        loop {
            for candidate in running.extract_if(.., |candidate| candidate.runner.fate != Fate::Running) {
                let is_stuck = candidate.runner.fate == Fate::Stuck;
                heaviest =
                    heaviest.min(if is_stuck { candidate.overtaken_weight() } else { candidate.weight });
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
            for candidate in &mut running {
                self.advance(&mut candidate.runner, 0, goal);
            }
            let furthest = running.iter().map(|candidate| candidate.runner.read).fold(read, u32::max);
            self.prepaid +=
                u64::from(furthest - core::mem::replace(&mut read, furthest)) * WIDTHS[2].1 as u64;
        }
        over.append(&mut running);
        self.winner(&over)
    }

    /// What stops the furthest is taken for another mistake, unless that got there by taking in the others' text: inside
    /// a bracket of its own, or in fewer tokens, as an inserted quote does.
    fn winner(&self, over: &[Candidate]) -> Option<Candidate> {
        let furthest = over.iter().map(Candidate::reach).max()?;
        let is_outread = |own: &Candidate| {
            over.iter().any(|other| {
                other.weight <= own.weight
                    && other.reach() < own.reach()
                    && other.runner.read > own.runner.read + FIRST_READ
            })
        };
        let penalty = |candidate: &Candidate| match candidate.runner.fate {
            Fate::Stuck if candidate.reach() < furthest => candidate.penalty(),
            Fate::Stuck if is_outread(candidate) => RUIN,
            Fate::Stuck if self.is_in_own_bracket(candidate) => candidate.penalty(),
            _ => 0,
        };
        over.iter().copied().min_by_key(|own| (own.weight + penalty(own), !own.reach(), own.rank()))
    }

    fn is_in_own_bracket(&self, Candidate { runner, plan, .. }: &Candidate) -> bool {
        let Remedy::Near(near) = &self.plans[*plan] else { return false };
        self.progress.brackets.leave_open(&self.tokens[near.inserted.clone()], runner.depths)
    }

    /// Keeps the first in each state, and no more than the race has room for.
    fn thin(&mut self, running: &mut Vec<Candidate>, read: u32) {
        let width = WIDTHS.iter().rfind(|width| width.0 <= read).map_or(1, |width| width.1);
        let mut seen = Vec::new();
        running.retain(|Candidate { runner, .. }| {
            let key = (self.progress.states.hash(runner.state), runner.place);
            let is_new = seen.len() < width && !seen.contains(&key);
            if is_new {
                seen.push(key);
            }
            is_new
        });
    }
}
