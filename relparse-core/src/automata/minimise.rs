//! Minimising by partition refinement. Transitions are compared as multisets, so no count changes.

use super::atomic::order;
use super::draft::{Atomic, Automata, State};
use crate::prelude::*;
use relparse_runtime::tables::{AtomicId, ProductionId, SetId, StateId};

/// A long chain of rules takes a round for each. Minimising is only an optimisation, so it is then left out.
const MOST_WORK: usize = 500_000;

/// Minimises the automata that keep productions apart, and returns smaller ones that do not.
pub(super) fn both(derivation: &mut Automata) -> Automata {
    let mut recognition = forget_productions(derivation);
    merge_atomics(&mut recognition);
    merge_atomics(derivation);
    recognition
}

/// Forgets which production a reduction is, which lets states merge even across rules.
///
/// The network has no cycles, so one pass from the last state back reaches the coarsest partition.
fn forget_productions(automata: &Automata) -> Automata {
    let mut blocks = vec![StateId(0); automata.states.len()];
    let mut signatures = Interner::default();
    let mut states = Vec::new();
    for id in StateId::all(blocks.len()).rev() {
        let state = &automata.states[id];
        let mut reads: Vec<_> = state.reads.iter().map(|&(symbol, next)| (symbol, blocks[next])).collect();
        let mut nulls: Vec<_> = state.nulls.iter().map(|&next| blocks[next]).collect();
        reads.sort();
        nulls.sort();
        let signature = (reads, nulls, vec![ProductionId(0); state.reduces.len()]);
        blocks[id] = StateId(signatures.intern(&signature));
        if blocks[id].index() == states.len() {
            let (reads, nulls, reduces) = signature;
            states.push(State { reads, nulls, reduces, ..*state });
        }
    }
    let mut merged = Automata {
        states,
        atomics: automata.atomics.clone(),
        corners: automata.corners.clone(),
        beginnings: automata.beginnings.clone(),
        entries: automata.entries.clone(),
    };
    let edges = merged.atomics.iter_mut().flat_map(|atomic| &mut atomic.edges);
    let beginnings = merged.beginnings.iter_mut().flatten().map(|beginning| &mut beginning.1);
    for state in edges.map(|edge| &mut edge.0).chain(beginnings).chain(&mut merged.entries) {
        *state = blocks[*state];
    }
    for atomic in &mut merged.atomics {
        atomic.ends_token = false;
    }
    skip_unit_steps(&mut merged);
    merged
}

/// An atomic state whose only edge can do nothing but reduce once is the state that the edge leads to.
fn skip_unit_steps(automata: &mut Automata) {
    let mut names: Vec<AtomicId> = AtomicId::all(automata.atomics.len()).collect();
    for id in order(automata) {
        let atomic = &automata.atomics[id];
        if let ([(state, above)], SetId::EMPTY) = (&atomic.edges[..], atomic.exit)
            && let State { reads, nulls, reduces, .. } = &automata.states[*state]
            && reads.is_empty()
            && nulls.is_empty()
            && reduces.len() == 1
        {
            names[id] = names[*above];
        }
    }
    let kept: Vec<AtomicId> = AtomicId::all(names.len()).filter(|&id| names[id] == id).collect();
    let mut numbers = names.clone();
    for (number, &id) in AtomicId::all(kept.len()).zip(&kept) {
        numbers[id] = number;
    }
    let blocks: Vec<AtomicId> = names.iter().map(|&name| numbers[name]).collect();
    quotient(automata, &blocks, &kept);
}

/// Merges the atomic states that spell the same stacks in the same number of ways, by Moore's method.
fn merge_atomics(automata: &mut Automata) {
    let count = automata.atomics.len();
    let mut blocks = vec![AtomicId(0); count];
    let mut unsettled = vec![AtomicId::all(count).collect()];
    let mut total = 1;
    let mut work = 0;
    // Each round looks only at the blocks that still have several states.
    loop {
        let before = total;
        work += unsettled.iter().map(Vec::len).sum::<usize>();
        if work > MOST_WORK {
            return;
        }
        for block in core::mem::take(&mut unsettled) {
            let mut signed: Vec<_> =
                block.into_iter().map(|id| (signature(&automata.atomics[id], &blocks), id)).collect();
            if signed.iter().any(|other| other.0 != signed[0].0) {
                signed.sort();
            }
            for (position, group) in signed.chunk_by(|left, right| left.0 == right.0).enumerate() {
                if position > 0 {
                    for &(_, id) in group {
                        blocks[id] = AtomicId(total);
                    }
                    total += 1;
                }
                if group.len() > 1 {
                    unsettled.push(group.iter().map(|&(_, id)| id).collect());
                }
            }
        }
        if total == before {
            break;
        }
    }
    let mut members = vec![AtomicId::STOP; total as usize];
    for id in AtomicId::all(count) {
        members[blocks[id]] = id;
    }
    quotient(automata, &blocks, &members);
}

/// The stop state has the least signature, and so stays block 0.
fn signature(atomic: &Atomic, blocks: &[AtomicId]) -> Vec<u64> {
    let mut signature = Vec::with_capacity(atomic.edges.len() + 1);
    signature.push(u64::from(atomic.exit.0) << 1 | u64::from(atomic.ends_token));
    for &(state, above) in &atomic.edges {
        signature.push(u64::from(state.0) << 32 | u64::from(blocks[above.index()].0));
    }
    signature[1..].sort_unstable();
    signature
}

/// Keeps one of `members` for each block.
fn quotient(automata: &mut Automata, blocks: &[AtomicId], members: &[AtomicId]) {
    automata.atomics = members.iter().map(|&member| core::mem::take(&mut automata.atomics[member])).collect();
    let edges = automata.atomics.iter_mut().flat_map(|atomic| &mut atomic.edges).map(|edge| &mut edge.1);
    for atomic in edges.chain(automata.corners.iter_mut().flatten().map(|corner| &mut corner.1)) {
        *atomic = blocks[atomic.index()];
    }
}
