//! The wording of each error.

use core::cmp::Reverse;
use core::ops::Range;

use super::{Cause, Error, ErrorKind, ExpectedNames, Position, Text, action};
use crate::limits::{Exceeded, Hotspot, Limits, Meter};
use crate::prelude::*;
use crate::tables::{ClassId, NameId, Set, Tables, TerminalId};

const LONGEST_EXCERPT: usize = 32;
const MOST_EXPECTED: usize = 8;

/// A piece of input made fit for one line of a message.
pub fn excerpt(text: &str) -> String {
    one_line(text, LONGEST_EXCERPT)
}

/// `text` with control characters escaped, cut after `longest` characters.
pub fn one_line(text: &str, longest: usize) -> String {
    let mut line = String::new();
    for (count, character) in text.chars().enumerate() {
        match character {
            _ if count == longest => return line + "…",
            ' '..='~' => line.push(character),
            // A combining mark is escaped only where it has nothing to combine with.
            _ if count == 0 => line.extend(character.escape_debug()),
            _ => line.extend(format!(" {character}").escape_debug().skip(1)),
        }
    }
    line
}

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
pub fn syntax(tables: &Tables, text: Text, span: Range<usize>, expected: &Set, found: &Found) -> Error {
    let expected = &with_ties_named(tables, expected);
    let quoted = text
        .whole
        .get(span.clone())
        .filter(|piece| !piece.is_empty())
        .map(|piece| format!("`{}`", excerpt(piece)));
    let (kind, found) = match (found, quoted) {
        (Found::End, _) | (Found::Unfinished, None) => {
            (ErrorKind::Incomplete, "the end of the input".to_string())
        }
        (Found::Unfinished, Some(quoted)) => {
            (ErrorKind::Incomplete, format!("{quoted}, which the end of the input cuts short"))
        }
        (Found::Token(_), Some(quoted)) => (ErrorKind::Syntax, quoted),
        (Found::Token(Some(terminal)), None) | (Found::Layout(terminal), _) => {
            (ErrorKind::Syntax, shown(tables, *terminal))
        }
        (Found::Token(None), None) => {
            (ErrorKind::Syntax, "a token that the grammar does not use".to_string())
        }
    };
    let message = format!("expected {}, found {found}", listed(wanted(tables, expected), "or"));
    with_expected(Error::new(kind, text, span, message), tables, expected)
}

/// Look-ahead can admit a tie and none of its terminals alone. The tie then goes by its first.
fn with_ties_named(tables: &Tables, expected: &Set) -> Set {
    let mut named = expected.clone();
    for class in expected.iter().map(ClassId) {
        if !tables.classes.at(class).any(|terminal| expected.contains(terminal.0)) {
            named.insert(tables.first_terminal(class).0);
        }
    }
    named
}

/// Adds to a syntax error that the token found begins with `hidden`, which was expected.
pub fn hidden_token(mut error: Error, tables: &Tables, hidden: TerminalId) -> Error {
    let hint =
        format!(" (it is read as one token, which hides the {} that begins it)", shown(tables, hidden));
    error.0.message += &hint;
    error
}

/// Adds to a syntax error that the text found goes on as `terminal` would, up to `culprit`.
pub fn broken_token(
    mut error: Error,
    tables: &Tables,
    terminal: TerminalId,
    begun: &str,
    culprit: &str,
) -> Error {
    let (name, begun, culprit) = (shown(tables, terminal), excerpt(begun), excerpt(culprit));
    error.0.message += &format!(" ({name} can begin `{begun}`, but cannot go on with `{culprit}`)");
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
    let message = format!("this `{}` is never closed", excerpt(&text.whole[span.clone()]));
    with_expected(Error::new(ErrorKind::Incomplete, text, span, message), tables, expected)
}

/// The line whose first character is at `span` belongs to no block.
pub fn indentation(
    tables: &Tables,
    text: Text,
    span: Range<usize>,
    expected: &Set,
    has_mixed_tabs: bool,
) -> Error {
    let message = match has_mixed_tabs {
        true => "this line mixes tabs and spaces so that its block depends on how wide a tab is",
        false => "this line is indented less than the one before it, but not as any block around it is",
    };
    with_expected(Error::new(ErrorKind::Syntax, text, span, message.to_string()), tables, expected)
}

