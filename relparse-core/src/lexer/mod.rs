//! From text to tokens, by longest match.

mod careful;
mod contextual;

pub(crate) use careful::Scanner;
pub(crate) use contextual::next_match;

use wide::u8x16;

use crate::tables::{Dfa, DfaState, Loop, Outcome};

/// Where the text proper begins: after a byte-order mark, if there is one.
pub(crate) fn text_start(text: &str) -> usize {
    if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 }
}

/// A [`Dfa`], borrowed so that its tables stay in registers.
pub(crate) struct Lexer<'a> {
    dfa: &'a Dfa,
    rows: &'a [[u16; 256]],
    states: &'a [DfaState],
    loops: &'a [Loop],
    first_loop: usize,
}

impl<'a> Lexer<'a> {
    #[inline(always)]
    pub(crate) fn new(dfa: &'a Dfa) -> Self {
        let Dfa { rows, states, loops } = dfa;
        Self { dfa, rows, states: &states[..rows.len()], loops, first_loop: rows.len() - loops.len() }
    }

    /// Moves `at` past the longest match there, if there is one.
    ///
    /// Nearly always the automaton stops in an accepting state, so this remembers nothing on the way, and
    /// leaves going back to the careful scanner.
    #[inline(always)]
    pub(crate) fn longest_match(&self, text: &[u8], at: &mut usize, scanner: &mut Scanner) -> Outcome {
        let (mut state, mut end) = (Dfa::START as usize, *at);
        if end >= scanner.horizon {
            while end < text.len() {
                let next = self.rows[state][text[end] as usize] as usize;
                if next == Dfa::DEAD as usize {
                    break;
                }
                end += 1;
                if next == state && next >= self.first_loop {
                    end = pass(&self.loops[next - self.first_loop], text, end);
                }
                state = next;
            }
        }
        let mut outcome = self.states[state].outcome;
        if matches!(outcome, Outcome::Nothing) && *at < text.len() {
            (outcome, end) = scanner.longest_match(self.dfa, text, *at);
        }
        *at = end;
        outcome
    }
}

/// Passes the bytes of a loop, sixteen at a time: blanks, names, digits, and the bodies of strings and comments.
/// The end of a short run then costs no mispredicted branch.
#[inline(always)]
fn pass(Loop([a, b, c, d]): &Loop, text: &[u8], mut at: usize) -> usize {
    while let Some(&chunk) = text[at..].first_chunk::<16>() {
        let beyond = |[first, width]: &[u8x16; 2]| (u8x16::new(chunk) - *first).saturating_sub(*width);
        let inside = beyond(a).min(beyond(b)).min(beyond(c).min(beyond(d))).cmp_eq(u8x16::ZERO).move_mask();
        if inside != 0xffff {
            return at + inside.trailing_ones() as usize;
        }
        at += 16;
    }
    at
}
