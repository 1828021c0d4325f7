//! The lexer's automata.

use wide::u8x16;

use super::wire::{Wire, wired};
use super::{ClassId, SetId};
use crate::prelude::*;

/// What it means for a match to end in some state.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Outcome {
    /// No match ends here.
    #[default]
    Nothing,
    /// Skipped text.
    Skip,
    /// A token.
    Token(ClassId),
}

impl Wire for Outcome {
    fn write(&self, bytes: &mut Vec<u8>) {
        match self {
            Self::Nothing => 0u32.write(bytes),
            Self::Skip => 1u32.write(bytes),
            Self::Token(class) => (class.0 + 2).write(bytes),
        }
    }

    fn read(bytes: &mut &[u8]) -> Self {
        match u32::read(bytes) {
            0 => Self::Nothing,
            1 => Self::Skip,
            code => Self::Token(ClassId(code - 2)),
        }
    }
}

/// Four ranges of bytes that lead from a state back to it. There may be other such bytes.
///
/// A range is its first byte and its width, each repeated to fill a vector register.
#[derive(Clone, Debug, PartialEq)]
pub struct Loop(pub [[u8x16; 2]; 4]);

impl Loop {
    /// From the first and last byte of each range.
    pub fn new(ranges: [(u8, u8); 4]) -> Self {
        Self(ranges.map(|(first, last)| [first, last - first].map(u8x16::splat)))
    }
}

impl Wire for Loop {
    fn write(&self, bytes: &mut Vec<u8>) {
        for range in self.0 {
            let [first, width] = range.map(|lanes| lanes.to_array()[0]);
            (first, first + width).write(bytes);
        }
    }

    fn read(bytes: &mut &[u8]) -> Self {
        Self::new(core::array::from_fn(|_| Wire::read(bytes)))
    }
}

wired! {
    /// One state of a [`Dfa`].
    pub struct DfaState {
        /// The winner, if a match ends here.
        pub outcome: Outcome,
        /// The patterns that also end here, where a literal wins.
        pub beaten: Option<ClassId>,
        /// The tokens that more text could lead to, with `TerminalId::EDGE` standing for the skips.
        pub ahead: SetId,
    }

    /// A deterministic automaton over bytes.
    pub struct Dfa {
        /// For each state, the next state by byte.
        pub rows: Vec<[u16; 256]>,
        /// For each state, what it means.
        pub states: Vec<DfaState>,
        /// The states that lead back to themselves come last. This has one entry for each of them.
        pub loops: Vec<Loop>,
    }

    /// The tables for `#[contextual]` tokens.
    pub struct Contextual {
        /// Matches every token, and no skip.
        pub lexer: Dfa,
        /// The contextual terminals.
        pub terminals: SetId,
    }
}

impl Dfa {
    /// No match lies beyond this state.
    pub const DEAD: u16 = 0;
    /// The state before a token.
    pub const START: u16 = 1;

    /// The state after `byte`.
    #[inline]
    pub fn next(&self, state: u16, byte: u8) -> u16 {
        self.rows[usize::from(state)][usize::from(byte)]
    }

    /// What `state` means.
    #[inline]
    pub fn state(&self, state: u16) -> &DfaState {
        &self.states[usize::from(state)]
    }

    /// The state after all of `text`, from the start.
    pub fn run(&self, text: &[u8]) -> u16 {
        text.iter().fold(Self::START, |state, &byte| self.next(state, byte))
    }
}
