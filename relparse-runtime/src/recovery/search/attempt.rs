//! A reading of the input with some edits, and what it comes to.

use crate::index::index;
use crate::recovery::cost::{self, Bits, FOOTING};
use crate::recovery::patch::Patches;
use crate::recovery::proofreader::{Failure, Fate};
use crate::recovery::proposals::RecentSlips;
use crate::recovery::states::{EDGE, role};
use crate::recovery::trail::StageId;
use crate::tables::{Role, Tables};

index! {
    /// An [`Attempt`] of one search.
    pub(super) struct AttemptId;
}

impl AttemptId {
    /// The reading whose failure the search is for.
    pub(super) const ROOT: Self = Self(0);
}

/// Where a reading has come into the state of a cheaper one, whose future it then has.
#[derive(Clone, Copy)]
pub(super) struct Meeting {
    pub(super) leader: AttemptId,
    /// The leader's.
    pub(super) stage: StageId,
}

/// A reading, with its last edit.
#[derive(Clone)]
pub(in crate::recovery) struct Attempt {
    /// The reading whose failure that edit mends.
    pub(super) parent: AttemptId,
    /// Of all its edits in this search.
    pub(in crate::recovery) bits: Bits,
    pub(in crate::recovery) patches: Patches,
    pub(in crate::recovery) tip: StageId,
    pub(in crate::recovery) fate: Fate,
    /// How many tokens it has read from its parent's failure on.
    pub(in crate::recovery) run: u32,
    /// How many it has read or deleted from the root's failure on.
    pub(super) passed: u32,
    /// How many brackets that it has inserted are still open where it is stuck.
    pub(super) debts: u32,
    /// Whether it has closed something against the indentation.
    pub(super) is_askew: bool,
    pub(super) slips: RecentSlips,
    pub(in crate::recovery) is_other_half: bool,
    pub(super) meeting: Option<Meeting>,
}

impl Attempt {
    /// A reading that no search has made.
    pub(in crate::recovery) fn new(patches: Patches, (tip, fate): (StageId, Fate)) -> Self {
        Self {
            parent: AttemptId::ROOT,
            bits: 0.0,
            patches,
            tip,
            fate,
            run: FOOTING,
            passed: 0,
            debts: 0,
            is_askew: false,
            slips: RecentSlips::default(),
            is_other_half: false,
            meeting: None,
        }
    }

    pub(in crate::recovery) fn failure(&self) -> Option<Failure> {
        if let Fate::Stuck(failure) = self.fate { Some(failure) } else { None }
    }

    /// The rank of its failure.
    pub(in crate::recovery) fn reach(&self) -> u64 {
        self.failure().map_or(u64::MAX, |failure| failure.lexeme.rank())
    }

    pub(super) fn has_footing(&self) -> bool {
        self.meeting.is_none() && (self.failure().is_none() || self.run >= FOOTING && self.debts == 0)
    }

    /// The price of its edits, and of being stuck. The sooner that comes, the likelier are the edits to blame. But one
    /// that leaves a bracket without its partner fails only at a closer, however much later.
    ///
    /// It is never less than a clear lead more, so that all that are nearly as cheap are read before it wins.
    pub(super) fn total(&self, tables: &Tables) -> Bits {
        let Some(Failure { lexeme, .. }) = self.failure() else { return self.bits + cost::CLEAR_LEAD };
        let is_dedent = tables.lexicon.indentation.as_ref().is_some_and(|own| own.dedent == lexeme.class);
        let closes = lexeme.class == EDGE || is_dedent || role(tables, lexeme.class) == Role::Closer;
        let passed = if closes || self.is_askew { self.passed.min(FOOTING) } else { self.passed };
        let stuck = cost::ANOTHER_MISTAKE * (2 * FOOTING) as f32 / (FOOTING + passed) as f32;
        self.bits + stuck.max(cost::CLEAR_LEAD) + cost::SLIP * self.debts as f32
    }
}