/// The user's lexer failed.
pub fn lexer(tables: &Tables, text: Text, span: Range<usize>, expected: &Set, cause: Cause) -> Error {
    let mut error = with_expected(action(text, span, "token", cause), tables, expected);
    error.0.kind = ErrorKind::Syntax;
    error
}

fn with_expected(mut error: Error, tables: &Tables, expected: &Set) -> Error {
    let names =
        tables.terminals_in(expected).into_iter().map(|terminal| tables.terminals[terminal].name.clone());
    error.0.expected = ExpectedNames::new(names.gather());
    error
}

pub(super) fn shown(tables: &Tables, terminal: TerminalId) -> String {
    let terminal = &tables.terminals[terminal];
    let literal = || terminal.literal.as_ref().map(|text| format!("`{}`", excerpt(text)));
    terminal.label.clone().or_else(literal).unwrap_or_else(|| terminal.name.clone())
}

/// Names for the expected tokens. A rule's label replaces its first tokens when all of them are expected.
fn wanted(tables: &Tables, expected: &Set) -> Vec<String> {
    let (mut labels, mut covered) = (Vec::new(), Set::default());
    for (label, first) in tables.labels.iter() {
        let first: Set =
            tables.terminals_in(&tables.sets.get(*first)).iter().map(|terminal| terminal.0).collect();
        if first.iter().all(|terminal| expected.contains(terminal)) && covered.absorb(&first) {
            labels.push(label.clone());
        }
    }
    let terminals =
        tables.terminals_in(expected).into_iter().filter(|terminal| !covered.contains(terminal.0));
    let terminals =
        terminals.map(|terminal| (tables.terminals[terminal].closing, false, shown(tables, terminal)));
    let mut seen = Interner::default();
    let mut ranked: Vec<(u8, bool, String)> = terminals
        .chain(labels.into_iter().map(|label| (0, true, label)))
        .filter(|(.., name)| seen.insert(name.clone()))
        .gather();
    let is_long = ranked.len() > MOST_EXPECTED;
    if is_long {
        // What closes something is the likeliest to be missing, and a label says the most.
        ranked.order_by(|&(closing, is_label, _)| Reverse((closing, is_label)));
    }
    let mut names: Vec<String> = ranked.into_iter().map(|(.., name)| name).gather();
    if is_long {
        let others = names.drain(MOST_EXPECTED - 2..).len();
        names.push(format!("one of {others} others"));
    }
    names.push_all(expected.contains(TerminalId::EDGE.0).then(|| "the end of the input".to_string()));
    names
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
pub fn ambiguous(tables: &Tables, text: &str, ambiguity: Ambiguity) -> Error {
    let Ambiguity { rule, span, readings: [first, second] } = ambiguity;
    let message = format!("`{}` is ambiguous here: it reads as {first} and as {second}", tables.names[rule]);
    Error::new(ErrorKind::Ambiguous, text.into(), span, message)
}

/// The derivations are infinitely many, and the semiring cannot sum them.
pub fn no_star(tables: &Tables, text: &str, span: Range<usize>, round: Option<NameId>) -> Error {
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
    text: &str,
    span: Option<Range<usize>>,
    exceeded: Exceeded,
    meter: &Meter,
) -> Error {
    let span = span.or(meter.hotspot.map(|hotspot| hotspot.span.range())).unwrap_or(0..text.len());
    let mut error = limit(text, span.clone(), exceeded, &meter.limits);
    if let Some(Hotspot { rule, span: worst, .. }) = meter.hotspot {
        let Position { line, column } = Position::new(text, worst.range().start);
        let place = if worst.range() == span { "here".to_string() } else { format!("at {line}:{column}") };
        error.0.message += &format!("; `{}` is the most ambiguous rule, {place}", tables.names[rule]);
    }
    error
}

/// A limit was passed at `span`.
pub fn limit(text: &str, span: Range<usize>, exceeded: Exceeded, limits: &Limits) -> Error {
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
