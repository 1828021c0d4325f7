//! Interning sets of classes.

use crate::prelude::*;
use relparse_runtime::tables::{Set, SetId};

pub(crate) struct Sets(Interner<Set>);

impl Sets {
    pub(crate) fn new() -> Self {
        let mut sets = Self(Interner::default());
        sets.intern(&Set::default());
        sets
    }

    pub(crate) fn intern(&mut self, classes: &Set) -> SetId {
        SetId(self.0.intern(classes))
    }

    pub(crate) fn get(&self, set: SetId) -> &Set {
        &self.0.values[set]
    }

    pub(crate) fn union(&mut self, left: SetId, right: SetId) -> SetId {
        match (left, right) {
            (SetId::EMPTY, set) | (set, SetId::EMPTY) => set,
            _ => {
                let mut union = self.get(left).clone();
                if union.absorb(self.get(right)) { self.intern(&union) } else { left }
            }
        }
    }

    pub(crate) fn into_vec(self) -> Vec<Set> {
        self.0.values
    }
}
