//! Making a sentence of any input.
//!
//! The recognizer reads on until a token cannot come, a [`search`] finds a repair, and it reads on again. The repaired
//! tokens are then parsed as any others are, so nothing else in the engine knows of recovery.
//!
//! Searching is paid for by the tokens read, so the time is linear however many errors there are.

mod debts;
mod habits;
mod lexer;
mod opening;
mod places;
mod progress;
mod repaired;
mod search;
mod source;
mod states;

pub use repaired::Repaired;

use crate::engine::Keep;
use crate::error::{self, Edit, Error, Found, Milestones, Text};
use crate::forest::Summing;
use crate::index::push_frugally;
use crate::lexer::Stop;
use crate::limits::{Exceeded, Memoization, Meter};
use crate::parser::{self, Derivation, Input, Parser, Refusal, explain};
use crate::prelude::*;
use crate::record::{Dialect, Span};
use crate::run::Halt;
use crate::tables::ClassId;
use debts::{Debts, Hint};
use habits::Habits;
use lexer::{EDGE, Lexeme, Trouble};
use places::Place;
use progress::Progress;
use search::{Near, Plan, Search};
use source::Source;
use states::States;

/// The steps that searches may take: at first, and for each token read.
const FIRST_ALLOWANCE: u64 = 400_000;
const STEPS_PER_TOKEN: u64 = 64;
/// A hint about how the lexer took the text may cost a pass over it, so only so many errors get one.
const MOST_EXPLAINED: usize = 100;

/// The derivation of a repaired input, or of the input itself if that is a sentence.
pub type Mended<'p> = (Derivation<'p>, Option<Repaired>);

impl<'p> Parser<'p> {
    /// As [`Self::derive`], with every error. The second dialect is for an input that was repaired.
    pub fn derive_recovering(
        &self,
        input: Input,
        dialects: [Dialect; 2],
        summings: &[Summing],
    ) -> (Option<Mended<'p>>, Vec<Error>) {
        let (Input { text, mut tokens, token_bytes, .. }, mut seen) = (input, Vec::new());
        // The user's tokens come only once. Only the last that a run takes can be an error, and is then its error.
        let note = |(terminal, span): &parser::Lexeme| {
            push_frugally(&mut seen, (terminal.as_ref().ok().copied(), Span::new(span.clone())))
        };
        let mut noting = tokens.as_mut().map(|tokens| tokens.inspect(note));
        let noted = Input {
            tokens: noting.as_mut().map(|tokens| tokens as _),
            token_bytes: token_bytes + 16,
            needs_opening: false,
            ..text.into()
        };
        let first = match self.derive(noted, dialects[0], summings) {
            Ok(derivation) => return (Some((derivation, None)), Vec::new()),
            Err(first) => first,
        };
        let seen = seen.into_iter().map(|(terminal, span)| (terminal.ok_or_else(|| "".into()), span.range()));
        let mut all = tokens.map(|rest| seen.chain(rest));
        let (repaired, mut errors) = self
            .repair(Input { tokens: all.as_mut().map(|all| all as _), token_bytes, ..text.into() }, first);
        let derivation = repaired.as_ref().and_then(|repaired| {
            let input = Input { repaired: Some(repaired), needs_opening: false, ..text.into() };
            self.derive(input, dialects[1], summings).map_err(|error| errors.push(error)).ok()
        });
        (derivation.map(|derivation| (derivation, repaired)), errors)
    }

    /// Repairs an `input` that has given the `first` error. The result is None if another kind of error ends that.
    pub fn repair(&self, input: Input, first: Error) -> (Option<Repaired>, Vec<Error>) {
        let (text, limits, start) = (input.text, self.options.limits, first.span().start);
        let mut errors = vec![first];
        if !errors[0].is_mendable() {
            return (None, errors);
        }
        let mut lease = self.program.lease(Keep::Nothing, Memoization::Dominators, limits.memo_bytes);
        let states = States::new(lease.network, &mut lease.workspace().memo, self.entry, Meter::new(limits));
        let has_own_tokens = input.tokens.is_some();
        let outcome = Source::new(self.program, input, start, &states.0.meter).and_then(|source| {
            Recovery::new(Progress::new(states, source), &mut errors, has_own_tokens).run()
        });
        let last = errors[errors.len() - 1].span();
        (outcome.map_err(|exceeded| errors.push(self.limit(text, last, exceeded))).ok().flatten(), errors)
    }
}

struct Recovery<'a, 'p, 'w> {
    progress: Progress<'p, 'w>,
    debts: Debts<'p>,
    habits: Habits,
    milestones: Option<Milestones>,
    errors: &'a mut Vec<Error>,
    has_own_tokens: bool,
    /// The steps that searches have taken.
    spent: u64,
    /// For the last repair: the position after it, and where its error was.
    last: Option<(usize, u32)>,
}

impl<'a, 'p, 'w> Recovery<'a, 'p, 'w> {
    fn new(mut progress: Progress<'p, 'w>, errors: &'a mut Vec<Error>, has_own_tokens: bool) -> Self {
        let habits = Habits::new(&progress.source.list, progress.states.network.tables.terminals.len());
        let debts = Debts::new(&mut progress.states, progress.source.lexer.scanner.text, progress.history[0]);
        Self { progress, debts, habits, milestones: None, errors, has_own_tokens, spent: 0, last: None }
    }

