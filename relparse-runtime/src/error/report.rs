//! An error under its source line.

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};

use super::{Error, Lines, Position, printable, remarks};
use crate::prelude::*;

impl Error {
    /// The error as rustc would show it: the message, then the source line with carets under the span, and marks
    /// at any opening and repair.
    /// `text` is the input that was parsed, and `path` is what to call it. Needs the `report` feature.
    #[must_use]
    pub fn report(&self, path: &str, text: &str) -> String {
        let (title, path) = (Level::ERROR.primary_title(self.message()), printable(path));
        let is_same_text = Position::new(text, self.0.span.start) == self.0.position;
        let (spans, labels): (Vec<_>, Vec<_>) = remarks(self).into_iter().unzip();
        let group = match Lines::new(text, &[&[self.span()], &spans[..]].concat()).filter(|_| is_same_text) {
            Some(Lines { text: lines, first, spans }) => {
                let marks = spans[1..]
                    .iter()
                    .zip(labels)
                    .map(|(span, label)| AnnotationKind::Context.span(span.clone()).label(label));
                let snippet = Snippet::source(lines).path(path).line_start(first);
                title.element(
                    snippet.annotation(AnnotationKind::Primary.span(spans[0].clone())).annotations(marks),
                )
            }
            None => {
                let help = self.repair().first().map(|edit| Level::HELP.message(edit.to_string()));
                title.element(Origin::path(path).line(self.line()).char_column(self.column())).elements(help)
            }
        };
        Renderer::plain().render(&[group])
    }
}
