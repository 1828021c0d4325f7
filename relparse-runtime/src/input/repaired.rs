//! A sentence that was made of an input.

use core::ops::Range;

use crate::lexer::Token;
use crate::prelude::*;
use crate::tables::{ClassId, SpacingId};

const INSERTED: u32 = u32::MAX;

/// The tokens of a repaired input. Positions count them from 1, as those of a derivation do.
#[derive(Clone, Default)]
pub struct Repaired {
    pub(crate) tokens: Vec<Token>,
    /// By token, where it was among the user's own.
    indices: Vec<u32>,
    /// Where each edit begins, ascending.
    pub(crate) edits: Vec<usize>,
    /// That of the end of the input.
    pub(crate) last_spacing: SpacingId,
    /// What the errors hold, which are kept as long as it is.
    error_bytes: usize,
}

impl Repaired {
    /// With room for so many `tokens`.
    pub(crate) fn new(tokens: usize, last_spacing: SpacingId, error_bytes: usize) -> Self {
        Self {
            tokens: Vec::with_capacity(tokens),
            indices: Vec::with_capacity(tokens),
            edits: Vec::new(),
            last_spacing,
            error_bytes,
        }
    }

    /// For `tokens` that were read as they are.
    pub(crate) fn unchanged(tokens: Vec<Token>, last_spacing: SpacingId) -> Self {
        Self { indices: vec![0; tokens.len()], tokens, last_spacing, ..Self::default() }
    }

    pub(crate) fn push(&mut self, token: Token, index: Option<u32>) {
        self.tokens.push(token);
        self.indices.push(index.unwrap_or(INSERTED));
    }

    /// Where the token at `position` was among the user's own. None if it was inserted, or if an edit has changed its text.
    pub fn index(&self, position: u32) -> Option<u32> {
        Some(self.indices[position as usize - 1]).filter(|&index| index != INSERTED)
    }

    /// Whether there are tokens at `positions`, and nothing was typed of any.
    pub fn are_missing(&self, mut positions: Range<u32>) -> bool {
        let has_text = |position: u32| !self.tokens[position as usize - 1].1.range().is_empty();
        !positions.is_empty()
            && positions.all(|position| self.index(position).is_none() && !has_text(position))
    }

    /// The class of the token at `position`, with its spacing, if it was inserted or changed.
    pub fn inserted(&self, position: u32) -> Option<ClassId> {
        self.index(position).is_none().then(|| self.tokens[position as usize - 1].0)
    }

    /// Whether the tokens at `positions`, which cover these `bytes`, are not just those bytes.
    pub fn has_changed(&self, mut positions: Range<u32>, bytes: Range<usize>) -> bool {
        let next_edit = self.edits.get(self.edits.partition_point(|&edit| edit <= bytes.start));
        next_edit.is_some_and(|&edit| edit < bytes.end)
            || positions.any(|position| self.index(position).is_none())
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.tokens.as_slice()) + size_of_val(self.indices.as_slice()) + self.error_bytes
    }
}
