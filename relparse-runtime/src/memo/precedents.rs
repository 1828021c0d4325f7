//! How contests ended, by the phases that came before them.
//!
//! An answer depends only on the record, back to where the readings parted. That is seldom more than a statement,
//! and the same statements come again and again. So each contest has a trie of the phases before it, read backward,
//! whose leaves are moves.

use hashbrown::HashMap;

use super::contest::ContestId;
use super::{Move, PhaseId};

/// Longer runs of phases are unlikely to recur, and their cost is spread over many tokens anyway.
const LONGEST: usize = 32;
/// Unlike the rest of the memo, this may grow with the input. It is emptied on its own.
const MOST_BRANCHES: usize = 200_000;

#[derive(Clone, Copy)]
enum Branch {
    /// Nodes are numbered down from the top, and contests, which are the roots, up from 0.
    Node(u32),
    Leaf(Move),
}

#[derive(Default)]
pub(super) struct Precedents(HashMap<u64, Branch>);

fn key(node: u32, phase: PhaseId) -> u64 {
    u64::from(node) << 32 | u64::from(phase.0)
}

impl Precedents {
    #[inline]
    pub(super) fn recall(&self, contest: ContestId, history: &[PhaseId]) -> Option<Move> {
        let mut node = contest.0;
        for &phase in history.iter().rev() {
            match *self.0.get(&key(node, phase))? {
                Branch::Node(next) => node = next,
                Branch::Leaf(step) => return Some(step),
            }
        }
        None
    }

    /// Notes that `contest` ends in `step` whenever it comes after these `phases`.
    pub(super) fn remember(&mut self, contest: ContestId, phases: &[PhaseId], step: Move) {
        if phases.len() > LONGEST || phases.contains(&PhaseId::PLAIN) {
            return;
        }
        if self.0.len() > MOST_BRANCHES {
            self.0.clear();
        }
        let mut node = contest.0;
        for (left, &phase) in phases.iter().enumerate().rev() {
            let new =
                if left == 0 { Branch::Leaf(step) } else { Branch::Node(u32::MAX - self.0.len() as u32) };
            match *self.0.entry(key(node, phase)).or_insert(new) {
                Branch::Node(next) => node = next,
                Branch::Leaf(_) => return,
            }
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.0.len() * 2 * size_of::<(u64, Branch)>()
    }
}
