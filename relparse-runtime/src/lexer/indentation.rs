//! Python's rules for indentation.

use core::cmp::Ordering;

use super::cursor::Line;
use super::{Cursor, Match, Scanner, Stop, Token};
use crate::content::Content;
use crate::prelude::*;
use crate::span::Span;
use crate::tables::Outcome;

/// How far a line is indented.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Width {
    /// If a tab goes on to a multiple of eight.
    pub(crate) wide: usize,
    /// If it is one column.
    narrow: usize,
}

impl Width {
    #[inline]
    pub(crate) fn of(line: &[u8]) -> Self {
        let mut width = Self::default();
        for byte in &line[..blanks(line)] {
            width = match byte {
                b' ' => Self { wide: width.wide + 1, narrow: width.narrow + 1 },
                b'\t' => Self { wide: width.wide / 8 * 8 + 8, narrow: width.narrow + 1 },
                _ => Self::default(),
            };
        }
        width
    }

    /// Blanks of this width.
    pub(crate) fn spelled(self) -> String {
        let tabs = (self.wide - self.narrow).div_ceil(7);
        let hidden_spaces = 7 * tabs - (self.wide - self.narrow);
        " ".repeat(hidden_spaces) + &"\t".repeat(tabs) + &" ".repeat(self.wide.saturating_sub(8 * tabs))
    }
}

/// How far the line of the token at `span` is indented, if that has text and is its first.
#[inline]
pub(crate) fn margin(text: &str, span: Span) -> Option<usize> {
    indent(text, span).map(|blanks| Width::of(blanks).wide)
}

/// The blanks before the token at `span`, if that has text and is the first of its line.
#[inline]
pub(crate) fn indent(text: &str, span: Span) -> Option<&[u8]> {
    let start = Content::Text(text).start();
    let before = text.as_bytes().get(..span.start as usize)?;
    let mut line = before.len();
    while line > start && matches!(before[line - 1], b' ' | b'\t') {
        line -= 1;
    }
    (span.start < span.end && (line == start || line > start && matches!(before[line - 1], b'\n' | b'\r')))
        .then(|| &before[line..])
}

/// How many spaces, tabs and form feeds `text` begins with.
#[inline]
pub(super) fn blanks(text: &[u8]) -> usize {
    text.iter().take_while(|byte| matches!(byte, b' ' | b'\t' | 0x0c)).count()
}

/// How many spaces the first 32 bytes of `chunk` begin with, by sixteen at a time.
#[inline(always)]
fn leading_spaces(chunk: &[u8; 33]) -> usize {
    let halves: &[[u8; 16]] = chunk.as_chunks().0;
    let count = |half: [u8; 16]| {
        let others = u128::from_le_bytes(half) ^ u128::from_le_bytes([b' '; 16]);
        others.trailing_zeros() as usize / 8
    };
    match count(halves[0]) {
        16 => 16 + count(halves[1]),
        spaces => spaces,
    }
}

/// The widths of the open blocks, outermost first.
#[derive(Clone, Default)]
pub(crate) struct Blocks(pub(crate) Vec<Width>);

impl Blocks {
    /// Goes to a line of this `width`. Returns how many blocks that opens or, if negative, closes.
    #[inline]
    fn enter(&mut self, width: Width) -> Result<isize, Stop> {
        let kept = self.0.iter().rposition(|block| block.wide <= width.wide).map_or(0, |last| last + 1);
        let block = self.0[..kept].last().copied().unwrap_or_default();
        let closed = self.0.len() - kept;
        match [width.wide.cmp(&block.wide), width.narrow.cmp(&block.narrow)] {
            [Ordering::Greater, _] if closed > 0 => Err(Stop::UnknownLevel),
            [Ordering::Greater, Ordering::Greater] => {
                self.0.push(width);
                Ok(1)
            }
            [Ordering::Equal, Ordering::Equal] => {
                self.0.truncate(kept);
                Ok(-(closed as isize))
            }
            _ => Err(Stop::MixedTabs),
        }
    }
}

impl Cursor<'_> {
    /// At the start of a physical line, begins the usual one at once: a few spaces, and then a token.
    #[inline(always)]
    pub(super) fn hurry_into_line(&mut self, text: &[u8]) {
        let (Some(indentation), Some(chunk)) = (self.indentation, text[self.at..].first_chunk::<33>()) else {
            return;
        };
        let spaces = leading_spaces(chunk);
        if indentation.begins_line[usize::from(chunk[spaces])]
            && let Ok(count) = self.nesting.blocks.enter(Width { wide: spaces, narrow: spaces })
        {
            self.at += spaces;
            self.line = if count == 0 { Line::Inside } else { Line::Owing(count) };
        }
    }

    /// Passes what was `found`, if that is a line break, a skip or leading blanks. Otherwise a line begins.
    #[inline(always)]
    pub(super) fn between_lines(&mut self, scanner: &Scanner, found: Match) -> Result<(), Stop> {
        let (text, Line::Between(line_start)) = (scanner.text.as_bytes(), self.line) else { return Ok(()) };
        match scanner.tables.lexicon.whole(found.0) {
            Outcome::Break => {
                self.at = found.1;
                self.line = Line::Between(found.1);
                self.hurry_into_line(text);
            }
            Outcome::Skip(_) if self.at < text.len() => self.at = self.complete(scanner, found)?.1,
            _ if blanks(&text[self.at..]) > 0 && line_start + blanks(&text[line_start..]) > self.at => {
                self.at += blanks(&text[self.at..])
            }
            _ => {
                let is_over = self.at == text.len();
                let count = self.nesting.blocks.enter(if is_over {
                    Width::default()
                } else {
                    Width::of(&text[line_start..])
                })?;
                self.line = if count == 0 && !is_over { Line::Inside } else { Line::Owing(count) };
            }
        }
        Ok(())
    }

    /// Takes a line that belongs to no block into the outermost one that is at most a column narrower.
    pub(super) fn force_line(&mut self, text: &[u8]) {
        let Line::Between(line_start) = self.line else { return };
        let width = Width::of(&text[line_start..]).wide;
        let blocks = &mut self.nesting.blocks.0;
        let depth =
            blocks.iter().position(|block| block.wide + 1 >= width).map_or(blocks.len(), |block| block + 1);
        let before = blocks.len();
        let depth = if width <= 1 { 0 } else { depth };
        blocks.truncate(depth);
        self.line =
            if depth == before { Line::Inside } else { Line::Owing(depth as isize - before as isize) };
    }

    /// One of the `count` tokens that are owed. After the last one of the text, nothing is owed for good.
    #[inline(always)]
    pub(super) fn pay(&mut self, count: isize, text: Content) -> Result<Token, Stop> {
        let indentation = self.indentation.filter(|_| count != 0).ok_or(Stop::End)?;
        let left = count - count.signum();
        self.line = if left == 0 && self.at < text.len() { Line::Inside } else { Line::Owing(left) };
        Ok((
            if count > 0 { indentation.indent } else { indentation.dedent },
            Span::new(self.line_end..self.line_end),
        ))
    }
}
