//! Why a piece of text was not read.

use core::ops::Range;

use super::{Error, Found, Milestones, Text, action, messages};
use crate::engine::Prospect;
use crate::lexer::{Expected, Explorer, Scanner, Stop, Token};
use crate::limits::Halt;
use crate::prelude::*;
use crate::tables::{Dfa, Outcome, Set, Tables, TerminalId};

/// Who refused to go on.
pub(crate) enum Refusal {
    Text(Stop),
    /// The run, at this token.
    Token(Halt, Token),
}

/// The error for a `refusal` that no limit caused, with the lexer `at` that byte.
#[cold]
pub(crate) fn explain(
    scanner: &mut Scanner,
    refusal: &Refusal,
    at: usize,
    prospect: &Prospect,
    milestones: Option<&Milestones>,
) -> Error {
    let tables = scanner.tables;
    let text = scanner.text;
    let located = Text { whole: scanner.text, milestones };
    let expected = &prospect.classes;
    let syntax = |span: Range<usize>, found: Found| messages::syntax(tables, located, span, prospect, &found);
    match (refusal, scanner.unclosed) {
        (&Refusal::Text(Stop::WrongLength(opening, end, length)), _) => {
            let name = name_of(tables, Outcome::Opening(opening));
            let wrong = format!(
                "the `#[scan]` function of {name} gave {length} bytes, but no character ends after so many"
            );
            action(located, at..end, &name, wrong.into())
        }
        (_, Some(start)) | (&Refusal::Text(Stop::Unfinished(start)), _) => {
            syntax(start..text.len(), Found::Unfinished)
        }
        (&Refusal::Text(Stop::Unclosed(_, end)), _) => messages::unclosed(tables, located, at..end, expected),
        (Refusal::Text(stop @ (Stop::UnknownLevel | Stop::MixedTabs)), _) => {
            messages::indentation(tables, located, character_at(text, at), expected, *stop == Stop::MixedTabs)
        }
        (Refusal::Text(_), _) if can_be_finished(scanner, at, expected) => {
            syntax(at..text.len(), Found::Unfinished)
        }
        (Refusal::Text(_), _) => {
            no_token(scanner, located, expected, syntax(character_at(text, at), Found::Token(None)))
        }
        (Refusal::Token(_, (_, span)), _) if span.range().is_empty() && at == text.len() => {
            syntax(at..at, Found::End)
        }
        (&Refusal::Token(_, (class, span)), _) if tables.lexicon.is_layout(class) => {
            let span = if span.range().is_empty() { character_at(text, at) } else { span.range() };
            syntax(span, Found::Layout(tables.first_terminal(class)))
        }
        (&Refusal::Token(_, (class, span)), _) => {
            let error = syntax(span.range(), Found::Token(Some(tables.first_terminal(class))));
            match hidden(scanner, span.range(), expected) {
                Some(terminal) => messages::hidden_token(error, tables, terminal),
                None => error,
            }
        }
    }
}

fn character_at(text: &str, at: usize) -> Range<usize> {
    at..at + text[at..].chars().next().map_or(0, char::len_utf8)
}

fn name_of(tables: &Tables, outcome: Outcome) -> String {
    match (tables.lexicon.whole(outcome), tables.terminals_of(outcome)) {
        (Outcome::Skip(skip), _) => {
            tables.lexicon.skips[skip].clone().unwrap_or_else(|| "a skip".to_string())
        }
        (_, mut terminals) => {
            terminals.next().map_or_else(String::new, |terminal| tables.terminals[terminal].name.clone())
        }
    }
}

/// Whether more text could make a skip or an expected token of what is at `start`.
fn can_be_finished(scanner: &mut Scanner, start: usize, expected: &Set) -> bool {
    let tables = scanner.tables;
    let undecided = Explorer::default().explore(scanner, start, Some(expected));
    let is_welcome = |&(outcome, _): &(Outcome, usize)| {
        matches!(tables.lexicon.whole(outcome), Outcome::Skip(_) | Outcome::More)
            || expected_member(tables, outcome, expected).is_some()
    };
    undecided.unfinished.contains(TerminalId::EDGE.0)
        || undecided.unfinished.meets(expected)
        || undecided.matches.iter().any(is_welcome)
}

