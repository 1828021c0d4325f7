//! Waiting for a long match to be settled. Looking for it again after each read would take quadratic time.

use super::{Cursor, Scanner};
use crate::prelude::*;
use crate::tables::{Closing, Dfa, Outcome, Set, Tables};

/// A shorter match is simply looked for again.
const SHORTEST: usize = 64;

/// Says of more text whether it can have changed anything about the match at a cursor.
pub(crate) enum Watcher<'p> {
    /// Any text can.
    Impatient,
    /// Only a byte of these brackets can close what `nested` has opened.
    Brackets(&'p Dfa),
    /// Only a state that an automaton has not been in for this match is news.
    Automata(Vec<Track<'p>>),
}

pub(crate) struct Track<'p> {
    dfa: &'p Dfa,
    state: u16,
    visited: Set,
}

impl<'p> Watcher<'p> {
    pub(crate) fn new(tables: &'p Tables, scanner: &mut Scanner, cursor: &Cursor) -> Self {
        let lexicon = &tables.lexicon;
        if scanner.text.len() - cursor.at < SHORTEST {
            return Self::Impatient;
        }
        let tracks = lexicon.automata().map(|dfa| Track::new(dfa, scanner, cursor));
        let tracks: Vec<Track> = tracks.filter(|track| track.state != Dfa::DEAD).collect();
        match cursor.find(scanner, None).0 {
            _ if !tracks.is_empty() => Self::Automata(tracks),
            Outcome::Opening(opening) => match &lexicon.openings[opening].closing {
                Closing::Balanced(brackets) | Closing::Rebalanced(brackets) => Self::Brackets(brackets),
                Closing::Function(_) | Closing::TooDeep => Self::Impatient,
            },
            _ => Self::Impatient,
        }
    }

    /// For the `bytes` that have been added since it was last asked.
    pub(crate) fn has_news(&mut self, bytes: &[u8]) -> bool {
        match self {
            Self::Impatient => true,
            Self::Brackets(brackets) => {
                let states = 0..brackets.outcomes.len() as u16;
                bytes.iter().any(|&byte| states.clone().any(|state| brackets.next(state, byte) != Dfa::DEAD))
            }
            Self::Automata(tracks) => {
                tracks.iter_mut().any(|track| bytes.iter().any(|&byte| track.step(byte)))
            }
        }
    }
}

impl<'p> Track<'p> {
    /// At the end of the text.
    fn new(dfa: &'p Dfa, scanner: &mut Scanner, cursor: &Cursor) -> Self {
        let mut track = Self { dfa, state: cursor.mode.start(), visited: Set::default() };
        for (position, &byte) in scanner.text.as_bytes().iter().enumerate().skip(cursor.at) {
            track.state = scanner.after_tests(dfa, track.state, position, None);
            track.step(byte);
        }
        track
    }

    /// Says whether the next state is a new one.
    fn step(&mut self, byte: u8) -> bool {
        self.state = self.dfa.next(self.state, byte);
        self.visited.insert(self.state.into())
    }
}
