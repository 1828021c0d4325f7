//! Memoized phases as the hot loop sees them.

use super::contest::ContestId;
use super::{PhaseId, ShapeId, Substitution};
use crate::prelude::*;
use crate::tables::ClassId;

/// What a phase does to the stack of shapes.
#[derive(Clone, Copy)]
pub(crate) struct Move {
    /// The new top, or [`ShapeId::PLAIN`] if this is one of the constants.
    pub(crate) top: ShapeId,
    /// What goes under the top: nothing if `PLAIN`, else one shape or [`Self::SEVERAL`].
    pub(crate) pushed: ShapeId,
    pub(crate) phase: PhaseId,
}

impl Move {
    pub(super) const SEVERAL: ShapeId = ShapeId(u32::MAX);
    pub(super) const UNKNOWN: Self = Self::constant(0);
    /// The move depends on the shape below, and replaces it too.
    pub(super) const BELOW: Self = Self::constant(1);
    /// The result is too large to memoize.
    pub(super) const LARGE: Self = Self::constant(2);
    pub(crate) const REJECTED: Self = Self::constant(3);
    const CONSTANTS: u32 = 4;

    const fn constant(code: u32) -> Self {
        Self { top: ShapeId::PLAIN, pushed: ShapeId::PLAIN, phase: PhaseId(code) }
    }

    /// The move depends on the answer to a question.
    pub(super) fn contested(contest: ContestId) -> Self {
        Self::constant(Self::CONSTANTS + contest.0)
    }

    #[inline]
    pub(super) fn contest(self) -> Option<ContestId> {
        self.phase.0.checked_sub(Self::CONSTANTS).filter(|_| self.top == ShapeId::PLAIN).map(ContestId)
    }

    #[inline]
    pub(crate) fn is(self, constant: Self) -> bool {
        self.top == ShapeId::PLAIN && self.phase == constant.phase
    }
}

/// The two levels of the memo, borrowed so that they stay in registers.
#[derive(Clone, Copy)]
pub(crate) struct Moves<'a> {
    pub(super) cells: &'a [Move],
    pub(super) classes: usize,
    pub(super) joins: &'a HashMap<u64, Move>,
    pub(super) substitutions: &'a Vec<Substitution>,
}

#[inline(always)]
pub(super) fn join_key(cell: usize, below: ShapeId) -> u64 {
    (cell as u64) << 32 | below.0 as u64
}

impl Moves<'_> {
    #[inline(always)]
    pub(super) fn cell(&self, top: ShapeId, class: ClassId) -> usize {
        top.index() * self.classes + class.index()
    }

    /// If the phase is memoized, applies it to the `stack` under `top`.
    #[inline(always)]
    pub(crate) fn take(&self, top: ShapeId, class: ClassId, stack: &mut Vec<ShapeId>) -> Option<Move> {
        let cell = self.cell(top, class);
        let mut found = self.cells[cell];
        if found.top == ShapeId::PLAIN {
            found = *self
                .joins
                .get(&join_key(cell, *stack.last()?))
                .filter(|found| found.top != ShapeId::PLAIN)?;
            stack.pop();
        }
        self.apply(found, false, stack);
        Some(found)
    }

    /// Does to the `stack` under the top what a move says.
    #[inline(always)]
    pub(crate) fn apply(&self, found: Move, reads_below: bool, stack: &mut Vec<ShapeId>) {
        if reads_below {
            stack.pop();
        }
        match found.pushed {
            ShapeId::PLAIN => {}
            Move::SEVERAL => {
                let outputs = &self.substitutions[found.phase].outputs;
                stack.extend(outputs[..outputs.len() - 1].iter().map(|output| output.shape));
            }
            shape => stack.push(shape),
        }
    }
}
