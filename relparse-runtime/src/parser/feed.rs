//! Feeding a run with text or with the user's tokens, and saying why it stopped.

use core::ops::Range;

use super::Program;
use super::hot_loops;
use crate::error::{self, Error, Found, Refusal, explain};
use crate::input::{Input, OwnToken, Repaired};
use crate::limits::{Exceeded, Halt};
use crate::run::Run;
use crate::span::Span;
use crate::tables::TerminalId;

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
    let end = match (input.repaired, input.tokens) {
        (Some(repaired), _) => Some(feed_repaired::<LABELLED>(run, text, repaired)?),
        (_, Some(tokens)) => Some(feed_tokens(run, text, tokens, input.token_bytes)?),
        _ => None,
    };
    if let Some(end) = end {
        return finish(run, end).map_err(|halt| halted(run, halt, text, end..end, &Found::End));
    }
    let mut scanner = program.scanner(text);
    let fed = match program.parts.in_context {
        Some(feeders) => feeders[usize::from(LABELLED)](run, &mut scanner),
        None => hot_loops::feed_text::<LABELLED>(run, &mut scanner),
    };
    let closing = (TerminalId::EDGE.class(), Span::new(text.len()..text.len()));
    match fed
        .and_then(|()| finish(run, text.len()).map_err(|halt| (Refusal::Token(halt, closing), text.len())))
    {
        Ok(()) => Ok(()),
        Err((Refusal::Token(halt @ Halt::Limit(_), (_, span)), _)) => {
            Err(halted(run, halt, text, span.range(), &Found::End))
        }
        Err((refusal, at)) => Err(explain(&mut scanner, &refusal, at, &run.prospect(), None)),
    }
}

fn finish(run: &mut Run, end: usize) -> Result<(), Halt> {
    run.step(TerminalId::EDGE.class(), Span::new(end..end))
}

fn feed_repaired<const LABELLED: bool>(
    run: &mut Run,
    text: &str,
    repaired: &Repaired,
) -> Result<usize, Error> {
    let mut tokens = repaired.tokens.iter().copied();
    run.meter.beside += repaired.bytes();
    run.read::<LABELLED>(|_| tokens.next())
        .map_err(|(halt, (_, span))| halted(run, halt, text, span.range(), &Found::Token(None)))?;
    Ok(repaired.tokens.last().map_or(0, |last| last.1.end as usize).max(text.len()))
}

fn feed_tokens(
    run: &mut Run,
    text: &str,
    tokens: &mut dyn Iterator<Item = OwnToken>,
    token_bytes: usize,
) -> Result<usize, Error> {
    let mut end = text.len();
    let longest_trail = LONGEST_TRAIL.min(run.meter.limits.memory_bytes / 256);
    run.workspace.trail.clear();
    for (terminal, span) in tokens {
        if span.start.max(span.end).max(run.meter.tokens) > run.meter.limits.input_bytes {
            return Err(error::limit(text, span, Exceeded::Input, &run.meter.limits));
        }
        end = end.max(span.end);
        run.meter.beside += token_bytes;
        let terminal = terminal.map_err(|cause| {
            error::lexer(run.network.tables, text.into(), span.clone(), &run.prospect(), cause)
        })?;
        if let Some(terminal) = terminal.filter(|_| run.meter.tokens < longest_trail) {
            run.workspace.trail.push((terminal.class(), Span::new(span.clone())));
        }
        let stepped = terminal
            .map_or(Err(Halt::Rejected), |terminal| run.step(terminal.class(), Span::new(span.clone())));
        stepped.map_err(|halt| halted(run, halt, text, span, &Found::Token(terminal)))?;
    }
    if run.meter.tokens < longest_trail {
        run.workspace.trail.push((TerminalId::EDGE.class(), Span::new(end..end)));
    }
    Ok(end)
}

#[cold]
fn halted(run: &mut Run, halt: Halt, text: &str, span: Range<usize>, found: &Found) -> Error {
    match halt {
        Halt::Rejected => error::syntax(run.network.tables, text.into(), span, &run.prospect(), found),
        Halt::Limit(exceeded) => error::overrun(run.network.tables, text, Some(span), exceeded, &run.meter),
    }
}
