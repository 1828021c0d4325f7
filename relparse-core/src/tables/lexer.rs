//! The lexer's automata.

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

wired! {
    /// One state of a [`Dfa`].
    pub struct DfaState {
        /// The winner, if a match ends here.
        pub outcome: Outcome,
        /// The patterns that also end here, where a literal wins.
        pub beaten: Option<ClassId>,
        /// The tokens that more text could lead to, with `TerminalId::EDGE` standing for the skips.
        pub ahead: SetId,
        /// If all characters but one to three ASCII ones lead back here, those few. Otherwise empty.
        pub exits: Vec<u8>,
    }

    /// A deterministic automaton over bytes.
    pub struct Dfa {
        /// For each state, the next state by byte.
        pub rows: Vec<[u16; 256]>,
        /// For each state, what it means.
        pub states: Vec<DfaState>,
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
