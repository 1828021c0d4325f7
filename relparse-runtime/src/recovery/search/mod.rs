//! Finding the repair for one error.
//!
//! Candidates are proposed, and [`race`] holds them against the tokens that follow:
//!
//! | Kind | Is |
//! |---|---|
//! | [`edits`] | One token inserted, deleted or replaced, at the error or shortly before. |
//! | [`typos`] | A token replaced by one that it looks like. |
//! | [`hints`] | One bracket inserted or deleted where the indentation says, however far back. |
//! | [`lines`] | What this line and a later one both lack at their ends. |
//! | [`resumptions`] | Some of what is open is closed, and some tokens are passed over. One of these always exists. |
//!
//! Each counts its steps against an allowance. When that is spent, only a few resumptions are tried.

mod bridges;
mod edits;
mod hints;
mod lines;
mod race;
mod resumptions;
mod typos;

use core::ops::Range;

use super::bookmarks::Bookmark;
use super::debts::{Debt, Debts, Hint, closes};
use super::habits::Habits;
use super::lexer::{EDGE, Lexeme};
use super::progress::{FURTHEST_BACK, Progress};
use super::states::StackId;
use crate::lexer::indent;
use crate::prelude::*;
use crate::span::Span;
use crate::tables::ClassId;
pub(super) use race::FOOTING;
use race::{Candidate, EDIT, Fate};

/// Single edits are first tried this many tokens back.
const NEAR: usize = 6;
/// If the best of those reads so many tokens, a later error is taken for another mistake.
const CONVINCING: u32 = 40;
/// If a repair of at most this weight has a footing, no long stretch is passed over.
const LIGHT: u32 = 2 * EDIT;
/// With fewer steps left, a race may be cut short.
const FEW_STEPS: u64 = 20_000;
/// How many of the innermost debts a resumption looks at.
const DEBTS_SEEN: usize = 24;

/// What is to be done.
#[derive(Clone)]
pub(super) enum Remedy {
    Near(Near),
    /// In the order of their positions.
    Far(Vec<Hint>),
}

/// Go back to `position`, insert some tokens, and read on from `place`.
#[derive(Clone)]
pub(super) struct Near {
    pub(super) position: usize,
    /// The bytes that are passed over, and the first of their tokens.
    pub(super) deleted: Option<(Span, Option<ClassId>)>,
    /// Among the search's tokens.
    pub(super) inserted: Range<usize>,
    pub(super) place: Bookmark,
    /// Whether it changes how lines are read, or does more than mend a token, close what is open, or pass over text.
    pub(super) is_guess: bool,
}

/// A single edit, wherever it is made.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Slip {
    /// Within it, None is text that is no token.
    deleted: Option<Option<ClassId>>,
    inserted: Option<ClassId>,
}

impl Remedy {
    /// Given the search's `tokens`.
    pub(super) fn slip(&self, tokens: &[ClassId]) -> Option<Slip> {
        let Self::Near(Near { deleted, inserted, is_guess: false, .. }) = self else { return None };
        let deleted = deleted.map(|deleted| deleted.1);
        (inserted.len() <= 1).then(|| Slip { deleted, inserted: tokens[inserted.clone()].first().copied() })
    }
}

pub(super) struct Search<'a, 'p, 'w> {
    progress: &'a mut Progress<'p, 'w>,
    /// A repair must lead to a token being read that ends after this.
    failure: u32,
    /// Whether repairs have been coming so thick that only a long run of tokens is a footing.
    is_wary: bool,
    /// The count of steps at which the allowance is spent.
    last_step: u64,
    tokens: Vec<ClassId>,
    plans: Vec<Remedy>,
    /// Steps that the tokens which were raced over will pay for.
    pub(super) prepaid: u64,
}

impl<'a, 'p, 'w> Search<'a, 'p, 'w> {
    pub(super) fn new(
        progress: &'a mut Progress<'p, 'w>,
        failure: u32,
        allowance: u64,
        is_wary: bool,
    ) -> Self {
        Self {
            last_step: progress.states.steps + allowance,
            progress,
            failure,
            is_wary,
            tokens: Vec::new(),
            plans: Vec::new(),
            prepaid: 0,
        }
    }

    /// The plan, with the search's tokens. None only after a limit. It leaves the `debts` at the error.
    pub(super) fn run(&mut self, debts: &mut Debts, habits: &mut Habits) -> Option<(Remedy, Vec<ClassId>)> {
        let bases: Vec<_> =
            self.bases().into_iter().map(|position| (position, self.debts_at(debts, position))).collect();
        let mark = self.progress.states.mark();
        let line = self.unfinished_line();
        let best =
            line.filter(|_| self.steps_left() < FEW_STEPS).or_else(|| self.best(line, debts, habits, &bases));
        self.progress.states.truncate(mark);
        Some((self.plans.swap_remove(best?.plan), core::mem::take(&mut self.tokens)))
    }

