//! Text for a sequence of tokens.

use crate::grammar::{Grammar, Matcher};
use crate::lexer::shortest_texts;
use crate::prelude::*;
use relparse_runtime::lexer::Scanner;
use relparse_runtime::tables::{Dfa, Outcome, Tables, TerminalId};

/// A shortest, plainest text for each terminal, and for a skip.
pub(crate) struct Samples<'t> {
    tables: &'t Tables,
    pub(crate) words: HashMap<TerminalId, String>,
    gap: String,
}

impl<'t> Samples<'t> {
    pub(crate) fn new(grammar: &Grammar, tables: &'t Tables) -> Self {
        let found = |dfa: &'t Dfa| {
            shortest_texts(dfa, tables.lexicon.modes)
                .into_iter()
                .map(|(state, text)| (dfa.outcome(state), text))
        };
        let mut found: Vec<(Outcome, String)> = tables.lexicon.automata().flat_map(found).collect();
        let gap = found
            .iter()
            .find(|found| matches!(found.0, Outcome::Skip(_)))
            .map_or(String::new(), |found| found.1.clone());
        // A pattern that is always tied has no text of its own.
        found.sort_by_key(|(outcome, _)| {
            tables.terminals_of(*outcome).filter(|terminal| terminal.index() < tables.terminals.len()).count()
        });
        let mut words = HashMap::new();
        for (outcome, text) in found {
            for terminal in tables.terminals_of(outcome) {
                let closing = if let Some(Matcher::Nested([_, closing], _)) =
                    grammar.token(terminal).map(|token| &token.matcher)
                {
                    closing
                } else {
                    ""
                };
                words.entry(terminal).or_insert_with(|| format!("{text}{closing}"));
            }
        }
        Self { tables, words, gap }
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
                return Some("  ".repeat(margin) + self.words.get(&terminal)?);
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
