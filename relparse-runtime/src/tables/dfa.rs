//! The lexer's automata.

use super::row::rows;
use super::wire::wired;
use super::{ChangeId, ClassId, ConditionId, Lists, OpeningId, Row, SetId, SkipId, Table};
use crate::index::index;
use crate::prelude::*;

index! {
    /// A [`Test`] of one [`Dfa`].
    pub struct TestId;
}

/// What it means for a match to end in some state.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Outcome {
    /// No match ends here.
    #[default]
    Nothing,
    /// A token.
    Token(ClassId),
    /// Skipped text.
    Skip(SkipId),
    /// A line break, for `indentation`.
    Break,
    /// The beginning of a token or skip, whose end is found some other way.
    Opening(OpeningId),
    /// A match that changes the mode.
    Change(ChangeId),
    /// The beginning of the next match.
    More,
    /// That depends on a test.
    Test(TestId),
}

impl Row for Outcome {
    const BYTES: usize = 4;

    fn write(self, bytes: &mut Vec<u8>) {
        let (kind, number): (u32, u32) = match self {
            Self::Nothing => (0, 0),
            Self::Token(class) => (1, class.0),
            Self::Skip(skip) => (2, skip.0),
            Self::Break => (3, 0),
            Self::Opening(opening) => (4, opening.0),
            Self::Change(change) => (5, change.0),
            Self::More => (6, 0),
            Self::Test(test) => (7, test.0),
        };
        (number << 3 | kind).write(bytes);
    }

    #[inline(always)]
    fn read(bytes: &[u8]) -> Self {
        let code = u32::read(bytes);
        // The hot loop then tests for a token before all else, and needs no jump.
        if code & 7 == 1 {
            return Self::Token(ClassId(code >> 3));
        }
        match (code & 7, code >> 3) {
            (0, _) => Self::Nothing,
            (2, skip) => Self::Skip(SkipId(skip)),
            (3, _) => Self::Break,
            (4, opening) => Self::Opening(OpeningId(opening)),
            (5, change) => Self::Change(ChangeId(change)),
            (6, _) => Self::More,
            (_, test) => Self::Test(TestId(test)),
        }
    }
}

/// Four ranges of bytes that lead from a state back to it. There may be other such bytes.
///
/// A range is its first byte and its width, each repeated to fill a vector register.
#[derive(Clone, Copy)]
pub struct Loop(pub [[[u8; 16]; 2]; 4]);

impl Loop {
    /// From the first and last byte of each range.
    pub fn new(ranges: [(u8, u8); 4]) -> Self {
        Self(ranges.map(|(first, last)| [first, last - first].map(|byte| [byte; 16])))
    }
}

impl Row for Loop {
    const BYTES: usize = size_of::<Self>();

    #[inline(always)]
    fn read(bytes: &[u8]) -> Self {
        let lanes = bytes.as_chunks().0;
        Self([[lanes[0], lanes[1]], [lanes[2], lanes[3]], [lanes[4], lanes[5]], [lanes[6], lanes[7]]])
    }

    fn write(self, bytes: &mut Vec<u8>) {
        bytes.extend_from_slice(self.0.as_flattened().as_flattened());
    }
}

rows! {
    /// A step that reads nothing. The state that has it stands for both of its successors: its row has what their rows
    /// agree on, and is dead elsewhere. So a test is made only where the automaton stops.
    ///
    /// For `[a-z]+\b`, both go on alike with a letter, and only one accepts. The test is made once, after the word.
    pub struct Test {
        /// What is asked.
        pub condition: ConditionId,
        /// The state if it does not hold.
        pub no: u16,
        /// The state if it does.
        pub yes: u16,
    }
}

wired! {
    /// A deterministic automaton over bytes.
    pub struct Dfa {
        /// By byte, where its column begins in `transitions`. Bytes that every state treats alike share one.
        pub columns: Table<u32>,
        /// By column and then by state, the next state. In that order, a step waits for the one before it for a single load.
        pub transitions: Table<u16>,
        /// By state, the best match or a test.
        pub outcomes: Table<Outcome>,
        /// By state, all that ends there, best first.
        pub matches: Lists<Outcome>,
        /// By state, the tokens that more text could lead to, with `TerminalId::EDGE` standing for the skips.
        pub ahead: Table<SetId>,
        /// By [`TestId`].
        pub tests: Table<Test>,
        /// The states that lead back to themselves come last. This has one entry for each of them.
        pub loops: Table<Loop>,
    }
}

impl Dfa {
    /// No match lies beyond this state.
    pub const DEAD: u16 = 0;
    /// The state before a token. Those of the other modes follow it.
    pub const START: u16 = 1;

    /// The state after `byte`.
    #[inline]
    pub fn next(&self, state: u16, byte: u8) -> u16 {
        self.transitions.at(self.columns.at(byte) as usize + usize::from(state))
    }

    /// The state after each kind of byte.
    pub fn successors(&self, state: u16) -> impl Iterator<Item = u16> {
        let cells = usize::from(state)..self.transitions.len();
        cells.step_by(self.outcomes.len()).map(|cell| self.transitions.at(cell))
    }

    /// The best match in `state`, or its test.
    #[inline]
    pub fn outcome(&self, state: u16) -> Outcome {
        self.outcomes.at(state)
    }

    /// The states without a test that `state` can stand for.
    pub fn cases(&self, state: u16) -> Vec<u16> {
        let mut cases = Vec::new();
        let mut pending = vec![state];
        while let Some(state) = pending.pop() {
            match self.outcome(state) {
                Outcome::Test(test) => pending.extend([self.tests.at(test).no, self.tests.at(test).yes]),
                _ => cases.push(state),
            }
        }
        cases
    }
}
