//! Mistakes that show only in the finished automaton.

use super::entries::Entry;
use crate::alphabet::Alphabet;
use crate::diagnostic::Diagnostics;
use crate::prelude::*;
use crate::resolve::Terminals;
use relparse_runtime::tables::{Dfa, Lexicon, Outcome, Set, TerminalId};

/// Reports each token that no text can be.
pub(super) fn winners(
    lexicon: &Lexicon,
    entries: &[Entry],
    alphabet: &Alphabet,
    terminals: &Terminals,
    diagnostics: &mut Diagnostics,
) {
    let members = |outcome: Outcome| {
        if let Outcome::Token(class) = lexicon.whole(outcome) { &alphabet.classes[class][..] } else { &[] }
    };
    let winning: Set = lexicon.main.outcomes.iter().flat_map(members).map(|terminal| terminal.0).collect();
    for (entry, terminal) in entries
        .iter()
        .filter_map(|entry| Some((entry, entry.terminal()?)))
        .filter(|entry| !winning.contains(entry.1.0))
    {
        let lost = lexicon
            .main
            .matches
            .iter()
            .filter(|matches| matches.clone().any(|outcome| members(outcome).contains(&terminal)));
        let mut rivals: Vec<Option<TerminalId>> =
            lost.map(|matches| members(matches.at(0usize)).first().copied()).collect();
        rivals.sort();
        rivals.dedup();
        let names: Vec<&str> = rivals
            .iter()
            .take(4)
            .map(|rival| rival.map_or("a skip", |rival| &terminals.shown[rival].name))
            .collect();
        let are_literals = !entry.is_literal
            && rivals.iter().all(|rival| rival.is_some_and(|rival| terminals.shown[rival].literal.is_some()));
        let (reason, help) = match names.join(", ") {
            _ if rivals.is_empty() && !matches_something(entry) => {
                ("its pattern matches no text".to_string(), "correct the pattern")
            }
            _ if rivals.is_empty() => (
                "it begins with the opening of a `nested` or `#[scan]`, which beats it".to_string(),
                "give it a higher `#[priority = ..]` than that has",
            ),
            names if entry.is_opening() => (
                format!("its opening goes to {names}, and only one opening can win"),
                "make it `#[contextual]`, or use one token for both",
            ),
            names if are_literals => (
                format!("all that it matches is a literal ({names}), and literals win ties"),
                "make it a rule that lists those literals",
            ),
            names => (
                format!("all that it matches goes to {names}"),
                "give it a `#[priority = ..]` that is no lower than theirs",
            ),
        };
        diagnostics.error(
            entry.place,
            format!("the token `{}` can never win: {reason}", terminals.shown[terminal].name),
            help,
        );
    }
}

fn matches_something(entry: &Entry) -> bool {
    let subsets = super::subsets::determinize(&[super::threads::Pattern::plain(&entry.hir)], 1);
    subsets.is_some_and(|subsets| subsets.matches.iter().any(|matches| !matches.is_empty()))
}

/// Under `indentation`, reports each skip that matches a line break alone, whatever is around that.
pub(super) fn line_breaks(lexicon: &Lexicon, entries: &[Entry], diagnostics: &mut Diagnostics) {
    let dfa = &lexicon.main;
    let after = |text: &str| {
        let step = |states: Vec<u16>, byte| {
            states.into_iter().flat_map(|state| dfa.cases(dfa.next(state, byte))).collect()
        };
        text.bytes().fold(dfa.cases(Dfa::START), step)
    };
    for entry in entries
        .iter()
        .filter(|entry| lexicon.indentation.is_some() && matches!(entry.whole, Outcome::Skip(_)))
    {
        if ["\n", "\r\n"]
            .into_iter()
            .any(|text| after(text).iter().all(|&state| dfa.matches.at(state).contains(entry.whole)))
        {
            let help = "skip only blanks, as `r\"[ \\t]+\"` does: `indentation` passes over empty lines, and over line breaks in brackets";
            diagnostics.error(
                entry.place,
                "this skip matches a line break, so `indentation` would never see a line end",
                help,
            );
        }
    }
}
