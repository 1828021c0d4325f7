//! Memoized phases as the hot loop sees them.

use super::contest::ContestId;
use super::{PhaseId, ShapeId};
use crate::collections::{Slices, map_bytes};
use crate::prelude::*;
use crate::tables::ClassId;

/// What a phase does to the stack of shapes.
#[derive(Clone, Copy)]
pub(crate) struct Move {
    /// The new top, or [`ShapeId::PLAIN`] if this is one of the constants.
    pub(crate) top: ShapeId,
    pushed: Pushed,
    pub(crate) phase: PhaseId,
}

/// What goes under the top: one shape, nothing if that is [`ShapeId::PLAIN`], or a list in [`Moves::lists`].
#[derive(Clone, Copy)]
struct Pushed(ShapeId);

impl Pushed {
    const FIRST_LIST: u32 = 1 << 31;

    #[inline(always)]
    fn list(self) -> Option<usize> {
        Some(self.0.0.checked_sub(Self::FIRST_LIST)? as usize)
    }
}

impl Move {
    pub(crate) const UNKNOWN: Self = Self::constant(0);
    /// The move depends on the shape below, and replaces it too.
    pub(super) const BELOW: Self = Self::constant(1);
    /// The result is too large to memoize.
    pub(super) const LARGE: Self = Self::constant(2);
    pub(crate) const REJECTED: Self = Self::constant(3);
    const CONSTANTS: u32 = 4;

    const fn constant(code: u32) -> Self {
        Self { top: ShapeId::PLAIN, pushed: Pushed(ShapeId::PLAIN), phase: PhaseId(code) }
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

/// What a phase reads.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Key {
    pub(crate) class: ClassId,
    pub(crate) top: ShapeId,
    /// [`ShapeId::PLAIN`] if it does not read the shape below.
    pub(crate) below: ShapeId,
}

impl Key {
    #[inline]
    pub(crate) fn reads_below(self) -> bool {
        self.below != ShapeId::PLAIN
    }
}

/// Copies of the moves for one class that read only the top. Shapes that are met early are met often, so those that
/// are needed most lie close together.
#[derive(Clone, Default)]
struct Column {
    /// By top shape. One that is [`Move::UNKNOWN`] may only not have been copied yet.
    cells: Vec<Move>,
    /// How many such moves there are.
    known: u32,
    /// How many cells it may have. Most moves of a first parse are used once, so cells are earned by use.
    earned: u32,
}

impl Column {
    /// A column may have so many cells for each move, and while it is short, more. Late shapes are rare ones, and
    /// recovery makes very many.
    const SPARSEST: usize = 6;
    const SPARSEST_IF_SHORT: usize = 48;
    const SHORT: usize = 1 << 14;

    /// Makes a cell for `top` if that is worth its room, and says how many it added.
    fn reach(&mut self, top: ShapeId) -> usize {
        let before = self.cells.len();
        let length = (top.index() + 1).max(before + before / 4);
        let sparsest = if length <= Self::SHORT { Self::SPARSEST_IF_SHORT } else { Self::SPARSEST };
        if length <= (self.earned as usize).min(sparsest * self.known as usize) {
            self.cells.reserve_exact(length - before);
            self.cells.resize(length, Move::UNKNOWN);
        }
        self.cells.len() - before
    }
}

#[derive(Default)]
pub(crate) struct Moves {
    all: HashMap<Key, Move>,
    /// By class, as far as any has been met.
    columns: Vec<Column>,
    /// In all columns.
    cells: usize,
    /// How many moves have been hashed for since one was last new. Each earns its column a part of this, so columns
    /// stay short while there is much to learn.
    detours: u32,
    /// Of the moves that push several shapes.
    lists: Slices<ShapeId>,
}

impl Moves {
    /// The move that leaves these `shapes`, bottom first.
    pub(super) fn leaving(&mut self, shapes: &[ShapeId], phase: PhaseId) -> Option<Move> {
        let (&top, under) = shapes.split_last()?;
        let pushed = match *under {
            [] => ShapeId::PLAIN,
            [shape] => shape,
            _ => ShapeId(Pushed::FIRST_LIST + self.lists.intern(under)),
        };
        Some(Move { top, pushed: Pushed(pushed), phase })
    }

