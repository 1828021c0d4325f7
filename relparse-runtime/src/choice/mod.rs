//! Which of two readings is preferred, decided during the run.
//!
//! The [first difference](crate::order) between their strings of choices decides.
//! Neither string is ever written out. Each side is a stack of [`Piece`]s, the next on top; a part that
//! the sides share is passed over whole, and otherwise one is opened. So the cost is that of the way down to the
//! first difference, however long the readings are.
//!
//! This gives no verdict where it meets a sum that is still open, or where the order depends on input to come.
//! Both readings then stay, and if both survive to the end, the forest decides by the same order.

mod opener;
mod pieces;
mod running;
mod sums;

use crate::collections::{map_bytes, recycle};
use crate::engine::question::{Frame, Question};
use crate::engine::terms::{Term, TermId};
use crate::limits::Meter;
use crate::order::{Difference, Side, Verdict};
use crate::prelude::*;
use crate::record::{Label, Past, Shortcuts};
use crate::tables::Tables;
use opener::{Opener, Winners};
use pieces::{End, Part, Piece, Restart, Turn};
use running::Spines;

/// A chain is opened link by link this often, before its links are leapt over.
const PATIENCE: u32 = 4;
/// A question may take this many steps without counting as work, as a memoized phase takes some.
const FREE_STEPS: u64 = 64;

/// The ways into a [`Judge`]. As pointers, they are linked only into programs that have preferences.
#[derive(Clone, Copy)]
pub(crate) struct Choosing {
    pub(crate) decide: fn(&mut Judge, &Tables, &mut Past, &Question) -> (Verdict, u64),
    pub(crate) winner: fn(&mut Judge, &Tables, &mut Past, TermId) -> Option<Term>,
}

impl Choosing {
    pub(crate) const NEW: Self = Self { decide: Judge::decide, winner: Judge::winner };
}

/// What a run's comparisons have found out.
#[derive(Default)]
pub(crate) struct Judge {
    notes: Findings,
    winners: Winners,
    /// Steps taken since this was last taken.
    pub(crate) work: u64,
    /// Those for the present question, with the free ones.
    steps: u64,
    /// Past either of these, no more sums are settled.
    most_work: u64,
    most_bytes: usize,
}

#[derive(Default)]
struct Findings {
    sides: [Vec<Piece>; 2],
    /// By two symbols that begin together and end apart: the verdict, and the earliest position that it needed.
    verdicts: Shortcuts<[Label; 2], (Verdict, u32), 2>,
    /// By a link of a chain and a position: its first link after that position.
    links: Shortcuts<(Label, u32), Part, 4>,
    spines: Spines,
}

impl Judge {
    /// Grants what the `meter` has left, beside `held` bytes, which include its own.
    pub(crate) fn grant(&mut self, meter: &Meter, held: usize) {
        self.most_bytes = self.bytes() + meter.bytes_left(held);
        self.most_work = meter.work_left();
    }

    fn is_spent(&self) -> bool {
        self.work > self.most_work || self.bytes() > self.most_bytes
    }

    /// Answers a question of the present phase, and says how many steps that took.
    fn decide(&mut self, tables: &Tables, past: &mut Past, question: &Question) -> (Verdict, u64) {
        self.steps = 0;
        loop {
            match self.compare(tables, past, question, past.position()) {
                Err(Restart::Needs(sum)) if !self.is_spent() => {
                    self.winner(tables, past, sum);
                }
                verdict => return (verdict.unwrap_or(Verdict::Open), self.steps),
            }
        }
    }

