//! Interning sets of terminals as sets of classes.

use crate::index::Interner;
use crate::prelude::*;
use crate::tables::{Set, SetId, TerminalId};

pub(crate) struct Sets {
    /// Each class of several terminals, with its number.
    ties: Vec<(u32, Set)>,
    interned: Interner<Set>,
}

impl Sets {
    pub(crate) fn new(classes: &[Vec<TerminalId>]) -> Self {
        let ties = (0..).zip(classes).filter(|(_, members)| members.len() > 1);
        let ties = ties
            .map(|(class, members)| (class, members.iter().map(|terminal| terminal.0).collect()))
            .collect();
        let mut sets = Self { ties, interned: Interner::default() };
        sets.intern(Set::default());
        sets
    }

    /// `terminals`, with every tie that one of them is in.
    pub(crate) fn with_ties(&self, mut terminals: Set) -> Set {
        for (class, members) in &self.ties {
            if members.meets(&terminals) {
                terminals.insert(*class);
            }
        }
        terminals
    }

    pub(crate) fn intern(&mut self, terminals: Set) -> SetId {
        SetId(self.interned.intern(&self.with_ties(terminals)))
    }

    pub(crate) fn get(&self, set: SetId) -> &Set {
        &self.interned.values[set]
    }

    pub(crate) fn union(&mut self, left: SetId, right: SetId) -> SetId {
        match (left, right) {
            (SetId::EMPTY, set) | (set, SetId::EMPTY) => set,
            _ => {
                let mut union = self.get(left).clone();
                if union.absorb(self.get(right)) { SetId(self.interned.intern(&union)) } else { left }
            }
        }
    }

    pub(crate) fn into_vec(self) -> Vec<Set> {
        self.interned.values
    }
}