    pub(super) fn insert(&mut self, key: Key, step: Move) {
        self.all.insert(key, step);
        self.detours = 0;
        if self.columns.len() <= key.class.index() {
            self.columns.resize(key.class.index() + 1, Column::default());
        }
        self.columns[key.class].known += u32::from(!key.reads_below());
    }

    /// What is stored for `class` after `top`, and the key that it is under.
    #[inline]
    pub(crate) fn get(&mut self, class: ClassId, top: ShapeId, below: ShapeId) -> (Move, Key) {
        let alone = Key { class, top, below: ShapeId::PLAIN };
        let step = self.alone(class, top);
        if !step.is(Move::BELOW) {
            return (step, alone);
        }
        let both = Key { below, ..alone };
        (self.all.get(&both).copied().unwrap_or(Move::UNKNOWN), both)
    }

    /// [`Self::get`] and [`Self::apply`] at once, for the hot loop. None if the move is one of the constants.
    #[inline(always)]
    pub(crate) fn take(&mut self, class: ClassId, top: ShapeId, stack: &mut Vec<ShapeId>) -> Option<Move> {
        let mut step = self.alone(class, top);
        if step.top == ShapeId::PLAIN {
            if !step.is(Move::BELOW) {
                return None;
            }
            step = *self.all.get(&Key { class, top, below: *stack.last()? })?;
            if step.top == ShapeId::PLAIN {
                return None;
            }
            stack.pop();
        }
        self.push(step, stack);
        Some(step)
    }

    /// What is stored for `class` after `top` alone.
    #[inline(always)]
    fn alone(&mut self, class: ClassId, top: ShapeId) -> Move {
        let cell = self.columns.get(class.index()).and_then(|column| column.cells.get(top.index()));
        match cell {
            Some(&step) if !step.is(Move::UNKNOWN) => step,
            _ => self.detour(class, top),
        }
    }

    /// Finds a move that has no copy in its column, and may make one.
    #[inline(never)]
    fn detour(&mut self, class: ClassId, top: ShapeId) -> Move {
        let key = Key { class, top, below: ShapeId::PLAIN };
        let Some(&step) = self.all.get(&key) else { return Move::UNKNOWN };
        let column = &mut self.columns[class];
        if top.index() >= column.cells.len() {
            self.detours = self.detours.saturating_add(1);
            column.earned = column.earned.saturating_add(self.detours / 4);
            self.cells += column.reach(top);
        }
        if let Some(cell) = column.cells.get_mut(top.index()) {
            *cell = step;
        }
        step
    }

    /// Does to the `stack` under the top what a move says.
    #[inline(always)]
    pub(crate) fn apply(&self, step: Move, key: Key, stack: &mut Vec<ShapeId>) {
        if key.reads_below() {
            stack.pop();
        }
        self.push(step, stack);
    }

    #[inline(always)]
    fn push(&self, step: Move, stack: &mut Vec<ShapeId>) {
        if let Some(list) = step.pushed.list() {
            stack.extend_from_slice(self.lists.get(list));
        } else {
            // Whether there is one to push cannot be foreseen, so a branch would cost more than this.
            stack.push(step.pushed.0);
            stack.truncate(stack.len() - usize::from(step.pushed.0 == ShapeId::PLAIN));
        }
    }

    /// What a move puts under the top, bottom first.
    #[inline]
    pub(crate) fn pushed<'a>(&'a self, step: &'a Move) -> &'a [ShapeId] {
        match step.pushed.list() {
            Some(list) => self.lists.get(list),
            None if step.pushed.0 == ShapeId::PLAIN => &[],
            None => core::slice::from_ref(&step.pushed.0),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        map_bytes(&self.all)
            + size_of_val(self.columns.as_slice())
            + self.cells * size_of::<Move>()
            + self.lists.bytes()
    }
}
