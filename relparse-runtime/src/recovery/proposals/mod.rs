//! The edits that might mend a failure, each with its price. A file has one kind.
//!
//! A proposal is only a guess, which the search has read. So it need not be right, but a wrong one takes time.

mod blocks;
mod lookalikes;
mod margins;
mod prices;
mod quotes;
mod runs;
mod scene;
mod sequels;
mod singles;
mod spacings;
mod typos;

pub(super) use scene::Scene;
pub(super) use sequels::RecentSlips;

use core::ops::Range;

use super::cost::{self, Bits, Habits};
use super::patch::Patch;
use super::proofreader::Proofreader;
use super::spelling::TokenEdit;
use super::states::role;
use crate::prelude::*;
use crate::tables::{ClassId, Role};
use sequels::Slip;

/// Single edits are first tried this many tokens back.
const NEAR: usize = 3;

#[derive(Clone)]
pub(super) enum Amendment {
    Tokens(TokenEdit),
    Text(Patch),
}

pub(super) struct Proposal {
    pub(super) bits: Bits,
    /// In the order of the input.
    pub(super) amendments: Vec<Amendment>,
    pub(super) slip: Option<Slip>,
    /// Whether it only completes the edit before it, as a closer does an opener.
    pub(super) is_other_half: bool,
    /// Whether it hides so much that only a footing after it can tell if it is right.
    pub(super) needs_footing: bool,
    /// How many tokens it deletes from the failure on.
    pub(super) passed: u32,
}

impl Proposal {
    fn new(bits: Bits, amendments: Vec<Amendment>) -> Self {
        Self { bits, amendments, slip: None, is_other_half: false, needs_footing: false, passed: 0 }
    }
}

/// Proposals are made in rounds, since the cheap ones mostly win before the others are asked for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Round {
    /// The last edit again, or its other half.
    Sequels,
    /// The rest of a line, after much that made no sense.
    Garbage,
    /// One small edit.
    Slips,
    /// One small edit further back.
    Earlier,
    /// Several tokens deleted, or what is open completed.
    Runs,
    /// Several tokens made up, or a lost opening of a comment.
    Guesses,
}

impl Round {
    /// Its proposals seldom cost less, so it waits until the search has come to that price.
    pub(super) fn usual_least(self) -> Bits {
        match self {
            Self::Sequels => cost::OTHER_HALF,
            Self::Garbage | Self::Slips => cost::SLIP,
            Self::Earlier | Self::Runs => 2.0 * cost::SLIP,
            Self::Guesses => 3.0 * cost::SLIP,
        }
    }
}

pub(super) struct Proposer<'a, 'p, 'w> {
    reader: &'a mut Proofreader<'p, 'w>,
    habits: &'a mut Habits,
    scene: &'a Scene,
    /// By piece, how surprising it is after those before it.
    surprises: Vec<Bits>,
    /// The count of steps after which only edits at the failure itself are proposed.
    last_step: u64,
    found: Vec<Proposal>,
}

impl<'a, 'p, 'w> Proposer<'a, 'p, 'w> {
    pub(super) fn new(
        reader: &'a mut Proofreader<'p, 'w>,
        habits: &'a mut Habits,
        scene: &'a Scene,
        last_step: u64,
    ) -> Self {
        // The mistake must not vouch for itself.
        habits.count(scene.suspect(), -1);
        let surprises =
            (0..scene.classes.len()).map(|piece| habits.surprise(&scene.classes[..=piece], piece)).collect();
        Self { reader, habits, scene, surprises, last_step, found: Vec::new() }
    }

    pub(super) fn run(mut self, round: Round, recent: RecentSlips) -> Vec<Proposal> {
        let Scene { earliest, failure, .. } = *self.scene;
        let near = failure.saturating_sub(NEAR).max(earliest);
        match round {
            Round::Sequels => self.sequels(recent),
            Round::Garbage => self.more_garbage(),
            Round::Slips => {
                self.singles(near..failure + 1);
                self.typos();
                self.unfinished_line();
                self.quotes();
                self.lookalikes();
                self.spacings();
                self.margins();
                self.blocks();
            }
            Round::Earlier => self.singles(earliest..near),
            Round::Runs => self.runs(),
            Round::Guesses => {
                self.guesses();
                self.lost_openings();
            }
        }
        self.habits.count(self.scene.suspect(), 1);
        self.found
    }

    fn has_steps(&self) -> bool {
        self.reader.states.steps < self.last_step
    }

    fn role(&self, class: ClassId) -> Role {
        role(self.reader.tables, class)
    }

    /// The text of some pieces, and between them.
    fn typed(&self, pieces: Range<usize>) -> &'p str {
        let [first, last] = [pieces.start, pieces.end - 1].map(|piece| self.scene.pieces[piece].span);
        self.reader.text.get(first.start as usize..last.end as usize).unwrap_or_default()
    }

    fn is_word(&self, piece: usize) -> bool {
        self.typed(piece..piece + 1).contains(char::is_alphanumeric)
    }

    /// The edit that puts `inserted` for some pieces of the scene, at the price of those `bits` and of its place.
    fn edit(&self, deleted: Range<usize>, inserted: &[ClassId], bits: Bits) -> Proposal {
        let scene = self.scene;
        let edit = TokenEdit {
            before: scene.stages[deleted.start],
            deleted: scene.extent(deleted.clone()),
            inserted: inserted.to_vec(),
            next: scene.pieces[deleted.end],
        };
        let slip = Slip {
            deleted: scene.classes[deleted.clone()].first().copied(),
            inserted: inserted.first().copied(),
        };
        Proposal {
            slip: (deleted.len() <= 1 && inserted.len() <= 1).then_some(slip),
            passed: deleted.end.saturating_sub(scene.failure) as u32,
            ..Proposal::new(bits, vec![Amendment::Tokens(edit)])
        }
    }
}
