//! Finding the end of what `nested` or `#[scan]` has opened.

use super::{Match, Scanner, Stop};
use crate::tables::{Dfa, OpeningId, Outcome, SkipId};

/// A function in `#[scan]`: given the opening and the text after it, how many bytes of that belong to the match.
pub type ScanFunction = fn(&str, &str) -> Option<usize>;

impl Scanner<'_> {
    /// The whole of what was `found` at `start`. If nothing was, the lexer stops.
    #[inline(always)]
    pub(crate) fn complete(&self, start: usize, found: Match) -> Result<Match, Stop> {
        match found {
            (Outcome::Opening(id), end) => self.close(id, start, end),
            (Outcome::Nothing, _) => Err(if start == self.text.len() { Stop::End } else { Stop::NoToken }),
            _ => Ok(found),
        }
    }

    #[inline(never)]
    fn close(&self, id: OpeningId, start: usize, end: usize) -> Result<Match, Stop> {
        let opening = &self.tables.lexicon.openings[id];
        let rest = &self.text[end..];
        let length = match (&opening.brackets, self.functions.get(opening.function as usize)) {
            _ if self.unclosed_openings.contains(&end) => None,
            (Some(brackets), _) => balance(brackets, &self.bytes()[end..]),
            (None, Some(function)) => function(&self.text[start..end], rest),
            // The lints have no way to call the user's code, and take an opening for the whole.
            (None, None) => Some(0),
        };
        match length {
            Some(length) if rest.is_char_boundary(length) => Ok((opening.whole, end + length)),
            Some(length) => Err(Stop::WrongLength(id, end, length)),
            None => Err(Stop::Unclosed(id, end)),
        }
    }
}

/// The length of `text` through the closing that balances an opening before it.
fn balance(brackets: &Dfa, text: &[u8]) -> Option<usize> {
    let mut depth = 1usize;
    let mut at = 0;
    while depth > 0 {
        at += text[at..].iter().position(|&byte| brackets.next(Dfa::START, byte) != Dfa::DEAD)?;
        let mut state = Dfa::START;
        let mut found = (depth, at + 1);
        for (end, &byte) in (at + 1..).zip(&text[at..]) {
            state = brackets.next(state, byte);
            match brackets.outcome(state) {
                Outcome::Skip(SkipId(0)) => found = (depth + 1, end),
                Outcome::Skip(_) => found = (depth - 1, end),
                _ if state == Dfa::DEAD => break,
                _ => {}
            }
        }
        (depth, at) = found;
    }
    Some(at)
}
