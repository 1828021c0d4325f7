//! The reader of tokens. Prefixes, recovery, a tree's skips and the command all call [`Cursor::step`], or its four parts.
//! The hot loops find their matches in a quicker way, and a property test holds them to this one.

use super::indentation::Blocks;
use super::modes::Modes;
use super::{Expected, LoneSpace, Match, Scanner, Spacer};
use crate::content::Content;
use crate::prelude::*;
use crate::span::Span;
use crate::tables::{
    ClassId, Indentation, ModeId, OpeningId, Outcome, Set, SetId, SpacingId, Tables, TerminalId,
};

/// What the lexer found.
pub(crate) type Token = (ClassId, Span);

/// Why there is no token at the cursor.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stop {
    /// The text is over.
    End,
    NoToken,
    /// The text ends after matches with `#[more]`, which begin there.
    Unfinished(usize),
    /// The opening ends there, and nothing closes it.
    Unclosed(OpeningId, usize),
    /// The opening ends there, and its function gave this length, which the text does not have.
    WrongLength(OpeningId, usize, usize),
    /// A pattern has passed its `#[depth_limit]` there.
    TooDeep(OpeningId, usize),
    /// The line is indented less than the one before, and as no open block is.
    UnknownLevel,
    /// Whether the line is deeper than its block depends on the width of a tab.
    MixedTabs,
}

/// Where the cursor is among the lines. Without `indentation` and `#[more]`, it is always inside.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Line {
    Inside,
    /// After matches with `#[more]`, which begin there.
    Joining(usize),
    /// After a line's end, and before the next token. The physical line that the cursor is in begins there.
    Between(usize),
    /// Before the first token of a line, with so many blocks still to be opened or, if negative, closed.
    Owing(isize),
}

#[derive(Clone, Default)]
pub(crate) struct Nesting {
    pub(crate) blocks: Blocks,
    pub(crate) modes: Modes,
}

