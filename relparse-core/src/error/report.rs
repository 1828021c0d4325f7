//! An error under its source line.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::Error;
use crate::lexer::text_start;
use crate::prelude::*;

impl Error {
    /// The error as rustc would show it: the message, then the source line with carets under the span.
    /// `text` is the input that was parsed, and `path` is what to call it. Needs the `report` feature.
    #[must_use]
    pub fn report(&self, path: &str, text: &str) -> String {
        let skipped = text_start(text);
        let text = &text[skipped..];
        let place = |offset: usize| {
            (0..=offset.saturating_sub(skipped).min(text.len())).rfind(|&at| text.is_char_boundary(at))
        };
        let span = place(self.0.span.start).unwrap_or(0)..place(self.0.span.end).unwrap_or(0);
        let snippet = Snippet::source(text).path(path).annotation(AnnotationKind::Primary.span(span));
        Renderer::plain().render(&[Level::ERROR.primary_title(self.message()).element(snippet)])
    }
}
