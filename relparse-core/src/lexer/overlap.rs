//! The `token_overlap` lint. It proposes texts, and the real lexer judges them.

use super::shortest_texts;
use crate::diagnostic::{Diagnostics, counted};
use crate::grammar::{Attributes, Grammar, Lint, LintLevel, Matcher, Place};
use crate::prelude::*;
use crate::resolve::Terminals;
use relparse_runtime::error::excerpt;
use relparse_runtime::lexer::{Expected, Match, Scanner};
use relparse_runtime::tables::{ModeId, Outcome, Set, SkipId, Tables, TerminalId};

const MOST_SAMPLES: usize = 8;

/// `characters` are the tokens that are always one character.
pub(crate) fn lint(
    grammar: &Grammar,
    terminals: &Terminals,
    characters: &[TerminalId],
    tables: &Tables,
    diagnostics: &mut Diagnostics,
) {
    if grammar.scannerless.is_some() {
        return;
    }
    let overlap = Overlap { grammar, terminals, tables };
    for &token in characters {
        overlap.report_taken_characters(token, diagnostics);
    }
    for (terminal, word) in overlap.samples() {
        if let Some((skip, text)) = overlap.swallowing(terminal, &word) {
            overlap.report_skip(terminal, skip, &text, diagnostics);
        }
        if let Some((text, name)) = overlap.splitting(terminal, &word) {
            overlap.report_keyword(terminal, &word, &text, name, diagnostics);
        }
    }
}

struct Overlap<'a> {
    grammar: &'a Grammar,
    terminals: &'a Terminals,
    tables: &'a Tables,
}

