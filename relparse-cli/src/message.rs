//! What is said on standard error.

use std::io::Write;
use std::ops::Range;
use std::sync::LazyLock;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use indicatif::ProgressBar;
use relparse_runtime::error::{Lines, Position, printable};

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
    first_line: usize,
    lines: Lines,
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
        let first_line = Position::new(text, span.start).line;
        Self {
            excerpt: Lines::new(text, span)
                .map(|lines| Box::new(Excerpt { path: printable(path), first_line, lines })),
            ..self
        }
    }

    pub fn help(mut self, help: impl AsRef<str>) -> Self {
        self.help.extend((!help.as_ref().is_empty()).then(|| printable(help.as_ref())));
        self
    }

    pub fn show(&self) {
        let snippet = self.excerpt.as_deref().map(|Excerpt { path, first_line, lines }| {
            let carets = AnnotationKind::Primary.span(lines.span.clone());
            Snippet::source(&lines.text).path(path).line_start(*first_line).annotation(carets)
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
