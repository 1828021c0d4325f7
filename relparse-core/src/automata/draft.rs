//! The automata while they are built and minimised. Each part is as in the tables, where it is described.

use crate::prelude::*;
use relparse_runtime::tables::{self, AtomicId, Lists, ProductionId, RuleId, SetId, StateId, Symbol};

#[derive(Clone, Default)]
pub(super) struct State {
    pub(super) reads: Vec<(Symbol, StateId)>,
    pub(super) nulls: Vec<StateId>,
    pub(super) reduces: Vec<ProductionId>,
    pub(super) first: SetId,
    pub(super) nullable: bool,
}

#[derive(Clone, Default)]
pub(super) struct Atomic {
    pub(super) edges: Vec<(StateId, AtomicId)>,
    pub(super) exit: SetId,
    pub(super) lookahead: SetId,
    pub(super) reads: bool,
    pub(super) follow: SetId,
}

#[derive(Clone, Default)]
pub(super) struct Automata {
    pub(super) states: Vec<State>,
    pub(super) atomics: Vec<Atomic>,
    pub(super) corners: Vec<Vec<(Symbol, AtomicId)>>,
    pub(super) beginnings: Vec<Vec<(RuleId, StateId)>>,
    pub(super) entries: Vec<StateId>,
}

impl Automata {
    pub(super) fn pack(&self) -> tables::Automata {
        let state = |&State { first, nullable, .. }: &State| tables::State { first, nullable };
        let atomic = |&Atomic { exit, lookahead, reads, follow, .. }: &Atomic| tables::Atomic {
            exit,
            lookahead,
            reads,
            follow,
        };
        tables::Automata {
            states: self.states.iter().map(state).collect(),
            reads: Lists::new(self.states.iter().map(|state| &state.reads)),
            nulls: Lists::new(self.states.iter().map(|state| &state.nulls)),
            reduces: Lists::new(self.states.iter().map(|state| &state.reduces)),
            atomics: self.atomics.iter().map(atomic).collect(),
            climbs: Lists::new(self.atomics.iter().map(|atomic| &atomic.edges)),
            corners: Lists::new(&self.corners),
            beginnings: Lists::new(&self.beginnings),
            entries: self.entries.iter().copied().collect(),
        }
    }
}
