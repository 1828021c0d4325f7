//! Making the last edit again, or its other half. People repeat their slips, and write brackets in pairs.

use super::{NEAR, Proposal, Proposer};
use crate::tables::{ClassId, Role};

/// The other half of a pair is tried up to so many tokens before the failure.
const LONGEST_WAY: usize = 16;

/// An edit of one token, wherever it is made.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::recovery) struct Slip {
    pub(super) deleted: Option<ClassId>,
    pub(super) inserted: Option<ClassId>,
}

/// The slips of the last two edits, the last first.
pub(in crate::recovery) type RecentSlips = [Option<Slip>; 2];

impl Proposer<'_, '_, '_> {
    pub(super) fn sequels(&mut self, [last, before]: RecentSlips) {
        if let Some(half) = last.and_then(|slip| self.other_half(slip)) {
            self.repeat(half, true);
        }
        for slip in [last, before.filter(|_| before != last)].into_iter().flatten() {
            self.repeat(slip, false);
        }
    }

    /// The same with closers, if the slip has only openers.
    fn other_half(&self, Slip { deleted, inserted }: Slip) -> Option<Slip> {
        let closer = |class: ClassId| {
            let opener =
                self.reader.tables.terminals.get(class.index()).filter(|own| own.role == Role::Opener)?;
            Some(opener.partner?.class())
        };
        let half = Slip { deleted: deleted.and_then(closer), inserted: inserted.and_then(closer) };
        let is_whole =
            half.deleted.is_some() == deleted.is_some() && half.inserted.is_some() == inserted.is_some();
        is_whole.then_some(half)
    }

    fn repeat(&mut self, slip: Slip, is_other_half: bool) {
        let scene = self.scene;
        let first = scene.failure.saturating_sub(if is_other_half { LONGEST_WAY } else { NEAR });
        for piece in (scene.earliest.max(first)..=scene.failure).rev() {
            let deleted = piece..piece + usize::from(slip.deleted.is_some());
            let inserted = slip.inserted.as_slice();
            let applies =
                slip.deleted.is_none_or(|class| class == scene.classes[piece] && scene.can_delete(piece));
            if applies && self.can_replace(deleted.clone(), inserted) {
                let bits = self.sequel_price(deleted.clone(), inserted, is_other_half);
                self.found.push(Proposal { is_other_half, ..self.edit(deleted, inserted, bits) });
            }
        }
    }
}
