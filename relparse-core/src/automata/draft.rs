//! The automata while they are built and minimised. Each part is as in the tables, where it is described.

use alloc::collections::BinaryHeap;
use core::cmp::Reverse;

use crate::prelude::*;
use relparse_runtime::tables::{self, AtomicId, Lists, ProductionId, RuleId, SetId, StateId, Symbol};

#[derive(Clone, Default)]
pub(super) struct State {
    pub(super) reads: Vec<(Symbol, StateId)>,
    pub(super) nulls: Vec<StateId>,
    pub(super) reduces: Vec<ProductionId>,
    pub(super) first: SetId,
    pub(super) nullable: bool,
    pub(super) has_one_symbol: bool,
}

#[derive(Clone, Default)]
pub(super) struct Atomic {
    pub(super) edges: Vec<(StateId, AtomicId)>,
    pub(super) exit: SetId,
    pub(super) lookahead: SetId,
    pub(super) reads: bool,
    pub(super) follow: SetId,
    pub(super) ends_token: bool,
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
        let states: Vec<_> = self
            .states
            .iter()
            .map(|&State { first, nullable, has_one_symbol, .. }| tables::State {
                first,
                nullable,
                has_one_symbol,
            })
            .collect();
        let atomic = |(&Atomic { exit, lookahead, reads, follow, ends_token, .. }, weight)| tables::Atomic {
            exit,
            lookahead,
            reads,
            follow,
            ends_token,
            weight,
        };
        let weights = self.weights(&states);
        tables::Automata {
            states: states.into_iter().collect(),
            reads: Lists::new(self.states.iter().map(|state| &state.reads)),
            nulls: Lists::new(self.states.iter().map(|state| &state.nulls)),
            reduces: Lists::new(self.states.iter().map(|state| &state.reduces)),
            atomics: self.atomics.iter().zip(weights).map(atomic).collect(),
            climbs: Lists::new(self.atomics.iter().map(|atomic| &atomic.edges)),
            corners: Lists::new(&self.corners),
            beginnings: Lists::new(&self.beginnings),
            entries: self.entries.iter().copied().collect(),
        }
    }

    /// By atomic state, the weight of its lightest stack.
    fn weights(&self, states: &[tables::State]) -> Vec<u32> {
        let mut downward = vec![Vec::new(); self.atomics.len()];
        let mut queue = BinaryHeap::from([Reverse((0u32, AtomicId::STOP))]);
        for (below, atomic) in AtomicId::all(self.atomics.len()).zip(&self.atomics) {
            for &(state, above) in &atomic.edges {
                downward[above].push((states[state].weight(state), below));
            }
            if atomic.exit != SetId::EMPTY {
                queue.push(Reverse((0, below)));
            }
        }
        let mut weights = vec![u32::MAX; self.atomics.len()];
        while let Some(Reverse((weight, above))) = queue.pop() {
            weights[above] = weights[above].min(weight);
            for (step, below) in core::mem::take(&mut downward[above]) {
                if weight.saturating_add(step) < weights[below] {
                    weights[below] = weight + step;
                    queue.push(Reverse((weights[below], below)));
                }
            }
        }
        weights
    }
}
