//! An error under its source line.

use core::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};

use super::{Error, Position};
use crate::lexer::text_start;
use crate::prelude::*;

impl Error {
    /// The error as rustc would show it: the message, then the source line with carets under the span.
    /// `text` is the input that was parsed, and `path` is what to call it. Needs the `report` feature.
    #[must_use]
    pub fn report(&self, path: &str, text: &str) -> String {
        let (title, path) = (Level::ERROR.primary_title(self.message()), printable(path));
        let group = match self.lines(text) {
            Some((lines, span)) => {
                let snippet = Snippet::source(lines).path(path).line_start(self.line());
                title.element(snippet.annotation(AnnotationKind::Primary.span(span)))
            }
            None => title.element(Origin::path(path).line(self.line()).char_column(self.column())),
        };
        Renderer::plain().render(&[group])
    }

    /// The lines that the span touches, and the span within them. None if it does not lie in `text`.
    fn lines(&self, text: &str) -> Option<(String, Range<usize>)> {
        let start = self.0.span.start.max(text_start(text));
        let before =
            text.get(text_start(text)..start).filter(|_| Position::new(text, start) == self.0.position)?;
        let end = (start..=self.0.span.end.min(text.len())).rfind(|&end| text.is_char_boundary(end));
        let (inside, after) = text[start..].split_at(end.unwrap_or(start) - start);
        let after = if inside.ends_with('\n') { "" } else { after.lines().next().unwrap_or_default() };
        let [before, inside, after] = [before.rsplit('\n').next()?, inside, after].map(printable);
        // Without the last line break, an empty line at the end of the input would not be there to point at.
        Some((format!("{before}{inside}{after}\n"), before.len()..before.len() + inside.len()))
    }
}

/// The renderer makes the ASCII control characters harmless, but not the others.
fn printable(text: &str) -> String {
    text.replace(|character: char| character.is_control() && !character.is_ascii(), "\u{fffd}")
}
