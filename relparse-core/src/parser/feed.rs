//! Feeding a run with text or with the user's tokens, and saying why it stopped.

use core::ops::Range;

use crate::engine::{Halt, Run};
use crate::error::{self, Cause, Error, Found};
use crate::lexer::{Scanner, contextual_match, longest_match, text_start};
use crate::limits::Exceeded;
use crate::record::Span;
use crate::tables::{ClassId, Dfa, Outcome, Set, Tables, TerminalId};

/// A token of the user's: its terminal, unless the grammar has none for it, or the lexer's error.
pub type Lexeme = (Result<Option<TerminalId>, Cause>, Range<usize>);

/// What to parse.
pub struct Input<'a> {
    /// The text. With tokens it only serves positions and messages, and may be empty.
    pub text: &'a str,
    /// The user's own tokens, if the grammar takes those.
    pub tokens: Option<&'a mut dyn Iterator<Item = Lexeme>>,
}

impl<'a> From<&'a str> for Input<'a> {
    #[inline]
    fn from(text: &'a str) -> Self {
        Self { text, tokens: None }
    }
}

pub(super) fn feed<const LABELLED: bool>(run: &mut Run, input: Input) -> Result<(), Error> {
    let text = input.text;
    if text.len() > run.meter.limits.input_bytes {
        return Err(error::limit(text, 0..0, Exceeded::Input, &run.meter.limits));
    }
    let end = match input.tokens {
        Some(tokens) => feed_tokens::<LABELLED>(run, text, tokens)?,
        None if run.network.tables.contextual.is_some() => feed_text::<LABELLED, true>(run, text)?,
        None => feed_text::<LABELLED, false>(run, text)?,
    };
    let span = Span { start: end as u32, end: end as u32 };
    run.step::<LABELLED>(TerminalId::EDGE.class(), span)
        .map_err(|halt| halted(run, halt, text, end..end, &Found::End))
}

fn feed_text<const LABELLED: bool, const CONTEXTUAL: bool>(
    run: &mut Run,
    text: &str,
) -> Result<usize, Error> {
    let (tables, bytes) = (run.network.tables, text.as_bytes());
    let (mut start, mut scanner, mut expected) = (text_start(text), Scanner::default(), Set::default());
    while start < bytes.len() {
        let contextual = tables
            .contextual
            .as_ref()
            .filter(|contextual| CONTEXTUAL && contextual.can_begin(tables, bytes[start]));
        let matched = contextual.and_then(|contextual| {
            run.expected(&mut expected);
            contextual_match(tables, contextual, bytes, start, &expected, &mut scanner)
        });
        let (outcome, end) = match matched {
            Some((class, end)) => (Outcome::Token(class), end),
            None => longest_match(&tables.lexer, bytes, start, &mut scanner),
        };
        match outcome {
            Outcome::Skip => {}
            Outcome::Token(class) => {
                if let Err(halt) = run.step::<LABELLED>(class, Span { start: start as u32, end: end as u32 })
                {
                    return Err(refused(run, halt, text, start..end));
                }
            }
            Outcome::Nothing => return Err(refused(run, Halt::Rejected, text, start..start)),
        }
        start = end;
    }
    Ok(text.len())
}

fn feed_tokens<const LABELLED: bool>(
    run: &mut Run,
    text: &str,
    tokens: &mut dyn Iterator<Item = Lexeme>,
) -> Result<usize, Error> {
    let mut end = text.len();
    for (terminal, span) in tokens {
        if span.start.max(span.end).max(run.meter.tokens) > run.meter.limits.input_bytes {
            return Err(error::limit(text, span, Exceeded::Input, &run.meter.limits));
        }
        end = end.max(span.end);
        let terminal = terminal
            .map_err(|cause| error::lexer(run.network.tables, text, span.clone(), &expected(run), cause))?;
        let stepped = terminal.map_or(Err(Halt::Rejected), |terminal| {
            run.step::<LABELLED>(terminal.class(), Span { start: span.start as u32, end: span.end as u32 })
        });
        stepped.map_err(|halt| halted(run, halt, text, span, &Found::Token(terminal)))?;
    }
    Ok(end)
}

fn expected(run: &mut Run) -> Set {
    let mut expected = Set::default();
    run.expected(&mut expected);
    expected
}

#[cold]
fn halted(run: &mut Run, halt: Halt, text: &str, span: Range<usize>, found: &Found) -> Error {
    match halt {
        Halt::Rejected => error::syntax(run.network.tables, text, span, &expected(run), found),
        Halt::Limit(exceeded) => error::limit(text, span, exceeded, &run.meter.limits),
    }
}

#[cold]
fn refused(run: &mut Run, halt: Halt, text: &str, span: Range<usize>) -> Error {
    match halt {
        Halt::Rejected => unexpected_text(run.network.tables, text, span, &expected(run)),
        Halt::Limit(_) => halted(run, halt, text, span, &Found::End),
    }
}

/// The error for a token that cannot come at `span`, or, if that is empty, for text that is no token.
pub(super) fn unexpected_text(tables: &Tables, text: &str, span: Range<usize>, expected: &Set) -> Error {
    let rest = &text[span.start..];
    if span.is_empty() && can_be_finished(tables, rest, expected) {
        return error::syntax(tables, text, span.start..text.len(), expected, &Found::Unfinished);
    }
    let length = span.len().max(rest.chars().next().map_or(0, char::len_utf8));
    let error = error::syntax(tables, text, span.start..span.start + length, expected, &Found::Token(None));
    match hidden(tables, &text[span], expected) {
        Some(terminal) => error::hidden_token(error, tables, terminal),
        None => error,
    }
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
