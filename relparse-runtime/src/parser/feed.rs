//! Feeding a run with text or with the user's tokens, and saying why it stopped.

use core::ops::Range;

use super::Program;
use crate::error::{self, Error, Found, Refusal, explain};
use crate::input::Repaired;
use crate::input::{Input, OwnToken};
use crate::lexer::{Cursor, LoneSpace, Runner, Scanner, Stop, text_start};
use crate::limits::Exceeded;
use crate::limits::Halt;
use crate::run::Run;
use crate::span::Span;
use crate::tables::{ModeId, Outcome, SetId, TerminalId};

/// An error after more of the user's own tokens than this says nothing of an opening.
const LONGEST_TRAIL: usize = 1 << 16;

/// Feeds a run with text. An error comes with where the lexer is.
pub(super) type Feeder = fn(&mut Run, &mut Scanner) -> Result<(), (Refusal, usize)>;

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
        None => feed_text::<LABELLED>(run, &mut scanner),
    };
    let closing = (TerminalId::EDGE.class(), Span::new(text.len()..text.len()));
    match fed
        .and_then(|()| finish(run, text.len()).map_err(|halt| (Refusal::Token(halt, closing), text.len())))
    {
        Ok(()) => Ok(()),
        Err((Refusal::Token(halt @ Halt::Limit(_), (_, span)), _)) => {
            Err(halted(run, halt, text, span.range(), &Found::End))
        }
        Err((refusal, at)) => Err(explain(&mut scanner, &refusal, at, &run.expected(), None)),
    }
}

fn finish(run: &mut Run, end: usize) -> Result<(), Halt> {
    run.step(TerminalId::EDGE.class(), Span::new(end..end))
}

/// The lexer runs inside the loop over phases.
#[inline(never)]
fn feed_text<const LABELLED: bool>(run: &mut Run, scanner: &mut Scanner) -> Result<(), (Refusal, usize)> {
    let (runner, bytes) = (Runner::new(&run.network.tables.lexicon.main), scanner.text.as_bytes());
    let (mut at, mut stop, space) =
        (text_start(scanner.text), Stop::End, LoneSpace::new(&scanner.tables.lexicon));
    let read = run.read::<LABELLED>(
        #[inline(always)]
        |_| loop {
            let (start, mut found) = (at, runner.longest_match(bytes, ModeId::MAIN, at, scanner));
            if !matches!(found.0, Outcome::Token(_) | Outcome::Skip(_)) {
                found = scanner.complete(start, found).map_err(|reason| stop = reason).ok()?;
            }
            at = found.1;
            if let Outcome::Token(class) = found.0 {
                at = space.pass(bytes, at);
                return Some((class, Span::new(start..found.1)));
            }
        },
    );
    read.map_err(|(halt, token)| (Refusal::Token(halt, token), at))?;
    if stop == Stop::End { Ok(()) } else { Err((Refusal::Text(stop), at)) }
}

/// The same for a lexer that has indentation or modes, or asks what the run expects. The loop is left only if that is not known yet.
#[inline(never)]
pub(super) fn feed_text_in_context<const LABELLED: bool>(
    run: &mut Run,
    scanner: &mut Scanner,
) -> Result<(), (Refusal, usize)> {
    let (lexicon, bytes, mut cursor) =
        (&scanner.tables.lexicon, scanner.text.as_bytes(), Cursor::new(scanner));
    let (runner, space) = (Runner::new(&lexicon.main), LoneSpace::new(lexicon));
    let beginnings = lexicon.contextual.as_ref().map(|contextual| contextual.beginning.slice(0..256));
    loop {
        let mut stop = Stop::End;
        let read = run.read::<LABELLED>(
            #[inline(always)]
            |outlook| loop {
                let step = cursor.step(
                    scanner,
                    #[inline(always)]
                    |scanner, start, is_between_lines| {
                        if let Some(beginnings) = &beginnings
                            && let Some(&byte) = bytes.get(start)
                            && beginnings.at(byte) != SetId::EMPTY
                            && !is_between_lines
                        {
                            let both = outlook.expectations().ok()?;
                            if both.may_begin(byte)
                                && let Some(found) = scanner.contextual_match(start, both.expected())
                            {
                                return Some(found);
                            }
                        }
                        Some(runner.longest_match(bytes, scanner.mode, start, scanner))
                    },
                );
                if let Some(token) = step.map_err(|reason| stop = reason).ok()? {
                    cursor.pass_space(&space, bytes);
                    return Some(token);
                }
            },
        );
        read.map_err(|(halt, token)| (Refusal::Token(halt, token), cursor.at))?;
        match stop {
            Stop::End => return Ok(()),
            Stop::Waiting => _ = run.expected(),
            _ => return Err((Refusal::Text(stop), cursor.at)),
        }
    }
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
    let (mut end, longest_trail) = (text.len(), LONGEST_TRAIL.min(run.meter.limits.memory_bytes / 256));
    run.workspace.trail.clear();
    for (terminal, span) in tokens {
        if span.start.max(span.end).max(run.meter.tokens) > run.meter.limits.input_bytes {
            return Err(error::limit(text, span, Exceeded::Input, &run.meter.limits));
        }
        (end, run.meter.beside) = (end.max(span.end), run.meter.beside + token_bytes);
        let terminal = terminal.map_err(|cause| {
            error::lexer(run.network.tables, text.into(), span.clone(), &run.expected(), cause)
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
        Halt::Rejected => error::syntax(run.network.tables, text.into(), span, &run.expected(), found),
        Halt::Limit(exceeded) => error::overrun(run.network.tables, text, Some(span), exceeded, &run.meter),
    }
}
