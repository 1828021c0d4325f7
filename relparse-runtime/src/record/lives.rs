//! The labels that a result depends on.

use super::script::Step;
use crate::collections::Slices;
use crate::engine::terms::TermId;
use crate::index::index;
use crate::prelude::*;

index! {
    /// The live slots of one factor.
    pub(super) struct LiveId;
    /// The steps of nulled symbols that stand before a label's derivation. They are found after it, and so are handed
    /// back to its first token.
    pub(super) struct PreludeId;
}

impl LiveId {
    pub(super) const NONE: Self = Self(u32::MAX);
}

impl PreludeId {
    /// No steps.
    pub(super) const EMPTY: Self = Self(u32::MAX);
}

/// A live label. Lists of them go from left to right.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Live {
    pub(super) label: TermId,
    pub(super) prelude: PreludeId,
}

impl Live {
    pub(super) fn bare(label: TermId) -> Self {
        Self { label, prelude: PreludeId::EMPTY }
    }

    /// An input slot, as numbered by a factor whose first is `first_slot`.
    pub(super) fn within(self, first_slot: usize) -> Self {
        Self { label: TermId::input(self.label.slot() - first_slot), ..self }
    }
}

#[derive(Default)]
pub(super) struct Lives {
    /// By [`LiveId`].
    slots: Slices<Live>,
    /// By [`PreludeId`].
    preludes: Slices<Step>,
    /// Names the live slots of several factors at once.
    groups: Slices<LiveId>,
    /// By width.
    all: Vec<LiveId>,
}

impl Lives {
    /// The `slots` must ascend.
    pub(super) fn intern(&mut self, slots: &[Live]) -> LiveId {
        debug_assert!(slots.is_sorted_by_key(|slot| slot.label));
        LiveId(self.slots.intern(slots))
    }

    pub(super) fn slots(&self, live: LiveId) -> &[Live] {
        self.slots.get(live)
    }

    /// Every slot of a factor of this width.
    #[inline]
    pub(super) fn all(&mut self, width: usize) -> LiveId {
        while self.all.len() <= width {
            self.all.push(LiveId::NONE);
        }
        if self.all[width] == LiveId::NONE {
            let slots: Vec<Live> = (0..width).map(TermId::input).map(Live::bare).collect();
            self.all[width] = self.intern(&slots);
        }
        self.all[width]
    }

    /// One name for those of several factors. It means something only beside their number.
    pub(super) fn group(&mut self, lives: &[LiveId]) -> LiveId {
        match *lives {
            [] => LiveId::NONE,
            [live] => live,
            _ => LiveId(self.groups.intern(lives)),
        }
    }

    pub(super) fn intern_prelude(&mut self, steps: &[Step]) -> PreludeId {
        if steps.is_empty() { PreludeId::EMPTY } else { PreludeId(self.preludes.intern(steps)) }
    }

    pub(super) fn prelude(&self, prelude: PreludeId) -> &[Step] {
        if prelude == PreludeId::EMPTY { &[] } else { self.preludes.get(prelude) }
    }

    pub(super) fn bytes(&self) -> usize {
        self.slots.bytes() + self.preludes.bytes() + self.groups.bytes()
    }
}
