//! Comparing a call that has not finished with one that has.
//!
//! The alternatives on the way down to a frame's item are chosen first, but known last: the atomic state only
//! says which ways there are. A verdict stands if no way could overturn it. With `batch = step+ | step+ "go"`, a
//! running batch may yet lose by its second alternative, so it cannot win by having more steps.

use super::Comparison;
use super::opener::Opener;
use super::pieces::{Choice, End, Kind, Piece, Running};
use crate::engine::question::Verdict;
use crate::prelude::*;
use crate::tables::{AtomicId, Automata, SetId, StateId};

/// An edge of an atomic automaton, seen from above.
#[derive(Clone, Copy)]
struct Way {
    above: AtomicId,
    state: StateId,
    /// None for the frame's own item.
    below: Option<AtomicId>,
}

/// The edges that lead up from an atomic state, and the state of the call, where they end.
struct Spine {
    ways: Vec<Way>,
    top: AtomicId,
}

#[derive(Default)]
pub(super) struct Spines {
    known: HashMap<AtomicId, Spine>,
    /// The ways at the level that is being compared.
    ways: Vec<Way>,
}

impl Spine {
    fn new(automata: &Automata, bottom: AtomicId) -> Self {
        let (mut ways, mut top) = (Vec::new(), bottom);
        let (mut seen, mut pending): (HashSet<_>, _) = ([bottom].into(), vec![bottom]);
        while let Some(below) = pending.pop() {
            let atomic = &automata.atomics[below];
            top = if atomic.exit == SetId::EMPTY { top } else { below };
            for &(state, above) in &atomic.edges {
                ways.push(Way { above, state, below: Some(below) });
                pending.extend(seen.insert(above).then_some(above));
            }
        }
        Self { ways, top }
    }
}

impl Comparison<'_, '_> {
    /// Takes a step with `running`, which is on top of `side`.
    pub(super) fn follow(&mut self, side: usize, running: Running) -> Option<Verdict> {
        let (tables, frame) = (self.opener.tables, self.frames[side][running.frame as usize]);
        let Spines { known, ways } = &mut self.notes.spines;
        let spine = known.entry(frame.atomic).or_insert_with(|| Spine::new(&tables.derivation, frame.atomic));
        let own = Way { above: frame.atomic, state: frame.state, below: None };
        let at =
            |level: AtomicId| spine.ways.iter().copied().chain([own]).filter(move |way| way.above == level);
        let level = running.level.unwrap_or(spine.top);
        ways.clear();
        ways.extend(at(level));
        if tables.rules[tables.items[ways[0].state].rule].lazy_rounds.is_some() {
            // Rounds to come add no choice in front.
            ways.retain(|way| way.below != Some(level));
            return self.descend(side, running);
        }
        let choice = match self.notes.sides[1 - side].last() {
            Some(&Piece::Part(part)) => return self.open(1 - side, part, 0),
            Some(Piece::End(End::At(_))) => return Some(Some(side)),
            Some(&Piece::Choice(choice)) => choice,
            _ => return Some(None),
        };
        for next in 0.. {
            let Some(way) = ways.get(next) else { break };
            ways.extend(way.below.filter(|_| self.opener.is_level(way.state)).into_iter().flat_map(at));
        }
        self.choose(side, running, choice)
    }

    /// Keeps the ways that can take the other side's `choice`, and notes who wins if they take another.
    fn choose(&mut self, side: usize, running: Running, choice: Choice) -> Option<Verdict> {
        let (items, mut may_win) = (&self.opener.tables.items, [false; 2]);
        self.notes.spines.ways.retain(|way| {
            let Some((least, greatest)) = items[way.state].origins else { return false };
            may_win[side] |= least.0 < choice.rank;
            may_win[1 - side] |= greatest.0 > choice.rank;
            (least.0..=greatest.0).contains(&choice.rank)
        });
        if !choice.is_covered && may_win != [false; 2] {
            return Some(None);
        }
        self.may_win = [0, 1].map(|side| self.may_win[side] || may_win[side]);
        if self.notes.spines.ways.is_empty() {
            return Some(Some(usize::from(may_win[1])));
        }
        self.notes.sides[1 - side].pop();
        self.descend(side, running)
    }

    /// Goes down the one way that is left.
    fn descend(&mut self, side: usize, running: Running) -> Option<Verdict> {
        let [way] = self.notes.spines.ways[..] else { return Some(None) };
        let pieces = &mut self.notes.sides[side];
        pieces.pop();
        match way.below {
            None => self.opener.frame_item(&self.frames[side][running.frame as usize], pieces),
            level => {
                let nulled = Opener::nulled(Kind::Item(self.opener.tables.items[way.state].parent));
                pieces.extend([Piece::Running(Running { level, ..running }), Piece::Part(nulled)]);
            }
        }
        None
    }
}
