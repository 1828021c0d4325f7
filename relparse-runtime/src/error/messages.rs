//! The wording of each error.

use core::ops::Range;

use super::characters;
use super::quoting::{LONGEST_EXCERPT, excerpt, quoted};
use super::wanted::{shown, terminals, wanted};
use super::{Cause, Error, ErrorKind, ExpectedNames, Position, Text, action};
use crate::content::Content;
use crate::engine::Prospect;
use crate::lexer::begins_as_word;
use crate::limits::{Exceeded, Hotspot, Limits, Meter};
use crate::prelude::*;
use crate::tables::{NameId, Set, Tables, TerminalId};

/// What stood where something else was expected.
pub enum Found {
    /// Text, or a token of the user's with this terminal.
    Token(Option<TerminalId>),
    /// A token of `indentation`, which its text would not explain.
    Layout(TerminalId),
    /// The end of the input.
    End,
    /// The end of the input, inside a token or a skip.
    Unfinished,
}

/// No sentence continues with what is at `span`.
pub(crate) fn syntax(
    tables: &Tables,
    text: Text,
    span: Range<usize>,
    prospect: &Prospect,
    found: &Found,
) -> Error {
    let piece = text.shown(span.clone());
    let piece = Some(&*piece).filter(|piece| !piece.is_empty());
    let (kind, found) = match (found, piece) {
        (Found::End, _) | (Found::Unfinished, None) => {
            (ErrorKind::Incomplete, "the end of the input".to_string())
        }
        (Found::Unfinished, Some(piece)) if opening_quote(piece).is_some() => (
            ErrorKind::Incomplete,
            format!("the unclosed string {}, which the end of the input cuts short", quoted(piece)),
        ),
        (Found::Unfinished, Some(piece)) => {
            (ErrorKind::Incomplete, format!("{}, which the end of the input cuts short", quoted(piece)))
        }
        (Found::Token(terminal), Some(piece)) => {
            let remark =
                terminal.and_then(|terminal| reservation(tables, piece, terminal, &prospect.classes));
            (ErrorKind::Syntax, quoted(piece) + &remark.unwrap_or_default())
        }
        (Found::Token(Some(terminal)), None) | (Found::Layout(terminal), _) => {
            (ErrorKind::Syntax, shown(tables, *terminal))
        }
        (Found::Token(None), None) => {
            (ErrorKind::Syntax, "a token that the grammar does not use".to_string())
        }
    };
    let message = format!("expected {}, found {found}", listed(wanted(tables, prospect), "or"));
    let mut error = with_expected(Error::new(kind, text, span, message), tables, &prospect.classes);
    if tables.is_scannerless() {
        let names = characters::expected(tables, prospect).into_iter().map(|item| item.name);
        error.0.expected = ExpectedNames::new(names.collect());
    }
    error
}

/// A remark, if `word` would be an `expected` token, had the `winner` not taken it.
fn reservation(tables: &Tables, word: &str, winner: TerminalId, expected: &Set) -> Option<String> {
    let is_word = word.len() <= LONGEST_EXCERPT && begins_as_word(word);
    let is_literal = tables.terminals[winner].literal.is_some();
    // A pattern may have won by what stands beside the word, which reserves nothing.
    if !is_word || !is_literal && !tables.lexicon.conditions.is_empty() {
        return None;
    }
    let loser = tables.lexicon.matches_of(word).find_map(|mut matches| {
        let has_won = tables.terminals_of(matches.next()?).contains(winner);
        let mut losers = matches.flat_map(|outcome| tables.terminals_of(outcome));
        losers.find(|loser| has_won && expected.contains(loser.0))
    })?;
    if is_literal {
        return Some(", which is a reserved word".to_string());
    }
    Some(format!(", which is reserved for {}, and cannot be {}", shown(tables, winner), shown(tables, loser)))
}

