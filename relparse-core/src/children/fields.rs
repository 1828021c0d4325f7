//! How a tree will know its fields.
//!
//! Nearly always the kinds of a node's children tell which bindings cover them, and an automaton finds that out when it
//! is asked. Where they do not, as in `most:N* rest:N+`, the productions keep their marks, and the tree records those.

use super::{Outline, Piece};
use crate::plain::{Plain, Production};
use crate::prelude::*;
use relparse_runtime::index::index;
use relparse_runtime::tables::{BindingsId, FieldMatchers, Lists, MatchStateId, NodeKind, Set};

/// Past these, an alternative keeps its marks. Only a recursive inline rule or a large count comes near them.
const MOST_PENDING: usize = 256;
const MOST_STEPS: usize = 20_000;

/// Also drops the marks that no tree needs.
pub(crate) fn matchers(plain: &mut Plain, alternatives: usize) -> FieldMatchers {
    let mut all = Automaton::default();
    let mut starts = vec![None; alternatives];
    let mut marked = Set::default();
    let mut outline = Outline::new(plain);
    let productions = if plain.fields.is_empty() { Vec::new() } else { outline.alternatives(alternatives) };
    for (start, own) in starts.iter_mut().zip(productions) {
        let parts = outline.parts_under(&own);
        let mut involved = own.clone();
        involved.extend(parts.into_iter().flat_map(|rule| &plain.rules[rule].productions));
        if !involved.iter().flat_map(|production| outline.marks(production)).any(|mark| mark.1.is_some()) {
            continue;
        }
        match Builder::new(&mut outline).build(&own).filter(Automaton::tells_bindings) {
            Some(automaton) => *start = Some(all.append(automaton)),
            None => _ = marked.absorb(&involved.iter().filter_map(|own| Some(own.origin?.0)).collect()),
        }
    }
    let bindings = Lists::new(&outline.bindings.values);
    for (origin, marks) in (0..).zip(&mut plain.marks) {
        marks.retain(|_| marked.contains(origin));
    }
    FieldMatchers {
        starts: starts.into_iter().collect(),
        arrows: Lists::new(&all.arrows),
        is_final: all.is_final.into_iter().collect(),
        bindings,
    }
}

type Arrow = (NodeKind, (BindingsId, MatchStateId));

/// It reads the children from the last to the first, which makes a loop of a repetition's left recursion.
#[derive(Default)]
struct Automaton {
    /// By state, sorted. The first state is the start.
    arrows: Vec<Vec<Arrow>>,
    is_final: Vec<bool>,
}

impl Automaton {
    /// Returns the start of `other`.
    fn append(&mut self, mut other: Self) -> MatchStateId {
        let start = MatchStateId::new(self.arrows.len());
        for (_, (_, target)) in other.arrows.iter_mut().flatten() {
            target.0 += start.0;
        }
        self.arrows.append(&mut other.arrows);
        self.is_final.append(&mut other.is_final);
        start
    }

    /// Whether all ways to read the same children give them the same bindings. It follows every two ways side by side.
    fn tells_bindings(&self) -> bool {
        let mut pairs = Interner::from_iter([([MatchStateId(0); 2], false)]);
        let mut done = 0;
        while let Some(&([one, other], have_differed)) = pairs.values.get(done) {
            if have_differed && self.is_final[one] && self.is_final[other] || pairs.values.len() > MOST_STEPS
            {
                return false;
            }
            for &(kind, (bindings, target)) in &self.arrows[one] {
                for &(_, (rival, rival_target)) in self.arrows_for(other, kind) {
                    pairs.insert(([target, rival_target], have_differed || bindings != rival));
                }
            }
            done += 1;
        }
        true
    }

    fn arrows_for(&self, state: MatchStateId, kind: NodeKind) -> impl Iterator<Item = &Arrow> {
        let arrows = &self.arrows[state];
        let first = arrows.partition_point(|arrow| arrow.0 < kind);
        arrows[first..].iter().take_while(move |arrow| arrow.0 == kind)
    }
}

index! {
    /// A [`Pending`].
    struct PendingId;
}

/// The pieces that are still to be read: the last of them, and those before it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pending {
    last: Piece,
    before: Option<PendingId>,
    length: usize,
}

struct Builder<'a, 'b> {
    outline: &'a mut Outline<'b>,
    lists: Interner<Pending>,
    /// For each state but the start, what is pending in it.
    states: Interner<Option<PendingId>>,
    automaton: Automaton,
    steps: usize,
}

impl<'a, 'b> Builder<'a, 'b> {
    fn new(outline: &'a mut Outline<'b>) -> Self {
        Self {
            outline,
            lists: Interner::default(),
            states: Interner::default(),
            automaton: Automaton::default(),
            steps: 0,
        }
    }

    /// None if it is too large, or has no end.
    fn build(mut self, productions: &[&Production]) -> Option<Automaton> {
        let mut starts = Vec::new();
        for production in productions {
            let pieces = self.outline.pieces(production, BindingsId::NONE);
            starts.push(self.extend(None, pieces));
        }
        self.add_state(starts)?;
        while let Some(&pending) = self.states.values.get(self.automaton.arrows.len() - 1) {
            self.add_state(vec![pending])?;
        }
        Some(self.automaton)
    }

    /// Opens the last part of each of the `lists` until it ends in a child.
    fn add_state(&mut self, mut lists: Vec<Option<PendingId>>) -> Option<()> {
        let mut seen = Interner::default();
        let mut arrows = Vec::new();
        while let Some(list) = lists.pop() {
            let is_new = seen.insert(list);
            let Some(list) = list.filter(|_| is_new) else { continue };
            let Pending { last, before, length } = self.lists.values[list];
            self.steps += 1;
            if length > MOST_PENDING || self.steps > MOST_STEPS {
                return None;
            }
            match last {
                Piece::Child(kind, bindings) => {
                    let target = MatchStateId(1 + self.states.intern(&before));
                    arrows.push((kind, (bindings, target)));
                }
                Piece::Part(part) => {
                    for pieces in self.outline.expand(part) {
                        lists.push(self.extend(before, pieces));
                    }
                }
            }
        }
        arrows.sort_unstable();
        self.automaton.arrows.push(arrows);
        self.automaton.is_final.push(seen.contains(&None));
        Some(())
    }

    fn extend(&mut self, mut before: Option<PendingId>, pieces: Vec<Piece>) -> Option<PendingId> {
        for last in pieces {
            let length = before.map_or(0, |before| self.lists.values[before].length) + 1;
            before = Some(PendingId(self.lists.intern(&Pending { last, before, length })));
        }
        before
    }
}
