//! An error under its source line.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};
use relparse_runtime::error::{Lines, Position, marks, printable};

use super::Error;

impl Error {
    /// The error as rustc would show it: the message, then the source line with carets under the span, and marks
    /// at any opening and repair.
    /// `text` is the input that was parsed, and `path` is what to call it. Needs the `report` feature.
    #[must_use]
    #[inline] // Only the programs that call it compile it.
    pub fn report(&self, path: &str, text: &str) -> String {
        let (title, path) = (Level::ERROR.primary_title(self.message()), printable(path));
        let is_same_text =
            Position::new(text, self.span().start) == Position { line: self.line(), column: self.column() };
        let (spans, labels): (Vec<_>, Vec<_>) = marks(&self.0, text).into_iter().unzip();
        let group = match Lines::new(text, &spans).filter(|_| is_same_text) {
            Some(Lines { text: lines, first, spans }) => {
                let kinds =
                    [AnnotationKind::Primary].into_iter().chain(core::iter::repeat(AnnotationKind::Context));
                let marks =
                    kinds.zip(spans).zip(labels).map(|((kind, span), label)| kind.span(span).label(label));
                title.element(Snippet::source(lines).path(path).line_start(first).annotations(marks))
            }
            None => {
                let help = self.repair().first().map(|edit| Level::HELP.message(edit.to_string()));
                title.element(Origin::path(path).line(self.line()).char_column(self.column())).elements(help)
            }
        };
        Renderer::plain().render(&[group])
    }
}
