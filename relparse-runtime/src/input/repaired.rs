//! A sentence that was made of an input.

use core::ops::Range;

use crate::collections::push_frugally;
use crate::lexer::Token;
use crate::prelude::*;
use crate::tables::ClassId;

const INSERTED: u32 = u32::MAX;

/// The tokens of a repaired input. Positions count them from 1, as those of a derivation do.
#[derive(Clone, Default)]
pub struct Repaired {
    pub(crate) tokens: Vec<Token>,
    /// By token, where it was among the user's own.
    indices: Vec<u32>,
    /// What the errors hold, which are kept as long as it is.
    pub(crate) error_bytes: usize,
}

impl Repaired {
    pub(crate) fn push(&mut self, token: Token, index: Option<u32>) {
        push_frugally(&mut self.tokens, token);
        push_frugally(&mut self.indices, index.unwrap_or(INSERTED));
    }

    pub(crate) fn split_off(&mut self, count: usize) -> Self {
        Self { tokens: self.tokens.split_off(count), indices: self.indices.split_off(count), error_bytes: 0 }
    }

    /// Where the token at `position` was among the user's own. None if it was inserted.
    pub fn index(&self, position: u32) -> Option<u32> {
        Some(self.indices[position as usize - 1]).filter(|&index| index != INSERTED)
    }

    /// Whether there are tokens at `positions`, and all were inserted.
    pub fn are_missing(&self, mut positions: Range<u32>) -> bool {
        !positions.is_empty() && positions.all(|position| self.index(position).is_none())
    }

    /// The class of the token at `position`, if it was inserted.
    pub fn inserted(&self, position: u32) -> Option<ClassId> {
        self.index(position).is_none().then(|| self.tokens[position as usize - 1].0)
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.tokens.as_slice()) + size_of_val(self.indices.as_slice()) + self.error_bytes
    }
}
