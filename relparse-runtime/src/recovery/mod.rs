//! Making a sentence of any input.
//!
//! The recognizer reads on until a token cannot come, a search finds the cheapest edits that get past it, and it reads on
//! again. The repaired tokens are then parsed as any others are.
//!
//! Each repair gets further than the last, and searching is paid for by the length of the input. So the time is linear
//! however many errors there are.

mod cost;
mod last_resort;
mod mistakes;
mod opening;
mod outcome;
mod outline;
mod patch;
mod proofreader;
mod proposals;
mod search;
mod source;
mod spacing;
mod spelling;
mod states;
mod trail;
mod unfinished;

pub(crate) use opening::{find_opening, may_have_opening};
pub(crate) use proofreader::Goal;
pub(crate) use unfinished::find_unfinished;

use crate::engine::Network;
use crate::error::{self, Error};
use crate::input::{Input, Repaired};
use crate::lexer::{Scanner, Stop};
use crate::limits::{Exceeded, Limits, Meter};
use crate::memo::Memo;
use crate::prelude::*;
use crate::tables::{EntryId, SpacingId};
use cost::{Habits, MOST_TOKENS};
use mistakes::Mistakes;
use proofreader::{Failure, Fate, Proofreader};
use search::{Attempt, LONGEST_READING, Repair, Search};
use source::{OwnSource, Source, TextSource};
use states::{EDGE, StackId, States};
use trail::StageId;

/// The steps that searches may take: at first, and for each token read. A step is a token for the parser.
const FIRST_STEPS: u64 = 400_000;
const STEPS_PER_TOKEN: u64 = 64;
/// No one search takes more, but for following its readings over new ground.
const MOST_STEPS: u64 = 100_000;
/// The bytes that the lexer may look at in long readings: at first, and for each of the input. Only an input that
/// has it look to the end again and again comes near that, and the rest of such a one is deleted.
const FIRST_BYTES: u64 = 8 << 20;
const BYTES_PER_BYTE: u64 = 256;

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

/// Repairs an `input` that has given the `first` error, and adds all its errors. None if another kind of error ends that.
pub(crate) fn repair<'p>(
    recognizer: Recognizer<'p, '_>,
    scanner: Scanner<'p>,
    (input, goal): (Input<'p, '_>, Goal),
    first: Error,
) -> (Result<Option<Repaired>, Exceeded>, Vec<Error>) {
    let masked = input.text.masked();
    let (mut reader, habits) = match prepare(recognizer, scanner, (input, &masked), &first) {
        Ok(prepared) => prepared,
        Err(exceeded) => return (Err(exceeded), vec![first]),
    };
    reader.goal = goal;
    let mistakes = Mistakes::new(first);
    let mut recovery = Recovery { reader, habits, mistakes, spent: 0, frontier: 0, verdict: None };
    let done = recovery.run();
    let Recovery { reader, mistakes, verdict, .. } = recovery;
    let error_bytes = mistakes.bytes + reader.settled_bytes;
    let mut errors = outcome::errors(&reader, mistakes.list);
    errors.extend(verdict);
    let repaired =
        done.map(|done| done.map(|spacing| outcome::repaired(&reader, spacing, &errors, error_bytes)));
    (repaired, errors)
}

