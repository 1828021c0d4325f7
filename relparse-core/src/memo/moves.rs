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

/// The moves for one class. Shapes that are met early are met often, so those that are needed most lie close together.
#[derive(Clone, Default)]
pub(super) struct Column {
    /// The first level: by top shape, as far as any has met the class.
    pub(super) moves: Vec<Move>,
    /// The second level: by top shape, and shape below.
    pub(super) joins: HashMap<u64, Move>,
}

/// The two levels of the memo, borrowed so that they stay in registers.
#[derive(Clone, Copy)]
pub(crate) struct Moves<'a> {
    pub(super) columns: &'a [Column],
    pub(super) substitutions: &'a Vec<Substitution>,
}

#[inline(always)]
pub(super) fn join_key(top: ShapeId, below: ShapeId) -> u64 {
    u64::from(top.0) << 32 | u64::from(below.0)
}

impl Moves<'_> {
    /// If the phase is memoized, applies it to the `stack` under `top`.
    #[inline(always)]
    pub(crate) fn take(&self, top: ShapeId, class: ClassId, stack: &mut Vec<ShapeId>) -> Option<Move> {
        let column = &self.columns[class.index()];
        let mut found = *column.moves.get(top.index())?;
        if found.top == ShapeId::PLAIN {
            found = *column
                .joins
                .get(&join_key(top, *stack.last()?))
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
            Move::SEVERAL => {
                let outputs = &self.substitutions[found.phase].outputs;
                stack.extend(outputs[..outputs.len() - 1].iter().map(|output| output.shape));
            }
            // Whether there is one to push cannot be foreseen, so a branch would cost more than this.
            shape => {
                stack.push(shape);
                stack.truncate(stack.len() - usize::from(shape == ShapeId::PLAIN));
            }
        }
    }
}