/// Adds to a syntax error that the token found begins with `hidden`, which was expected.
pub fn hidden_token(mut error: Error, tables: &Tables, hidden: TerminalId) -> Error {
    let hint =
        format!(" (it is read as one token, which hides the {} that begins it)", shown(tables, hidden));
    error.0.message += &hint;
    error
}

/// Adds to a syntax error that the text found goes on as `terminal` would, up to the character at `culprit`.
pub fn broken_token(
    mut error: Error,
    tables: &Tables,
    text: Text,
    terminal: TerminalId,
    culprit: Range<usize>,
) -> Error {
    let name = shown(tables, terminal);
    let begun = &text.shown(error.0.span.start..culprit.start);
    let last = quoted(&text.shown(culprit.clone()));
    if begun.contains('\n') || begun.chars().nth(LONGEST_EXCERPT).is_some() {
        let position = text.position(culprit.start);
        error.0.message += &format!(" ({name} can begin here, but cannot go on with {last} at {position})");
        error.0.mentioned = Some(culprit.start);
        error.0.culprit = Some(culprit);
    } else {
        error.0.message += &format!(" ({name} can begin `{}`, but cannot go on with {last})", excerpt(begun));
    }
    error
}

/// The quote that `text` begins with, perhaps after a few letters.
pub(super) fn opening_quote(text: &str) -> Option<char> {
    let first = text.chars().take(4).find(|character| !character.is_ascii_alphabetic())?;
    matches!(first, '"' | '\'' | '`').then_some(first)
}

/// Makes a syntax error say that its line ends inside the string that it is at, which has `begun` so.
pub fn unclosed_string(mut error: Error, begun: &str) -> Error {
    error.0.message =
        format!("unclosed string: {} is not closed before the end of its line", quoted(begun.trim_end()));
    error
}

/// Adds to a syntax error that `terminal` would match `found`, but for a look-ahead, an anchor or a boundary.
pub fn misplaced_token(mut error: Error, tables: &Tables, terminal: TerminalId, found: &str) -> Error {
    error.0.message += &format!(
        " ({} can be `{}`, but not before what follows it)",
        shown(tables, terminal),
        excerpt(found)
    );
    error
}

/// Nothing closes the opening at `span`.
pub fn unclosed(tables: &Tables, text: Text, span: Range<usize>, expected: &Set) -> Error {
    let message = format!("this `{}` is never closed", excerpt(&text.shown(span.clone())));
    with_expected(Error::new(ErrorKind::Incomplete, text, span, message), tables, expected)
}

/// The token or skip of that `name` has passed its `#[depth_limit]` at the end of `span`.
pub fn too_deep(text: Text, span: Range<usize>, name: &str) -> Error {
    Error::new(
        ErrorKind::Syntax,
        text,
        span,
        format!("{name} nests more deeply here than the grammar's `#[depth_limit]` allows"),
    )
}

/// The line whose first character is at `span` belongs to no block.
pub fn indentation(
    tables: &Tables,
    text: Text,
    span: Range<usize>,
    expected: &Set,
    has_mixed_tabs: bool,
) -> Error {
    let message = if has_mixed_tabs {
        "this line mixes tabs and spaces so that its block depends on how wide a tab is"
    } else {
        "this line is indented less than the one before it, but not as any block around it is"
    };
    with_expected(Error::new(ErrorKind::Syntax, text, span, message.to_string()), tables, expected)
}

/// Recovery has found no text that is a sentence. It may still have found tokens.
pub(crate) fn no_sentence(text: Content, has_tokens: bool) -> Error {
    let message = if has_tokens {
        "the grammar seems to have no sentence that its lexer can make, so no edit of the text mends this"
    } else {
        "the shortest way to finish the input is too long to make"
    };
    Error::new(ErrorKind::Syntax, text.into(), text.len()..text.len(), message.to_string())
}

/// Reading `text` again from `start` has given other tokens, which only the user's own code can bring about.
pub(crate) fn unsteady(text: Content, start: usize) -> Error {
    let message = "a `#[scan]` function gave two answers about the same text".to_string();
    Error::new(ErrorKind::Action, text.into(), start..start, message)
}

