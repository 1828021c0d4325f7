//! Which of two readings is preferred, decided during the run.
//!
//! A derivation is a string of the choices that a backtracking top-down parser makes, and the first difference
//! decides. Neither string is ever written out. Each side is a stack of [`Piece`]s, the next on top; a part that
//! the sides share is passed over whole, and otherwise one is opened. So the cost is that of the way down to the
//! first difference, however long the readings are.
//!
//! This gives no verdict where it meets a sum that is still open, or where the order depends on input to come.
//! Both readings then stay, and if both survive to the end, the forest decides by the same order.

mod pieces;
mod running;

use crate::engine::question::{Frame, Question, Verdict};
use crate::prelude::*;
use crate::record::{Label, Past, Shortcuts};
use crate::tables::Tables;
use pieces::{End, Opener, Part, Piece, Turn};
use running::Spines;

/// A chain is opened link by link this often, before its links are leapt over.
const PATIENCE: u32 = 4;
/// A question may take this many steps without counting as work, as a memoized phase takes some.
const FREE_STEPS: u64 = 64;

/// The buffers of a run's comparisons, and what they have found out.
#[derive(Default)]
pub(crate) struct Judge {
    sides: [Vec<Piece>; 2],
    /// By two symbols that begin together and end apart.
    verdicts: Shortcuts<[Label; 2], Verdict, 4>,
    /// By a link of a chain and a position: its first link after that position.
    links: Shortcuts<(Label, u32), Part, 4>,
    spines: Spines,
    /// Steps taken since this was last taken.
    pub(crate) work: u64,
}

impl Judge {
    pub(crate) fn decide(&mut self, tables: &Tables, past: &mut Past, question: &Question) -> Verdict {
        let frames = if let Question::Stacks(frames) = question { &frames[..] } else { &[] };
        let opener = Opener { tables, past };
        let mut comparison =
            Comparison { judge: self, opener, frames, may_win: [false; 2], opened: 0, leaps: true, steps: 0 };
        let verdict = comparison.run(question).unwrap_or_else(|Leapt| {
            (comparison.may_win, comparison.leaps) = ([false; 2], false);
            comparison.run(question).unwrap_or(None)
        });
        let (may_win, steps) = (comparison.may_win, comparison.steps);
        self.work += steps.saturating_sub(FREE_STEPS);
        self.verdicts.arrive(verdict).filter(|&winner| !may_win[1 - winner])
    }

    /// Forgets what is known of labels, whose names have changed.
    pub(crate) fn forget(&mut self) {
        self.verdicts.clear();
        self.links.clear();
    }

    pub(crate) fn bytes(&self) -> usize {
        self.verdicts.bytes() + self.links.bytes()
    }
}

/// The difference lies in links that were leapt over.
struct Leapt;

struct Comparison<'a, 'b> {
    judge: &'a mut Judge,
    opener: Opener<'a, 'b>,
    frames: &'a [Frame],
    /// By side, whether some input to come makes it win at a choice that has been passed.
    may_win: [bool; 2],
    /// Links opened since the last leap.
    opened: u32,
    leaps: bool,
    steps: u64,
}

