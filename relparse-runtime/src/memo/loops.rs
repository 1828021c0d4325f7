//! The characters that a run can pass without looking up their phases.

use super::ShapeId;
use crate::lexer::ByteSet;
use crate::prelude::*;

/// By shape, the characters of one byte that have been seen to leave it on top by an [idle](super::Substitution::is_idle)
/// phase: those of a comment, say, once one has begun.
#[derive(Default)]
pub(crate) struct Loops(Vec<ByteSet>);

impl Loops {
    /// Notes that `character` is one for `top`, and gives all that are known.
    #[inline(always)]
    pub(crate) fn learn(&mut self, top: ShapeId, character: &[u8]) -> &ByteSet {
        if self.0.len() <= top.index() {
            self.0.resize(top.index() + 1, ByteSet::default());
        }
        let known = &mut self.0[top];
        if let &[byte] = character {
            known.insert(byte);
        }
        known
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(self.0.as_slice())
    }
}
