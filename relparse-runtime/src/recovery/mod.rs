//! Making a sentence of any input.
//!
//! The recognizer reads on until a token cannot come, a search finds a repair, and it reads on again. The repaired
//! tokens are then parsed as any others are.
//!
//! Searching is paid for by the tokens read, so the time is linear however many errors there are.

mod bookmarks;
mod brackets;
mod debts;
mod habits;
mod lexer;
mod mistakes;
mod modes;
mod opening;
mod progress;
mod search;
mod source;
mod states;

pub(crate) use opening::{find_opening, may_have_opening};

use crate::engine::Network;
use crate::error::{Edit, Error};
use crate::input::{Input, Repaired};
use crate::lexer::Scanner;
use crate::limits::{Exceeded, Limits, Meter};
use crate::memo::Memo;
use crate::prelude::*;
use crate::span::Span;
use crate::tables::{ClassId, EntryId};
use debts::{Debts, Hint};
use habits::Habits;
use lexer::EDGE;
use mistakes::{Mistakes, Repair};
use progress::Progress;
use search::{Near, Remedy, Search};
use source::Source;
use states::{StackId, States};

/// The steps that searches may take: at first, and for each token read.
const FIRST_ALLOWANCE: u64 = 400_000;
const STEPS_PER_TOKEN: u64 = 64;

/// What recovery reads an input with.
pub(crate) struct Recognizer<'p, 'w> {
    /// It has no labels.
    pub(crate) network: Network<'p>,
    pub(crate) memo: &'w mut Memo,
    pub(crate) entry: EntryId,
    pub(crate) limits: Limits,
}

impl<'p, 'w> Recognizer<'p, 'w> {
    fn start(self) -> (States<'p, 'w>, StackId) {
        States::new(self.network, self.memo, self.entry, Meter::new(self.limits))
    }
}

/// Repairs an `input` whose first error is in `errors`, and adds the others. None if another kind of error ends that.
pub(crate) fn repair<'p>(
    recognizer: Recognizer<'p, '_>,
    scanner: Scanner<'p>,
    input: Input<'p, '_>,
    errors: &mut Vec<Error>,
) -> Result<Option<Repaired>, Exceeded> {
    let states = recognizer.start();
    let has_own_tokens = input.tokens.is_some();
    let source = Source::new(scanner, input, errors[0].span().start, &states.0.meter)?;
    Recovery::new(Progress::new(states, source), Mistakes::new(errors, has_own_tokens))?.run()
}

struct Recovery<'a, 'p, 'w> {
    progress: Progress<'p, 'w>,
    debts: Debts<'p>,
    habits: Habits,
    mistakes: Mistakes<'a>,
    /// The steps that searches have taken.
    spent: u64,
    last: Option<Repair>,
}

impl<'a, 'p, 'w> Recovery<'a, 'p, 'w> {
    fn new(mut progress: Progress<'p, 'w>, mistakes: Mistakes<'a>) -> Result<Self, Exceeded> {
        progress.check()?;
        let habits = Habits::new(&progress.source.list, progress.states.network.tables.terminals.len());
        let debts = Debts::new(&mut progress.states, progress.source.lexer.scanner.text, progress.history[0]);
        Ok(Self { progress, debts, habits, mistakes, spent: 0, last: None })
    }

    fn run(mut self) -> Result<Option<Repaired>, Exceeded> {
        while let Some((lexeme, after)) = self.progress.read()? {
            let is_new =
                self.last.is_none_or(|last| self.mistakes.note(&mut self.progress, last, lexeme, after));
            if !self.mistakes.last().is_mendable() {
                return Ok(None);
            }
            // Each repair must get further than the last, even if the lexer does not answer the same twice.
            let failure = self
                .progress
                .source
                .start_of(lexeme, after)
                .max(self.last.map_or(0, |last| last.failure + 1));
            let (plan, tokens) = self.search(failure)?;
            let opening = lexeme.class.ok().and_then(|class| self.debts.left_open(class)).filter(|_| is_new);
            let is_guess = matches!(plan, Remedy::Near(Near { is_guess: true, .. }));
            let slip = plan.slip(&tokens);
            let recurs = slip.is_some() && self.last.is_some_and(|last| last.slip == slip);
            let closed = match plan {
                Remedy::Near(near) => {
                    self.apply_near(&near, &tokens[near.inserted.clone()]).then_some(opening).flatten()
                }
                Remedy::Far(hints) => self.apply_far(&hints),
            };
            if is_new {
                self.mistakes.last().set_opening(closed.map(Span::range));
            }
            self.last = Some(Repair { position: self.progress.position(), failure, is_guess, slip, recurs });
        }
        Ok(Some(self.progress.repaired))
    }

