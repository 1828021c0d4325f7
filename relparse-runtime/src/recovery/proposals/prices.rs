//! What an edit of tokens costs in a scene: for the slip, for its place, and for how usual its result is.

use core::ops::Range;

use super::Proposer;
use crate::lexer::margin;
use crate::recovery::cost::{self, Bits, ORDER};
use crate::recovery::outline::statement_margin;
use crate::recovery::states::NO_TOKEN;
use crate::recovery::trail::StageId;
use crate::tables::{ClassId, Role};

/// Of a longer insertion, only so many tokens are priced one by one. What is open must be closed in any case.
const PRICED: usize = 4;
/// About so many kinds of token can come after a keyword.
const USUAL_CHOICE: usize = 15;

impl Proposer<'_, '_, '_> {
    /// Of a fresh slip by which the `deleted` pieces were typed for the `inserted` tokens.
    pub(super) fn price(&mut self, deleted: Range<usize>, inserted: &[ClassId]) -> Bits {
        let is_single =
            deleted.len().max(inserted.len()) == 1 && !deleted.clone().any(|piece| self.is_break(piece));
        let share = if is_single { self.habits.room_for_prices() } else { 1.0 };
        let strayed: Bits = deleted.clone().map(|piece| self.stray(piece)).sum();
        let ease = if self.is_easy(deleted.clone(), inserted) { cost::EASY } else { 0.0 };
        let mut bits = cost::SLIP + share * strayed + ease + self.rarity(deleted.clone());
        bits += self.place(deleted.clone(), inserted) + self.novelty(deleted.clone(), inserted);
        bits = bits.min(cost::GARBLED + self.scene.count(deleted.clone()) as f32);
        // Text that is no token shows that one was meant there, as `?` may stand for a number.
        let stands_for_one = self.scene.classes[deleted.clone()] == [NO_TOKEN]
            && matches!(inserted, &[class] if self.reader.tables.terminal(class).literal.is_none());
        let lost = self.lost(inserted, deleted.end, if stands_for_one { 0.0 } else { share });
        bits + lost + self.freedom(deleted.start, inserted)
    }

    /// Of the slip that was just made, or of its other half. Each word that is lost is still dear.
    pub(super) fn sequel_price(
        &mut self,
        deleted: Range<usize>,
        inserted: &[ClassId],
        is_other_half: bool,
    ) -> Bits {
        let words = deleted.clone().filter(|&piece| self.is_word(piece));
        let strayed: Bits = words.map(|piece| self.stray(piece)).sum();
        let novelty = self.novelty(deleted.clone(), inserted) + self.rarity(deleted.clone());
        // What was meant once is no novelty.
        let slip = if is_other_half { cost::OTHER_HALF + novelty } else { cost::AGAIN + novelty.min(0.0) };
        slip + strayed + self.place(deleted, inserted)
    }

    /// Of a slip of spelling that costs these `bits`.
    pub(super) fn typo_price(&mut self, deleted: Range<usize>, meant: ClassId, bits: Bits) -> Bits {
        cost::SLIP + bits + self.place(deleted.clone(), &[meant]) + self.novelty(deleted, &[meant])
    }

    /// Of two keywords that fit, the one that leaves less choice for the next token explains it better.
    fn freedom(&mut self, piece: usize, inserted: &[ClassId]) -> Bits {
        let &[class] = inserted else { return 0.0 };
        if self.reader.tables.terminal(class).word_of.is_none() {
            return 0.0;
        }
        let before = self.state_before(piece);
        let Some(after) = self.reader.states.step(before, class) else { return 0.0 };
        let expected = self.reader.states.expected(after);
        let choice = expected.iter().filter(|&class| (class as usize) < self.reader.tables.class_count());
        cost::rank(choice.count()) - cost::rank(USUAL_CHOICE)
    }

    /// The tokens come before the piece `next`, and that `share` of their price counts.
    fn lost(&self, inserted: &[ClassId], next: usize, share: f32) -> Bits {
        let tables = self.reader.tables;
        let visible = inserted.iter().filter(|&&class| !tables.lexicon.is_layout(class));
        let count = visible.clone().count();
        let ends_line = self.scene.ends_line[next];
        let breaks_line = count < inserted.len() && (count == 0 || !ends_line);
        let priced = if self.is_at_end(next) { 1 } else { PRICED };
        let bits: Bits = visible.take(priced).map(|&class| cost::omission(tables.terminal(class))).sum();
        share * bits + cost::rank(count.saturating_sub(1)) + if breaks_line { cost::LINE_BREAK } else { 0.0 }
    }

    /// Whether a line or a statement ends before `piece`. To leave one unfinished is one slip, however much it lacks.
    fn is_at_end(&self, piece: usize) -> bool {
        self.scene.ends_line[piece] || self.role(self.scene.classes[piece]) == Role::Terminator
    }

    /// Whether it is a token of `indentation`, or one of the grammar's own for the end of a line.
    fn is_break(&self, piece: usize) -> bool {
        self.reader.tables.lexicon.is_layout(self.scene.classes[piece])
            || self.typed(piece..piece + 1).starts_with(['\n', '\r'])
    }

    fn stray(&self, piece: usize) -> Bits {
        let class = self.scene.classes[piece];
        let typed = self.typed(piece..piece + 1);
        let is_word = self.is_word(piece);
        match class {
            _ if self.is_break(piece) => cost::LINE_BREAK,
            _ if self.scene.count(piece..piece + 1) == 0 => 0.0,
            // It was most likely meant to be a token.
            NO_TOKEN if is_word => 2.0 * cost::STRAY_WORD + cost::rank(typed.len()),
            NO_TOKEN => 0.0,
            _ if is_word => cost::STRAY_WORD + cost::rank(typed.len() - 1) / 2.0,
            _ => cost::STRAY_MARK,
        }
    }

    /// A token that was not meant must still have been typed, and a rare one is the less likely to have been.
    fn rarity(&self, pieces: Range<usize>) -> Bits {
        let typed = pieces.filter(|&piece| self.scene.count(piece..piece + 1) > 0);
        typed.map(|piece| cost::HABIT * self.habits.surprise(&[self.scene.classes[piece]], 0)).sum()
    }

    fn is_easy(&self, deleted: Range<usize>, inserted: &[ClassId]) -> bool {
        let scene = self.scene;
        match (&scene.classes[deleted.clone()], inserted) {
            (&[typed], []) => {
                let is_trailing = self.role(typed) == Role::Separator
                    && self.role(scene.classes[deleted.end]) == Role::Closer;
                let is_twice = deleted.start > 0
                    && self.typed(deleted.start - 1..deleted.start) == self.typed(deleted.clone());
                is_trailing || is_twice || self.is_in_word(deleted.start) || self.is_in_word(deleted.end)
            }
            (&[typed], &[meant]) => match (self.role(typed), self.role(meant)) {
                (Role::Connector | Role::Terminator, Role::Separator) => true,
                (typed, meant) => typed == meant && typed != Role::Content,
            },
            _ => false,
        }
    }

    /// What an edit costs where it is, whatever slip it undoes.
    fn place(&mut self, deleted: Range<usize>, inserted: &[ClassId]) -> Bits {
        let distance = cost::rank(self.scene.failure.saturating_sub(deleted.start));
        let oddity = if self.is_odd(deleted.clone(), inserted) { cost::ODD } else { 0.0 };
        distance + oddity + self.layout(deleted, inserted)
    }

    /// A token that changes nothing, as a comma before the end does; a dot before a space; a comma outside all brackets;
    /// a bracket closed in the middle of what could stand in it.
    fn is_odd(&mut self, deleted: Range<usize>, inserted: &[ClassId]) -> bool {
        let &[class] = inserted else { return false };
        let before = *self.reader.stage(self.scene.stages[deleted.start]);
        let next = self.scene.classes[deleted.end];
        let is_last = matches!(self.role(next), Role::Closer | Role::Terminator);
        match self.role(class) {
            _ if deleted.is_empty() && self.is_in_word(deleted.start) => true,
            Role::Closer => {
                deleted.end < self.scene.failure
                    && !self.scene.ends_line[deleted.end]
                    && !is_last
                    && self.role(next) != Role::Separator
            }
            _ if is_last => self.reader.states.step(before.state, next).is_some(),
            Role::Connector => self.scene.gap(self.reader.text, deleted.end) == " ",
            // Among characters, such marks part things everywhere, as in a date or an address.
            Role::Separator if self.reader.tables.is_scannerless() => false,
            Role::Separator => before.depth == 0 && !self.scene.ends_line[deleted.end],
            _ => false,
        }
    }

    /// Whether `piece` begins between two letters or digits, as the `9` of `09` may.
    fn is_in_word(&self, piece: usize) -> bool {
        let halves = self.reader.text.split_at_checked(self.scene.pieces[piece].span.start as usize);
        halves.is_some_and(|(before, after)| {
            before.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric)
        })
    }

    fn layout(&self, deleted: Range<usize>, inserted: &[ClassId]) -> Bits {
        let lexicon = &self.reader.tables.lexicon;
        let last = inserted.iter().rfind(|&&class| !lexicon.is_layout(class));
        let is_at_end = match last.map(|&last| self.role(last)) {
            Some(Role::Closer | Role::Separator | Role::Terminator) => deleted.is_empty(),
            Some(_) => false,
            None => deleted.len() == 1 && self.role(self.scene.classes[deleted.start]) != Role::Content,
        };
        if self.closes_too_much(deleted.clone(), inserted) {
            cost::INDENTATION
        } else if is_at_end && self.scene.ends_line[deleted.end] {
            cost::EASY
        } else {
            0.0
        }
    }

    /// Whether it closes something that the next line is still indented into, or that it closes itself.
    fn closes_too_much(&self, deleted: Range<usize>, inserted: &[ClassId]) -> bool {
        let reader = &*self.reader;
        let closers = inserted.iter().filter(|&&class| self.role(class) == Role::Closer).count() as u32;
        let before = self.scene.stages[deleted.start];
        if closers == 0
            || closers > reader.stage(before).depth
            || inserted.iter().any(|&class| reader.tables.lexicon.is_layout(class))
        {
            return false;
        }
        let Some(next) = margin(reader.text, self.scene.pieces[deleted.end].span) else { return false };
        let opener = reader.trail.opener_at(before, reader.stage(before).depth + 1 - closers);
        let is_closer = self.role(self.scene.classes[deleted.end]) == Role::Closer;
        let outer = statement_margin(reader, opener).filter(|_| opener != StageId::START);
        outer.is_some_and(|outer| outer < next || outer == next && is_closer)
    }

    /// Of a slip in how the text is lexed. Its tokens are not known yet, but the failure's will be no surprise among them.
    pub(super) fn text_slip(&self) -> Bits {
        let failure = self.scene.failure;
        cost::SLIP + (self.rarity(failure..failure + 1) - cost::HABIT * self.surprises[failure]).min(0.0)
    }

    /// How much more surprising the tokens are with the edit.
    fn novelty(&self, deleted: Range<usize>, inserted: &[ClassId]) -> Bits {
        let classes = &self.scene.classes;
        let start = deleted.start.saturating_sub(ORDER - 1);
        let end = classes.len().min(deleted.end + ORDER - 1);
        if inserted.len() > PRICED {
            return 0.0;
        }
        let mut edited = [NO_TOKEN; 2 * ORDER + PRICED];
        let mut length = 0;
        for &class in classes[start..deleted.start].iter().chain(inserted).chain(&classes[deleted.end..end]) {
            edited[length] = class;
            length += 1;
        }
        let old: Bits = self.surprises[deleted.start..end].iter().sum();
        let change = cost::HABIT * (self.habits.surprise(&edited[..length], deleted.start - start) - old);
        // An input that has one slip all through it has never shown what was meant.
        let change = change.min(cost::SLIP);
        if self.is_at_end(deleted.end) { change / inserted.len().max(1) as f32 } else { change }
    }
}