    fn compare(
        &mut self,
        tables: &Tables,
        past: &mut Past,
        question: &Question,
        position: u32,
    ) -> Result<Verdict, Restart> {
        let frames = if let Question::Paths(stacks) = question { stacks.sides } else { [&[][..]; 2] };
        let notes = &mut self.notes;
        let opener = Opener { tables, past, winners: &self.winners };
        let mut comparison =
            Comparison { notes, opener, frames, may_win: [false; 2], opened: 0, is_hasty: true, steps: 0 };
        let mut verdict = comparison.run(question, position);
        if matches!(
            (verdict, question),
            (Err(Restart::Leapt), _) | (Ok(Verdict::Open), Question::Products { .. })
        ) {
            comparison.notes.verdicts.abandon();
            comparison.may_win = [false; 2];
            comparison.is_hasty = false;
            verdict = comparison.run(question, position);
        }
        let Comparison { may_win, steps, .. } = comparison;
        self.work += steps.saturating_sub(FREE_STEPS);
        self.steps += steps;
        let verdict = verdict.inspect_err(|_| self.notes.verdicts.abandon())?;
        self.notes.verdicts.arrive((verdict, past.earliest));
        match verdict {
            Verdict::Wins(side) if may_win[side.other()] => Ok(Verdict::Open),
            _ => Ok(verdict),
        }
    }

    /// Forgets what is known of labels, whose names have changed.
    pub(crate) fn forget(&mut self) {
        self.notes.verdicts.clear();
        self.notes.links.clear();
        recycle(&mut self.winners);
    }

    /// Lets go of all that it knows of an input. What it knows of the grammar stays.
    pub(crate) fn dismiss(&mut self) {
        let Findings { spines, .. } = core::mem::take(self).notes;
        self.notes.spines = spines;
    }

    pub(crate) fn bytes(&self) -> usize {
        self.notes.verdicts.bytes() + self.notes.links.bytes() + map_bytes(&self.winners)
    }
}

struct Comparison<'a, 'b> {
    notes: &'a mut Findings,
    opener: Opener<'a, 'b>,
    frames: [&'a [Frame]; 2],
    /// By side, whether some input to come makes it win at a choice that has been passed.
    may_win: [bool; 2],
    /// Links opened since the last leap.
    opened: u32,
    /// Whether to leap, and to take parts with the same tokens to be the same. Either may miss the difference, but
    /// neither gives a wrong verdict: the better of two such parts could stand in for both.
    is_hasty: bool,
    steps: u64,
}

impl Comparison<'_, '_> {
    fn run(&mut self, question: &Question, position: u32) -> Result<Verdict, Restart> {
        for side in Side::BOTH {
            let pieces = &mut self.notes.sides[side];
            pieces.clear();
            match question {
                Question::Products { products, has_hole } => {
                    self.opener.product(products[side], position, *has_hole, pieces)
                }
                Question::Paths(stacks) => self.opener.stack(stacks, side, pieces),
            }
        }
        loop {
            self.steps += 1;
            let (Some(left), Some(right)) = (self.notes.sides[0].last(), self.notes.sides[1].last()) else {
                return Ok(Verdict::Open);
            };
            let found = match (left, right) {
                (&Piece::Restart(stop), _) | (_, &Piece::Restart(stop)) => return Err(stop),
                (Piece::Unknown, _) | (_, Piece::Unknown) => Some(Verdict::Open),
                (&Piece::Running(running), _) => self.follow(Side::Left, running),
                (_, &Piece::Running(running)) => self.follow(Side::Right, running),
                (Piece::Part(left), Piece::Part(right)) => self.parts([*left, *right]),
                (&Piece::Part(part), _) => self.open(Side::Left, part, 0),
                (_, &Piece::Part(part)) => self.open(Side::Right, part, 0),
                (&Piece::Choice(left), &Piece::Choice(right)) => self.pass_unless(left.against(right)),
                (&Piece::End(left, is_covered), &Piece::End(right, _)) => self.ends(left, right, is_covered),
                _ => Some(Verdict::Open),
            };
            if let Some(verdict) = found {
                return Ok(verdict);
            }
        }
    }

