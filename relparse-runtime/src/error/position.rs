//! Lines and columns.

use crate::lexer::text_start;
use crate::prelude::*;

/// A line and a column, both from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Position {
    /// Lines end with `\n`.
    pub line: usize,
    /// Each character is one.
    pub column: usize,
}

impl Position {
    const FIRST: Self = Self { line: 1, column: 1 };

    /// Of the byte at `offset`.
    pub fn new(text: &str, offset: usize) -> Self {
        Self::FIRST.moved(text, 0, offset)
    }

    /// The position of `end`, given that of `start`. Beyond the text, which a token stream need not have, each byte
    /// is a column.
    fn moved(self, text: &str, start: usize, end: usize) -> Self {
        let bytes = text.as_bytes().get(start.max(text_start(text))..end.min(text.len())).unwrap_or_default();
        let breaks = count(bytes, |byte| byte == b'\n');
        let (column, last_line) = match breaks {
            0 => (self.column, bytes),
            _ => (1, bytes.rsplit(|&byte| byte == b'\n').next().unwrap_or_default()),
        };
        let characters = count(last_line, |byte| byte & 0xc0 != 0x80);
        Self {
            line: self.line + breaks,
            column: (column + characters).saturating_add(end.saturating_sub(text.len())),
        }
    }
}

/// Sums that fit in a byte let the compiler take many bytes at once.
fn count(bytes: &[u8], test: impl Fn(u8) -> bool) -> usize {
    let mut total = 0;
    for chunk in bytes.chunks(128) {
        total += usize::from(chunk.iter().fold(0, |sum: u8, &byte| sum + u8::from(test(byte))));
    }
    total
}

/// The positions of evenly spaced bytes. Any other is a short way from one, however long its line.
#[derive(Clone)]
pub struct Milestones(Vec<Position>);

impl Milestones {
    const SPACING: usize = 128;

    /// Takes one pass over `text`.
    pub fn new(text: &str) -> Self {
        let mut positions = vec![Position::FIRST];
        for end in (Self::SPACING..=text.len()).step_by(Self::SPACING) {
            positions.push(positions[positions.len() - 1].moved(text, end - Self::SPACING, end));
        }
        Self(positions)
    }

    /// The position of `offset` in the same `text`.
    pub fn position(&self, text: &str, offset: usize) -> Position {
        let nearest = offset.min(text.len()) / Self::SPACING;
        self.0[nearest].moved(text, nearest * Self::SPACING, offset)
    }
}

/// A text that errors are about. With milestones, many errors do not each take a pass over it.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    /// All of it.
    pub whole: &'a str,
    /// Those of `whole`.
    pub milestones: Option<&'a Milestones>,
}

impl<'a> From<&'a str> for Text<'a> {
    fn from(whole: &'a str) -> Self {
        Self { whole, milestones: None }
    }
}

impl Text<'_> {
    pub(crate) fn position(self, offset: usize) -> Position {
        self.milestones.map_or_else(
            || Position::new(self.whole, offset),
            |milestones| milestones.position(self.whole, offset),
        )
    }
}
