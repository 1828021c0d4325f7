//! The subset construction over regex-automata's NFA.
//!
//! Its own DFAs treat all patterns alike. Here most match as much as they can, while one with a lazy
//! quantifier stops where the `regex` crate would, so that `/\*.*?\*/` is one comment. An opening ends the
//! threads that it beats. And a thread at a marker waits: a state that has one is a test, with a state for each answer.

use regex_automata::nfa::thompson::{self, NFA, State};
use regex_automata::util::primitives::{PatternID, StateID};
use regex_syntax::hir::Hir;

use super::pattern::is_lazy;
use crate::index::Interner;
use crate::prelude::*;
use crate::tables::{ConditionId, Dfa, Test};

pub(super) const MOST_STATES: usize = 20_000;
const MOST_NFA_BYTES: usize = 4 << 20;
const MOST_WORK: usize = 30_000_000;

/// A pattern's number and a state of the NFA. Threads are grouped by pattern, and ordered by priority.
type Thread = (usize, StateID);

/// One of the patterns that an automaton matches.
#[derive(Clone, Copy)]
pub(super) struct Pattern<'a> {
    pub(super) hir: &'a Hir,
    pub(super) is_opening: bool,
    pub(super) priority: i32,
}

impl<'a> Pattern<'a> {
    pub(super) fn plain(hir: &'a Hir) -> Self {
        Self { hir, is_opening: false, priority: 0 }
    }
}

/// By state.
#[derive(Default)]
pub(super) struct Subsets {
    pub(super) rows: Vec<[u16; 256]>,
    /// The patterns whose match ends there. A test has none.
    pub(super) matches: Vec<Vec<usize>>,
    pub(super) tests: Vec<Option<Test>>,
}

/// None if the automaton would pass a budget.
pub(super) fn determinize(patterns: &[Pattern]) -> Option<Subsets> {
    let (config, hirs): (_, Vec<&Hir>) = (
        thompson::Config::new().nfa_size_limit(Some(MOST_NFA_BYTES)),
        patterns.iter().map(|pattern| pattern.hir).collect(),
    );
    let nfa = thompson::Compiler::new().configure(config).build_many_from_hir(&hirs).ok()?;
    let (lazy, visits) = (hirs.iter().map(|hir| is_lazy(hir)).collect(), vec![0; nfa.states().len()]);
    let has_openings = patterns.iter().any(|pattern| pattern.is_opening);
    let mut builder = Builder {
        nfa: &nfa,
        patterns,
        has_openings,
        lazy,
        states: Interner::default(),
        known: HashMap::new(),
        visits,
        work: 0,
    };
    builder.state(&[]);
    let starts = (0..patterns.len())
        .filter_map(|pattern| Some((pattern, nfa.start_pattern(PatternID::new(pattern).ok()?)?)));
    builder.state(&starts.collect::<Vec<_>>());
    let (mut subsets, mut buckets) = (Subsets::default(), vec![Vec::new(); 256]);
    // With no patterns, the start state is a second dead one.
    while subsets.rows.len() < builder.states.values.len().max(2) {
        let threads = builder.states.values.get(subsets.rows.len()).cloned().unwrap_or_default();
        let test = builder.test(&threads);
        let threads = if test.is_some() { &[] } else { &threads[..] };
        subsets.rows.push(builder.row(threads, &mut buckets));
        subsets.matches.push(
            threads.iter().filter(|thread| builder.is_match(**thread)).map(|thread| thread.0).collect(),
        );
        subsets.tests.push(test);
        if builder.states.values.len() > MOST_STATES || builder.work > MOST_WORK {
            return None;
        }
    }
    let mut is_merged = vec![false; subsets.rows.len()];
    (0..subsets.rows.len()).for_each(|state| subsets.merge_rows(state, &mut is_merged));
    Some(subsets)
}

impl Subsets {
    /// Gives a test the transitions that do not depend on its answer. No marker is repeated, so tests have no cycle.
    fn merge_rows(&mut self, state: usize, is_merged: &mut [bool]) {
        let Some(Test { no, yes, .. }) = self.tests[state] else { return };
        if !core::mem::replace(&mut is_merged[state], true) {
            let [no, yes] = [no, yes].map(|case| {
                self.merge_rows(case.into(), is_merged);
                self.rows[usize::from(case)]
            });
            self.rows[state] =
                core::array::from_fn(|byte| if no[byte] == yes[byte] { no[byte] } else { Dfa::DEAD });
        }
    }
}

struct Builder<'a> {
    nfa: &'a NFA,
    patterns: &'a [Pattern<'a>],
    has_openings: bool,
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
    fn is_match(&self, thread: Thread) -> bool {
        matches!(self.nfa.state(thread.1), State::Match { .. })
    }

    /// The condition that `state` waits for, and the state after it.
    fn marker(&self, state: StateID) -> Option<(ConditionId, StateID)> {
        match *self.nfa.state(state) {
            State::Capture { next, group_index, slot, .. } if slot.as_usize() % 2 == 0 => {
                Some((ConditionId(group_index.as_u32().checked_sub(1)?), next))
            }
            _ => None,
        }
    }

    fn test(&mut self, threads: &[Thread]) -> Option<Test> {
        let (condition, _) = threads.iter().filter_map(|thread| self.marker(thread.1)).min()?;
        let [no, yes] = [false, true].map(|holds| {
            let answered = |&(pattern, state): &Thread| match self.marker(state) {
                Some((own, next)) if own == condition => holds.then_some((pattern, next)),
                _ => Some((pattern, state)),
            };
            self.state(&threads.iter().filter_map(answered).collect::<Vec<_>>())
        });
        Some(Test { condition, no, yes })
    }

    fn end_beaten(&self, threads: &mut Vec<Thread>) {
        let pattern = |thread: &Thread| self.patterns[thread.0];
        let opened = threads.iter().filter(|thread| pattern(thread).is_opening && self.is_match(**thread));
        if let Some(priority) = opened.map(|thread| pattern(thread).priority).max() {
            threads.retain(|thread| pattern(thread).is_opening || pattern(thread).priority > priority);
        }
    }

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
        if self.has_openings {
            self.end_beaten(&mut threads);
        }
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
                State::Capture { next, .. } if self.marker(state).is_none() => pending.push(*next),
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
