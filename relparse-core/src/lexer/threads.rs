//! Following the empty transitions of the NFA.
//!
//! Most patterns match as much as they can. In one with a lazy quantifier, a match ends the threads after it, so that it
//! stops where the `regex` crate would, and `/\*.*?\*/` is one comment. For ANTLR it ends only those that have passed
//! such a quantifier.

use regex_syntax::hir::Hir;

use super::nfa::{Nfa, Node, NodeId};
use super::pattern::{Marker, is_lazy};
use crate::prelude::*;
use relparse_runtime::tables::{ConditionId, ModeId};

/// A node of the NFA above three flags. It is a bare number because lists of them are hashed, in an unoptimised build.
/// In a list, threads are grouped by pattern, and the best come first.
pub(super) type Thread = u32;

/// A match of a better thread ends it.
const GIVES_WAY: Thread = 1;
/// It has read nothing.
const FRESH: Thread = 2;
/// It has found the end of the text.
const AT_END: Thread = 4;
const FLAGS: Thread = 7;

/// One of the patterns that an automaton matches.
#[derive(Clone, Copy)]
pub(super) struct Pattern<'a> {
    pub(super) hir: &'a Hir,
    pub(super) mode: ModeId,
    pub(super) is_opening: bool,
    pub(super) priority: i32,
    /// Whether a match of the empty text counts.
    pub(super) may_be_empty: bool,
    pub(super) is_like_antlr: bool,
    pub(super) too_deep: TooDeep,
}

/// What becomes of a pattern that has passed a `#[depth_limit]`. Unless a better thread ends it, it matches whatever follows,
/// as the next pattern in the list.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum TooDeep {
    Never,
    /// That is an error, so no other match matters.
    Fails,
    /// The automaton goes on for as long as another match could be longer.
    GoesOn,
}

impl<'a> Pattern<'a> {
    pub(super) fn plain(hir: &'a Hir) -> Self {
        Self {
            hir,
            mode: ModeId::MAIN,
            is_opening: false,
            priority: 0,
            may_be_empty: true,
            is_like_antlr: false,
            too_deep: TooDeep::Never,
        }
    }
}

pub(super) struct Threads<'a> {
    nfa: Nfa,
    patterns: &'a [Pattern<'a>],
    /// By pattern.
    starts: Vec<NodeId>,
    lazy: Vec<bool>,
    has_openings: bool,
    /// By thread, the last closure that met it.
    visits: Vec<u32>,
    visit: u32,
    pending: Vec<Thread>,
    pub(super) work: usize,
}

/// `thread` after it has read a byte that leads to `node`.
pub(super) fn advanced(thread: Thread, node: NodeId) -> Thread {
    node.0 << 3 | thread & GIVES_WAY
}