#[derive(Clone)]
pub(crate) struct Cursor<'a> {
    pub(crate) at: usize,
    pub(crate) mode: ModeId,
    pub(super) indentation: Option<&'a Indentation>,
    pub(super) line: Line,
    /// Where the last line ended. The tokens that open and close blocks are there, so that a comment goes with the token
    /// after it.
    pub(super) line_end: usize,
    /// In a box, so that growing them does not keep the cursor out of registers.
    pub(crate) nesting: Box<Nesting>,
    brackets: &'a [(bool, bool)],
    pub(crate) open_brackets: usize,
    pub(crate) spacer: Spacer<'a>,
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(scanner: &Scanner<'a>) -> Self {
        Self::starting(scanner.tables, scanner.start)
    }

    /// For a sentence that begins `at` a byte, of a text that may grow.
    pub(crate) fn starting(tables: &'a Tables, at: usize) -> Self {
        let indentation = tables.lexicon.indentation.as_ref();
        let line = if indentation.is_some() { Line::Between(at) } else { Line::Inside };
        Self {
            at,
            indentation,
            line,
            line_end: at,
            mode: ModeId::MAIN,
            nesting: Box::default(),
            brackets: indentation.map_or(&[], |indentation| &indentation.brackets),
            open_brackets: 0,
            spacer: Spacer::new(&tables.lexicon.gaps, at),
        }
    }

    /// A cursor that passes line breaks as it does skips, and gives no tokens of indentation.
    pub(super) fn without_indentation(scanner: &Scanner<'a>) -> Self {
        Self { indentation: None, line: Line::Inside, brackets: &[], ..Self::new(scanner) }
    }

    /// Passes any skips, and the token after them. No contextual token is found unless it is `expected`.
    pub(crate) fn next_token(
        &mut self,
        scanner: &mut Scanner,
        expected: Option<&Set>,
    ) -> Result<Token, Stop> {
        loop {
            if let Some(token) = self.step(scanner, expected)? {
                return Ok(token);
            }
        }
    }

    /// Gives a token of indentation, or else moves past one match. None if that is no token.
    #[inline]
    pub(crate) fn step(
        &mut self,
        scanner: &mut Scanner,
        expected: Option<&Set>,
    ) -> Result<Option<Token>, Stop> {
        if let Some(token) = self.owed(scanner.text)? {
            return Ok(Some(self.spacer.spaced(scanner, token)));
        }
        let found = self.find(scanner, expected);
        self.take(scanner, found)
    }

    /// [`Self::advance`], with the token's spacing in its class.
    #[inline(always)]
    pub(crate) fn take(&mut self, scanner: &Scanner, found: Match) -> Result<Option<Token>, Stop> {
        let token = self.advance(scanner, found)?;
        Ok(token.map(|token| self.spacer.spaced(scanner, token)))
    }

    /// The token of indentation that comes before the next match, if one does.
    #[inline(always)]
    pub(crate) fn owed(&mut self, text: Content) -> Result<Option<Token>, Stop> {
        match self.line {
            Line::Owing(count) => self.pay(count, text).map(Some),
            _ => Ok(None),
        }
    }

    /// The next match.
    #[inline]
    pub(crate) fn find(&self, scanner: &mut Scanner, expected: Option<&Set>) -> Match {
        scanner.mode = self.mode;
        let Some(expected) = expected.filter(|_| self.may_be_at_contextual(scanner)) else {
            return scanner.best_match(self.at, None);
        };
        scanner.best_match(self.at, Some(Expected::of(&self.acceptable(scanner, expected))))
    }

    #[inline]
    fn may_be_at_contextual(&self, scanner: &Scanner) -> bool {
        let contextual = scanner.tables.lexicon.contextual.as_ref();
        let beginning = contextual.zip(scanner.text.as_bytes().get(self.at));
        !self.is_between_lines()
            && beginning.is_some_and(|(own, &byte)| own.beginning.at(byte) != SetId::EMPTY)
    }

    /// The lexer's classes that are `expected` after what has been skipped.
    pub(crate) fn acceptable(&self, scanner: &Scanner, expected: &Set) -> Set {
        scanner.tables.lexicon.gaps.unspaced(expected, &[self.spacing(scanner)])
    }

    /// That of the next token, if no skip comes first.
    #[inline(always)]
    pub(crate) fn spacing(&self, scanner: &Scanner) -> SpacingId {
        self.spacer.spacing(scanner, self.token_start())
    }

    /// The class of the edge token that ends the text.
    pub(crate) fn edge(&self, scanner: &Scanner) -> ClassId {
        let spacing = self.spacer.at_end(scanner);
        scanner.tables.lexicon.gaps.spaced(TerminalId::EDGE.class(), spacing)
    }

    /// Moves past what was `found`.
    #[inline(always)]
    pub(crate) fn advance(&mut self, scanner: &Scanner, found: Match) -> Result<Option<Token>, Stop> {
        match (self.line, found) {
            (Line::Inside, (Outcome::Token(class), end)) => Ok(Some(self.token(class, end))),
            (Line::Inside, (Outcome::Skip(_), end)) => {
                self.at = end;
                Ok(None)
            }
            (Line::Inside, _) => self.unusual(scanner, found),
            (Line::Joining(start), _) => self.join(scanner, start, found),
            (Line::Between(_) | Line::Owing(_), _) => self.between_lines(scanner, found).map(|()| None),
        }
    }

    /// Whether the next line has not begun. No contextual token is tried there.
    #[inline(always)]
    pub(crate) fn is_between_lines(&self) -> bool {
        matches!(self.line, Line::Between(_))
    }

    /// Goes on from another byte, in the same mode.
    pub(crate) fn jump(&mut self, to: usize) {
        self.at = to;
        self.spacer.start = to;
        self.line = Line::Inside;
    }

    /// The same at the start of a text.
    pub(crate) fn jump_to_start(&mut self, start: usize) {
        self.jump(start);
        self.line_end = start;
        if self.indentation.is_some() {
            self.line = Line::Between(start);
        }
    }

    /// Where the next token begins, if no skip comes first.
    pub(crate) fn token_start(&self) -> usize {
        if let Line::Joining(start) = self.line { start } else { self.at }
    }

    #[inline(always)]
    pub(crate) fn pass_space(&mut self, space: &LoneSpace, text: &[u8]) {
        if self.line == Line::Inside {
            self.at = space.pass(text, self.at);
        }
    }

    #[inline(always)]
    pub(super) fn token(&mut self, class: ClassId, end: usize) -> Token {
        self.count_bracket(class);
        (class, Span::new(core::mem::replace(&mut self.at, end)..end))
    }

    #[inline(always)]
    pub(super) fn count_bracket(&mut self, class: ClassId) {
        if let Some(&(opens, closes)) = self.brackets.get(class.index()) {
            self.open_brackets =
                (self.open_brackets + usize::from(opens)).saturating_sub(usize::from(closes));
        }
    }

    #[inline(always)]
    fn unusual(&mut self, scanner: &Scanner, found: Match) -> Result<Option<Token>, Stop> {
        let (newline, end) = match (self.complete(scanner, found), self.indentation) {
            (Ok((Outcome::Token(class), end)), _) => return Ok(Some(self.token(class, end))),
            (Ok((Outcome::More, end)), _) => {
                self.line = Line::Joining(self.at);
                self.at = end;
                return Ok(None);
            }
            (Ok((Outcome::Break, end)), Some(indentation)) if self.open_brackets == 0 => {
                (indentation.newline, end)
            }
            (Err(Stop::End), Some(indentation)) => (indentation.newline, self.at),
            (Ok((_, end)), _) => {
                self.at = end;
                return Ok(None);
            }
            (Err(stop), _) => return Err(stop),
        };
        self.line = Line::Between(end);
        self.line_end = end;
        let token = self.token(newline, end);
        self.hurry_into_line(scanner.text.as_bytes());
        Ok(Some(token))
    }
}