    fn search(&mut self, failure: u32) -> Result<(Remedy, Vec<ClassId>), Exceeded> {
        let before = self.progress.states.steps;
        let earned = FIRST_ALLOWANCE + STEPS_PER_TOKEN * self.progress.position() as u64;
        // Some is left for the next error.
        let mut search = Search::new(
            &mut self.progress,
            failure,
            earned.saturating_sub(self.spent) / 2,
            self.mistakes.is_garbage(),
        );
        let found = search.run(&mut self.debts, &mut self.habits);
        let prepaid = search.prepaid;
        self.spent += (self.progress.states.steps - before).saturating_sub(prepaid);
        self.progress.debt_bytes = self.debts.bytes();
        self.progress.states.exceeded.map_or(found.ok_or(Exceeded::Memory), Err)
    }

    /// Says whether it inserts a closer.
    fn apply_near(&mut self, near: &Near, inserted: &[ClassId]) -> bool {
        self.progress.rewind(near.position);
        let Progress { states, history, .. } = &mut self.progress;
        self.debts.position = near.position;
        self.debts.settle(states, history[near.position], (EDGE, Span::default()));
        self.edit(near.deleted, inserted);
        self.progress.resume(near.place);
        inserted.iter().any(|&class| debts::closes(self.progress.states.network.tables, class))
    }

    /// Returns the opening of the first block that it closes.
    fn apply_far(&mut self, hints: &[Hint]) -> Option<Span> {
        let first = hints[0].0;
        let place = self.progress.at(self.progress.position()).1;
        let opening = self.debts.overdue_since(first);
        self.progress.passed = 0;
        let tail = self.progress.rewind(first);
        let mut pending = hints.iter().peekable();
        for (offset, &(class, span)) in tail.tokens.iter().enumerate() {
            let mut stays = true;
            while let Some(&(_, inserted)) = pending.next_if(|hint| hint.0 == first + offset) {
                self.edit(inserted.is_none().then_some((span, Some(class))), inserted.as_slice());
                stays &= inserted.is_some();
            }
            if stays {
                self.progress.shift(class, span, tail.index(offset as u32 + 1));
            }
        }
        self.progress.resume(place);
        self.debts = Debts::new(
            &mut self.progress.states,
            self.progress.source.lexer.scanner.text,
            self.progress.history[0],
        );
        self.spent += 4 * self.progress.position() as u64;
        opening
    }

    /// Inserts tokens at the start of what is `deleted`, or else after the last token, and tells the last error.
    fn edit(&mut self, deleted: Option<(Span, Option<ClassId>)>, inserted: &[ClassId]) {
        let scanner = &self.progress.source.lexer.scanner;
        let end = self.progress.end();
        let span = deleted.map_or(Span { start: end, end }, |deleted| deleted.0);
        let name = deleted.map(|(_, first)| {
            Edit::name(scanner.tables, scanner.text.get(span.range()).unwrap_or_default(), first)
        });
        let edit = Edit::new(scanner.tables, span.range(), name, inserted);
        self.progress.repaired.error_bytes += 128 + 40 * inserted.len();
        self.mistakes.last().add_edit(edit);
        for &class in inserted {
            self.progress.shift(class, Span { end: span.start, ..span }, None);
        }
        self.progress.passed = span.end;
    }
}
