//! Text for a sequence of tokens.

use crate::alphabet::Alphabet;
use crate::analysis::Sentence;
use crate::lexer::spellings::is_own_spelling;
use crate::prelude::*;
use relparse_runtime::lexer::Scanner;
use relparse_runtime::tables::{ClassId, SpacingId, Tables, TerminalId};

pub(super) struct Samples<'t> {
    tables: &'t Tables,
    /// The text of a skip.
    skip: String,
}

/// A token as it is written.
struct Word<'t> {
    class: ClassId,
    text: String,
    /// What must be skipped before it, if that is nothing usual.
    skipped: Option<&'t str>,
}

/// What must be skipped before a token of `class`, if that is nothing usual.
pub(super) fn skipped_before(tables: &Tables, class: ClassId) -> Option<&str> {
    let gaps = &tables.lexicon.gaps;
    let (_, spacing) = gaps.split(class);
    (spacing > SpacingId::USUAL).then(|| gaps.samples[spacing].as_str())
}

/// Gives each token that a rule spells out the text of its first example, for repairs to write.
pub(crate) fn spell_examples(examples: &[(TerminalId, Sentence)], alphabet: &Alphabet, tables: &mut Tables) {
    if examples.is_empty() {
        return;
    }
    let samples = Samples::new(tables);
    let mut spellings = tables.lexicon.spellings.to_vec();
    for (terminal, sentence) in examples {
        let texts = &mut spellings[terminal.index()];
        if texts.is_empty() && !is_own_spelling(tables, terminal.class()) {
            texts.extend(
                classes(alphabet, sentence).and_then(|classes| samples.texts(&classes).into_iter().next()),
            );
        }
    }
    tables.lexicon.spellings = spellings.into();
}

/// The first class that each terminal of `sentence` reads.
pub(super) fn classes(alphabet: &Alphabet, sentence: &[TerminalId]) -> Option<Vec<ClassId>> {
    sentence.iter().map(|&terminal| alphabet.classes_of(terminal).iter().next().map(ClassId)).collect()
}

impl<'t> Samples<'t> {
    pub(super) fn new(tables: &'t Tables) -> Self {
        let lexicon = &tables.lexicon;
        let is_skip = |text: &&String| lexicon.is_skip(text);
        let first = lexicon.fillers.iter().find(is_skip).cloned().unwrap_or_default();
        let prefers_space = !lexicon.gaps.is_empty() && lexicon.is_skip(" ");
        Self { tables, skip: if prefers_space { " ".to_string() } else { first } }
    }

    /// The tokens with skips between them, and without, since a skip may not be allowed everywhere. Where patterns have
    /// conditions, also with whatever each token needs after it. Gaps can ask for a skip at either end too.
    pub(super) fn texts(&self, sentence: &[ClassId]) -> Vec<String> {
        let Some(words) = self.words(sentence) else { return Vec::new() };
        let mut texts = vec![self.join(&words, &[&self.skip]), self.join(&words, &[""])];
        if !self.tables.lexicon.conditions.is_empty() {
            texts.push(self.join(&words, &[&self.skip, "", "\n"]));
        }
        if !self.tables.lexicon.gaps.is_empty() {
            let [start, end] =
                [words.first(), words.last().filter(|last| last.class == TerminalId::EDGE.class())].map(
                    |word| if word.is_some_and(|word| word.skipped.is_none()) { &self.skip } else { "" },
                );
            texts.push(format!("{start}{}{end}", texts[0]));
        }
        texts.dedup();
        texts
    }

    /// Puts after each word the first of the `skips` with which it is read as it is meant.
    fn join(&self, words: &[Word], skips: &[&str]) -> String {
        let mut rest = String::new();
        let mut required = None;
        for Word { class, text, skipped } in words.iter().rev() {
            let is_at_edge = rest.is_empty()
                || self.tables.lexicon.is_layout(*class)
                || self.tables.lexicon.indentation.is_some() && rest.starts_with('\n');
            let between = |usual| required.unwrap_or(if is_at_edge { "" } else { usual });
            let texts = || skips.iter().map(|&skip| format!("{text}{}{rest}", between(skip)));
            let fitting =
                texts().find(|whole| skips.len() == 1 || self.begins_with(whole, *class, text.len()));
            rest = fitting.or_else(|| texts().next()).unwrap_or_default();
            required = *skipped;
        }
        required.unwrap_or_default().to_string() + &rest
    }

    fn begins_with(&self, text: &str, class: ClassId, length: usize) -> bool {
        let (outcome, end) = Scanner::new(self.tables, &[], text).best_match(0, None);
        end == length && self.tables.terminals_of(outcome).contains(TerminalId(class.0))
    }

    /// A text that is read as `class` even alone, if there is one. A `#[scan]` token is only its opening here.
    fn text(&self, class: ClassId) -> Option<&str> {
        if class == TerminalId::EDGE.class() {
            return Some("");
        }
        let texts = || self.tables.texts(class);
        texts().find(|text| self.begins_with(text, class, text.len())).or_else(|| texts().next())
    }

    /// The first word of a line comes with its indentation.
    fn words(&self, sentence: &[ClassId]) -> Option<Vec<Word<'t>>> {
        let lexicon = &self.tables.lexicon;
        let mut depth = 0usize;
        let mut begins_line = true;
        let mut words = Vec::new();
        for &spaced in sentence {
            let (class, _) = lexicon.gaps.split(spaced);
            let text = if let Some(layout) = lexicon.indentation.as_ref().filter(|_| lexicon.is_layout(class))
            {
                depth = (depth + usize::from(class == layout.indent))
                    .checked_sub(usize::from(class == layout.dedent))?;
                begins_line |= class == layout.newline;
                if class == layout.newline { "\n" } else { "" }.to_string()
            } else {
                let margin = if core::mem::take(&mut begins_line) { depth } else { 0 };
                "  ".repeat(margin) + self.text(class)?
            };
            words.push(Word { class, text, skipped: skipped_before(self.tables, spaced) });
        }
        Some(words)
    }
}