/// Adds to `error` how far an expected token got, if any did.
fn no_token(scanner: &mut Scanner, located: Text, expected: &Set, error: Error) -> Error {
    let start = error.span().start;
    let tables = scanner.tables;
    let text = scanner.text;
    let attempts =
        tables.lexicon.automata().filter_map(|dfa| furthest_attempt(scanner, dfa, start, expected));
    match attempts.max_by_key(|attempt| attempt.1) {
        Some((terminal, end, true)) => messages::misplaced_token(error, tables, terminal, &text[start..end]),
        Some((_, end, false)) if is_unclosed(&text[start..], end - start) => {
            messages::unclosed_string(error, &text[start..end])
        }
        Some((terminal, end, false)) => {
            messages::broken_token(error, tables, located, terminal, character_at(text, end))
        }
        None => error,
    }
}

/// Whether `text` begins with a quotation that breaks off at the end of its line, after so many bytes.
fn is_unclosed(text: &str, length: usize) -> bool {
    messages::opening_quote(text).is_some() && text[length..].starts_with(['\n', '\r'])
}

/// An expected token that the text at `start` begins like, up to where, and whether only a test refused it there.
fn furthest_attempt(
    scanner: &mut Scanner,
    dfa: &Dfa,
    start: usize,
    expected: &Set,
) -> Option<(TerminalId, usize, bool)> {
    let tables = scanner.tables;
    let text = scanner.text;
    let context = Some(Expected::of(expected));
    let mut state = scanner.after_tests(dfa, scanner.mode.start(), start, context);
    let mut furthest = None;
    for (offset, character) in text[start..].char_indices() {
        let end = start + offset + character.len_utf8();
        let untested =
            text.as_bytes()[start + offset..end].iter().fold(state, |state, &byte| dfa.next(state, byte));
        state = scanner.after_tests(dfa, untested, end, context);
        let cases = if state == untested { Vec::new() } else { dfa.cases(untested) };
        let refused = cases.into_iter().find_map(|case| expected_member(tables, dfa.outcome(case), expected));
        let ahead =
            tables.sets.get(dfa.ahead.at(state)).iter().find(|&class| {
                (1..tables.terminals.len() as u32).contains(&class) && expected.contains(class)
            });
        let going_on = ahead.filter(|_| end < text.len()).map(TerminalId);
        furthest = refused.or(going_on).map(|terminal| (terminal, end, refused.is_some())).or(furthest);
        if going_on.is_none() {
            break;
        }
    }
    furthest
}

/// An expected token that the token at `span` begins with. A word is not taken to hide the start of itself.
fn hidden(scanner: &mut Scanner, span: Range<usize>, expected: &Set) -> Option<TerminalId> {
    let is_word = |character: char| character.is_alphanumeric() || character == '_';
    let tables = scanner.tables;
    let text = scanner.text;
    let dfa = &scanner.tables.lexicon.main;
    let mut state = scanner.after_tests(dfa, scanner.mode.start(), span.start, None);
    let mut found = None;
    for end in span.start + 1..span.end {
        state = scanner.after_tests(dfa, dfa.next(state, text.as_bytes()[end - 1]), end, None);
        if let Outcome::Token(_) = dfa.outcome(state)
            && !(text[..end].ends_with(is_word) && text[end..].starts_with(is_word))
        {
            found = expected_member(tables, dfa.outcome(state), expected).or(found);
        }
    }
    found
}

fn expected_member(tables: &Tables, outcome: Outcome, expected: &Set) -> Option<TerminalId> {
    tables.terminals_of(outcome).find(|terminal| expected.contains(terminal.0))
}
