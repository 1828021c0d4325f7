//! An error under its source line.

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};

use super::{Error, Lines, Position, printable};
use crate::prelude::*;

impl Error {
    /// The error as rustc would show it: the message, then the source line with carets under the span.
    /// `text` is the input that was parsed, and `path` is what to call it. Needs the `report` feature.
    #[must_use]
    pub fn report(&self, path: &str, text: &str) -> String {
        let (title, path) = (Level::ERROR.primary_title(self.message()), printable(path));
        let is_same_text = Position::new(text, self.0.span.start) == self.0.position;
        let group = match Lines::new(text, self.span()).filter(|_| is_same_text) {
            Some(Lines { text: lines, span }) => {
                let snippet = Snippet::source(lines).path(path).line_start(self.line());
                title.element(snippet.annotation(AnnotationKind::Primary.span(span)))
            }
            None => title.element(Origin::path(path).line(self.line()).char_column(self.column())),
        };
        Renderer::plain().render(&[group])
    }
}
