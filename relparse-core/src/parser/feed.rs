//! Feeding a run with text or with the user's tokens, and saying why it stopped.

use core::ops::Range;

use super::explain::unexpected_text;
use crate::error::{self, Cause, Error, Found};
use crate::lexer::{Lexer, Scanner, next_match, text_start};
use crate::limits::Exceeded;
use crate::record::Span;
use crate::run::{Halt, Run};
use crate::tables::{Outcome, Set, TerminalId};

/// A token of the user's: its terminal, unless the grammar has none for it, or the lexer's error.
pub type Lexeme = (Result<Option<TerminalId>, Cause>, Range<usize>);

/// What to parse.
pub struct Input<'a> {
    /// The text. With tokens it only serves positions and messages, and may be empty.
    pub text: &'a str,
    /// The user's own tokens, if the grammar takes those.
    pub tokens: Option<&'a mut dyn Iterator<Item = Lexeme>>,
    /// How much the caller keeps of each of those.
    pub token_bytes: usize,
}

impl<'a> From<&'a str> for Input<'a> {
    #[inline]
    fn from(text: &'a str) -> Self {
        Self { text, tokens: None, token_bytes: 0 }
    }
}

pub(super) fn feed<const LABELLED: bool>(run: &mut Run, input: Input) -> Result<(), Error> {
    let text = input.text;
    if text.len() > run.meter.limits.input_bytes {
        return Err(error::limit(text, 0..0, Exceeded::Input, &run.meter.limits));
    }
    let end = match (input.tokens, &run.network.tables.contextual) {
        (Some(tokens), _) => feed_tokens(run, text, tokens, input.token_bytes)?,
        (None, Some(_)) => feed_contextual_text(run, text)?,
        (None, None) => feed_text::<LABELLED>(run, text)?,
    };
    run.step(TerminalId::EDGE.class(), Span::new(end..end))
        .map_err(|halt| halted(run, halt, text, end..end, &Found::End))
}

/// The lexer runs inside the loop over phases.
#[inline(never)]
fn feed_text<const LABELLED: bool>(run: &mut Run, text: &str) -> Result<usize, Error> {
    let (lexer, bytes) = (Lexer::new(&run.network.tables.lexer), text.as_bytes());
    let (mut at, mut scanner) = (text_start(text), Scanner::default());
    let read = run.read::<LABELLED>(
        #[inline(always)]
        || loop {
            let (start, outcome) = (at, lexer.longest_match(bytes, &mut at, &mut scanner));
            match outcome {
                Outcome::Token(class) => return Some((class, Span::new(start..at))),
                Outcome::Skip => {}
                Outcome::Nothing => return None,
            }
        },
    );
    match read {
        Ok(()) if at == text.len() => Ok(at),
        Ok(()) => Err(refused(run, Halt::Rejected, text, at..at)),
        Err((halt, span)) => Err(refused(run, halt, text, span.range())),
    }
}

/// The lexer asks the run what it expects, wherever a contextual token could begin.
fn feed_contextual_text(run: &mut Run, text: &str) -> Result<usize, Error> {
    let (tables, mut at, mut scanner) = (run.network.tables, text_start(text), Scanner::default());
    let mut expected = Set::default();
    while at < text.len() {
        let start = at;
        let outcome = next_match(tables, text.as_bytes(), &mut at, &mut scanner, || {
            run.expected(&mut expected);
            &expected
        });
        let stepped = match outcome {
            Outcome::Token(class) => run.step(class, Span::new(start..at)),
            Outcome::Skip => Ok(()),
            Outcome::Nothing => Err(Halt::Rejected),
        };
        stepped.map_err(|halt| refused(run, halt, text, start..at))?;
    }
    Ok(at)
}

fn feed_tokens(
    run: &mut Run,
    text: &str,
    tokens: &mut dyn Iterator<Item = Lexeme>,
    token_bytes: usize,
) -> Result<usize, Error> {
    let mut end = text.len();
    for (terminal, span) in tokens {
        if span.start.max(span.end).max(run.meter.tokens) > run.meter.limits.input_bytes {
            return Err(error::limit(text, span, Exceeded::Input, &run.meter.limits));
        }
        (end, run.meter.beside) = (end.max(span.end), run.meter.beside + token_bytes);
        let terminal = terminal
            .map_err(|cause| error::lexer(run.network.tables, text, span.clone(), &expected(run), cause))?;
        let stepped = terminal
            .map_or(Err(Halt::Rejected), |terminal| run.step(terminal.class(), Span::new(span.clone())));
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
        Halt::Limit(exceeded) => error::overrun(run.network.tables, text, Some(span), exceeded, &run.meter),
    }
}

#[cold]
fn refused(run: &mut Run, halt: Halt, text: &str, span: Range<usize>) -> Error {
    match halt {
        Halt::Rejected => unexpected_text(run.network.tables, text, span, &expected(run)),
        Halt::Limit(_) => halted(run, halt, text, span, &Found::End),
    }
}