fn prepare<'p, 'w>(
    recognizer: Recognizer<'p, 'w>,
    scanner: Scanner<'p>,
    (input, masked): (Input<'p, '_>, &'p str),
    first: &Error,
) -> Result<(Proofreader<'p, 'w>, Habits), Exceeded> {
    let (states, start) = recognizer.start();
    let mut source = match input.tokens {
        Some(tokens) => Source::Own(OwnSource::new(tokens, &scanner, input.token_bytes, &states.meter)?),
        None => {
            states.meter.hold(input.text.len())?;
            Source::Text(TextSource::new(scanner, masked, first.span().start))
        }
    };
    let held = source.bytes();
    let mut lexemes = source.lexemes(&source.start(), &[]);
    let mut classes = Vec::new();
    while classes.len() < MOST_TOKENS && classes.last() != Some(&EDGE) {
        states
            .meter
            .hold(held + Habits::bytes_for(classes.len() + 1) + 2 * size_of_val(classes.as_slice()))?;
        classes.push(lexemes.next(None).map_or(EDGE, |lexeme| lexeme.class));
    }
    let habits = Habits::new(states.network.tables, &classes);
    Ok((Proofreader::new((states, start), source, input.text, masked), habits))
}

struct Recovery<'p, 'w> {
    reader: Proofreader<'p, 'w>,
    habits: Habits,
    mistakes: Mistakes,
    /// The steps that searches have taken, and not been paid for.
    spent: u64,
    /// No reading has come past this position.
    frontier: u32,
    /// An error that is about the grammar.
    verdict: Option<Error>,
}

impl Recovery<'_, '_> {
    /// The spacing at the end, if the trail is a sentence.
    fn run(&mut self) -> Result<Option<SpacingId>, Exceeded> {
        let mut reading = Attempt::new(self.reader.chosen(), (StageId::START, Fate::Stopped));
        loop {
            self.reader.check(self.habits.bytes() + self.mistakes.bytes)?;
            let mark = self.reader.mark().0;
            let next = match reading.fate {
                Fate::Accepted(spacing) => {
                    return self
                        .reader
                        .check(self.mistakes.bytes + 16 * mark.index())
                        .map(|()| Some(spacing));
                }
                Fate::Stuck(failure) => self.mend(reading, &failure),
                Fate::Stopped | Fate::Spoilt => Some(self.read_on(reading.tip)),
            };
            let Some(mut next) = next.filter(|_| self.reader.states.exceeded.is_none()) else {
                self.reader.trail.stages.truncate(mark.index());
                return self.reader.states.exceeded.map_or(Ok(None), Err);
            };
            next.tip = self.reader.settle(mark, next.tip, next.patches);
            next.patches = self.reader.chosen();
            reading = next;
        }
    }

    fn read_on(&mut self, tip: StageId) -> Attempt {
        let (from, patches) = self.reader.amend(tip, &self.reader.chosen(), Vec::new());
        let mut count = 0;
        let read = self.reader.read(from, &patches, |_, _, _| {
            count += 1;
            count < LONGEST_READING
        });
        Attempt::new(patches, read)
    }

    /// The reading that gets past the `failure` of `stuck`.
    fn mend(&mut self, stuck: Attempt, failure: &Failure) -> Option<Attempt> {
        if let Some(Stop::WrongLength(..)) = failure.stop.and_then(|stop| stop.reason) {
            self.mistakes.add(&mut self.reader, &stuck, failure);
            return None;
        }
        let has_time =
            self.reader.seen_far < FIRST_BYTES + BYTES_PER_BYTE * u64::from(self.reader.source.end());
        let mut repair = match has_time.then(|| self.search(stuck.clone(), failure)).flatten() {
            Some(repair) => repair,
            None => {
                let last = self.last_resort(&stuck, failure, has_time)?;
                Repair { attempts: vec![stuck, last], is_clear: false }
            }
        };
        if self.reader.states.exceeded.is_none() {
            self.mistakes.note(&mut self.reader, &repair);
        }
        repair.attempts.pop()
    }

    fn search(&mut self, stuck: Attempt, failure: &Failure) -> Option<Repair> {
        let earned = FIRST_STEPS + STEPS_PER_TOKEN * self.reader.trail.stages.len() as u64;
        // Some is left for the next error.
        let allowance = MOST_STEPS.min(earned.saturating_sub(self.spent) / 2);
        let is_in_garbage = self.mistakes.is_in_garbage(&self.reader, &stuck, failure);
        let mut search = Search::new(&mut self.reader, &mut self.habits, allowance, self.frontier);
        let repair = search.run(stuck, is_in_garbage);
        let last_step = search.last_step;
        self.frontier = search.frontier;
        self.spent += (self.reader.states.steps + allowance).saturating_sub(last_step);
        repair
    }

    fn last_resort(&mut self, stuck: &Attempt, failure: &Failure, has_time: bool) -> Option<Attempt> {
        let reader = &mut self.reader;
        let passed = if has_time { last_resort::pass_over(reader, stuck, failure) } else { None };
        if let Some(attempt) = passed.or_else(|| last_resort::finish(reader, stuck, failure)) {
            return Some(attempt);
        }
        let completed = last_resort::complete(reader, stuck, failure);
        let is_settled = completed.is_some() && matches!(reader.source, Source::Own(_));
        if !is_settled && reader.states.exceeded.is_none() {
            self.verdict = Some(error::no_sentence(reader.content, completed.is_some()));
        }
        completed
    }
}
