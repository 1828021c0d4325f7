//! A grammar's tables and memos, which outlive any one parser.

use super::Parts;
use crate::content::Content;
use crate::engine::Network;
use crate::lexer::{ScanFunction, Scanner};
use crate::limits::Memoization;
use crate::prelude::*;
use crate::run::{Run, Workspace};
use crate::sync::{LANES, Lock, Once, lane};
use crate::tables::{NameId, Tables};

/// What the parsers of one grammar have done since its memo was last cleared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Statistics {
    /// Tokens read, without skipped text.
    pub tokens: u64,
    /// Rounds of parsing: one for each token, and one for the end of each input.
    pub phases: u64,
    /// Those whose outcome was remembered from earlier text.
    pub memoized: u64,
    /// Steps taken in the others.
    pub work: u64,
    /// The size of the memos that no parse is using now.
    pub memo_bytes: usize,
}

impl Statistics {
    const NONE: Self = Self { tokens: 0, phases: 0, memoized: 0, work: 0, memo_bytes: 0 };

    /// Those of the tokens that `run` has read, the last of which is the edge if it `has_accepted`.
    pub(super) fn of(run: &Run, has_accepted: bool) -> Self {
        let phases = run.meter.tokens as u64 + run.passed;
        let memoized = phases.saturating_sub(run.misses);
        Self { tokens: phases - u64::from(has_accepted), phases, memoized, ..Self::NONE }
    }

    fn add(&mut self, other: Self) {
        self.tokens += other.tokens;
        self.phases += other.phases;
        self.memoized += other.memoized;
        self.work += other.work;
        self.memo_bytes += other.memo_bytes;
    }
}

/// A parse takes a workspace for itself, so the lock is held only to push or pop, and never while the user's
/// code runs. A parse on another thread, or inside an action, takes another. The alignment keeps two pools out of one
/// cache line.
#[repr(align(64))]
struct Pool {
    /// By the kind of network, and by whether factors are cut at dominators.
    /// A workspace is large and moves in and out at every parse, so it is in a box.
    idle: [Vec<Box<Workspace>>; 2 * Network::KINDS],
    statistics: Statistics,
}

impl Pool {
    const EMPTY: Self =
        Self { idle: [const { Vec::new() }; 2 * Network::KINDS], statistics: Statistics::NONE };
}

/// A compiled grammar. Generated code keeps one in a `static`.
pub struct Program {
    bytes: &'static [u8],
    functions: &'static [ScanFunction],
    pub(super) parts: Parts,
    tables: Once<Tables>,
    /// A thread has its own, and goes to the others only for a workspace that it lacks.
    pools: [Lock<Pool>; LANES],
}

impl Program {
    /// From encoded tables, the grammar's `#[scan]` functions, and the parts of the engine that it needs.
    pub const fn new(bytes: &'static [u8], functions: &'static [ScanFunction], parts: Parts) -> Self {
        Self {
            bytes,
            functions,
            parts,
            tables: Once::new(),
            pools: [const { Lock::new(Pool::EMPTY) }; LANES],
        }
    }

    /// From tables just built.
    pub fn from_tables(tables: Tables) -> Self {
        let parts = Parts::of(&tables);
        Self { tables: tables.into(), ..Self::new(&[], &[], parts) }
    }

    /// The tables.
    #[inline]
    pub fn tables(&self) -> &Tables {
        self.tables.get_or_make(|| Tables::decode(self.bytes))
    }

    /// The lexer's state for `text`.
    #[inline]
    pub fn scanner<'a>(&'a self, text: Content<'a>) -> Scanner<'a> {
        Scanner::new(self.tables(), self.functions, text)
    }

    /// What has been done so far.
    pub fn statistics(&self) -> Statistics {
        let mut all = Statistics::NONE;
        for pool in self.pools.iter().map(Lock::lock) {
            let memo_bytes = pool.idle.iter().flatten().map(|workspace| workspace.memo_bytes()).sum();
            all.add(Statistics { memo_bytes, ..pool.statistics });
        }
        all
    }

    /// The steps that each rule's ambiguity has cost since this was last called, in the parses that are over. The
    /// dearest rule comes first.
    pub fn take_costs(&self) -> Vec<(NameId, u64)> {
        let mut totals = vec![0; self.tables().names.len()];
        for mut pool in self.pools.iter().map(Lock::lock) {
            for workspace in pool.idle.iter_mut().flatten() {
                for (rule, steps) in core::mem::take(&mut workspace.costs) {
                    totals[rule] += steps;
                }
            }
        }
        let mut costs: Vec<_> = NameId::all(totals.len()).zip(totals).filter(|cost| cost.1 > 0).collect();
        costs.sort_by_key(|cost| core::cmp::Reverse(cost.1));
        costs
    }

    /// Frees the memos that no parse is using, and resets the statistics.
    pub fn clear(&self) {
        for pool in &self.pools {
            let full = core::mem::replace(&mut *pool.lock(), Pool::EMPTY);
            drop(full);
        }
    }

    pub(crate) fn lease<'p>(
        &'p self,
        network: Network<'p>,
        memoization: Memoization,
        memo_bytes: usize,
    ) -> Lease<'p> {
        let at_dominators = memoization != Memoization::Trivial;
        let shelf = 2 * network.kind() + usize::from(at_dominators);
        let (others, from_own) = self.pools.split_at(lane());
        let idle = from_own.iter().chain(others).find_map(|pool| pool.lock().idle[shelf].pop());
        let workspace = Some(idle.unwrap_or_else(|| Box::new(Workspace::new(network, at_dominators))));
        Lease { program: self, network, shelf, memo_bytes, workspace, done: Statistics::default() }
    }
}

/// A workspace on loan. The user's code runs only between phases, so it is sound even after a panic.
pub(crate) struct Lease<'p> {
    program: &'p Program,
    pub(crate) network: Network<'p>,
    shelf: usize,
    memo_bytes: usize,
    /// Present until the lease is dropped.
    workspace: Option<Box<Workspace>>,
    pub(super) done: Statistics,
}

impl Lease<'_> {
    #[inline]
    pub(crate) fn workspace(&mut self) -> &mut Workspace {
        self.workspace.get_or_insert_default()
    }
}

impl Drop for Lease<'_> {
    fn drop(&mut self) {
        let Some(mut workspace) = self.workspace.take() else { return };
        let work = core::mem::take(&mut workspace.memo.scratch.agenda.work)
            + core::mem::take(&mut workspace.plain.agenda.work);
        workspace.trim(self.network, self.memo_bytes);
        let mut pool = self.program.pools[lane()].lock();
        pool.idle[self.shelf].push(workspace);
        pool.statistics.add(Statistics { work, ..self.done });
    }
}
