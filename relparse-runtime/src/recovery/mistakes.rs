//! The errors that are reported: one for each mistake, however many edits that takes.

use super::cost::{self, Bits, FOOTING};
use super::proofreader::{Failure, Proofreader};
use super::search::{Attempt, Repair};
use super::source::{Lexeme, LexerStop, Making, Source};
use super::states::{EDGE, NO_TOKEN};
use crate::error::{self, Error, ExpectedNames, Found, Milestones, Refusal, Text, explain};
use crate::lexer::{Stop, indent};
use crate::limits::Halt;
use crate::prelude::*;
use crate::tables::Role;

/// In tokens. A failure that comes sooner after an edit, in the same line and statement, is of the same mistake.
const CLOSE: u32 = 3;
/// A hint about how the lexer took the text may cost a pass over it, so only so many errors get one.
const MOST_EXPLAINED: usize = 100;

pub(super) struct Mistake {
    pub(super) error: Error,
    /// The rank of its first failure.
    pub(super) failure: u64,
    /// What all its edits cost.
    bits: Bits,
    is_clear: bool,
}

impl Mistake {
    /// Whether its repair is worth advising.
    pub(super) fn is_sure(&self) -> bool {
        self.is_clear && self.bits < cost::GARBLED
    }
}

pub(super) struct Mistakes {
    /// Never empty.
    pub(super) list: Vec<Mistake>,
    /// The position of the last failure, once there has been one.
    last_failure: Option<u32>,
    milestones: Option<Milestones>,
    expectations: Interner<ExpectedNames>,
    pub(super) bytes: usize,
}

impl Mistakes {
    pub(super) fn new(first: Error) -> Self {
        let list = vec![Mistake { error: first, failure: 0, bits: 0.0, is_clear: true }];
        Self { list, last_failure: None, milestones: None, expectations: Interner::default(), bytes: 0 }
    }

    /// Notes each failure that `repair` mends.
    pub(super) fn note(&mut self, reader: &mut Proofreader, repair: &Repair) {
        let mut paid = 0.0;
        for pair in repair.attempts.windows(2) {
            let Some(failure) = pair[0].failure() else { continue };
            if !pair[1].is_other_half && self.is_new(reader, &pair[0], &failure) {
                self.add(reader, &pair[0], &failure);
            }
            self.last_failure = Some(failure.lexeme.extent.start);
            if let Some(last) = self.list.last_mut() {
                last.bits += pair[1].bits - paid;
                // An edit that costs as much as two slips is a guess, however far ahead of the others it is.
                last.is_clear &= repair.is_clear && pair[1].bits - paid < 2.0 * cost::SLIP;
            }
            paid = pair[1].bits;
        }
    }

    /// Adds an error for the `failure` of `stuck`.
    pub(super) fn add(&mut self, reader: &mut Proofreader, stuck: &Attempt, failure: &Failure) {
        let mut error = self.describe(reader, stuck, failure);
        self.bytes += 256 + error.share(&mut self.expectations);
        self.list.push(Mistake { error, failure: failure.lexeme.rank(), bits: 0.0, is_clear: true });
    }

    /// Whether the last mistake has taken so much mending that its text is likely no part of the language, and the
    /// `failure` of `stuck` is of it too.
    pub(super) fn is_in_garbage(&self, reader: &Proofreader, stuck: &Attempt, failure: &Failure) -> bool {
        self.is_garbled() && !self.is_new(reader, stuck, failure)
    }

    fn is_garbled(&self) -> bool {
        self.list.last().is_some_and(|last| last.bits >= cost::GARBLED)
    }

    fn is_new(&self, reader: &Proofreader, stuck: &Attempt, failure: &Failure) -> bool {
        let Some(last_failure) = self.last_failure else { return false };
        let has_cause =
            matches!(&reader.source, Source::Own(source) if source.has_cause(failure.lexeme.extent.start));
        if stuck.run >= FOOTING || has_cause {
            return true;
        }
        let lexemes = reader.trail.back(stuck.tip).map(|stage| reader.stage(stage).lexeme);
        let read: Vec<Lexeme> =
            lexemes.take_while(|own| own.making == Making::Typed && own.extent.end > last_failure).collect();
        let Some(first) = read.iter().rfind(|own| own.is_solid) else { return false };
        let between = reader.text.get(first.span.start as usize..failure.lexeme.span.start as usize);
        let is_on_later_line = between.is_some_and(|text| text.contains('\n'));
        let has_role = |role: Role| read.iter().any(|own| reader.tables.terminal(own.class).role == role);
        if self.is_garbled() {
            let has_read_a_line = is_on_later_line && indent(reader.text, first.span).is_some();
            return stuck.run >= CLOSE && (has_read_a_line || has_role(Role::Terminator));
        }
        let has_ended = has_role(Role::Terminator) || has_role(Role::Closer);
        stuck.run >= CLOSE || is_on_later_line || stuck.run > 1 && has_ended
    }

    fn describe(&mut self, reader: &mut Proofreader, stuck: &Attempt, failure: &Failure) -> Error {
        let tables = reader.tables;
        let whole = reader.content;
        let Lexeme { class, spacing, span, extent, .. } = failure.lexeme;
        let expected = reader.states.prospect(reader.stage(stuck.tip).state);
        let milestones = Some(&*self.milestones.get_or_insert_with(|| Milestones::new(whole)));
        let text = Text { whole, milestones };
        let token = || (tables.lexicon.gaps.spaced(class, spacing), span);
        let plain = || match class {
            NO_TOKEN => error::syntax(
                tables,
                text,
                span.range(),
                &expected.with_spacing(tables, spacing),
                &Found::Token(None),
            ),
            _ => error::refused(tables, text, token(), &expected),
        };
        let (source, LexerStop { reason, at, mode }) = match (&mut reader.source, failure.stop) {
            (Source::Text(source), Some(stop)) => (source, stop),
            (Source::Own(source), _) => {
                let cause = source.take_cause(extent.start);
                return cause
                    .map_or_else(plain, |cause| error::lexer(tables, text, span.range(), &expected, cause));
            }
            (Source::Text(_), None) => return plain(),
        };
        let is_explained = self.list.len() < MOST_EXPLAINED;
        let refusal = match reason {
            Some(Stop::NoToken) if !is_explained => return plain(),
            Some(stop) => Refusal::Text(stop, spacing),
            None if tables.lexicon.is_layout(class)
                || class != EDGE && is_explained && tables.lexicon.modes == 1 =>
            {
                Refusal::Token(Halt::Rejected, token())
            }
            None => return plain(),
        };
        source.scanner.mode = mode;
        source.scanner.unclosed = None;
        explain(&mut source.scanner, &refusal, at, &expected, milestones)
    }
}
