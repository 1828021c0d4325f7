//! Text for a sequence of tokens.

use crate::prelude::*;
use relparse_runtime::lexer::Scanner;
use relparse_runtime::tables::{Tables, TerminalId};

pub(super) struct Samples<'t> {
    tables: &'t Tables,
    /// The text of a skip.
    gap: String,
}

impl<'t> Samples<'t> {
    pub(super) fn new(tables: &'t Tables) -> Self {
        let lexicon = &tables.lexicon;
        let is_skip = |text: &&String| lexicon.is_skip(text);
        Self { tables, gap: lexicon.fillers.iter().find(is_skip).cloned().unwrap_or_default() }
    }

    /// The tokens with skips between them, and without, since a skip may not be allowed everywhere. Where patterns have
    /// conditions, also with whatever each token needs after it.
    pub(super) fn texts(&self, sentence: &[TerminalId]) -> Vec<String> {
        let Some(words) = self.words(sentence) else { return Vec::new() };
        let join = |gaps: &[&str]| {
            words.iter().zip(sentence).rfold(String::new(), |rest, (word, &terminal)| {
                let is_at_edge = rest.is_empty()
                    || self.is_layout(terminal)
                    || self.tables.lexicon.indentation.is_some() && rest.starts_with('\n');
                let texts =
                    || gaps.iter().map(|gap| format!("{word}{}{rest}", if is_at_edge { "" } else { gap }));
                let fitting =
                    texts().find(|text| gaps.len() == 1 || self.begins_with(text, terminal, word.len()));
                fitting.or_else(|| texts().next()).unwrap_or_default()
            })
        };
        let mut texts = vec![join(&[&self.gap]), join(&[""])];
        if !self.tables.lexicon.conditions.is_empty() {
            texts.push(join(&[&self.gap, "", "\n"]));
        }
        texts.dedup();
        texts
    }

    fn begins_with(&self, text: &str, terminal: TerminalId, length: usize) -> bool {
        let (outcome, end) = Scanner::new(self.tables, &[], text).best_match(0, None);
        end == length && self.tables.terminals_of(outcome).contains(terminal)
    }

    /// A text that is read as `terminal` even alone, if there is one. A `#[scan]` token is only its opening here.
    fn word(&self, terminal: TerminalId) -> Option<&str> {
        let texts = || self.tables.texts(self.tables.class_of(terminal));
        texts().find(|text| self.begins_with(text, terminal, text.len())).or_else(|| texts().next())
    }

    fn is_layout(&self, terminal: TerminalId) -> bool {
        let layout = self.tables.lexicon.indentation.iter();
        layout
            .flat_map(|layout| [layout.newline, layout.indent, layout.dedent])
            .any(|class| class == terminal.class())
    }

    /// A word for each token. The first of a line comes with its indentation.
    fn words(&self, sentence: &[TerminalId]) -> Option<Vec<String>> {
        let mut depth = 0usize;
        let mut begins_line = true;
        let word = |&terminal: &TerminalId| {
            let Some(layout) = self.tables.lexicon.indentation.as_ref().filter(|_| self.is_layout(terminal))
            else {
                let margin = if core::mem::take(&mut begins_line) { depth } else { 0 };
                return Some("  ".repeat(margin) + self.word(terminal)?);
            };
            let class = terminal.class();
            depth = (depth + usize::from(class == layout.indent))
                .checked_sub(usize::from(class == layout.dedent))?;
            begins_line |= class == layout.newline;
            Some(if class == layout.newline { "\n" } else { "" }.to_string())
        };
        sentence.iter().map(word).collect()
    }
}
