//! Replacing a word by the keyword that it nearly spells, and a broken token by the one that it begins as.

use super::Search;
use super::race::Candidate;
use crate::prelude::*;
use crate::recovery::lexer::{Lexeme, Trouble};
use crate::tables::{ClassId, TerminalId};

/// In bits. No habit outweighs a likeness.
const LIKENESS: f32 = -30.0;
/// Comparing a word with so many keywords counts as a step.
const KEYWORDS_PER_STEP: usize = 16;

impl Search<'_, '_, '_> {
    /// As far back as can be gone, since a misspelt `while` is a fine name until its `{`.
    pub(super) fn typos(&mut self) -> Vec<Candidate> {
        let mut found = Vec::new();
        for position in (self.progress.earliest()..=self.progress.position()).rev() {
            let (state, place) = self.progress.at(position);
            let (lexeme, after) = self.progress.next((state, place));
            for class in if self.steps_left() > 0 { self.meant(lexeme) } else { Vec::new() } {
                let Some(state) = self.progress.states.step(state, class) else { continue };
                let place = self.progress.source.delete(place, lexeme, after);
                let place = self.progress.source.insert(place, &[class]);
                if let Some(runner) = self.start(state, place) {
                    found.push(self.edit(runner, (position, place), (Some(lexeme), Some(class)), LIKENESS));
                }
            }
        }
        found
    }

    fn meant(&mut self, Lexeme { class, span, .. }: Lexeme) -> Vec<ClassId> {
        let lexer = &self.progress.source.lexer;
        let tables = lexer.scanner.tables;
        let text = lexer.scanner.text.as_bytes().get(span.range()).unwrap_or_default();
        let literal = |class: ClassId| tables.terminals.get(class.index())?.literal.as_deref();
        let classes = TerminalId::all(tables.terminals.len()).skip(1).map(TerminalId::class);
        match (class.map_err(|trouble| &lexer.troubles[trouble]), text.first()) {
            (Ok(class), _) if literal(class).is_some() => Vec::new(),
            (_, Some(first)) if first.is_ascii_alphabetic() => {
                self.progress.states.steps += (tables.terminals.len() / KEYWORDS_PER_STEP) as u64;
                classes
                    .filter(|&class| literal(class).is_some_and(|keyword| is_typo(text, keyword.as_bytes())))
                    .collect()
            }
            (Err(&Trouble::Text(_, _, mode)), Some(&first)) => {
                let dfa = &tables.lexicon.main;
                let ahead = tables.sets.get(dfa.ahead.at(dfa.next(mode.start(), first)));
                classes.filter(|class| ahead.contains(class.0)).collect()
            }
            _ => Vec::new(),
        }
    }
}

/// Whether, case aside, two neighbours are swapped, or one letter of three or more is wrong, extra or lacking.
fn is_typo(word: &[u8], keyword: &[u8]) -> bool {
    if word.len().abs_diff(keyword.len()) > 1 {
        return false;
    }
    let is_same = |(one, other): &(&u8, &u8)| one.eq_ignore_ascii_case(other);
    let start = word.iter().zip(keyword).take_while(is_same).count();
    let end = word[start..].iter().rev().zip(keyword[start..].iter().rev()).take_while(is_same).count();
    match (&word[start..word.len() - end], &keyword[start..keyword.len() - end]) {
        ([], []) => true,
        ([first, second], [third, fourth]) => is_same(&(first, fourth)) && is_same(&(second, third)),
        (typed, meant) => typed.len().max(meant.len()) == 1 && word.len() >= 3 && keyword.len() >= 3,
    }
}
