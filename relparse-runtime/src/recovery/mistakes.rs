//! The errors that are reported: one for each mistake, however many repairs that takes.

use super::bookmarks::Bookmark;
use super::debts::{ends, terminates};
use super::lexer::{EDGE, Lexeme, Trouble};
use super::progress::Progress;
use super::search::{FOOTING, Slip};
use super::source::Source;
use crate::error::{self, Error, ExpectedNames, Found, Milestones, Refusal, Text, explain};
use crate::lexer::{Stop, Token, margin};
use crate::limits::Halt;
use crate::prelude::*;
use crate::span::Span;

/// With so many more errors in one statement, the text is taken for garbage, and all of them for one mistake.
const GARBAGE: usize = 2;
/// An error that comes fewer tokens after a repair, on the same line, is of the same mistake.
const CLOSE: usize = 3;
/// A hint about how the lexer took the text may cost a pass over it, so only so many errors get one.
const MOST_EXPLAINED: usize = 100;

#[derive(Clone, Copy)]
pub(super) struct Repair {
    /// That after it.
    pub(super) position: usize,
    /// Where its error was.
    pub(super) failure: u32,
    pub(super) is_guess: bool,
    pub(super) slip: Option<Slip>,
    /// Whether the repair before it mended the same slip.
    pub(super) recurs: bool,
}

pub(super) struct Mistakes<'a> {
    /// Never empty.
    list: &'a mut Vec<Error>,
    /// How many errors in a row have come in the same statement as the one before.
    streak: usize,
    /// Which of the list began that.
    streak_start: usize,
    milestones: Option<Milestones>,
    expectations: Interner<ExpectedNames>,
    has_own_tokens: bool,
}

impl<'a> Mistakes<'a> {
    pub(super) fn new(list: &'a mut Vec<Error>, has_own_tokens: bool) -> Self {
        Self {
            list,
            streak: 0,
            streak_start: 0,
            milestones: None,
            expectations: Interner::default(),
            has_own_tokens,
        }
    }

    pub(super) fn last(&mut self) -> &mut Error {
        let last = self.list.len() - 1;
        &mut self.list[last]
    }

    pub(super) fn is_garbage(&self) -> bool {
        self.streak >= GARBAGE
    }

    /// Adds an error for `lexeme`, unless that is of the same mistake as the `last` repair.
    pub(super) fn note(
        &mut self,
        progress: &mut Progress,
        last: Repair,
        lexeme: Lexeme,
        after: Bookmark,
    ) -> bool {
        let Source { lexer, .. } = &progress.source;
        let read = &progress.repaired.tokens[last.position..];
        let tables = lexer.scanner.tables;
        let text = lexer.scanner.text;
        let between =
            read.first().and_then(|first| text.get(first.1.start as usize..lexeme.span.start as usize));
        let is_new_line = between.is_some_and(|text| text.contains('\n'));
        let is_new_statement = read.iter().any(|token| ends(tables, token.0));
        let is_sure = between.is_some_and(|text| text.matches('\n').nth(1).is_some())
            || read.iter().any(|token| terminates(tables, token.0));
        let has_ended = read.len() >= FOOTING as usize
            || !self.is_garbage()
                && (is_sure || !last.is_guess && (is_new_line || is_new_statement || last.recurs));
        let is_close = read.len() + usize::from(is_new_statement) < CLOSE && !is_new_line;
        let is_echo = last.is_guess
            && is_new_line
            && leaves_block(text, read, progress.source.next_text(lexeme, after));
        self.streak = if has_ended { 0 } else { self.streak + 1 };
        self.join_garbage();
        let is_new = match lexeme.class.err().map(|trouble| &lexer.troubles[trouble]) {
            Some(Trouble::Text(Stop::WrongLength(..), ..)) => true,
            None | Some(Trouble::Text(Stop::UnknownLevel, ..)) if is_echo => false,
            None | Some(Trouble::Text(Stop::NoToken, ..)) => !self.is_garbage() && !is_close,
            // No repair of ours has caused it.
            Some(_) => !self.is_garbage(),
        };
        if is_new {
            let mut error = self.describe(progress, lexeme, after);
            progress.repaired.error_bytes += 256 + error.share(&mut self.expectations);
            self.list.push(error);
        }
        if has_ended {
            self.streak_start = self.list.len() - 1;
        }
        is_new
    }

    fn join_garbage(&mut self) {
        let later = if self.is_garbage() { self.list.split_off(self.streak_start + 1) } else { Vec::new() };
        for edit in later.iter().flat_map(Error::repair) {
            self.last().add_edit(edit.clone());
        }
    }

    fn describe(
        &mut self,
        progress: &mut Progress,
        Lexeme { class, span, .. }: Lexeme,
        after: Bookmark,
    ) -> Error {
        let Progress { states, source: Source { lexer, .. }, history, .. } = progress;
        let tables = lexer.scanner.tables;
        let whole = lexer.scanner.text;
        let expected = states.prospect(history[history.len() - 1]);
        let text =
            Text { whole, milestones: Some(self.milestones.get_or_insert_with(|| Milestones::new(whole))) };
        let is_explained = self.list.len() < MOST_EXPLAINED;
        let found = |found| error::syntax(tables, text, span.range(), &expected, &found);
        let (refusal, at) = match class.map_err(|trouble| &mut lexer.troubles[trouble]) {
            Ok(EDGE) => return found(Found::End),
            Ok(class) if tables.lexicon.indentation.is_some() => {
                (Refusal::Token(Halt::Rejected, (class, span)), after.at as usize)
            }
            Ok(class) if is_explained && tables.lexicon.modes == 1 && !self.has_own_tokens => {
                (Refusal::Token(Halt::Rejected, (class, span)), 0)
            }
            Ok(class) => return found(Found::Token(Some(tables.first_terminal(class)))),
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
}

/// Whether the byte `at` begins the first line that is indented less than that where the tokens `read` begin. If the head of
/// a block is lost, a repair can only guess what it was, and a wrong guess shows there.
fn leaves_block(text: &str, read: &[Token], at: u32) -> bool {
    let margin_at = |start: u32| margin(text, Span { start, end: start + 1 });
    let own = read.iter().find(|token| token.1.start < token.1.end).and_then(|first| {
        let before = text.get(..first.1.start as usize)?;
        let line = &before[before.rfind('\n').map_or(0, |newline| newline + 1)..];
        margin_at((before.len() - line.trim_start().len()) as u32)
    });
    margin_at(at).is_some_and(|new| Some(new) < own)
        && read.iter().all(|token| margin(text, token.1).is_none_or(|margin| Some(margin) >= own))
}
