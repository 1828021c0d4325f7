//! The state after text that may stop anywhere, inside a token too.

use super::explain::unexpected_text;
use super::{Parser, Prefix};
use crate::error::Error;
use crate::lexer::{Scanner, next_match, text_start};
use crate::limits::Exceeded;
use crate::prelude::*;
use crate::run::Halt;
use crate::tables::{Dfa, Outcome, Tables, TerminalId};

/// Text that begins a sentence.
pub struct TextPrefix<'p> {
    /// After all its tokens, unless the last is unfinished or cannot come there.
    pub whole: Option<Prefix<'p>>,
    /// Each token that the text may end in the middle of, with where it begins.
    pub unfinished: Vec<(usize, TerminalId)>,
}

/// A token or skip that began at `start`, and may still be going on.
struct Candidate<'p> {
    lexer: &'p Dfa,
    state: u16,
    start: usize,
    before: Prefix<'p>,
}

impl<'p> TextPrefix<'p> {
    /// Fails if no sentence begins with `text`.
    pub fn new(parser: Parser<'p>, text: &str) -> Result<Self, Error> {
        if text.len() > parser.options.limits.input_bytes {
            return Err(parser.limit(text, 0..0, Exceeded::Input));
        }
        let (tables, bytes) = (parser.program.tables(), text.as_bytes());
        let (mut prefix, mut start) = (Prefix::new(parser), text_start(text));
        let (mut scanner, mut candidates) = (Scanner::default(), Vec::new());
        while start < text.len() {
            candidates.extend(tables.lexers().map(|lexer| Candidate {
                lexer,
                state: Dfa::START,
                start,
                before: prefix.clone(),
            }));
            let (outcome, end) = next_token(&prefix, bytes, start, &mut scanner);
            let stepped = match outcome {
                Outcome::Token(class) => prefix.step(class),
                Outcome::Skip => Ok(prefix.clone()),
                Outcome::Nothing => Err(Halt::Rejected),
            };
            advance(&mut candidates, if stepped.is_ok() { &bytes[start..end] } else { &bytes[start..] });
            match stepped {
                Ok(next) => (prefix, start) = (next, end),
                Err(Halt::Limit(exceeded)) => return Err(parser.limit(text, start..end, exceeded)),
                Err(Halt::Rejected) => {
                    let (unfinished, in_skip) = unfinished(tables, &candidates);
                    let is_viable = in_skip || !unfinished.is_empty();
                    return is_viable
                        .then_some(Self { whole: None, unfinished })
                        .ok_or_else(|| unexpected_text(tables, text, start..end, &prefix.expected()));
                }
            }
        }
        Ok(Self { whole: Some(prefix), unfinished: unfinished(tables, &candidates).0 })
    }
}

fn next_token(prefix: &Prefix, text: &[u8], mut at: usize, scanner: &mut Scanner) -> (Outcome, usize) {
    (next_match(prefix.tables(), text, &mut at, scanner, || prefix.expected()), at)
}

/// Of candidates in one state, the earliest would make the longest match, so only that one is kept.
fn advance(candidates: &mut Vec<Candidate>, bytes: &[u8]) {
    let mut states = Vec::new();
    candidates.retain_mut(|candidate| {
        let lexer = candidate.lexer;
        let alive = |state: u16, &byte: &u8| Some(lexer.next(state, byte)).filter(|&next| next != Dfa::DEAD);
        candidate.state = bytes.iter().try_fold(candidate.state, alive).unwrap_or(Dfa::DEAD);
        let key = (core::ptr::from_ref(lexer), candidate.state);
        let is_kept = candidate.state != Dfa::DEAD && !states.contains(&key);
        states.extend(is_kept.then_some(key));
        is_kept
    });
}

/// The expected tokens that candidates can still become, and whether one can become a skip.
fn unfinished(tables: &Tables, candidates: &[Candidate]) -> (Vec<(usize, TerminalId)>, bool) {
    let (mut found, mut in_skip) = (Vec::new(), false);
    for candidate in candidates {
        let (ahead, expected) =
            (&tables.sets[candidate.lexer.state(candidate.state).ahead], candidate.before.expected());
        in_skip |= ahead.contains(TerminalId::EDGE.0);
        let terminals =
            tables.terminals_in(ahead).into_iter().filter(|terminal| expected.contains(terminal.0));
        found.extend(terminals.map(|terminal| (candidate.start, terminal)));
    }
    found.sort_unstable();
    found.dedup();
    (found, in_skip)
}