/// The user's lexer failed.
pub(crate) fn lexer(
    tables: &Tables,
    text: Text,
    span: Range<usize>,
    prospect: &Prospect,
    cause: Cause,
) -> Error {
    let mut error = with_expected(action(text, span, "token", cause), tables, &prospect.classes);
    error.0.kind = ErrorKind::Syntax;
    error
}

fn with_expected(mut error: Error, tables: &Tables, expected: &Set) -> Error {
    let names =
        terminals(tables, expected).into_iter().map(|terminal| tables.terminals[terminal].name.clone());
    error.0.expected = ExpectedNames::new(names.collect());
    error
}

/// "a, b or c".
pub fn listed(mut names: Vec<String>, conjunction: &str) -> String {
    let last = names.pop().unwrap_or_default();
    if names.is_empty() { last } else { format!("{} {conjunction} {last}", names.join(", ")) }
}

/// A rule that matches one piece of input in two ways.
pub struct Ambiguity {
    /// The rule.
    pub rule: NameId,
    /// The bytes where the ways part.
    pub span: Range<usize>,
    /// Two of the ways. They never look alike.
    pub readings: [String; 2],
}

/// A rule has several readings.
pub fn ambiguous(tables: &Tables, text: Content, ambiguity: Ambiguity) -> Error {
    let Ambiguity { rule, span, readings: [first, second] } = ambiguity;
    let message = format!("`{}` is ambiguous here: it reads as {first} and as {second}", tables.names[rule]);
    Error::new(ErrorKind::Ambiguous, text.into(), span, message)
}

/// The derivations are infinitely many, and the semiring cannot sum them.
pub fn no_star(tables: &Tables, text: Content, span: Range<usize>, round: Option<NameId>) -> Error {
    let what =
        round.map_or("a repetition".to_string(), |name| format!("a repetition of `{}`", tables.names[name]));
    let message = format!(
        "{what} can go round here without reading, which makes infinitely many derivations, \
         and the semiring has no star that sums them"
    );
    Error::new(ErrorKind::Ambiguous, text.into(), span, message)
}

/// A run passed a limit at `span`, or with None, after its last token. If it met ambiguity, that is named.
pub fn overrun(
    tables: &Tables,
    text: Content,
    span: Option<Range<usize>>,
    exceeded: Exceeded,
    meter: &Meter,
) -> Error {
    let span = span.or(meter.hotspot.map(|hotspot| hotspot.span.range())).unwrap_or(0..text.len());
    let mut error = limit(text, span.clone(), exceeded, &meter.limits);
    if let Some(Hotspot { rule, span: worst, .. }) = meter.hotspot {
        error.0.mentioned = (worst.range() != span).then_some(worst.range().start);
        let place =
            error.0.mentioned.map_or("here".to_string(), |at| format!("at {}", Position::new(text, at)));
        error.0.message += &format!("; `{}` is the most ambiguous rule, {place}", tables.names[rule]);
    }
    error
}

/// A limit was passed at `span`.
pub fn limit(text: Content, span: Range<usize>, exceeded: Exceeded, limits: &Limits) -> Error {
    let message = match exceeded {
        Exceeded::Input => {
            format!("the input is longer than {} bytes (see `Limits::input_bytes`)", limits.input_bytes)
        }
        Exceeded::Depth => {
            format!("the value nests deeper than {} levels (see `Limits::depth`)", limits.depth)
        }
        Exceeded::Work => format!(
            "parsing takes more than {} steps, so the input may be highly ambiguous (see `Limits::work`)",
            limits.work
        ),
        Exceeded::Memory => format!(
            "parsing needs more than {} bytes of memory (see `Limits::memory_bytes`)",
            limits.memory_bytes
        ),
        Exceeded::Readings => {
            "the readings are too many or too large to build; `forest` holds them all, shared".to_string()
        }
    };
    Error::new(ErrorKind::Limit, text.into(), span, message)
}