impl Overlap<'_> {
    fn is_contextual(&self, terminal: TerminalId) -> bool {
        self.grammar.token(terminal).is_some_and(|token| token.attributes.contextual)
    }

    fn mode(&self, terminal: TerminalId) -> ModeId {
        self.grammar.token(terminal).map_or(ModeId::MAIN, |token| token.attributes.mode)
    }

    /// A few plain texts of each token, and each one that a skip matches too. A contextual token that takes any text,
    /// as the rest of a line does, is meant to take blanks, and gets only one.
    fn samples(&self) -> Vec<(TerminalId, String)> {
        let mut samples = Vec::new();
        let mut counts = vec![0; self.tables.terminals.len()];
        for (dfa, is_contextual) in self.tables.lexicon.automata().zip([false, true]) {
            for (state, text) in shortest_texts(dfa, &self.tables.lexicon) {
                let matches = dfa.matches.at(state);
                let is_skipped = matches.clone().any(|outcome| matches!(outcome, Outcome::Skip(_)));
                let best = matches.take(if is_contextual { usize::MAX } else { 1 });
                for terminal in best.flat_map(|outcome| self.tables.terminals_of(outcome)) {
                    let Some(count) = counts
                        .get_mut(terminal.index())
                        .filter(|_| self.is_contextual(terminal) == is_contextual)
                    else {
                        continue;
                    };
                    *count += 1;
                    if *count == 1
                        || is_skipped
                        || *count <= MOST_SAMPLES && !(is_contextual && self.is_whole("a", terminal))
                    {
                        samples.push((terminal, text.clone()));
                    }
                }
            }
        }
        let contextual = TerminalId::all(counts.len())
            .filter(|&terminal| self.is_contextual(terminal) && !self.is_whole("a", terminal));
        samples.extend(contextual.map(|terminal| (terminal, "\n".to_string())));
        samples
    }

    /// The first match in `text`, where only `terminal` is expected. The text is put in the middle of a line, since a skip
    /// that is anchored is meant to take what stands there.
    fn first(&self, text: &str, terminal: TerminalId) -> Match {
        let text = format!(" {text}");
        let mut scanner = Scanner::new(self.tables, &[], text.as_str());
        let expected = Set::from_iter([terminal.0]);
        scanner.mode = self.mode(terminal);
        let context = self.is_contextual(terminal).then_some(Expected::of(&expected));
        let (outcome, end) = scanner.best_match(1, context);
        (outcome, end - 1)
    }

    fn is_whole(&self, text: &str, terminal: TerminalId) -> bool {
        let (found, end) = self.first(text, terminal);
        end == text.len() && self.tables.terminals_of(found).contains(terminal)
    }

    fn matches_as_skip(&self, word: &str, skip: SkipId) -> bool {
        let text = format!(" {word}");
        let dfa = &self.tables.lexicon.main;
        let mut scanner = Scanner::new(self.tables, &[], text.as_str());
        let start = scanner.after_tests(dfa, self.grammar.skips[skip].attributes.mode.start(), 1, None);
        let end = (2..)
            .zip(word.bytes())
            .fold(start, |state, (end, byte)| scanner.after_tests(dfa, dfa.next(state, byte), end, None));
        dfa.matches.at(end).contains(Outcome::Skip(skip))
    }

    /// A skip that matches `word`, and a text with `word` in it that is that skip alone.
    fn swallowing(&self, terminal: TerminalId, word: &str) -> Option<(SkipId, String)> {
        let skips = || SkipId::all(self.grammar.skips.len());
        skips().find(|&skip| self.matches_as_skip(word, skip) && self.is_whole(word, terminal))?;
        let texts = [" ", "\t", "\n", word]
            .into_iter()
            .flat_map(|other| [format!("{other}{word}"), format!("{word}{other}")]);
        texts.into_iter().find_map(|text| match self.first(&text, terminal) {
            (Outcome::Skip(skip), end) if end == text.len() && self.matches_as_skip(word, skip) => {
                Some((skip, text))
            }
            _ => None,
        })
    }

    /// A text in which the keyword `word` ends inside a word, and the token that this word is on its own.
    fn splitting(&self, terminal: TerminalId, word: &str) -> Option<(String, TerminalId)> {
        let last_word =
            word.rsplit(|character: char| !character.is_alphanumeric() && character != '_').next()?;
        if last_word.is_empty() || word.chars().filter(|character| character.is_alphabetic()).count() < 2 {
            return None;
        }
        // A pattern that could end in another letter, as a hexadecimal number can, is no keyword.
        let stem = &word[..word.len() - word.chars().next_back()?.len_utf8()];
        let others = ["a", "b", "A", "B", "1", "2"].map(|last| format!("{stem}{last}"));
        if others.iter().any(|other| !other.eq_ignore_ascii_case(word) && self.is_whole(other, terminal)) {
            return None;
        }
        ["x", "X"].into_iter().find_map(|letter| {
            let text = format!("{word}{letter}");
            let longer = format!("{last_word}{letter}");
            let (found, end) = self.first(&text, terminal);
            let (alone, length) =
                self.first(&longer, if self.is_contextual(terminal) { TerminalId::EDGE } else { terminal });
            let is_split = end == word.len()
                && self.tables.terminals_of(found).contains(terminal)
                && length == longer.len();
            let name = self
                .tables
                .terminals_of(alone)
                .next()
                .filter(|name| is_split && self.tables.terminals[*name].literal.is_none())?;
            Some((text, name))
        })
    }

    fn name(&self, terminal: TerminalId) -> String {
        self.grammar.token(terminal).map_or_else(
            || self.terminals.shown[terminal].name.clone(),
            |token| format!("`{}`", token.name.text),
        )
    }

    /// The attributes of the token, or for a literal, of the rule that it is first written in.
    fn attributes(&self, terminal: TerminalId) -> Option<&Attributes> {
        let place = place(&self.terminals.matchers[terminal]);
        let rule = self
            .grammar
            .rules
            .iter()
            .filter(|rule| rule.name.place < place)
            .max_by_key(|rule| rule.name.place);
        self.grammar.token(terminal).map(|token| &token.attributes).or(rule.map(|rule| &rule.attributes))
    }

    fn level(&self, items: [Option<&Attributes>; 2]) -> LintLevel {
        let own = items.into_iter().flatten().find(|item| item.lints[Lint::TokenOverlap as usize].is_some());
        self.grammar.level(Lint::TokenOverlap, own.unwrap_or(&self.grammar.attributes))
    }

    /// Tokens of one character are the sign of a grammar that was written for no lexer.
    fn report_taken_characters(&self, token: TerminalId, diagnostics: &mut Diagnostics) {
        let is_taken = |literal: &&str| {
            let mut matches = self.tables.lexicon.matches_of(literal).flatten();
            matches.any(|outcome| self.tables.terminals_of(outcome).contains(token))
                && !self.is_whole(literal, token)
        };
        let literals = self.terminals.shown.iter().filter_map(|terminal| terminal.literal.as_deref());
        let taken: Vec<_> = literals.filter(is_taken).map(|literal| format!("{literal:?}")).collect();
        let Some(first) = taken.first() else { return };
        let others = if taken.len() > 1 {
            format!(", nor {}", counted(taken.len() - 1, "other literal"))
        } else {
            String::new()
        };
        let message = format!(
            "the token {} can never be {first}{others}: a literal takes its character from every pattern",
            self.name(token)
        );
        let help = "if the rules are meant to read characters, write `scannerless;`; otherwise leave the literals out of the pattern";
        let level = self.level([self.attributes(token), None]);
        diagnostics.lint(Lint::TokenOverlap, level, place(&self.terminals.matchers[token]), message, help);
    }

    fn report_skip(&self, terminal: TerminalId, skip: SkipId, text: &str, diagnostics: &mut Diagnostics) {
        let skip = &self.grammar.skips[skip];
        let name = self.name(terminal);
        let message = format!(
            "this skip can run over the token {name}: it takes all of `{}`, and the token in that is lost",
            excerpt(text)
        );
        let level = self.level([self.attributes(terminal), Some(&skip.attributes)]);
        diagnostics.lint(
            Lint::TokenOverlap,
            level,
            place(&skip.matcher),
            message,
            "leave the token's text out of the skip, as `[ \\t]+` leaves out line breaks",
        );
    }

    fn report_keyword(
        &self,
        terminal: TerminalId,
        word: &str,
        text: &str,
        other: TerminalId,
        diagnostics: &mut Diagnostics,
    ) {
        let name = self.name(terminal);
        let other = self.name(other);
        let [shown, added] = [word, &text[word.len()..]].map(excerpt);
        let condition =
            if self.is_contextual(terminal) { format!("where no {other} can come, ") } else { String::new() };
        let message = format!(
            "the token {name} can end inside a word: {condition}`{shown}{added}` is read as `{shown}` and `{added}`"
        );
        let help = match self.terminals.shown[terminal].literal {
            None => "end its pattern in `\\b`".to_string(),
            Some(_) if word.contains(' ') => format!(
                "write its words as literals of their own, as in `\"{}\"`",
                shown.replace(' ', "\" \"")
            ),
            Some(_) => format!(
                "make it a pattern that ends in `\\b`, as in `r\"{}\\b\"`",
                regex_syntax::escape(word)
            ),
        };
        diagnostics.lint(
            Lint::TokenOverlap,
            self.level([self.attributes(terminal), None]),
            place(&self.terminals.matchers[terminal]),
            message,
            &help,
        );
    }
}

fn place(matcher: &Matcher) -> Place {
    matcher.place().unwrap_or(Place(0))
}
