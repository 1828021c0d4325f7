//! The places that a closure has been to.

use core::hash::BuildHasher;

use hashbrown::hash_table::Entry;
use hashbrown::{DefaultHashBuilder, HashTable};

use super::graph::Edge;
use super::terms::TermId;
use crate::collections::is_roomy;

/// A map from places to their labels. A [`HashTable`] finds a place or room for it in one probe.
#[derive(Default)]
pub(super) struct Visits {
    table: HashTable<(Edge, TermId)>,
    hasher: DefaultHashBuilder,
}

impl Visits {
    /// Forgets all places, in time for their number.
    pub(super) fn clear(&mut self) {
        if is_roomy(self.table.capacity(), self.table.len()) {
            self.table = HashTable::new();
        } else {
            self.table.clear();
        }
    }

    /// The label of `place` if it has one. Otherwise it gets this one.
    #[inline(always)]
    pub(super) fn visit(&mut self, place: Edge, label: TermId) -> Option<TermId> {
        let hash = |place: &Edge| self.hasher.hash_one(place);
        match self.table.entry(hash(&place), |known| known.0 == place, |known| hash(&known.0)) {
            Entry::Occupied(known) => Some(known.get().1),
            Entry::Vacant(room) => {
                room.insert((place, label));
                None
            }
        }
    }
}
