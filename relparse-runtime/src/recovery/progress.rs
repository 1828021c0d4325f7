//! The repaired input so far, with what it takes to go back in it.

use alloc::collections::VecDeque;

use super::bookmarks::Bookmark;
use super::brackets::Brackets;
use super::habits::Habits;
use super::lexer::{EDGE, Lexeme};
use super::source::Source;
use super::states::{StackId, States};
use crate::collections::push_frugally;
use crate::input::Repaired;
use crate::lexer::text_start;
use crate::limits::Exceeded;
use crate::prelude::*;
use crate::span::Span;
use crate::tables::ClassId;

/// How many tokens a repair can go back, unless the indentation hints at it.
pub(super) const FURTHEST_BACK: usize = 32;
const CHECK_EVERY: usize = 1 << 10;

pub(super) struct Progress<'p, 'w> {
    pub(super) states: States<'p, 'w>,
    pub(super) source: Source<'p>,
    pub(super) repaired: Repaired,
    /// By position, the state before that token. The last is the present one.
    pub(super) history: Vec<StackId>,
    /// The same for the last few tokens since the last repair.
    places: VecDeque<Bookmark>,
    /// Where the text ends that the last edit has deleted.
    pub(super) passed: u32,
    /// What the debts held after the last search.
    pub(super) debt_bytes: usize,
    pub(super) brackets: Brackets,
}

impl<'p, 'w> Progress<'p, 'w> {
    pub(super) fn new(
        (states, state): (States<'p, 'w>, StackId),
        (source, place): (Source<'p>, Bookmark),
    ) -> Self {
        Self {
            brackets: Brackets::new(states.network.tables),
            states,
            source,
            repaired: Repaired::default(),
            history: vec![state],
            places: [place].into(),
            passed: 0,
            debt_bytes: 0,
        }
    }

    pub(super) fn position(&self) -> usize {
        self.history.len() - 1
    }

    /// The first position that can be gone back to.
    pub(super) fn earliest(&self) -> usize {
        self.history.len() - self.places.len()
    }

    pub(super) fn at(&self, position: usize) -> (StackId, Bookmark) {
        (self.history[position], self.places[position - self.earliest()])
    }

    pub(super) fn next(&mut self, (state, place): (StackId, Bookmark)) -> (Lexeme, Bookmark) {
        self.source.next(&mut self.states, state, place)
    }

    /// Reads on to the end, or to a token that cannot come, which it returns with the place after it.
    pub(super) fn read(&mut self) -> Result<Option<(Lexeme, Bookmark)>, Exceeded> {
        loop {
            if self.position().is_multiple_of(CHECK_EVERY) {
                self.check()?;
            }
            let here = self.at(self.position());
            let (lexeme, after) = self.next(here);
            match lexeme.class {
                Ok(EDGE) if self.states.step(here.0, EDGE).is_some() => return Ok(None),
                Ok(class)
                    if class != EDGE && self.shift(class, lexeme.span, Some(self.source.index(here.1))) =>
                {
                    self.places.push_back(after)
                }
                _ => return self.check().map(|()| Some((lexeme, after))),
            }
            if self.places.len() > FURTHEST_BACK + 1 {
                self.places.pop_front();
            }
        }
    }

    pub(super) fn check(&mut self) -> Result<(), Exceeded> {
        self.source.forget_answers();
        self.states.meter.tokens = self.position();
        self.states.check(
            self.source.bytes()
                + self.repaired.bytes()
                + size_of_val(self.history.as_slice())
                + self.debt_bytes
                + Habits::bytes(self.source.list.len()),
        )
    }

    /// Adds a token that was at this `index` of the input, or none. False if it cannot come.
    #[inline]
    pub(super) fn shift(&mut self, class: ClassId, mut span: Span, index: Option<u32>) -> bool {
        let Some(state) = self.states.step(self.history[self.position()], class) else { return false };
        if span.start == span.end && span.start < self.end() {
            span = Span { start: self.end(), end: self.end() };
        }
        push_frugally(&mut self.history, state);
        self.repaired.push((class, span), index);
        true
    }

    /// Where the last token ends, or the text that was deleted after it.
    pub(super) fn end(&self) -> u32 {
        let start = || text_start(self.source.lexer.scanner.text) as u32;
        self.repaired.tokens.last().map_or_else(start, |last| last.1.end).max(self.passed)
    }

    /// Takes back the tokens from `position` on, and returns them.
    pub(super) fn rewind(&mut self, position: usize) -> Repaired {
        self.history.truncate(position + 1);
        self.repaired.split_off(position)
    }

    /// Ends a repair.
    pub(super) fn resume(&mut self, place: Bookmark) {
        self.places.clear();
        self.places.push_back(place);
    }
}
