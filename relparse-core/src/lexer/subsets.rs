//! The subset construction. A thread at a marker waits: a state that has one is a test, with a state for each answer.

use super::nfa::Node;
use super::threads::{Pattern, Thread, Threads, advanced};
use crate::prelude::*;
use relparse_runtime::tables::{ConditionId, Dfa, ModeId, Test};

/// A state has 16 bits.
pub(super) const MOST_STATES: usize = 60_000;
const MOST_WORK: usize = 60_000_000;

/// By state.
#[derive(Default)]
pub(super) struct Subsets {
    pub(super) rows: Vec<[u16; 256]>,
    /// The patterns whose match ends there. A test has none.
    pub(super) matches: Vec<Vec<usize>>,
    pub(super) tests: Vec<Option<Test>>,
    /// The condition that the text ends, if any test asks that.
    end: Option<ConditionId>,
}

/// An automaton with a start for each of so many `modes`. None if it would pass a budget.
pub(super) fn determinize(patterns: &[Pattern], modes: usize) -> Option<Subsets> {
    let mut builder = SubsetBuilder {
        threads: Threads::new(patterns)?,
        states: Interner::default(),
        known: HashMap::new(),
    };
    builder.state(&[]);
    for mode in ModeId::all(modes) {
        // Nothing leads back to a start, and two may be alike, so they are not interned.
        let threads = builder.threads.close(&builder.threads.start(mode));
        builder.states.values.push(threads);
    }
    let mut subsets = Subsets::default();
    let mut buckets = vec![Vec::new(); 256];
    while let Some(threads) = builder.states.values.get(subsets.rows.len()).cloned() {
        let test = builder.threads.awaited(&threads).map(|marker| {
            subsets.end = subsets.end.or(marker.is_end.then_some(marker.condition));
            builder.test(&threads, marker.condition)
        });
        let threads = if test.is_some() { &[] } else { &threads[..] };
        let reading = if builder.threads.are_spent(threads) { &[] } else { threads };
        subsets.rows.push(builder.row(reading, &mut buckets));
        subsets.matches.push(builder.threads.matches(threads));
        subsets.tests.push(test);
        if builder.states.values.len() > MOST_STATES || builder.threads.work > MOST_WORK {
            return None;
        }
    }
    let mut is_merged = vec![false; subsets.rows.len()];
    for state in 0..subsets.rows.len() {
        subsets.merge_rows(state, &mut is_merged);
    }
    Some(subsets)
}

impl Subsets {
    /// Gives a test the transitions that do not depend on its answer. No thread waits twice at one marker, so tests have
    /// no cycle. Where there is a byte to read, the text does not end.
    fn merge_rows(&mut self, state: usize, is_merged: &mut [bool]) {
        let Some(Test { condition, no, yes }) = self.tests[state] else { return };
        if !core::mem::replace(&mut is_merged[state], true) {
            let [no, yes] = [no, if self.end == Some(condition) { no } else { yes }].map(|case| {
                self.merge_rows(case.into(), is_merged);
                self.rows[usize::from(case)]
            });
            self.rows[state] =
                core::array::from_fn(|byte| if no[byte] == yes[byte] { no[byte] } else { Dfa::DEAD });
        }
    }
}

struct SubsetBuilder<'a> {
    threads: Threads<'a>,
    states: Interner<Vec<Thread>>,
    /// The state for threads whose empty transitions have not been followed yet.
    known: HashMap<Vec<Thread>, u16>,
}

impl SubsetBuilder<'_> {
    fn test(&mut self, threads: &[Thread], condition: ConditionId) -> Test {
        let [no, yes] =
            [false, true].map(|holds| self.state(&self.threads.answered(threads, condition, holds)));
        Test { condition, no, yes }
    }

    /// Bytes between two neighbouring `cuts` lead to the same state.
    fn row(&mut self, threads: &[Thread], buckets: &mut [Vec<Thread>]) -> [u16; 256] {
        let transitions = |thread| {
            if let Node::Bytes(transitions) = self.threads.node(thread) { &transitions[..] } else { &[] }
        };
        let mut cuts = Vec::new();
        let mut is_cut = [false; 257];
        let mut ranks = [0; 257];
        for &(first, last, _) in threads.iter().flat_map(|&thread| transitions(thread)) {
            for cut in [first as usize, last as usize + 1] {
                if !core::mem::replace(&mut is_cut[cut], true) {
                    cuts.push(cut);
                }
            }
        }
        cuts.sort_unstable();
        for (rank, &cut) in cuts.iter().enumerate() {
            ranks[cut] = rank;
        }
        for &thread in threads {
            for &(first, last, next) in transitions(thread) {
                for bucket in &mut buckets[ranks[first as usize]..ranks[last as usize + 1]] {
                    bucket.push(advanced(thread, next));
                }
            }
        }
        let mut row = [Dfa::DEAD; 256];
        for (bucket, ends) in buckets.iter_mut().zip(cuts.windows(2)).filter(|(bucket, _)| !bucket.is_empty())
        {
            self.threads.work += bucket.len();
            row[ends[0]..ends[1]].fill(self.state(bucket));
            bucket.clear();
        }
        row
    }

    fn state(&mut self, seeds: &[Thread]) -> u16 {
        if let Some(&known) = self.known.get(seeds) {
            return known;
        }
        let state = self.states.intern(&self.threads.close(seeds)) as u16;
        self.known.insert(seeds.to_vec(), state);
        state
    }
}
