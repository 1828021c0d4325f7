//! Comparing a call that has not finished with one that has.
//!
//! The alternatives on the way down to a frame's item are chosen first, but known last: the atomic state only
//! says which ways there are. A verdict stands if no way could overturn it. With `batch = step+ | step+ "go"`, a
//! running batch may yet lose by its second alternative, so it cannot win by having more steps.

use super::Comparison;
use super::opener::Opener;
use super::pieces::{End, PartKind, Piece, Running};
use crate::order::{Choice, Side, Verdict};
use crate::prelude::*;
use crate::tables::{AtomicId, Automata, Set, SetId, StateId, Tables};

/// An edge of an atomic automaton, seen from above.
#[derive(Clone, Copy)]
struct Climb {
    state: StateId,
    /// None for the frame's own item.
    below: Option<AtomicId>,
}

/// The ways that make the first choice in a rule that is running.
struct Fork {
    ways: Vec<Climb>,
    /// Whether the frame's own item is one too.
    has_own: bool,
}

#[derive(Default)]
pub(super) struct Spines {
    /// By the atomic state of a frame, and a level above that.
    known: HashMap<(AtomicId, Option<AtomicId>), Fork>,
    /// The ways at the level that is being compared.
    ways: Vec<Climb>,
}

impl Fork {
    /// Goes down from `level` through precedence levels, operators and rounds, which add no choice in front.
    fn new(tables: &Tables, bottom: AtomicId, level: Option<AtomicId>) -> Self {
        let (mut downward, top) = spine(&tables.derivation, bottom);
        let mut ways = Vec::new();
        let mut pending = vec![level.unwrap_or(top)];
        let mut has_own = false;
        while let Some(level) = pending.pop() {
            has_own |= level == bottom;
            for way in core::mem::take(downward.entry(level).or_default()) {
                let item = tables.items.at(way.state);
                let is_round = way.below == Some(level) && tables.rules.at(item.rule).lazy_rounds.is_some();
                let is_operator = item.length == 1 && tables.operator(way.state).is_some();
                if is_operator || tables.is_level(way.state) {
                    pending.extend(way.below);
                }
                if !is_round && !is_operator && item.origins.is_some() {
                    ways.push(way);
                }
            }
        }
        Self { ways, has_own }
    }
}

/// The edges that lead up from an atomic state, by where they lead, and the state of the call, where they end.
fn spine(automata: &Automata, bottom: AtomicId) -> (HashMap<AtomicId, Vec<Climb>>, AtomicId) {
    let mut downward = HashMap::<_, Vec<Climb>>::default();
    let mut top = bottom;
    let mut seen = Set::from_iter([bottom.0]);
    let mut pending = vec![bottom];
    while let Some(below) = pending.pop() {
        let atomic = automata.atomics.at(below);
        top = if atomic.exit == SetId::EMPTY { top } else { below };
        for (state, above) in automata.climbs.at(below) {
            downward.entry(above).or_default().push(Climb { state, below: Some(below) });
            if seen.insert(above.0) {
                pending.push(above);
            }
        }
    }
    (downward, top)
}

impl Comparison<'_, '_> {
    /// Takes a step with `running`, which is on top of `side`.
    pub(super) fn follow(&mut self, side: Side, running: Running) -> Option<Verdict> {
        let tables = self.opener.tables;
        let frame = self.frames[side][running.frame as usize];
        let Spines { known, ways } = &mut self.notes.spines;
        let fork = known
            .entry((frame.atomic, running.level))
            .or_insert_with(|| Fork::new(tables, frame.atomic, running.level));
        ways.clone_from(&fork.ways);
        if fork.has_own {
            ways.push(Climb { state: frame.state, below: None });
        }
        let chooses_later = |way: &Climb| {
            tables.rules.at(tables.items.at(way.state).rule).lazy_rounds.is_some()
                || tables.is_climb(way.state)
        };
        if ways.iter().any(chooses_later) {
            return self.descend(side, running);
        }
        match self.notes.sides[side.other()].last() {
            Some(&Piece::Part(part)) => self.open(side.other(), part, 0),
            Some(Piece::End(End::At(_), true)) => Some(Verdict::Wins(side)),
            Some(&Piece::Choice(choice)) => self.choose(side, running, choice),
            _ => Some(Verdict::Open),
        }
    }

    /// Keeps the ways that can take the other side's `choice`, and notes who wins if they take another.
    fn choose(&mut self, side: Side, running: Running, choice: Choice) -> Option<Verdict> {
        let items = &self.opener.tables.items;
        let mut may_win = [false; 2];
        self.notes.spines.ways.retain(|way| {
            let Some((least, greatest)) = items.at(way.state).origins else { return false };
            may_win[side] |= least.0 < choice.rank;
            may_win[side.other()] |= greatest.0 > choice.rank;
            (least.0..=greatest.0).contains(&choice.rank)
        });
        if !choice.is_covered && may_win != [false; 2] {
            return Some(Verdict::Open);
        }
        self.may_win = Side::BOTH.map(|side| self.may_win[side] || may_win[side]);
        if self.notes.spines.ways.is_empty() {
            let winner = if may_win[Side::Right] { Side::Right } else { Side::Left };
            return Some(Verdict::Wins(winner));
        }
        self.notes.sides[side.other()].pop();
        self.descend(side, running)
    }

    /// Goes down the one way that is left. Precedence may have made copies of it.
    fn descend(&mut self, side: Side, running: Running) -> Option<Verdict> {
        let tables = self.opener.tables;
        let ways = &self.notes.spines.ways;
        let key =
            |way: &Climb| (way.below, tables.items.at(way.state).origins, tables.items.at(way.state).length);
        let Some(&way) = ways.first().filter(|first| ways.iter().all(|way| key(way) == key(first))) else {
            return Some(Verdict::Open);
        };
        let pieces = &mut self.notes.sides[side];
        pieces.pop();
        match way.below {
            None => self.opener.frame_item(&self.frames[side][running.frame as usize], pieces),
            level => {
                let nulled = Opener::nulled(PartKind::Item(self.opener.tables.items.at(way.state).parent));
                pieces.extend([Piece::Running(Running { level, ..running }), Piece::Part(nulled)]);
            }
        }
        None
    }
}
