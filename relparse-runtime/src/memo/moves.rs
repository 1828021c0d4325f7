//! Memoized phases as the hot loop sees them.

use hashbrown::HashMap;

use super::contest::ContestId;
use super::{PhaseId, ShapeId, Substitution};
use crate::collections::map_bytes;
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
    pub(crate) const SEVERAL: ShapeId = ShapeId(u32::MAX);
    pub(crate) const UNKNOWN: Self = Self::constant(0);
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
    /// The first level: by top shape, as far as that is not mostly empty.
    near: Vec<Move>,
    /// The rest of it. In a grammar with a thousand keywords, most of them meet only a few shapes.
    far: HashMap<ShapeId, Move>,
    known: usize,
    /// The second level: by top shape, and shape below.
    joins: HashMap<u64, Move>,
}

impl Column {
    /// The first level may have so many cells for each that is known, and while it is short, more. Late shapes are rare
    /// ones, and recovery makes very many.
    const SPARSEST: usize = 6;
    const SPARSEST_IF_SHORT: usize = 48;
    const SHORT: usize = 1 << 14;

    #[inline(always)]
    fn alone(&self, top: ShapeId) -> Option<&Move> {
        self.near.get(top.index()).or_else(|| self.far(top))
    }

    #[inline(never)]
    fn far(&self, top: ShapeId) -> Option<&Move> {
        self.far.get(&top)
    }

    /// What is stored for a phase that reads exactly these shapes.
    #[inline]
    pub(super) fn get(&self, (below, top): (ShapeId, ShapeId)) -> Move {
        let found =
            if below == ShapeId::PLAIN { self.alone(top) } else { self.joins.get(&join_key(top, below)) };
        found.copied().unwrap_or(Move::UNKNOWN)
    }

    pub(super) fn insert(&mut self, (below, top): (ShapeId, ShapeId), step: Move) {
        if below != ShapeId::PLAIN {
            self.joins.insert(join_key(top, below), step);
            return;
        }
        self.known += 1;
        if let Some(cell) = self.near.get_mut(top.index()) {
            *cell = step;
            return;
        }
        self.far.insert(top, step);
        // Growing by a quarter at least pays for the pass over those that stay far.
        let length = (top.index() + 1).max(self.near.len() + self.near.len() / 4);
        let sparsest = if length <= Self::SHORT { Self::SPARSEST_IF_SHORT } else { Self::SPARSEST };
        if length <= sparsest * self.known {
            self.near.reserve_exact(length - self.near.len());
            self.near.resize(length, Move::UNKNOWN);
            self.far.retain(|top, step| self.near.get_mut(top.index()).map(|cell| *cell = *step).is_none());
        }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(self.near.as_slice()) + map_bytes(&self.far) + map_bytes(&self.joins)
    }
}

/// The two levels of the memo, borrowed so that they stay in registers.
#[derive(Clone, Copy)]
pub(crate) struct Moves<'a> {
    pub(super) columns: &'a [Column],
    pub(super) substitutions: &'a Vec<Substitution>,
}

#[inline(always)]
fn join_key(top: ShapeId, below: ShapeId) -> u64 {
    u64::from(top.0) << 32 | u64::from(below.0)
}

impl Moves<'_> {
    /// If the phase is memoized, applies it to the `stack` under `top`.
    #[inline(always)]
    pub(crate) fn take(&self, top: ShapeId, class: ClassId, stack: &mut Vec<ShapeId>) -> Option<Move> {
        let column = &self.columns[class.index()];
        let mut found = *column.alone(top)?;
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
                stack.push_all(outputs[..outputs.len() - 1].iter().map(|output| output.shape));
            }
            // Whether there is one to push cannot be foreseen, so a branch would cost more than this.
            shape => {
                stack.push(shape);
                stack.truncate(stack.len() - usize::from(shape == ShapeId::PLAIN));
            }
        }
    }
}
