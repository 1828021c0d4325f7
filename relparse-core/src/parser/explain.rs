//! Why a piece of text was not read.

use core::ops::Range;

use crate::error::{self, Error, Found};
use crate::tables::{ClassId, Dfa, Outcome, Set, Tables, TerminalId};

/// The error for a token that cannot come at `span`, or, if that is empty, for text that is no token.
pub(super) fn unexpected_text(tables: &Tables, text: &str, span: Range<usize>, expected: &Set) -> Error {
    let rest = &text[span.start..];
    if span.is_empty() && can_be_finished(tables, rest, expected) {
        return error::syntax(tables, text, span.start..text.len(), expected, &Found::Unfinished);
    }
    let length = span.len().max(rest.chars().next().map_or(0, char::len_utf8));
    let error = error::syntax(tables, text, span.start..span.start + length, expected, &Found::Token(None));
    if span.is_empty()
        && let Some((terminal, length, culprit)) = broken(tables, rest, expected)
    {
        return error::broken_token(error, tables, terminal, &rest[..length], culprit);
    }
    match hidden(tables, &text[span], expected) {
        Some(terminal) => error::hidden_token(error, tables, terminal),
        None => error,
    }
}

/// An expected token that `rest` begins like, with for how many bytes, and the character after those.
fn broken(tables: &Tables, rest: &str, expected: &Set) -> Option<(TerminalId, usize, char)> {
    let furthest = tables.lexers().filter_map(|lexer| {
        let ahead = |state: u16| &tables.sets[lexer.state(state).ahead];
        let mut state = Dfa::START;
        let (length, culprit) = rest.char_indices().find(|(_, character)| {
            let next =
                character.encode_utf8(&mut [0; 4]).bytes().fold(state, |state, byte| lexer.next(state, byte));
            state = if ahead(next).meets(expected) { next } else { return true };
            false
        })?;
        let terminal =
            tables.terminals_in(ahead(state)).into_iter().find(|terminal| expected.contains(terminal.0))?;
        (length > 0).then_some((terminal, length, culprit))
    });
    furthest.max_by_key(|found| found.1)
}

/// Whether `rest` begins a skip or an expected token.
fn can_be_finished(tables: &Tables, rest: &str, expected: &Set) -> bool {
    let mut wanted = expected.clone();
    wanted.insert(TerminalId::EDGE.0);
    tables.lexers().any(|lexer| tables.sets[lexer.state(lexer.run(rest.as_bytes())).ahead].meets(&wanted))
}

/// An expected token that `token` begins with. A word is not taken to hide the start of itself.
fn hidden(tables: &Tables, token: &str, expected: &Set) -> Option<TerminalId> {
    let is_word = |character: char| character.is_alphanumeric() || character == '_';
    let (mut state, mut found) = (Dfa::START, None);
    for (end, &byte) in (1..token.len()).zip(token.as_bytes()) {
        state = tables.lexer.next(state, byte);
        if let Outcome::Token(class) = tables.lexer.state(state).outcome
            && !(token[..end].ends_with(is_word) && token[end..].starts_with(is_word))
        {
            found = expected_member(tables, class, expected).or(found);
        }
    }
    found
}

fn expected_member(tables: &Tables, class: ClassId, expected: &Set) -> Option<TerminalId> {
    tables.classes[class].iter().copied().find(|terminal| expected.contains(terminal.0))
}