    fn run(mut self) -> Result<Option<Repaired>, Exceeded> {
        while let Some((lexeme, after)) = self.progress.read()? {
            let is_new = self.note_error(lexeme, after);
            if !self.errors[self.errors.len() - 1].is_mendable() {
                return Ok(None);
            }
            // Each repair must get further than the last, even if the lexer does not answer the same twice.
            let failure =
                self.progress.source.start_of(lexeme, after).max(self.last.map_or(0, |last| last.1 + 1));
            let (plan, inserted) = self.search(failure)?;
            let opening = lexeme.class.ok().and_then(|class| self.debts.left_open(class)).filter(|_| is_new);
            let closed = match plan {
                Plan::Near(near) => self.apply_near(&near, &inserted).then_some(opening).flatten(),
                Plan::Far(hints) => self.apply_far(&hints),
            };
            if let Some(error) = self.errors.last_mut().filter(|_| is_new) {
                error.set_opening(closed.map(Span::range));
            }
            self.last = Some((self.progress.position(), failure));
        }
        Ok(Some(self.progress.repaired))
    }

    fn search(&mut self, failure: u32) -> Result<(Plan, Vec<ClassId>), Exceeded> {
        let (before, earned) =
            (self.progress.states.steps, FIRST_ALLOWANCE + STEPS_PER_TOKEN * self.progress.position() as u64);
        // Some is left for the next error.
        let mut search = Search::new(&mut self.progress, failure, earned.saturating_sub(self.spent) / 2);
        let (found, prepaid) = (search.run(&mut self.debts, &mut self.habits), search.prepaid);
        self.spent += (self.progress.states.steps - before).saturating_sub(prepaid);
        self.progress.states.exceeded.map_or(found.ok_or(Exceeded::Memory), Err)
    }

    /// Adds an error for `lexeme`, unless that follows so closely on a repair that it is the same mistake.
    fn note_error(&mut self, lexeme: Lexeme, after: Place) -> bool {
        let Some((repaired, _)) = self.last else { return true };
        let (text, read) =
            (self.progress.source.lexer.scanner.text, &self.progress.repaired.tokens[repaired..]);
        let between = || text.get(read.first()?.1.start as usize..lexeme.span.start as usize);
        let has_ended = || read.len() > 1 && debts::ends(self.progress.states.network.tables, read[0].0);
        let is_own_fault = lexeme.class.is_err_and(|trouble| {
            !matches!(self.progress.source.lexer.troubles[trouble], Trouble::Text(Stop::NoToken, ..))
        });
        if !is_own_fault
            && read.len() < 3
            && !has_ended()
            && between().is_none_or(|text| !text.contains('\n'))
        {
            return false;
        }
        let error = self.describe(lexeme, after);
        self.progress.error_bytes += 512 + 40 * error.expected().count();
        self.errors.push(error);
        true
    }

    fn describe(&mut self, Lexeme { class, span, .. }: Lexeme, after: Place) -> Error {
        let Progress { states, source: Source { lexer, .. }, history, .. } = &mut self.progress;
        let (tables, whole, expected) =
            (lexer.scanner.tables, lexer.scanner.text, states.expected(history[history.len() - 1]));
        let text =
            Text { whole, milestones: Some(self.milestones.get_or_insert_with(|| Milestones::new(whole))) };
        let (is_explained, found) = (self.errors.len() < MOST_EXPLAINED, |found| {
            error::syntax(tables, text, span.range(), &expected, &found)
        });
        let (refusal, at) = match class.map_err(|trouble| &mut lexer.troubles[trouble]) {
            Ok(EDGE) => return found(Found::End),
            Ok(class) if tables.lexicon.indentation.is_some() => {
                (Refusal::Token(Halt::Rejected, (class, span)), after.at as usize)
            }
            Ok(class) if is_explained && tables.lexicon.modes == 1 && !self.has_own_tokens => {
                (Refusal::Token(Halt::Rejected, (class, span)), 0)
            }
            Ok(class) => return found(Found::Token(Some(tables.classes[class][0]))),
            Err(Trouble::Text(Stop::NoToken, ..)) if !is_explained => return found(Found::Token(None)),
            Err(&mut Trouble::Text(stop, at, mode)) => {
                lexer.scanner.mode = mode;
                (Refusal::Text(stop), at)
            }
            Err(Trouble::Own(cause)) => {
                return cause.take().map_or_else(
                    || found(Found::Token(None)),
                    |cause| error::lexer(tables, text, span.range(), &expected, cause),
                );
            }
        };
        let error = explain(&mut lexer.scanner, &refusal, at, &expected, text.milestones);
        lexer.scanner.unclosed = None;
        error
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
        let (first, place) = (hints[0].0, self.progress.at(self.progress.position()).1);
        let opening = self.debts.overdue_since(first);
        self.progress.passed = 0;
        let (tail, mut pending) = (self.progress.rewind(first), hints.iter().peekable());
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
        let (scanner, end) = (&self.progress.source.lexer.scanner, self.progress.end());
        let span = deleted.map_or(Span { start: end, end }, |deleted| deleted.0);
        let name = deleted.map(|(_, first)| {
            Edit::name(scanner.tables, scanner.text.get(span.range()).unwrap_or_default(), first)
        });
        let edit = Edit::new(scanner.tables, span.range(), name, inserted);
        self.progress.error_bytes += 128 + 40 * inserted.len();
        self.errors.last_mut().into_iter().for_each(|error| error.add_edit(edit.clone()));
        for &class in inserted {
            self.progress.shift(class, Span { end: span.start, ..span }, None);
        }
        self.progress.passed = span.end;
    }
}