impl<'a> Threads<'a> {
    /// None if the NFA is too large.
    pub(super) fn new(patterns: &'a [Pattern<'a>]) -> Option<Self> {
        let mut nfa = Nfa::default();
        let starts = patterns
            .iter()
            .enumerate()
            .map(|(number, pattern)| nfa.add(pattern.hir, number, pattern.too_deep != TooDeep::Never))
            .collect::<Option<_>>()?;
        let lazy: Vec<_> = patterns.iter().map(|pattern| is_lazy(pattern.hir)).collect();
        let visits = vec![0; nfa.nodes.len() << 3];
        let has_openings = patterns.iter().any(|pattern| pattern.is_opening);
        Some(Self {
            nfa,
            patterns,
            starts,
            lazy,
            has_openings,
            visits,
            visit: 0,
            pending: Vec::new(),
            work: 0,
        })
    }

    pub(super) fn node(&self, thread: Thread) -> &Node {
        &self.nfa.nodes[(thread >> 3) as usize]
    }

    fn owner(&self, thread: Thread) -> usize {
        self.nfa.owners[(thread >> 3) as usize]
    }

    pub(super) fn start(&self, mode: ModeId) -> Vec<Thread> {
        let own = self.patterns.iter().enumerate().filter(|(_, pattern)| pattern.mode == mode);
        let flags = |number: usize, pattern: &Pattern| {
            if self.lazy[number] && !pattern.is_like_antlr { FRESH | GIVES_WAY } else { FRESH }
        };
        own.map(|(number, pattern)| self.starts[number].0 << 3 | flags(number, pattern)).collect()
    }

    /// The patterns that match. ANTLR reads the end of the text as a character, so a match that has found it is longer.
    pub(super) fn matches(&self, threads: &[Thread]) -> Vec<usize> {
        let mut ended: Vec<Thread> =
            threads.iter().copied().filter(|&thread| matches!(self.node(thread), Node::Match)).collect();
        if ended.iter().any(|&thread| thread & AT_END != 0 && self.patterns[self.owner(thread)].is_like_antlr)
        {
            ended.retain(|thread| thread & AT_END != 0);
        }
        let mut patterns: Vec<usize> = ended.into_iter().map(|thread| self.owner(thread)).collect();
        patterns.dedup();
        let too_deep = threads.iter().filter(|&&thread| self.is_too_deep(thread));
        patterns.extend(too_deep.map(|&thread| self.owner(thread) + 1));
        patterns
    }

    fn is_too_deep(&self, thread: Thread) -> bool {
        !self.nfa.all_too_deep.is_empty() && self.nfa.all_too_deep.contains(&NodeId(thread >> 3))
    }

    /// Whether there is no more to learn by reading, since all that could is too deep.
    pub(super) fn are_spent(&self, threads: &[Thread]) -> bool {
        threads.iter().all(|&thread| self.is_too_deep(thread) || matches!(self.node(thread), Node::Match))
    }

    /// The first condition that some thread waits for.
    pub(super) fn awaited(&self, threads: &[Thread]) -> Option<Marker> {
        threads
            .iter()
            .filter_map(
                |&thread| if let Node::Wait(marker, _) = self.node(thread) { Some(*marker) } else { None },
            )
            .min()
    }

    /// The `threads` once it is known whether `condition` holds.
    pub(super) fn answered(&self, threads: &[Thread], condition: ConditionId, holds: bool) -> Vec<Thread> {
        let answered = |&thread: &Thread| match self.node(thread) {
            Node::Wait(marker, next) if marker.condition == condition => {
                holds.then_some(next.0 << 3 | thread & FLAGS | if marker.is_end { AT_END } else { 0 })
            }
            _ => Some(thread),
        };
        threads.iter().filter_map(answered).collect()
    }

    /// The threads that `seeds` come to without reading.
    pub(super) fn close(&mut self, mut seeds: &[Thread]) -> Vec<Thread> {
        let mut threads = Vec::new();
        self.visit += 1;
        while let Some(&first) = seeds.first() {
            let pattern = self.owner(first);
            let count = seeds.iter().take_while(|&&seed| self.owner(seed) == pattern).count();
            self.pending.extend(seeds[..count].iter().rev().copied());
            self.follow(pattern, &mut threads);
            seeds = &seeds[count..];
        }
        if self.has_openings {
            self.end_beaten(&mut threads);
        }
        if !self.nfa.all_too_deep.is_empty() {
            self.settle_too_deep(&mut threads);
        }
        threads
    }

    /// Once nothing can end a thread that is too deep, the others of its pattern do not matter, and if it fails, none do.
    fn settle_too_deep(&self, threads: &mut Vec<Thread>) {
        for own in threads.clone().chunk_by(|&one, &next| self.owner(one) == self.owner(next)) {
            let is_safe = |&(position, &thread): &(usize, &Thread)| position == 0 || thread & GIVES_WAY == 0;
            let Some((_, &deep)) =
                own.iter().enumerate().filter(is_safe).find(|own| self.is_too_deep(*own.1))
            else {
                continue;
            };
            let pattern = self.owner(deep);
            if self.patterns[pattern].too_deep == TooDeep::Fails {
                *threads = vec![deep];
                return;
            }
            threads.retain(|&thread| thread == deep || self.owner(thread) != pattern);
        }
    }

    /// Follows the pending threads, which are all of one `pattern`.
    fn follow(&mut self, pattern: usize, threads: &mut Vec<Thread>) {
        let first = threads.len();
        let mut has_matched = false;
        while let Some(thread) = self.pending.pop() {
            self.work += 4;
            let flags = thread & FLAGS;
            match &self.nfa.nodes[(thread >> 3) as usize] {
                _ if core::mem::replace(&mut self.visits[thread as usize], self.visit) == self.visit => {}
                // A better one that does not give way does all that this could.
                _ if flags & GIVES_WAY != 0
                    && (has_matched || self.visits[(thread ^ GIVES_WAY) as usize] == self.visit) => {}
                Node::Fork { ways, is_lazy } => {
                    self.pending
                        .extend(ways.iter().rev().map(|way| way.0 << 3 | flags | Thread::from(*is_lazy)));
                }
                Node::Wait(marker, next) if marker.is_end && flags & AT_END != 0 => {
                    self.pending.push(next.0 << 3 | flags)
                }
                Node::Bytes(_) if flags & AT_END != 0 => {}
                Node::Match => {
                    has_matched = true;
                    if flags & FRESH == 0 || self.patterns[pattern].may_be_empty {
                        threads.push(thread);
                    }
                }
                _ => threads.push(thread),
            }
        }
        if !self.lazy[pattern] {
            threads[first..].sort_unstable();
        }
    }

    /// An opening ends the threads that it beats.
    fn end_beaten(&self, threads: &mut Vec<Thread>) {
        let opened = self
            .matches(threads)
            .into_iter()
            .map(|pattern| self.patterns[pattern])
            .filter(|pattern| pattern.is_opening);
        if let Some(priority) = opened.map(|pattern| pattern.priority).max() {
            let stays = |pattern: Pattern| pattern.is_opening || pattern.priority > priority;
            threads.retain(|&thread| stays(self.patterns[self.owner(thread)]));
        }
    }
}
