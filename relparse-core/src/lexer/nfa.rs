//! Thompson's construction over bytes. Each part is built after what follows it, so only loops need patching.

use regex_syntax::hir::{Class, Hir, HirKind, Repetition};
use regex_syntax::utf8::{Utf8Sequence, Utf8Sequences};

use super::pattern::{Marker, TOO_DEEP, can_be_empty};
use crate::prelude::*;
use relparse_runtime::index::index;

const MOST_WORK: usize = 1_000_000;

index! {
    /// A [`Node`].
    pub(super) struct NodeId;
}

/// The first and the last byte, and where they lead.
pub(super) type Transition = (u8, u8, NodeId);

pub(super) enum Node {
    Bytes(Vec<Transition>),
    /// The ways on, best first.
    Fork {
        ways: Vec<NodeId>,
        is_lazy: bool,
    },
    Wait(Marker, NodeId),
    Match,
}

#[derive(Default)]
pub(super) struct Nfa {
    pub(super) nodes: Vec<Node>,
    /// By node, its pattern.
    pub(super) owners: Vec<usize>,
    /// The nodes of Unicode classes, whose sequences of bytes mostly end alike.
    shared: HashMap<Vec<Transition>, NodeId>,
    /// Where each pattern goes that has passed its `#[depth_limit]`. It stays there, whatever it reads.
    pub(super) all_too_deep: Vec<NodeId>,
    /// That of the present pattern.
    too_deep: NodeId,
    levels_too_deep: Vec<(Hir, NodeId)>,
    work: usize,
}

impl Nfa {
    /// Adds a pattern, and returns its start. None past the budget.
    pub(super) fn add(&mut self, hir: &Hir, pattern: usize, can_be_too_deep: bool) -> Option<NodeId> {
        let too_deep = NodeId::new(self.nodes.len());
        self.too_deep =
            self.node(Node::Bytes(if can_be_too_deep { vec![(0, u8::MAX, too_deep)] } else { Vec::new() }));
        if can_be_too_deep {
            self.all_too_deep.push(too_deep);
        }
        self.levels_too_deep.clear();
        let end = self.node(Node::Match);
        let start = self.before(hir, end)?;
        self.owners.resize(self.nodes.len(), pattern);
        Some(start)
    }

    fn node(&mut self, node: Node) -> NodeId {
        NodeId::push(&mut self.nodes, node)
    }

    fn before(&mut self, hir: &Hir, next: NodeId) -> Option<NodeId> {
        self.work += 1;
        if self.work >= MOST_WORK {
            return None;
        }
        Some(match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => next,
            HirKind::Literal(literal) => {
                self.work += literal.0.len();
                literal.0.iter().rfold(next, |next, &byte| self.node(Node::Bytes(vec![(byte, byte, next)])))
            }
            HirKind::Class(Class::Bytes(class)) => {
                self.node(Node::Bytes(class.iter().map(|range| (range.start(), range.end(), next)).collect()))
            }
            HirKind::Class(Class::Unicode(class)) => {
                let sequences: Vec<_> =
                    class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end())).collect();
                self.work += sequences.len();
                self.trie(&sequences, 0, next)
            }
            HirKind::Capture(capture) if capture.index == TOO_DEEP => self.level_too_deep(&capture.sub)?,
            HirKind::Capture(capture) => self.node(Node::Wait(Marker::of(capture), next)),
            HirKind::Concat(parts) => parts.iter().try_rfold(next, |next, part| self.before(part, next))?,
            HirKind::Alternation(all) => {
                let ways = all.iter().map(|one| self.before(one, next)).collect::<Option<_>>()?;
                self.node(Node::Fork { ways, is_lazy: false })
            }
            HirKind::Repetition(repetition) => self.repetition(repetition, next)?,
        })
    }

    /// Such a level leads to the same node wherever it stands, so one copy serves.
    fn level_too_deep(&mut self, level: &Hir) -> Option<NodeId> {
        if let Some(&(_, start)) = self.levels_too_deep.iter().find(|known| known.0 == *level) {
            return Some(start);
        }
        let start = self.before(level, self.too_deep)?;
        self.levels_too_deep.push((level.clone(), start));
        Some(start)
    }

    /// The `sequences` are sorted, and agree on their first `depth` bytes.
    fn trie(&mut self, sequences: &[Utf8Sequence], depth: usize, next: NodeId) -> NodeId {
        let mut transitions = Vec::new();
        for group in sequences.chunk_by(|left, right| left.as_slice()[depth] == right.as_slice()[depth]) {
            let range = group[0].as_slice()[depth];
            let is_last = group[0].len() == depth + 1;
            transitions.push((
                range.start,
                range.end,
                if is_last { next } else { self.trie(group, depth + 1, next) },
            ));
        }
        if depth == 0 {
            return self.node(Node::Bytes(transitions));
        }
        *self
            .shared
            .entry(transitions)
            .or_insert_with_key(|key| NodeId::push(&mut self.nodes, Node::Bytes(key.clone())))
    }

    fn repetition(
        &mut self,
        Repetition { min, max, greedy, sub }: &Repetition,
        next: NodeId,
    ) -> Option<NodeId> {
        let fork = |more: NodeId| Node::Fork {
            ways: if *greedy { vec![more, next] } else { vec![next, more] },
            is_lazy: !greedy,
        };
        let (rest, left) = match max {
            Some(max) => {
                let optional = |rest, _| self.before(sub, rest).map(|round| self.node(fork(round)));
                ((*min..*max).try_fold(next, optional)?, *min)
            }
            None => {
                let again = self.node(Node::Match);
                let round = self.before(sub, again)?;
                self.nodes[again] = fork(round);
                // An empty round comes back to `again`, and must find it unvisited to leave in its turn.
                let first = if can_be_empty(sub) { self.node(fork(round)) } else { again };
                (if *min == 0 { first } else { round }, min.saturating_sub(1))
            }
        };
        (0..left).try_fold(rest, |rest, _| self.before(sub, rest))
    }
}
