//! Phases whose outcome depends on labels.
//!
//! Where two readings meet, the phase asks which is preferred. Often its own terms tell, as when the two took
//! different alternatives, and the answer is then part of the memoized phase. If the answer needed a look at the
//! inputs, the question is memoized in its place, with a move for each answer.

use alloc::sync::Arc;

use super::{Move, Substitution};
use crate::engine::question::{Question, Verdict};
use crate::engine::terms::Terms;
use crate::index::index;
use crate::prelude::*;

index! {
    /// A [`Contest`] of the memo.
    pub(super) struct ContestId;
}

/// The terms of a phase that is being taken, and the widths of the factors that it reads.
#[derive(Clone, Copy)]
pub(crate) struct Present<'a> {
    pub(crate) terms: &'a Terms,
    pub(crate) input_widths: [u32; 2],
}

pub(crate) struct Answer {
    pub(crate) verdict: Verdict,
    /// How many of the phases before this one it depends on.
    pub(crate) reach: usize,
}

/// Answers a question, given the substitutions of the phases so far.
pub(crate) trait Referee: FnMut(&Vec<Substitution>, Present, &Question) -> Answer {}

impl<F: FnMut(&Vec<Substitution>, Present, &Question) -> Answer> Referee for F {}

pub(super) struct Contest {
    question: Question,
    terms: Arc<Terms>,
    input_widths: [u32; 2],
    /// By winner, and last for none.
    moves: [Move; 3],
}

impl Contest {
    /// Adds a contest for each of the questions that a phase `asked` in turn, with the answers that led to `last`.
    /// Returns the move to begin with, and the bytes added.
    pub(super) fn chain(
        contests: &mut Vec<Self>,
        mut asked: Vec<(Question, Verdict)>,
        Present { terms, input_widths }: Present,
        last: Move,
    ) -> (Move, usize) {
        if asked.is_empty() {
            return (last, 0);
        }
        let (mut terms, labels): (_, Vec<_>) =
            (terms.clone(), asked.iter_mut().flat_map(|asked| asked.0.labels()).gather());
        terms.sweep(&terms.mark(labels.iter().map(|label| **label)), labels);
        let (mut bytes, terms) = (terms.bytes(), Arc::new(terms));
        let first = asked.into_iter().rev().fold(last, |next, (question, verdict)| {
            bytes += size_of::<Self>() + question.bytes();
            let mut contest =
                Self { question, terms: Arc::clone(&terms), input_widths, moves: [Move::UNKNOWN; 3] };
            *contest.after(verdict) = next;
            Move::contested(ContestId::push(contests, contest))
        });
        (first, bytes)
    }

    pub(super) fn ask(&self, substitutions: &Vec<Substitution>, referee: &mut dyn Referee) -> Answer {
        let present = Present { terms: &self.terms, input_widths: self.input_widths };
        referee(substitutions, present, &self.question)
    }

    pub(super) fn after(&mut self, verdict: Verdict) -> &mut Move {
        &mut self.moves[verdict.unwrap_or(2)]
    }
}
