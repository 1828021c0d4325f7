//! The output for one file. Its comments, and notes on what is lost, go in where they stood.

use std::collections::BTreeMap;
use std::path::Path;

use relparse_runtime::error::{Milestones, Position, one_line};

use super::project::Unit;
use super::syntax::{Atom, Element, Extra, Setting, Span};
use crate::files::File;
use crate::stderr::Notice;

pub struct Page<'a> {
    file: &'a File,
    milestones: Milestones,
    /// Those not written yet, by where they begin and end.
    comments: BTreeMap<(usize, usize), Vec<String>>,
    /// How far the file has been written out.
    done: usize,
    /// What each line begins with.
    pub margin: &'static str,
    pub text: String,
    /// Each with where it is.
    warnings: Vec<(usize, Notice)>,
}

impl<'a> Page<'a> {
    pub fn new(Unit { file, comments, remarks, .. }: &'a Unit) -> Self {
        let kept = comments.iter().filter(|&span| !file.text[span.clone()].contains("$antlr-format"));
        let comments =
            kept.map(|span| ((span.start, span.end), comment_lines(&file.text[span.clone()]))).collect();
        let mut page = Self {
            file,
            milestones: Milestones::new(&file.text),
            comments,
            done: 0,
            margin: "",
            text: String::new(),
            warnings: Vec::new(),
        };
        for remark in remarks {
            page.note(&remark.span, &remark.difference, &remark.help);
        }
        page
    }

    pub fn error(&self, span: &Span, title: impl AsRef<str>) -> Notice {
        self.file.error(span.clone(), title)
    }

    pub fn source(&self, span: &Span) -> &'a str {
        &self.file.text[span.clone()]
    }

    /// Names a difference from ANTLR, in a warning and in a comment.
    pub fn note(&mut self, span: &Span, difference: &str, help: &str) {
        let Position { line, column } = self.milestones.position(&self.file.text, span.start);
        let name = Path::new(&self.file.path).file_name().unwrap_or_default().to_string_lossy();
        let code = self.source(span).split_whitespace().collect::<Vec<_>>().join(" ");
        let comment = one_line(&format!("NOTE {name}:{line}:{column}: {difference}: {code}"), 200);
        self.comments.entry((span.start, span.start)).or_default().push(comment);
        let first_line = span.start..span.start + self.source(span).lines().next().map_or(0, str::len);
        let warning = Notice::warning(difference).at(&self.file.path, &self.file.text, first_line).help(help);
        self.warnings.push((span.start, warning));
    }

    /// In the order of the file.
    pub fn into_warnings(mut self) -> impl Iterator<Item = Notice> {
        self.warnings.sort_by_key(|warning| warning.0);
        self.warnings.into_iter().map(|warning| warning.1)
    }

    pub fn note_lost(&mut self, span: &Span, what: &str) {
        self.note(span, &format!("left out {what}"), "");
    }

    /// Notes what `element` has in another language, without looking into it.
    pub fn note_code(&mut self, element: &Element) {
        match &element.atom {
            Atom::Action(_) if element.suffix.is_empty() => self.note_lost(&element.span, "the action"),
            Atom::Rule(_, Some(arguments)) => self.note_lost(&arguments.span, "the arguments"),
            Atom::Group(extras, _) => self.note_extras(extras),
            _ => {}
        }
    }

    pub fn note_extras<'e>(&mut self, extras: impl IntoIterator<Item = &'e Extra>) {
        for extra in extras {
            match extra {
                Extra::Code(what, span) => self.note_lost(span, what),
                Extra::Options(settings) => {
                    let is_lost = |setting: &&Setting| {
                        !["tokenVocab", "caseInsensitive"].contains(&setting.name.text.as_str())
                    };
                    for setting in settings.iter().filter(is_lost) {
                        self.note_lost(&setting.name.span, "the option");
                    }
                }
            }
        }
    }

    pub fn has_comments(&self, span: &Span) -> bool {
        self.comments.range((span.start, 0)..(span.end, 0)).next().is_some()
    }

    /// Writes the comments before `span` and in it, each line after `indent`, and keeps the blank lines between them.
    pub fn lead(&mut self, span: &Span, indent: &str) {
        while let Some(entry) = self.comments.first_entry().filter(|entry| entry.key().0 < span.end) {
            let ((start, end), lines) = entry.remove_entry();
            self.keep_blank_line(start.min(span.start));
            for line in lines.iter() {
                self.line(format!("{indent}// {line}").trim_end());
            }
            self.done = self.done.max(end.min(span.start));
        }
        self.keep_blank_line(span.start);
        self.done = self.done.max(span.end);
    }

    fn keep_blank_line(&mut self, next: usize) {
        let between = self.file.text.get(self.done..next).unwrap_or_default().replace("\r\n", "\n");
        let lines: Vec<&str> = between.split(['\n', '\r']).collect();
        if lines.len() > 2 && lines[1..lines.len() - 1].iter().any(|line| line.trim().is_empty()) {
            self.blank_line();
        }
        self.done = self.done.max(next);
    }

    pub fn blank_line(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with("\n\n") && !self.text.ends_with("{\n") {
            self.text.push('\n');
        }
    }

    pub fn line(&mut self, text: &str) {
        for line in text.split('\n') {
            self.text.extend([self.margin, line, "\n"]);
        }
    }

    /// Ends the last line with a comment that ends its line in the file.
    pub fn trail(&mut self) {
        let is_beside = |start: usize| {
            self.file
                .text
                .get(self.done..start)
                .is_some_and(|gap| gap.chars().all(|own| " \t;|".contains(own)))
        };
        let entry = self.comments.first_entry().filter(|entry| {
            let &(start, end) = entry.key();
            // A note has no length, and is about what follows it.
            start < end && is_beside(start) && entry.get().len() == 1
        });
        if let Some(((_, end), lines)) = entry.map(|entry| entry.remove_entry()) {
            self.done = end;
            self.text.pop();
            self.text.extend([" // ", lines[0].trim_end(), "\n"]);
        }
    }
}

/// Rust's block comments nest and its doc comments are run, so each comment becomes plain lines.
fn comment_lines(comment: &str) -> Vec<String> {
    let inner = comment.strip_prefix("//").unwrap_or_else(|| comment[2..comment.len() - 2].trim_matches('*'));
    let inner = inner
        .replace("\r\n", "\n")
        .replace('\r', "\n")
        .replace(|own: char| own.is_control() && own != '\n', " ");
    let is_starred =
        inner.lines().skip(1).all(|line| line.trim_start().chars().next().is_none_or(|first| first == '*'));
    let strip = |(number, line): (usize, &str)| {
        let line = line.trim_start().strip_prefix('*').filter(|_| is_starred && number > 0).unwrap_or(line);
        line.strip_prefix(' ').unwrap_or(line).trim_end().to_string()
    };
    let text = inner.lines().enumerate().map(strip).collect::<Vec<_>>().join("\n");
    text.trim_matches('\n').split('\n').map(String::from).collect()
}
