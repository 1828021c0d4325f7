//! Feeding a run with text or with the user's tokens, and saying why it stopped.

use super::Program;
use super::hot_loops;
use crate::content::Content;
use crate::error::{self, Error, Found, Refusal, explain};
use crate::input::{Input, OwnToken, Repaired};
use crate::lexer::{Scanner, Spacer, Token};
use crate::limits::{Exceeded, Halt};
use crate::run::Run;
use crate::span::Span;
use crate::tables::{SpacingId, Tables, TerminalId};

/// An error after more of the user's own tokens than this says nothing of an opening.
const LONGEST_TRAIL: usize = 1 << 16;

pub(super) fn feed<const LABELLED: bool>(
    run: &mut Run,
    program: &Program,
    input: Input,
) -> Result<(), Error> {
    let text = input.text;
    if text.len() > run.meter.limits.input_bytes {
        return Err(error::limit(text, 0..0, Exceeded::Input, &run.meter.limits));
    }
    let mut scanner = program.scanner(text);
    scanner.start = input.start;
    let edge = match (input.repaired, input.tokens) {
        (Some(repaired), _) => feed_repaired::<LABELLED>(run, text, repaired)?,
        (_, Some(tokens)) => feed_tokens(run, &scanner, tokens, input.token_bytes)?,
        _ => return feed_text::<LABELLED>(run, program, &mut scanner),
    };
    run.step(edge.0, edge.1).map_err(|halt| halted(run, halt, text, edge))
}

fn feed_text<const LABELLED: bool>(
    run: &mut Run,
    program: &Program,
    scanner: &mut Scanner,
) -> Result<(), Error> {
    let text = scanner.text;
    let fed = match program.parts.feeders {
        Some(feeders) => feeders[usize::from(LABELLED)](run, scanner),
        None => hot_loops::feed_text::<LABELLED, false>(run, scanner),
    };
    let finished = fed.and_then(|spacing| {
        let edge = edge(scanner.tables, spacing, text.len());
        run.step(edge.0, edge.1).map_err(|halt| (Refusal::Token(halt, edge), text.len()))
    });
    finished.map_err(|(refusal, at)| refused(run, scanner, refusal, at))
}

/// The error for a `refusal`, with the lexer `at` that byte.
#[cold]
pub(super) fn refused(run: &mut Run, scanner: &mut Scanner, refusal: Refusal, at: usize) -> Error {
    match refusal {
        Refusal::Token(halt @ Halt::Limit(_), token) => halted(run, halt, scanner.text, token),
        _ => explain(scanner, &refusal, at, &run.prospect(), None),
    }
}

fn edge(tables: &Tables, spacing: SpacingId, end: usize) -> Token {
    (tables.lexicon.gaps.spaced(TerminalId::EDGE.class(), spacing), Span::new(end..end))
}

/// Returns the edge token, as the next does.
fn feed_repaired<const LABELLED: bool>(
    run: &mut Run,
    text: Content,
    repaired: &Repaired,
) -> Result<Token, Error> {
    let mut tokens = repaired.tokens.iter().copied();
    run.meter.beside += repaired.bytes();
    run.read::<LABELLED>(|_| tokens.next()).map_err(|(halt, token)| halted(run, halt, text, token))?;
    let end = repaired.tokens.last().map_or(0, |last| last.1.end as usize).max(text.len());
    Ok(edge(run.network.tables, repaired.last_spacing, end))
}

fn feed_tokens(
    run: &mut Run,
    scanner: &Scanner,
    tokens: &mut dyn Iterator<Item = OwnToken>,
    token_bytes: usize,
) -> Result<Token, Error> {
    let Scanner { tables, text, .. } = *scanner;
    let mut spacer = Spacer::new(&tables.lexicon.gaps, text.start());
    let mut end = text.len();
    let longest_trail = LONGEST_TRAIL.min(run.meter.limits.memory_bytes / 256);
    run.workspace.trail.clear();
    for (terminal, span) in tokens {
        if span.start.max(span.end).max(run.meter.tokens) > run.meter.limits.input_bytes {
            return Err(error::limit(text, span, Exceeded::Input, &run.meter.limits));
        }
        end = end.max(span.end);
        run.meter.beside += token_bytes;
        let terminal = terminal
            .map_err(|cause| error::lexer(tables, text.into(), span.clone(), &run.prospect(), cause))?;
        let Some(terminal) = terminal else {
            let prospect = run.prospect().with_spacing(tables, spacer.spacing(scanner, span.start));
            return Err(error::syntax(tables, text.into(), span, &prospect, &Found::Token(None)));
        };
        let token = spacer.spaced(scanner, (terminal.class(), Span::new(span)));
        if run.meter.tokens < longest_trail {
            run.workspace.trail.push(token);
        }
        run.step(token.0, token.1).map_err(|halt| halted(run, halt, text, token))?;
    }
    let edge = edge(tables, spacer.at_end(scanner), end);
    if run.meter.tokens < longest_trail {
        run.workspace.trail.push(edge);
    }
    Ok(edge)
}

#[cold]
pub(super) fn halted(run: &mut Run, halt: Halt, text: Content, token: Token) -> Error {
    let tables = run.network.tables;
    match halt {
        Halt::Rejected => error::refused(tables, text.into(), token, &run.prospect()),
        Halt::Limit(exceeded) => error::overrun(tables, text, Some(token.1.range()), exceeded, &run.meter),
    }
}
