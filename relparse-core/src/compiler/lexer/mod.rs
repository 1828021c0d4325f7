//! The lexer's automata, and the mistakes that tokens can have.

mod loops;
mod pattern;
mod subsets;

use regex_syntax::hir::Hir;

use super::alphabet::Alphabet;
use super::analysis::fixpoint;
use super::automata::Sets;
use super::diagnostic::{Diagnostic, Diagnostics};
use super::grammar::{Grammar, Matcher, Place};
use super::resolve::Terminals;
use crate::index::Interner;
use crate::prelude::*;
use crate::tables::{ClassId, Contextual, Dfa, DfaState, Outcome, Set, TerminalId};
use subsets::{MOST_STATES, Subsets, determinize};

pub(crate) struct Lexers {
    pub(crate) lexer: Dfa,
    pub(crate) contextual: Option<Contextual>,
    pub(crate) alphabet: Alphabet,
    pub(crate) sets: Sets,
}

/// A token, or with the edge terminal, a skip.
struct Entry {
    terminal: TerminalId,
    hir: Hir,
    place: Place,
    is_literal: bool,
    is_contextual: bool,
}

/// None if an automaton is too large. Tokens with mistakes are left out, and reported.
pub(crate) fn build(
    grammar: &Grammar,
    terminals: &Terminals,
    diagnostics: &mut Diagnostics,
) -> Option<Lexers> {
    let entries = entries(grammar, terminals, diagnostics);
    let mut classes = Interner::default();
    TerminalId::all(terminals.shown.len()).for_each(|terminal| _ = classes.intern(&vec![terminal]));
    let mut automaton = |keep: fn(&&Entry) -> bool| {
        let entries: Vec<&Entry> = entries.iter().filter(keep).collect();
        automaton(&entries, &mut classes).ok_or_else(|| diagnostics.add(too_large(grammar, &entries))).ok()
    };
    let mut lexer = automaton(|entry| !entry.is_contextual)?;
    let wanted: Set =
        entries.iter().filter(|entry| entry.is_contextual).map(|entry| entry.terminal.0).collect();
    let contextual =
        if wanted.is_empty() { None } else { Some(automaton(|entry| entry.terminal != TerminalId::EDGE)?) };
    let (mut sets, alphabet) = (Sets::new(), Alphabet::new(classes.values));
    look_ahead(&mut lexer, &alphabet, &mut sets);
    let contextual = contextual.map(|mut lexer| {
        look_ahead(&mut lexer, &alphabet, &mut sets);
        Contextual { lexer, terminals: sets.intern(&alphabet.classes_in(&wanted)) }
    });
    let lexers = Lexers { lexer, contextual, alphabet, sets };
    check_winners(&lexers, &entries, terminals, diagnostics);
    Some(lexers)
}

fn entries(grammar: &Grammar, terminals: &Terminals, diagnostics: &mut Diagnostics) -> Vec<Entry> {
    let tokens = TerminalId::all(terminals.matchers.len()).zip(&terminals.matchers);
    let skips = grammar.skips.iter().map(|matcher| (TerminalId::EDGE, matcher));
    let entry = |(terminal, matcher): (TerminalId, &Matcher)| {
        let token = grammar.token(terminal);
        let owner = token.map_or("this skip".to_string(), |token| format!("the token `{}`", token.name.text));
        let is_literal = matches!(matcher, Matcher::Literal(..));
        let ignore_case = is_literal && grammar.attributes.ignore_case
            || token.is_some_and(|token| token.attributes.ignore_case);
        let (hir, place) =
            pattern::read(matcher, &owner, ignore_case)?.map_err(|mistake| diagnostics.add(mistake)).ok()?;
        let is_contextual = token.is_some_and(|token| token.attributes.contextual);
        Some(Entry { terminal, hir, place, is_literal, is_contextual })
    };
    tokens.chain(skips).filter_map(entry).collect()
}

/// Blames a pattern that is too large on its own, if there is one.
fn too_large(grammar: &Grammar, entries: &[&Entry]) -> Diagnostic {
    let culprit = entries.iter().find(|entry| !entry.is_literal && determinize(&[&entry.hir]).is_none());
    let (place, what) = culprit
        .map_or((grammar.name.place, "the patterns together are"), |entry| (entry.place, "this pattern is"));
    let message =
        format!("{what} too large: the lexer's automaton would pass its budget of {MOST_STATES} states");
    Diagnostic::error(
        place,
        message,
        "use smaller counts in `{m,n}`, or match more and check the length in an action",
    )
}

