//! Why a piece of text was not read.

use core::ops::Range;

use super::gaps::{refused, refused_as};
use super::{Error, Found, Milestones, Text, action, messages};
use crate::content::Content;
use crate::engine::Prospect;
use crate::lexer::{Expected, Explorer, Scanner, Stop, Token};
use crate::limits::Halt;
use crate::prelude::*;
use crate::span::Span;
use crate::tables::{Dfa, Outcome, Set, SpacingId, Tables, TerminalId};

/// Who refused to go on.
pub(crate) enum Refusal {
    /// The lexer, after skips with this spacing.
    Text(Stop, SpacingId),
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
    let text = Text { whole: scanner.text, milestones };
    match (refusal, scanner.unclosed) {
        (&Refusal::Text(stop @ Stop::WrongLength(..), spacing), _)
        | (&Refusal::Text(stop, spacing), None) => explain_stop(scanner, text, (stop, spacing), at, prospect),
        (_, Some(start)) => {
            explain_stop(scanner, text, (Stop::Unfinished(start), SpacingId::ANY), at, prospect)
        }
        (&Refusal::Token(_, token), None) => explain_token(scanner, text, token, at, prospect),
    }
}

fn explain_stop(
    scanner: &mut Scanner,
    located: Text,
    (stop, spacing): (Stop, SpacingId),
    at: usize,
    prospect: &Prospect,
) -> Error {
    let Scanner { tables, text, .. } = *scanner;
    let narrowed = prospect.with_spacing(tables, spacing);
    let expected = &narrowed.classes;
    let syntax =
        |span: Range<usize>, found: Found| messages::syntax(tables, located, span, &narrowed, &found);
    match stop {
        Stop::WrongLength(opening, end, length) => {
            let name = name_of(tables, Outcome::Opening(opening));
            let wrong = format!(
                "the `#[scan]` function of {name} gave {length} bytes, but no character ends after so many"
            );
            action(located, at..end, &name, wrong.into())
        }
        Stop::TooDeep(opening, end) => {
            messages::too_deep(located, at..end, &name_of(tables, Outcome::Opening(opening)))
        }
        Stop::Unfinished(start) => syntax(start..text.len(), Found::Unfinished),
        Stop::Unclosed(_, end) => messages::unclosed(tables, located, at..end, expected),
        Stop::UnknownLevel | Stop::MixedTabs => {
            messages::indentation(tables, located, text.character_at(at), expected, stop == Stop::MixedTabs)
        }
        _ if can_be_finished(scanner, at, expected) && narrowed.spacings == [spacing] => {
            syntax(at..text.len(), Found::Unfinished)
        }
        _ => match barred_contextual(scanner, at, spacing, &prospect.classes) {
            Some(token) => refused(tables, located, token, prospect),
            None => no_token(scanner, located, expected, syntax(text.character_at(at), Found::Token(None))),
        },
    }
}

fn explain_token(
    scanner: &mut Scanner,
    located: Text,
    token: Token,
    at: usize,
    prospect: &Prospect,
) -> Error {
    let Scanner { tables, text, .. } = *scanner;
    let (class, spacing) = tables.lexicon.gaps.split(token.0);
    let span = token.1.range();
    if span.is_empty() && at == text.len() {
        return refused_as(tables, located, (token.0, Span::new(at..at)), prospect, &Found::End);
    }
    if tables.lexicon.is_layout(class) {
        let span = if span.is_empty() { text.character_at(at) } else { span };
        let found = Found::Layout(tables.first_terminal(class));
        return refused_as(tables, located, (token.0, Span::new(span)), prospect, &found);
    }
    let token = barred_contextual(scanner, span.start, spacing, &prospect.classes).unwrap_or(token);
    let error = refused(tables, located, token, prospect);
    let gaps = &tables.lexicon.gaps;
    if !gaps.is_empty() && prospect.classes.contains(gaps.split(token.0).0.0) {
        return error;
    }
    match hidden(scanner, span, &gaps.unspaced(&prospect.classes, &[spacing])) {
        Some(terminal) => messages::hidden_token(error, tables, terminal),
        None => error,
    }
}

/// The token that the lexer would have found at `start`, had a gap not kept it from trying a contextual one.
fn barred_contextual(
    scanner: &mut Scanner,
    start: usize,
    spacing: SpacingId,
    expected: &Set,
) -> Option<Token> {
    if spacing == SpacingId::ANY {
        return None;
    }
    let (outcome, end) = scanner.contextual_match(start, Expected::of(expected))?;
    let lexicon = &scanner.tables.lexicon;
    let Outcome::Token(class) = lexicon.whole(outcome) else { return None };
    Some((lexicon.gaps.spaced(class, spacing), Span::new(start..end)))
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
    // The lexer has stopped at this one, as it does where changes of mode go round.
    let present = scanner.best_match(start, None);
    let is_welcome = |&(outcome, _): &(Outcome, usize)| {
        matches!(tables.lexicon.whole(outcome), Outcome::Skip(_) | Outcome::More)
            || expected_member(tables, outcome, expected).is_some()
    };
    undecided.unfinished.contains(TerminalId::EDGE.0)
        || undecided.unfinished.meets(expected)
        || undecided.matches.iter().filter(|&&other| other != present).any(is_welcome)
}

/// Adds to `error` how far an expected token got, if any did.
fn no_token(scanner: &mut Scanner, located: Text, expected: &Set, error: Error) -> Error {
    let start = error.span().start;
    let tables = scanner.tables;
    let text = scanner.text;
    let attempts =
        tables.lexicon.automata().filter_map(|dfa| furthest_attempt(scanner, dfa, start, expected));
    match attempts.max_by_key(|attempt| attempt.1) {
        Some((terminal, end, true)) => {
            messages::misplaced_token(error, tables, terminal, &located.shown(start..end))
        }
        Some((_, end, false)) if is_unclosed(text, start..end) => {
            messages::unclosed_string(error, &located.shown(start..end))
        }
        Some((terminal, end, false)) => {
            messages::broken_token(error, tables, located, terminal, text.character_at(end))
        }
        None => error,
    }
}

/// Whether what has `begun` is a quotation that breaks off at the end of its line.
fn is_unclosed(text: Content, begun: Range<usize>) -> bool {
    let [_, next] = text.around(begun.end);
    matches!(next, Some('\n' | '\r')) && messages::opening_quote(&text.part(begun).shown()).is_some()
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
    let mut end = start;
    while end < text.len() {
        let character = text.character_at(end);
        end = character.end;
        let untested = text.as_bytes()[character].iter().fold(state, |state, &byte| dfa.next(state, byte));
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
            && !text.around(end).into_iter().all(|side| side.is_some_and(is_word))
        {
            found = expected_member(tables, dfa.outcome(state), expected).or(found);
        }
    }
    found
}

fn expected_member(tables: &Tables, outcome: Outcome, expected: &Set) -> Option<TerminalId> {
    tables.terminals_of(outcome).find(|terminal| expected.contains(terminal.0))
}
