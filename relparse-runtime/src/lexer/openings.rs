//! Finding the end of what `nested` or `#[scan]` has opened, or of a pattern that is too deep.

use core::cmp::Ordering;

use super::{Match, Scanner, Stop};
use crate::tables::{Closing, Dfa, OpeningId, Outcome, SkipId};

/// A function in `#[scan]`: given the opening and the text after it, how many bytes of that belong to the match.
#[derive(Clone, Copy)]
pub enum ScanFunction {
    /// In a grammar over text.
    Text(fn(&str, &str) -> Option<usize>),
    /// After `bytes;`.
    Bytes(fn(&[u8], &[u8]) -> Option<usize>),
}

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
        let rest = self.text.part(end..self.text.len());
        let length = match &opening.closing {
            _ if self.unclosed_openings.contains(&end) => None,
            Closing::Balanced(brackets) => {
                Balance::inside(end).end(brackets, self.bytes()).map(|closed| closed - end)
            }
            Closing::Function(function) => match self.functions.get(*function as usize) {
                Some(ScanFunction::Text(function)) => {
                    function(self.text.part(start..end).as_str(), rest.as_str())
                }
                Some(ScanFunction::Bytes(function)) => function(&self.bytes()[start..end], rest.as_bytes()),
                // The lints have no way to call the user's code, and take an opening for the whole.
                None => Some(0),
            },
            Closing::Rebalanced(brackets) => {
                let closed = Balance::outside(start).end(brackets, self.bytes());
                let closed = closed.ok_or(Stop::Unclosed(id, end))?;
                return Ok(self.rival(start, closed).unwrap_or((opening.whole, closed)));
            }
            Closing::TooDeep => return Err(Stop::TooDeep(id, end)),
        };
        match length {
            Some(length) if rest.get(0..length).is_some() => Ok((opening.whole, end + length)),
            Some(length) => Err(Stop::WrongLength(id, end, length)),
            None => Err(Stop::Unclosed(id, end)),
        }
    }

    /// The match from `start` that beats one which is too deep for the automaton, and goes on to `end`.
    fn rival(&self, start: usize, end: usize) -> Option<Match> {
        let dfa = &self.tables.lexicon.main;
        let is_whole = |outcome: &Outcome| !matches!(outcome, Outcome::Opening(_));
        let mut state = self.mode.start();
        let mut rival = None;
        for (at, &byte) in (start + 1..).zip(&self.bytes()[start..]) {
            state = dfa.next(state, byte);
            let mut matches = dfa.matches.at(state);
            let found = match at.cmp(&end) {
                _ if state == Dfa::DEAD => break,
                Ordering::Less => None,
                Ordering::Equal => matches.next().filter(is_whole),
                Ordering::Greater => matches.find(is_whole),
            };
            rival = found.map(|outcome| (outcome, at)).or(rival);
        }
        rival
    }
}

/// How far the brackets of a text have been counted.
#[derive(Clone, Copy)]
pub(super) struct Balance {
    at: usize,
    /// So many are open there.
    depth: usize,
}

impl Balance {
    /// After an opening that ends `at` a byte.
    pub(super) fn inside(at: usize) -> Self {
        Self { at, depth: 1 }
    }

    /// Before one that begins there.
    pub(super) fn outside(at: usize) -> Self {
        Self { at, depth: 0 }
    }

    /// That of the first closing after which nothing is open. If there is none, it can go on in a longer `text`.
    pub(super) fn end(&mut self, brackets: &Dfa, text: &[u8]) -> Option<usize> {
        let Self { mut at, mut depth } = *self;
        let mut is_settled = true;
        loop {
            at += text[at..].iter().take_while(|&&byte| brackets.next(Dfa::START, byte) == Dfa::DEAD).count();
            if is_settled {
                *self = Self { at, depth };
            }
            if at == text.len() {
                return None;
            }
            let mut state = Dfa::START;
            let mut found = (depth, at + 1);
            for (end, &byte) in (at + 1..).zip(&text[at..]) {
                state = brackets.next(state, byte);
                match brackets.outcome(state) {
                    Outcome::Skip(SkipId(0)) => found = (depth + 1, end),
                    Outcome::Skip(_) => found = (depth.saturating_sub(1), end),
                    _ if state == Dfa::DEAD => break,
                    _ => {}
                }
            }
            if depth > 0 && found.0 == 0 {
                return Some(found.1);
            }
            is_settled &= state == Dfa::DEAD;
            (depth, at) = found;
        }
    }
}