fn automaton(entries: &[&Entry], classes: &mut Interner<Vec<TerminalId>>) -> Option<Dfa> {
    let Subsets { rows, matches } = determinize(&entries.iter().map(|entry| &entry.hir).collect::<Vec<_>>())?;
    let state = |matches: &Vec<usize>| {
        let mut class = |is_literal: bool| {
            let tokens = matches
                .iter()
                .map(|&index| entries[index])
                .filter(|entry| entry.terminal != TerminalId::EDGE);
            let members: Vec<TerminalId> =
                tokens.filter(|entry| entry.is_literal == is_literal).map(|entry| entry.terminal).collect();
            (!members.is_empty()).then(|| ClassId(classes.intern(&members)))
        };
        let (literal, patterns) = (class(true), class(false));
        let otherwise = if matches.is_empty() { Outcome::Nothing } else { Outcome::Skip };
        let outcome = literal.or(patterns).map_or(otherwise, Outcome::Token);
        DfaState { outcome, beaten: literal.and(patterns), ..DfaState::default() }
    };
    Some(loops::arrange(rows, matches.iter().map(state).collect()))
}

fn look_ahead(dfa: &mut Dfa, alphabet: &Alphabet, sets: &mut Sets) {
    let classes = &alphabet.classes;
    let successors = |row: &[u16; 256]| {
        let mut next = row.to_vec();
        next.dedup();
        next.sort_unstable();
        next.dedup();
        next.into_iter().filter(|&next| next != Dfa::DEAD).map(usize::from).collect()
    };
    let successors: Vec<Vec<usize>> = dfa.rows.iter().map(successors).collect();
    let here = |state: &DfaState| match state.outcome {
        Outcome::Nothing => Set::default(),
        Outcome::Skip => [TerminalId::EDGE.0].into_iter().collect(),
        Outcome::Token(class) => [class]
            .into_iter()
            .chain(state.beaten)
            .flat_map(|class| &classes[class.index()])
            .map(|terminal| terminal.0)
            .collect(),
    };
    let mut reached: Vec<Set> = dfa.states.iter().map(here).collect();
    let ahead = |reached: &[Set], state: usize| {
        successors[state].iter().fold(Set::default(), |mut ahead, &next| {
            ahead.absorb(&reached[next]);
            ahead
        })
    };
    fixpoint(successors.clone(), |state| {
        let ahead = ahead(&reached, state);
        reached[state].absorb(&ahead)
    });
    dfa.states.iter_mut().enumerate().for_each(|(number, state)| {
        state.ahead = sets.intern(&alphabet.classes_in(&ahead(&reached, number)))
    });
}

fn check_winners(lexers: &Lexers, entries: &[Entry], terminals: &Terminals, diagnostics: &mut Diagnostics) {
    let winners = lexers.lexer.states.iter().filter_map(|state| {
        if let Outcome::Token(class) = state.outcome { Some((class, state.beaten)) } else { None }
    });
    let winning: Set = winners
        .clone()
        .flat_map(|(class, _)| &lexers.alphabet.classes[class])
        .map(|terminal| terminal.0)
        .collect();
    for entry in entries.iter().filter(|entry| {
        entry.terminal != TerminalId::EDGE && !entry.is_contextual && !winning.contains(entry.terminal.0)
    }) {
        let rivals = winners.clone().filter(|(_, beaten)| {
            beaten.is_some_and(|beaten| lexers.alphabet.classes[beaten].contains(&entry.terminal))
        });
        let rivals: Vec<&str> =
            rivals.take(4).map(|(class, _)| terminals.shown[class.index()].name.as_str()).collect();
        let (reason, help) = match rivals.is_empty() {
            true => ("its pattern matches no text".to_string(), "correct the pattern"),
            false => (
                format!("all that it matches is a literal ({}), and literals win ties", rivals.join(", ")),
                "make it a rule that lists those literals",
            ),
        };
        diagnostics.error(
            entry.place,
            format!("the token `{}` can never win: {reason}", terminals.shown[entry.terminal].name),
            help,
        );
    }
}
