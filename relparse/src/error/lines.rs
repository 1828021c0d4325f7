//! The part of a text that is shown with a message.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use relparse_runtime::content::Content;
use relparse_runtime::error::{Error, Position, remarks};

use super::escapes::printable;

/// The renderer cuts a long line only around its marks, so those in one must be within so many bytes of the error.
const NEAR: usize = 60;
const LONG_LINE: usize = 240;

/// The lines that some spans touch, and those between them.
pub(super) struct Lines {
    /// They end in a line break, without which an empty line at the end of the input would not be there to point at.
    pub(super) text: String,
    /// The number of the first.
    pub(super) first: usize,
    /// The spans within them.
    pub(super) spans: Vec<Range<usize>>,
}

impl Lines {
    /// None if a span does not begin in `text`.
    pub(super) fn new(text: &str, spans: &[Range<usize>]) -> Option<Self> {
        let fitted = |span: &Range<usize>| {
            let start = span.start.max(Content::Text(text).start());
            let end = (start..=span.end.min(text.len())).rfind(|&end| text.is_char_boundary(end));
            // A line break is marked at the end of its line.
            Some(start..start + text.get(start..end.unwrap_or(start))?.trim_end_matches(['\n', '\r']).len())
        };
        let spans: Vec<_> = spans.iter().map(fitted).collect::<Option<_>>()?;
        let line_end = |span: &Range<usize>| span.end + text[span.end..].lines().next().map_or(0, str::len);
        let earliest = spans.iter().map(|span| span.start).min()?;
        let end = spans.iter().map(line_end).max()?;
        let start = text[..earliest].rfind('\n').map_or(Content::Text(text).start(), |newline| newline + 1);
        let moved = |offset: usize| printable(&text[start..offset]).len();
        let spans = spans.iter().map(|span| moved(span.start)..moved(span.end)).collect();
        Some(Self {
            text: printable(&text[start..end]) + "\n",
            first: Position::new(text, start).line,
            spans,
        })
    }
}

/// The places to mark for `error`, with what to say at each. One too far along its line is told at the error instead.
pub(super) fn marks(error: &Error, text: &str) -> Vec<(Range<usize>, Option<String>)> {
    let is_in_long_line = |at: usize| {
        let (before, after) = text.as_bytes().split_at(at.min(text.len()));
        let is_in_line = |byte: &&u8| **byte != b'\n';
        let before = before.iter().rev().take(LONG_LINE).take_while(is_in_line).count();
        let after = after.iter().take(LONG_LINE).take_while(is_in_line).count();
        before + after >= LONG_LINE
    };
    let is_far = |at: usize| at.abs_diff(error.span().start) > NEAR && is_in_long_line(at);
    let mut marks = remarks(error);
    let far: Vec<_> = marks.extract_if(1.., |(span, _)| is_far(span.start) || is_far(span.end)).collect();
    for (span, remark) in far {
        let Position { line, column } = Position::new(text, span.start);
        let before = marks[0].1.take().map(|own| own + "; ").unwrap_or_default();
        marks[0].1 = Some(format!("{before}at {line}:{column}, {}", remark.unwrap_or_default()));
    }
    marks
}
