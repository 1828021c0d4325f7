//! Waiting for a long match to be settled. Looking for it again after each read would take quadratic time.

use super::indentation::blanks;
use super::openings::Balance;
use super::{Cursor, Expected, Scanner};
use crate::prelude::*;
use crate::tables::{Closing, Dfa, Outcome, Set, Tables};

/// A shorter match is simply looked for again.
const SHORTEST: usize = 64;

/// Says of more text whether it can have changed anything about the match at a cursor. With nothing to follow, any text can.
#[derive(Default)]
pub(crate) struct Watcher<'p>(Vec<Track<'p>>);

/// One thing that the match depends on.
enum Track<'p> {
    /// Only a state that it has not been in for this match is news.
    Automaton(Walk<'p>),
    /// Only the last closing is.
    Brackets(&'p Dfa, Balance),
    /// Only the end of the blanks that a line begins with is.
    Margin,
}

struct Walk<'p> {
    dfa: &'p Dfa,
    state: u16,
    visited: Set,
}

impl<'p> Watcher<'p> {
    pub(crate) fn new(tables: &'p Tables, scanner: &mut Scanner, cursor: &Cursor, expected: &Set) -> Self {
        if scanner.text.len() - cursor.at < SHORTEST {
            return Self::default();
        }
        if cursor.is_at_last_margin(scanner) {
            return Self(vec![Track::Margin]);
        }
        let mut tracks = live_automata(tables, scanner, cursor, expected);
        if let (Outcome::Opening(opening), end) = cursor.find(scanner, Some(expected)) {
            tracks.push(match &tables.lexicon.openings[opening].closing {
                Closing::Balanced(brackets) => Track::Brackets(brackets, Balance::inside(end)),
                Closing::Rebalanced(brackets) => Track::Brackets(brackets, Balance::outside(cursor.at)),
                Closing::Function(_) | Closing::TooDeep => return Self::default(),
            });
        }
        if !tracks.is_empty() && !tables.lexicon.gaps.is_empty() {
            let mut skipped = scanner.over(scanner.text.part(cursor.spacer.start..scanner.text.len()));
            tracks.push(Track::Automaton(Walk::new(
                &tables.lexicon.gaps.automaton,
                Dfa::START,
                &mut skipped,
                0,
            )));
        }
        Self(tracks)
    }

    /// For a `text` of which it has not seen the bytes from `known` on.
    pub(crate) fn has_news(&mut self, text: &[u8], known: usize) -> bool {
        let added = &text[known..];
        let has_news = |track: &mut Track| match track {
            Track::Automaton(walk) => added.iter().any(|&byte| walk.step(byte)),
            Track::Brackets(brackets, balance) => balance.end(brackets, text).is_some(),
            Track::Margin => blanks(added) < added.len(),
        };
        self.0.is_empty() || self.0.iter_mut().any(has_news)
    }
}

/// Those of the lexer's automata that can still find something at the cursor.
fn live_automata<'p>(
    tables: &'p Tables,
    scanner: &mut Scanner,
    cursor: &Cursor,
    expected: &Set,
) -> Vec<Track<'p>> {
    let mut walk = |dfa| Walk::new(dfa, cursor.mode.start(), scanner, cursor.at);
    let main = Some(walk(&tables.lexicon.main)).filter(|walk| walk.state != Dfa::DEAD);
    let contextual = tables.lexicon.contextual.as_ref().map(|contextual| walk(&contextual.lexer));
    let is_expected = |walk: &Walk| Expected::of(expected).meets(tables, walk.dfa.ahead.at(walk.state));
    main.into_iter().chain(contextual.filter(is_expected)).map(Track::Automaton).collect()
}

impl<'p> Walk<'p> {
    /// At the end of the text, if it was in `state` at the byte `start`.
    fn new(dfa: &'p Dfa, state: u16, scanner: &mut Scanner, start: usize) -> Self {
        let mut walk = Self { dfa, state, visited: Set::default() };
        for (position, &byte) in scanner.text.as_bytes().iter().enumerate().skip(start) {
            walk.state = scanner.after_tests(dfa, walk.state, position, None);
            walk.step(byte);
        }
        walk
    }

    /// Says whether the next state is a new one.
    fn step(&mut self, byte: u8) -> bool {
        self.state = self.dfa.next(self.state, byte);
        self.visited.insert(self.state.into())
    }
}