    fn ends(&mut self, left: End, right: End, is_covered: bool) -> Option<Verdict> {
        match (left.position(), right.position()) {
            (None, None) if left != right => Some(Verdict::Open),
            (left, right) => {
                let [left, right] = [left, right].map(|end| end.unwrap_or(u32::MAX));
                self.pass_unless(Difference::of_ends(left, right, is_covered))
            }
        }
    }

    #[inline]
    fn pass_unless(&mut self, difference: Option<Difference>) -> Option<Verdict> {
        match difference {
            Some(difference) => Some(difference.verdict()),
            None => self.pass(),
        }
    }

    /// Passes what both sides have on top. Like every step, it returns the verdict if it has found that.
    fn pass(&mut self) -> Option<Verdict> {
        for pieces in &mut self.notes.sides {
            pieces.pop();
        }
        None
    }

    fn parts(&mut self, mut parts: [Part; 2]) -> Option<Verdict> {
        if parts[0].label.is_input() || parts[1].label.is_input() {
            let past = &mut *self.opener.past;
            let labels = [parts[0].label, parts[1].label];
            // A leap must know where the other side's chain ends.
            let labels = if self.opened < PATIENCE {
                past.approach(labels)
            } else {
                labels.map(|label| past.trace(label))
            };
            for side in Side::BOTH {
                parts[side] = self.opener.named(parts[side], labels[side]);
                self.notes.sides[side].pop();
                self.notes.sides[side].push(Piece::Part(parts[side]));
            }
        }
        if self.opener.is_same(&parts[0], &parts[1], self.is_hasty) {
            return self.pass();
        }
        let turns = [self.opener.turn(&parts[0]), self.opener.turn(&parts[1])];
        let is_past = |part: &Part| !part.has_hole && part.label.position < self.opener.past.position();
        // Symbols that end apart must differ inside, so the verdict is theirs alone.
        if turns == [Turn::Symbol; 2]
            && parts[0].end != parts[1].end
            && parts.iter().all(is_past)
            && let Some((verdict, earliest)) = self.notes.verdicts.pass(parts.map(|part| part.label))
        {
            self.opener.past.reach(earliest);
            return Some(verdict);
        }
        // Whichever were opened first, the other would be next.
        if turns[0] == turns[1] && matches!(turns[0], Turn::Symbol | Turn::Item(_, true)) {
            for (part, pieces) in parts.into_iter().zip(&mut self.notes.sides) {
                pieces.pop();
                self.opener.open(part, pieces);
            }
            return None;
        }
        let side = if turns[1] > turns[0] { Side::Right } else { Side::Left };
        let other = parts[side.other()];
        let may_be_link = other.has_hole || turns[side.other()] != Turn::Symbol;
        self.open(side, parts[side], if may_be_link { other.label.position } else { 0 })
    }

    /// Opens the part on top of `side`. If that is a chain, the other side shares no link made after `shared`.
    fn open(&mut self, side: Side, mut part: Part, shared: u32) -> Option<Verdict> {
        self.notes.sides[side].pop();
        if self.is_hasty && matches!(self.opener.turn(&part), Turn::Link(_)) {
            self.opened += 1;
            if self.opened > PATIENCE {
                part = self.leap(side, part, shared);
            }
        }
        self.opener.open(part, &mut self.notes.sides[side]);
        None
    }

    /// The first link of the chain that was made after `shared`.
    fn leap(&mut self, side: Side, last: Part, shared: u32) -> Part {
        let mut link = last;
        let pieces = &mut self.notes.sides[side];
        while let Some(before) =
            self.opener.link_before(link, pieces).filter(|before| before.label.position > shared)
        {
            self.steps += 1;
            link = before;
            if link.label.position < self.opener.past.position()
                && let Some(first) = self.notes.links.pass((link.label, shared))
            {
                self.opener.past.reach(first.label.position);
                link = if first.has_hole { Part { end: last.end, ..first } } else { first };
                break;
            }
        }
        if link.label != last.label {
            pieces.push(Piece::Restart(Restart::Leapt));
        }
        self.opened = 0;
        self.notes.links.arrive(link)
    }
}
