//! The part of a text that is shown with a message.

use core::ops::Range;

use crate::lexer::text_start;
use crate::prelude::*;

/// The lines that a span touches.
pub struct Lines {
    /// They end in a line break, without which an empty line at the end of the input would not be there to point at.
    pub text: String,
    /// The span within them.
    pub span: Range<usize>,
}

impl Lines {
    /// None if `span` does not begin in `text`.
    pub fn new(text: &str, span: Range<usize>) -> Option<Self> {
        let start = span.start.max(text_start(text));
        let before = text.get(text_start(text)..start)?;
        let end = (start..=span.end.min(text.len())).rfind(|&end| text.is_char_boundary(end));
        let (inside, after) = text[start..].split_at(end.unwrap_or(start) - start);
        let after = if inside.ends_with('\n') { "" } else { after.lines().next().unwrap_or_default() };
        let [before, inside, after] = [before.rsplit('\n').next()?, inside, after].map(printable);
        Some(Self {
            text: format!("{before}{inside}{after}\n"),
            span: before.len()..before.len() + inside.len(),
        })
    }
}

/// The renderer makes the ASCII control characters harmless, but not the others.
pub fn printable(text: &str) -> String {
    text.replace(|character: char| character.is_control() && !character.is_ascii(), "\u{fffd}")
}
