//! What is said on standard error.

use std::io::Write;
use std::ops::Range;
use std::sync::LazyLock;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use indicatif::ProgressBar;
use relparse_runtime::error::{Lines, printable};

/// Hidden until it is given a target. It makes way for each message.
pub static PROGRESS: LazyLock<ProgressBar> = LazyLock::new(ProgressBar::hidden);

/// An error or a warning, shown as rustc would.
#[must_use]
pub struct Message {
    level: Level<'static>,
    title: String,
    excerpt: Option<Box<Excerpt>>,
    help: Vec<String>,
}

struct Excerpt {
    path: String,
    lines: Lines,
    /// By span.
    labels: Vec<Option<String>>,
}

impl Message {
    pub fn error(title: impl AsRef<str>) -> Self {
        Self { level: Level::ERROR, title: printable(title.as_ref()), excerpt: None, help: Vec::new() }
    }

    pub fn warning(title: impl AsRef<str>) -> Self {
        Self { level: Level::WARNING, ..Self::error(title) }
    }

    /// Points at `span` in the `text` of a file.
    pub fn at(self, path: &str, text: &str, span: Range<usize>) -> Self {
        self.at_each(path, text, vec![(span, None)])
    }

    /// The same for several spans, each with any remark. The first is the main one.
    pub fn at_each(self, path: &str, text: &str, remarks: Vec<(Range<usize>, Option<String>)>) -> Self {
        let (spans, labels): (Vec<_>, _) = remarks.into_iter().unzip();
        let lines = Lines::new(text, &spans);
        Self {
            excerpt: lines.map(|lines| Box::new(Excerpt { path: printable(path), lines, labels })),
            ..self
        }
    }

    pub fn help(mut self, help: impl AsRef<str>) -> Self {
        self.help.extend((!help.as_ref().is_empty()).then(|| printable(help.as_ref())));
        self
    }

    pub fn show(&self) {
        let snippet = self.excerpt.as_deref().map(|Excerpt { path, lines, labels }| {
            let kinds =
                [AnnotationKind::Primary].into_iter().chain(std::iter::repeat(AnnotationKind::Context));
            let marks = kinds
                .zip(&lines.spans)
                .zip(labels)
                .map(|((kind, span), label)| kind.span(span.clone()).label(label.as_deref()));
            Snippet::source(&lines.text).path(path).line_start(lines.first).annotations(marks)
        });
        let group = Group::with_title(self.level.clone().primary_title(&self.title))
            .elements(snippet)
            .elements(self.help.iter().map(|help| Level::HELP.message(help.replace('\x1b', "\u{241b}"))));
        say(&format!("{}\n", Renderer::styled().render(&[group])));
    }
}

/// Writes a line, with its colours only on a terminal. Where that fails, there is nobody to tell.
pub fn say(line: &str) {
    PROGRESS.suspend(|| _ = writeln!(anstream::stderr(), "{line}"));
}
