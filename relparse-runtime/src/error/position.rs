//! Lines and columns.

use alloc::borrow::Cow;
use core::fmt;
use core::ops::Range;

use crate::content::Content;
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
    pub(super) const FIRST: Self = Self { line: 1, column: 1 };

    /// Of the byte at `offset`.
    pub fn new<'a>(text: impl Into<Content<'a>>, offset: usize) -> Self {
        Self::FIRST.moved(text.into(), 0, offset)
    }

    /// The position of `end`, given that of `start`. Beyond the text, which a token stream need not have, each byte
    /// is a column.
    pub(super) fn moved(self, text: Content, start: usize, end: usize) -> Self {
        let bytes = text.as_bytes().get(start.max(text.start())..end.min(text.len())).unwrap_or_default();
        let breaks = count(bytes, |byte| byte == b'\n');
        let (column, last_line) = match breaks {
            0 => (self.column, bytes),
            _ => (1, bytes.rsplit(|&byte| byte == b'\n').next().unwrap_or_default()),
        };
        let characters = match text {
            Content::Text(_) => count(last_line, |byte| byte & 0xc0 != 0x80),
            Content::Bytes(_) => last_line.len(),
        };
        Self {
            line: self.line + breaks,
            column: (column + characters).saturating_add(end.saturating_sub(text.len())),
        }
    }
}

impl fmt::Display for Position {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.line, self.column)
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
    pub fn new<'a>(text: impl Into<Content<'a>>) -> Self {
        let text = text.into();
        let mut positions = vec![Position::FIRST];
        for end in (Self::SPACING..=text.len()).step_by(Self::SPACING) {
            positions.push(positions[positions.len() - 1].moved(text, end - Self::SPACING, end));
        }
        Self(positions)
    }

    /// The position of `offset` in the same `text`.
    pub fn position<'a>(&self, text: impl Into<Content<'a>>, offset: usize) -> Position {
        let text = text.into();
        let nearest = offset.min(text.len()) / Self::SPACING;
        self.0[nearest].moved(text, nearest * Self::SPACING, offset)
    }
}

/// A text that errors are about. With milestones, many errors do not each take a pass over it.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    /// All of it.
    pub whole: Content<'a>,
    /// Those of `whole`.
    pub milestones: Option<&'a Milestones>,
}

impl<'a> From<Content<'a>> for Text<'a> {
    fn from(whole: Content<'a>) -> Self {
        Self { whole, milestones: None }
    }
}

impl<'a> Text<'a> {
    /// Some bytes, for a message. They are empty if the text does not have them.
    pub(crate) fn shown(self, span: Range<usize>) -> Cow<'a, str> {
        self.whole.part(span).shown()
    }

    pub(crate) fn position(self, offset: usize) -> Position {
        self.milestones.map_or_else(
            || Position::new(self.whole, offset),
            |milestones| milestones.position(self.whole, offset),
        )
    }
}