impl Comparison<'_, '_> {
    fn run(&mut self, question: &Question) -> Result<Verdict, Leapt> {
        for (side, pieces) in self.judge.sides.iter_mut().enumerate() {
            pieces.clear();
            match question {
                Question::Products { products, has_hole } => {
                    self.opener.product(products[side], *has_hole, pieces)
                }
                Question::Stacks(frames) => self.opener.stack(frames, side, pieces),
            }
        }
        loop {
            self.steps += 1;
            let [Some(left), Some(right)] = self.judge.sides.each_ref().map(|pieces| pieces.last()) else {
                return Ok(None);
            };
            let found = match (left, right) {
                (Piece::Leapt, _) | (_, Piece::Leapt) => return Err(Leapt),
                (Piece::Unknown, _) | (_, Piece::Unknown) => Some(None),
                (&Piece::Running(running), _) => self.follow(0, running),
                (_, &Piece::Running(running)) => self.follow(1, running),
                (Piece::Part(left), Piece::Part(right)) => self.parts([*left, *right]),
                (&Piece::Part(part), _) => self.open(0, part, 0),
                (_, &Piece::Part(part)) => self.open(1, part, 0),
                (&Piece::Choice(left), &Piece::Choice(right)) if left.rank == right.rank => self.pass(),
                (Piece::Choice(left), Piece::Choice(right)) => {
                    Some(left.is_covered.then_some(usize::from(right.rank < left.rank)))
                }
                (Piece::End(left), Piece::End(right)) if left == right => self.pass(),
                (Piece::End(End::At(_)), Piece::End(End::Later(_))) => Some(Some(1)),
                (Piece::End(End::Later(_)), Piece::End(End::At(_))) => Some(Some(0)),
                (Piece::End(End::At(left)), Piece::End(End::At(right))) => {
                    Some(Some(usize::from(right > left)))
                }
                _ => Some(None),
            };
            if let Some(verdict) = found {
                return Ok(verdict);
            }
        }
    }

    /// Passes what both sides have on top. Like every step, it returns the verdict if it has found that.
    fn pass(&mut self) -> Option<Verdict> {
        self.judge.sides.iter_mut().for_each(|pieces| _ = pieces.pop());
        None
    }

    fn parts(&mut self, mut parts: [Part; 2]) -> Option<Verdict> {
        if parts[0].label.is_input() || parts[1].label.is_input() {
            let (past, labels) = (&mut *self.opener.past, [parts[0].label, parts[1].label]);
            // A leap must know where the other side's chain ends.
            let labels = if self.opened < PATIENCE {
                past.approach(labels)
            } else {
                labels.map(|label| past.trace(label))
            };
            for side in 0..2 {
                parts[side] = self.opener.named(parts[side], labels[side]);
                self.judge.sides[side].pop();
                self.judge.sides[side].push(Piece::Part(parts[side]));
            }
        }
        if self.opener.is_same(parts[0], parts[1]) {
            return self.pass();
        }
        let turns = parts.map(|part| self.opener.turn(part));
        let is_past = |part: &Part| !part.has_hole && part.label.position < self.opener.past.position();
        // Symbols that end apart must differ inside, so the verdict is theirs alone.
        if turns == [Turn::Symbol; 2]
            && parts[0].end != parts[1].end
            && parts.iter().all(is_past)
            && let Some(verdict) = self.judge.verdicts.pass(parts.map(|part| part.label))
        {
            self.opener.past.reach = u32::MAX;
            return Some(verdict);
        }
        let side = usize::from(turns[1] > turns[0]);
        let other = parts[1 - side];
        let may_be_link = other.has_hole || turns[1 - side] != Turn::Symbol;
        self.open(side, parts[side], if may_be_link { other.label.position } else { 0 })
    }

    /// Opens the part on top of `side`. If that is a chain, the other side shares no link made after `shared`.
    fn open(&mut self, side: usize, mut part: Part, shared: u32) -> Option<Verdict> {
        self.judge.sides[side].pop();
        if self.leaps && matches!(self.opener.turn(part), Turn::Link(_)) {
            self.opened += 1;
            if self.opened > PATIENCE {
                part = self.leap(side, part, shared);
            }
        }
        self.opener.open(part, &mut self.judge.sides[side]);
        None
    }

    /// The first link of the chain that was made after `shared`.
    fn leap(&mut self, side: usize, last: Part, shared: u32) -> Part {
        let (mut link, pieces) = (last, &mut self.judge.sides[side]);
        while let Some(before) =
            self.opener.link_before(link, pieces).filter(|before| before.label.position > shared)
        {
            self.steps += 1;
            link = before;
            if link.label.position < self.opener.past.position()
                && let Some(first) = self.judge.links.pass((link.label, shared))
            {
                self.opener.past.reach = u32::MAX;
                link = if first.has_hole { Part { end: last.end, ..first } } else { first };
                break;
            }
        }
        pieces.extend((link.label != last.label).then_some(Piece::Leapt));
        self.opened = 0;
        self.judge.links.arrive(link)
    }
}
