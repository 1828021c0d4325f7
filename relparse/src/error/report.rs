//! Messages under their source lines, as rustc shows them. The command's are made here too.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};
use relparse_runtime::content::Content;
use relparse_runtime::error::Position;

use super::Error;
use super::escapes::{escaped, printable};
use super::lines::{Lines, marks};

impl Error {
    /// The error as rustc would show it: the message, then the source line with carets under the span, and marks
    /// at any opening and [advice](Self::advice). No control character of the text or the path is passed on.
    /// `text` is the input that was parsed, and `path` is what to call it. Needs the `report` feature.
    #[must_use]
    pub fn report(&self, path: &str, text: &str) -> String {
        Notice::of(self, path, text).render(&Renderer::plain())
    }

    /// The same after `bytes;`. In the source line, each byte that is not ASCII is one `�`.
    #[must_use]
    pub fn report_bytes(&self, path: &str, bytes: &[u8]) -> String {
        self.report(path, &Content::Bytes(bytes).masked())
    }
}

/// An error or a warning.
#[must_use]
pub struct Notice {
    level: Level<'static>,
    title: String,
    /// The path, and what is shown of that file.
    source: Option<Box<(String, Excerpt)>>,
    help: Vec<String>,
}

enum Excerpt {
    /// With what to say at each of their spans.
    Lines(Lines, Vec<Option<String>>),
    Position(Position),
}

impl Notice {
    /// With no place yet.
    pub fn error(title: impl AsRef<str>) -> Self {
        Self { level: Level::ERROR, title: printable(title.as_ref()), source: None, help: Vec::new() }
    }

    /// Likewise.
    pub fn warning(title: impl AsRef<str>) -> Self {
        Self::error(title).lenient()
    }

    /// The same as a warning.
    pub fn lenient(self) -> Self {
        Self { level: Level::WARNING, ..self }
    }

    /// For an `error` of a parse. If `text` is not what was parsed, only the position is given.
    pub fn of(error: &Error, path: &str, text: &str) -> Self {
        let notice = Self::error(error.message());
        let position = Position { line: error.line(), column: error.column() };
        if Position::new(text, error.span().start) == position
            && let Some(excerpt) = Excerpt::new(text, marks(&error.0, text))
        {
            return notice.showing(path, excerpt);
        }
        let repair = error.advice().first().map(ToString::to_string);
        notice.showing(path, Excerpt::Position(position)).help(repair.unwrap_or_default())
    }

    /// Points at `span` in the `text` of a file.
    pub fn at(self, path: &str, text: &str, span: Range<usize>) -> Self {
        match Excerpt::new(text, vec![(span, None)]) {
            Some(excerpt) => self.showing(path, excerpt),
            None => self,
        }
    }

    /// Adds a line of advice, unless that is empty.
    pub fn help(mut self, help: impl AsRef<str>) -> Self {
        if !help.as_ref().is_empty() {
            self.help.push(printable(help.as_ref()).replace('\r', "\u{240d}"));
        }
        self
    }

    /// With colours.
    pub fn styled(&self) -> String {
        self.render(&Renderer::styled())
    }

    fn showing(self, path: &str, excerpt: Excerpt) -> Self {
        Self { source: Some(Box::new((escaped(path).into_owned(), excerpt))), ..self }
    }

    fn render(&self, renderer: &Renderer) -> String {
        let source = self.source.as_deref().map(|(path, excerpt)| excerpt.element(path));
        let help = self.help.iter().map(|help| Level::HELP.message(help));
        let title = self.level.clone().primary_title(&self.title);
        renderer.render(&[Group::with_title(title).elements(source).elements(help)])
    }
}

impl Excerpt {
    /// The first of the `marks` is the main one.
    fn new(text: &str, marks: Vec<(Range<usize>, Option<String>)>) -> Option<Self> {
        let (spans, labels): (Vec<_>, _) = marks.into_iter().unzip();
        Some(Self::Lines(Lines::new(text, &spans)?, labels))
    }

    fn element<'a>(&'a self, path: &'a str) -> Element<'a> {
        match self {
            Self::Position(position) => {
                Origin::path(path).line(position.line).char_column(position.column).into()
            }
            Self::Lines(lines, labels) => {
                let mut snippet = Snippet::source(&lines.text).path(path).line_start(lines.first);
                for (number, (span, label)) in lines.spans.iter().zip(labels).enumerate() {
                    let kind = if number == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
                    snippet = snippet.annotation(kind.span(span.clone()).label(label.as_deref()));
                }
                snippet.into()
            }
        }
    }
}
