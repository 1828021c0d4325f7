//! Finding the skips between the tokens again. A parse keeps no record of them.

use core::ops::Range;

use super::{Cursor, Scanner};
use crate::prelude::*;
use crate::span::Span;
use crate::tables::{ClassId, Outcome, SkipId, TerminalId};

/// A piece of the text between two tokens.
#[derive(Clone, Copy)]
pub struct Skipped {
    /// That of the token after it.
    position: u32,
    /// None for a line break under `indentation`, and for text that the lexer does not skip.
    pub skip: Option<SkipId>,
    /// Where it is.
    pub span: Span,
}

/// Where a token comes from.
#[derive(Clone, Copy)]
pub enum TokenOrigin {
    /// The text, in which it was read as this.
    Typed(TerminalId),
    /// Recovery.
    Inserted(ClassId),
}

/// All that lies between the tokens of a text, in order.
pub struct Skips(Vec<Skipped>);

impl Skips {
    /// Reads the text once. `spans` has the tokens by position, between two edge tokens, and `origins` says what each
    /// of them is.
    pub fn new(scanner: Scanner, spans: &[Span], mut origins: impl Iterator<Item = TokenOrigin>) -> Self {
        let cursor = Cursor::without_indentation(&scanner);
        let mut gap_start = cursor.at;
        let text_start = gap_start;
        let mut reader = SkipReader { scanner, cursor, found: Vec::new(), is_in_unread: false };
        for (position, span) in (1..).zip(&spans[1..]) {
            reader.pass_gap(position, gap_start..span.start as usize);
            if !reader.scanner.tables.lexicon.changes.is_empty()
                && let Some(origin) = origins.next()
            {
                reader.pass_token(*span, origin);
            }
            gap_start = text_start.max(span.end as usize);
        }
        Self(reader.found)
    }

    /// The numbers of the pieces just before the token at `position`.
    pub fn before(&self, position: u32) -> Range<usize> {
        let start = self.0.partition_point(|piece| piece.position < position);
        let end = self.0.partition_point(|piece| piece.position <= position);
        start..end
    }

    /// One piece.
    pub fn get(&self, number: usize) -> Skipped {
        self.0[number]
    }
}

/// What a match in a gap comes to.
#[derive(PartialEq)]
enum Passed {
    Skip(SkipId),
    Break,
    /// A token that recovery has deleted, or text that is no token. Such pieces run together.
    Unread,
}

struct SkipReader<'a> {
    scanner: Scanner<'a>,
    cursor: Cursor<'a>,
    found: Vec<Skipped>,
    /// Whether the last piece of this gap is unread.
    is_in_unread: bool,
}

impl SkipReader<'_> {
    fn pass_gap(&mut self, position: u32, gap: Range<usize>) {
        // The user's own tokens may have any spans.
        if self.scanner.text.get(gap.clone()).is_none() {
            return;
        }
        self.enter(&gap);
        self.is_in_unread = false;
        let mut start = gap.start;
        while start < gap.end {
            let Some(passed) = self.pass_match() else { continue };
            let end = self.cursor.at.min(gap.end);
            if start < end {
                self.add(position, passed, Span::new(start..end));
            }
            start = end;
        }
    }

    /// None after a match with `#[more]`.
    fn pass_match(&mut self) -> Option<Passed> {
        let Self { scanner, cursor, .. } = self;
        if cursor.at >= scanner.limit {
            return Some(Passed::Unread);
        }
        let found = cursor.find(scanner, None);
        let whole = scanner.tables.lexicon.whole(found.0);
        // A token that was deleted changes no mode.
        let moved = if matches!(whole, Outcome::Token(_)) && found.1 > cursor.at {
            scanner.complete(cursor.at, found).map(|(_, end)| cursor.jump(end))
        } else {
            cursor.advance(scanner, found).map(drop)
        };
        if let Err(stop) = moved {
            cursor.pass_trouble(scanner, stop);
            return Some(Passed::Unread);
        }
        match whole {
            Outcome::More => None,
            Outcome::Skip(skip) => Some(Passed::Skip(skip)),
            Outcome::Break => Some(Passed::Break),
            _ => Some(Passed::Unread),
        }
    }

    fn add(&mut self, position: u32, passed: Passed, span: Span) {
        let is_unread = passed == Passed::Unread;
        match self.found.last_mut() {
            Some(last) if is_unread && self.is_in_unread => last.span.end = span.end,
            _ => {
                let skip = if let Passed::Skip(skip) = passed { Some(skip) } else { None };
                self.found.push(Skipped { position, skip, span });
            }
        }
        self.is_in_unread = is_unread;
    }

    /// A token matters only for the mode that it leaves.
    fn pass_token(&mut self, span: Span, origin: TokenOrigin) {
        let lexicon = &self.scanner.tables.lexicon;
        let class = match origin {
            TokenOrigin::Typed(terminal) => terminal.class(),
            TokenOrigin::Inserted(class) => {
                return self.cursor.change_mode(lexicon, lexicon.gaps.split(class).0);
            }
        };
        let expected = lexicon.gaps.all().map(|spacing| lexicon.gaps.spaced(class, spacing).0).collect();
        self.enter(&span.range());
        while self.cursor.at < self.scanner.limit {
            if let Err(stop) = self.cursor.step(&mut self.scanner, Some(&expected)) {
                self.cursor.pass_trouble(&mut self.scanner, stop);
            }
        }
    }

    /// Goes to the start of some `bytes`, and keeps all matches inside them.
    fn enter(&mut self, bytes: &Range<usize>) {
        self.cursor.jump(bytes.start);
        self.scanner.limit = bytes.end;
    }
}
