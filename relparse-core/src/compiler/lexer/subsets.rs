//! The subset construction over regex-automata's NFA.
//!
//! Its own DFAs treat all patterns alike. Here most match as much as they can, while one with a lazy
//! quantifier stops where the `regex` crate would, so that `/\*.*?\*/` is one comment.

use regex_automata::nfa::thompson::{self, NFA, State, WhichCaptures};
use regex_automata::util::primitives::{PatternID, StateID};
use regex_syntax::hir::Hir;

use super::pattern::is_lazy;
use crate::index::Interner;
use crate::prelude::*;

pub(super) const MOST_STATES: usize = 20_000;
const MOST_NFA_BYTES: usize = 4 << 20;
const MOST_WORK: usize = 30_000_000;

/// A pattern's number and a state of the NFA. Threads are grouped by pattern, and ordered by priority.
type Thread = (usize, StateID);

pub(super) struct Subsets {
    pub(super) rows: Vec<[u16; 256]>,
    /// By state, the patterns whose match ends there.
    pub(super) matches: Vec<Vec<usize>>,
}

/// None if the automaton would pass a budget.
pub(super) fn determinize(patterns: &[&Hir]) -> Option<Subsets> {
    let config =
        thompson::Config::new().which_captures(WhichCaptures::None).nfa_size_limit(Some(MOST_NFA_BYTES));
    let nfa = thompson::Compiler::new().configure(config).build_many_from_hir(patterns).ok()?;
    let (lazy, visits) = (patterns.iter().map(|hir| is_lazy(hir)).collect(), vec![0; nfa.states().len()]);
    let mut builder =
        Builder { nfa: &nfa, lazy, states: Interner::default(), known: HashMap::new(), visits, work: 0 };
    builder.state(&[]);
    let starts = (0..patterns.len())
        .filter_map(|pattern| Some((pattern, nfa.start_pattern(PatternID::new(pattern).ok()?)?)));
    builder.state(&starts.collect::<Vec<_>>());
    let mut subsets = Subsets { rows: Vec::new(), matches: Vec::new() };
    let mut buckets = vec![Vec::new(); 256];
    // With no patterns, the start state is a second dead one.
    while subsets.rows.len() < builder.states.values.len().max(2) {
        let threads = builder.states.values.get(subsets.rows.len()).cloned().unwrap_or_default();
        subsets.rows.push(builder.row(&threads, &mut buckets));
        let matched = threads.iter().filter(|thread| matches!(nfa.state(thread.1), State::Match { .. }));
        subsets.matches.push(matched.map(|thread| thread.0).collect());
        if builder.states.values.len() > MOST_STATES || builder.work > MOST_WORK {
            return None;
        }
    }
    Some(subsets)
}

struct Builder<'a> {
    nfa: &'a NFA,
    /// By pattern.
    lazy: Vec<bool>,
    states: Interner<Vec<Thread>>,
    /// The state for threads whose empty transitions have not been followed yet.
    known: HashMap<Vec<Thread>, u16>,
    /// By state of the NFA, the last closure that met it.
    visits: Vec<usize>,
    work: usize,
}

impl Builder<'_> {
    fn row(&mut self, threads: &[Thread], buckets: &mut [Vec<Thread>]) -> [u16; 256] {
        let mut changes = [false; 257];
        let transitions = |state: StateID| match self.nfa.state(state) {
            State::ByteRange { trans } => core::slice::from_ref(trans),
            State::Sparse(sparse) => &sparse.transitions[..],
            _ => &[],
        };
        for transition in threads.iter().flat_map(|thread| transitions(thread.1)) {
            (changes[usize::from(transition.start)], changes[usize::from(transition.end) + 1]) = (true, true);
        }
        let firsts: Vec<usize> = (0..256).filter(|&byte| changes[byte]).collect();
        for &(pattern, state) in threads {
            for transition in transitions(state) {
                let from = firsts.partition_point(|&byte| byte < usize::from(transition.start));
                for &byte in firsts[from..].iter().take_while(|&&byte| byte <= usize::from(transition.end)) {
                    buckets[byte].push((pattern, transition.next));
                    self.work += 1;
                }
            }
        }
        let mut row = [0; 256];
        for (position, &byte) in firsts.iter().enumerate() {
            row[byte..firsts.get(position + 1).copied().unwrap_or(256)].fill(self.state(&buckets[byte]));
            buckets[byte].clear();
        }
        row
    }

    fn state(&mut self, seeds: &[Thread]) -> u16 {
        if let Some(&known) = self.known.get(seeds) {
            return known;
        }
        let mut threads = Vec::new();
        seeds.chunk_by(|left, right| left.0 == right.0).for_each(|seeds| self.close(seeds, &mut threads));
        let state = self.states.intern(&threads) as u16;
        self.known.insert(seeds.to_vec(), state);
        state
    }

    /// Follows the empty transitions of one pattern's threads.
    fn close(&mut self, seeds: &[Thread], threads: &mut Vec<Thread>) {
        let (pattern, first, visit) = (seeds[0].0, threads.len(), self.known.len() + 1);
        let mut pending: Vec<StateID> = seeds.iter().rev().map(|seed| seed.1).collect();
        while let Some(state) = pending.pop() {
            self.work += 4;
            if core::mem::replace(&mut self.visits[state.as_usize()], visit) == visit {
                continue;
            }
            match self.nfa.state(state) {
                State::Union { alternates } => pending.extend(alternates.iter().rev()),
                State::BinaryUnion { alt1, alt2 } => pending.extend([alt2, alt1]),
                State::Fail => {}
                State::Match { .. } if self.lazy[pattern] => return threads.push((pattern, state)),
                _ => threads.push((pattern, state)),
            }
        }
        if !self.lazy[pattern] {
            threads[first..].sort_unstable();
        }
    }
}
