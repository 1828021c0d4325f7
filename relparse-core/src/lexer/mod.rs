//! From text to tokens, by longest match.

mod careful;
mod contextual;

pub(crate) use careful::Scanner;
pub(crate) use contextual::contextual_match;

use crate::tables::{Dfa, Outcome};

/// Where the text proper begins: after a byte-order mark, if there is one.
pub fn text_start(text: &str) -> usize {
    if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 }
}

/// The longest match at `start`, and its end.
///
/// Nearly always the automaton stops in an accepting state, so this remembers nothing on the way, and leaves
/// going back to the careful scanner.
#[inline(always)]
pub(crate) fn longest_match(dfa: &Dfa, text: &[u8], start: usize, scanner: &mut Scanner) -> (Outcome, usize) {
    if start >= scanner.horizon {
        let (state, end) = run(dfa, text, start);
        let outcome = dfa.state(state).outcome;
        if outcome != Outcome::Nothing {
            return (outcome, end);
        }
    }
    scanner.longest_match(dfa, text, start)
}

/// The last live state from `start`, and where it is reached.
#[inline(always)]
fn run(dfa: &Dfa, text: &[u8], start: usize) -> (u16, usize) {
    let (mut state, mut at) = (Dfa::START, start);
    while at < text.len() {
        let row = &dfa.rows[usize::from(state)];
        let next = row[usize::from(text[at])];
        if next == Dfa::DEAD {
            break;
        }
        at += 1;
        if next == state {
            at = stay(row, state, &dfa.state(state).exits, text, at);
        }
        state = next;
    }
    (state, at)
}

/// Passes the bytes that lead from `state` back to it. No lookup waits for the one before.
#[inline(always)]
fn stay(row: &[u16; 256], state: u16, exits: &[u8], text: &[u8], mut at: usize) -> usize {
    let rest = &text[at..];
    let found = match *exits {
        [first] => memchr::memchr(first, rest),
        [first, second] => memchr::memchr2(first, second, rest),
        [first, second, third] => memchr::memchr3(first, second, third, rest),
        _ => {
            while at < text.len() && row[usize::from(text[at])] == state {
                at += 1;
            }
            return at;
        }
    };
    at + found.unwrap_or(rest.len())
}