    /// The cheap candidates race first, and the others only if none of those convinces and no `line` is unfinished.
    fn best(
        &mut self,
        line: Option<Candidate>,
        debts: &mut Debts,
        habits: &mut Habits,
        bases: &[(usize, Vec<Debt>)],
    ) -> Option<Candidate> {
        let here = self.progress.position();
        let mut first = self.hints(debts);
        first.append(&mut self.edits(here.saturating_sub(NEAR)..here + 1, habits));
        first.append(&mut self.typos());
        let best = self.race(first);
        if let Some(sure) = best.filter(|best| self.is_convincing(best)).or(line) {
            return Some(sure);
        }
        let mut others =
            Vec::from_iter(best.map(|best| if self.is_wary { best } else { self.with_prospect(best) }));
        if !others.iter().any(|best| best.has_prospect) {
            others.append(
                &mut self.edits(here.saturating_sub(FURTHEST_BACK)..here.saturating_sub(NEAR), habits),
            );
        }
        for (position, open) in bases.iter().rev() {
            let light = others.iter().filter(|other| other.weight <= LIGHT && other.has_footing());
            let to_beat = light.map(Candidate::overtaken_weight).min();
            others.append(&mut self.resumptions(*position, open, to_beat));
        }
        self.race(others)
    }

    fn steps_left(&self) -> u64 {
        if self.progress.states.exceeded.is_some() {
            0
        } else {
            (self.last_step + self.prepaid).saturating_sub(self.progress.states.steps)
        }
    }

    /// Where resumptions begin, in order: at the error, at the start of its line, and at the last token of several lines.
    fn bases(&self) -> Vec<usize> {
        let Progress { repaired, source, .. } = &self.progress;
        let last = |test: &dyn Fn(Span) -> bool| {
            (self.progress.earliest()..repaired.tokens.len())
                .rfind(|&position| test(repaired.tokens[position].1))
        };
        let line = last(&|span| indent(source.lexer.scanner.text, span).is_some());
        let mut bases = Vec::from_iter(
            [line, last(&|span| source.first_line(span).is_some()), Some(repaired.tokens.len())]
                .into_iter()
                .flatten(),
        );
        bases.sort();
        bases.dedup();
        bases
    }

    /// Brings the `debts` up to `position`, and returns the innermost, in the order in which they are due.
    fn debts_at(&mut self, debts: &mut Debts, position: usize) -> Vec<Debt> {
        let Progress { states, repaired, history, .. } = self.progress;
        let before = states.steps;
        while debts.position < position && states.exceeded.is_none() {
            let next = debts.position;
            debts.pass(states, repaired.tokens[next], [history[next], history[next + 1]]);
        }
        self.prepaid += states.steps - before;
        debts.open.iter().rev().take(DEBTS_SEEN).copied().collect()
    }

    /// A repair that leaves a bracket without its partner fails only there, however much later.
    fn is_convincing(&mut self, Candidate { runner, weight, .. }: &Candidate) -> bool {
        let tables = self.progress.states.network.tables;
        let is_closer =
            |Lexeme { class, .. }| class.is_ok_and(|class| class == EDGE || closes(tables, class));
        runner.fate != Fate::Stuck && *weight < EDIT + edits::NEW_BLOCK
            || runner.read >= CONVINCING
                && *weight == EDIT
                && !is_closer(self.progress.next((runner.state, runner.place)).0)
    }

    /// The state after `classes`, if they can come.
    fn after(&mut self, state: StackId, classes: &[ClassId]) -> Option<StackId> {
        classes.iter().try_fold(state, |state, &class| self.progress.states.step(state, class))
    }

    /// What a repair may insert in `state`. A tie is left out if one of its terminals can come alone.
    fn insertable(&mut self, state: StackId) -> Vec<ClassId> {
        let expected = self.progress.states.expected(state);
        let tables = self.progress.states.network.tables;
        let is_needed = |&class: &ClassId| {
            class != EDGE
                && (class.index() < tables.terminals.len()
                    || !tables.classes.at(class).any(|terminal| expected.contains(terminal.0)))
        };
        expected.iter().map(ClassId).filter(is_needed).collect()
    }

    fn keep_tokens(&mut self, classes: &[ClassId]) -> Range<usize> {
        self.tokens.extend_from_slice(classes);
        self.tokens.len() - classes.len()..self.tokens.len()
    }
}
