//! Phases whose outcome depends on labels.
//!
//! Where two readings meet, the phase asks which is preferred. Often its own terms tell, as when the two took
//! different alternatives, and the answer is then part of the memoized phase. If the answer needed a look at the
//! inputs, the question is memoized in its place, with a move for each answer.

use core::ops::Range;

use super::{Move, Substitutions};
use crate::collections::{extend_frugally, part, push_frugally};
use crate::engine::Selection;
use crate::engine::question::{Question, Questions};
use crate::engine::terms::Term;
use crate::index::index;
use crate::order::Verdict;
use crate::prelude::*;

index! {
    /// A [`Contest`] of the memo.
    pub(super) struct ContestId;
}

/// The terms of a phase that is being taken, and the widths of the factors that it reads.
#[derive(Clone, Copy)]
pub(crate) struct Present<'a> {
    pub(crate) terms: &'a [Term],
    pub(crate) input_widths: [u32; 2],
}

pub(crate) struct Answer {
    pub(crate) verdict: Verdict,
    /// How many of the phases before this one it depends on.
    pub(crate) reach: usize,
}

impl Answer {
    pub(crate) const NONE: Self = Self { verdict: Verdict::Open, reach: 0 };
}

/// Answers a question, given the substitutions of the phases so far.
pub(crate) type Referee<'a> = dyn FnMut(&Substitutions, Present, &Question) -> Answer + 'a;

struct Contest {
    /// In [`Contests::terms`]. The contests of one phase share them.
    terms: Range<u32>,
    input_widths: [u32; 2],
    /// By the side that wins.
    decided: [Move; 2],
    open: Move,
}

/// The questions of one phase whose answers depended on the phases before it.
#[derive(Default)]
pub(super) struct Hearing {
    /// In the order in which they were asked. The first few may be those of contests that exist.
    pub(super) verdicts: Vec<Verdict>,
    /// Those of the last few verdicts.
    pub(super) new_questions: Questions,
    terms: Vec<Term>,
    selection: Selection,
}

impl Hearing {
    /// Copies those of the phase's `terms` that the new questions need.
    pub(super) fn copy_terms(&mut self, terms: &[Term]) {
        let Self { new_questions, selection, .. } = self;
        if new_questions.len() == 0 {
            return;
        }
        selection.restart(terms.len());
        new_questions.visit_labels(|label| selection.add(terms, *label));
        terms.clone_into(&mut self.terms);
        selection.sweep(&mut self.terms);
        new_questions.visit_labels(|label| *label = selection.rename(*label));
    }
}

#[derive(Default)]
pub(super) struct Contests {
    /// By [`ContestId`], as are the questions.
    list: Vec<Contest>,
    questions: Questions,
    terms: Vec<Term>,
}

impl Contests {
    /// Adds a contest for each new question of a `hearing` that led to `last`. Returns the move to begin with.
    pub(super) fn chain(&mut self, hearing: &Hearing, input_widths: [u32; 2], last: Move) -> Move {
        let count = hearing.new_questions.len();
        if count == 0 {
            return last;
        }
        let terms = extend_frugally(&mut self.terms, &hearing.terms);
        let verdicts = &hearing.verdicts[hearing.verdicts.len() - count..];
        let mut next = last;
        for (number, &verdict) in verdicts.iter().enumerate().rev() {
            let id = ContestId::new(self.list.len());
            let contest = Contest {
                terms: terms.clone(),
                input_widths,
                decided: [Move::UNKNOWN; 2],
                open: Move::UNKNOWN,
            };
            push_frugally(&mut self.list, contest);
            self.questions.push(hearing.new_questions.get(number));
            *self.after(id, verdict) = next;
            next = Move::contested(id);
        }
        next
    }

    pub(super) fn ask(&self, id: ContestId, substitutions: &Substitutions, referee: &mut Referee) -> Answer {
        let contest = &self.list[id];
        let present =
            Present { terms: part(&self.terms, &contest.terms), input_widths: contest.input_widths };
        referee(substitutions, present, &self.questions.get(id.index()))
    }

    pub(super) fn after(&mut self, id: ContestId, verdict: Verdict) -> &mut Move {
        let contest = &mut self.list[id];
        match verdict {
            Verdict::Wins(side) => &mut contest.decided[side],
            Verdict::Open => &mut contest.open,
        }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(self.list.as_slice()) + self.questions.bytes() + size_of_val(self.terms.as_slice())
    }
}
