//! The one cost: how unlikely a person is to have needed an edit.
//!
//! It is in bits, so what costs one more is taken to be half as likely, and the parts of a repair add up. Where one of
//! several places or amounts is picked, the `n`th costs `log2(n)`. The prices here are rounded from a fit to mistakes
//! in Python that people made, to generated ones in Java and Lua, and to the tests.

mod habits;
mod likeness;

pub(super) use habits::{Habits, MOST_TOKENS, ORDER};
pub(super) use likeness::misspelling;

use crate::tables::{Role, Terminal};

pub(super) type Bits = f32;

/// That there is a slip just here: about one token in a thousand has one.
pub(super) const SLIP: Bits = 10.0;
/// In the place of that, for the same slip again soon after.
pub(super) const AGAIN: Bits = 3.0;
/// In the place of that, for the closer of an opener that was just edited. No edit costs less.
pub(super) const OTHER_HALF: Bits = 1.0;

/// What was left out. A closer costs nothing more, since it is forgotten most.
const LOST_MARK: Bits = 1.0;
/// A word, a value or an operator says something, so it is missed sooner.
const LOST_CONTENT: Bits = 4.0;
/// A line break, lost or stray, is seen at once.
pub(super) const LINE_BREAK: Bits = 12.0;

/// What was typed and not meant. That is rarer than to leave it out.
pub(super) const STRAY_MARK: Bits = 3.0;
/// People seldom write a word that they do not mean, and the longer it is, the less.
pub(super) const STRAY_WORD: Bits = 5.0;

/// For a slip that is easily made: at the end of a line, a token twice, or one mark for another of its role.
pub(super) const EASY: Bits = -3.0;
/// For a result that parses, but that people seldom write.
pub(super) const ODD: Bits = 4.0;
/// For a closer against the indentation. An edit that the indentation points to costs so much less.
pub(super) const INDENTATION: Bits = 7.0;
/// The share of a change in [surprise](Habits::surprise) that counts, since counts from one input are rough.
pub(super) const HABIT: f32 = 0.6;

/// In tokens. Prose and other garbage seldom fit a grammar for so long, so a reading that has read them has a *footing*.
pub(super) const FOOTING: u32 = 12;
/// What a reading that is stuck is taken to need, once it has a footing. It is about a dear single edit.
pub(super) const ANOTHER_MISTAKE: Bits = 30.0;
/// A repair is advised if each other costs this much more.
pub(super) const CLEAR_LEAD: Bits = 2.0;
/// A mistake that costs this much is garbage: it gets no advice, and the rest of a line never costs much more.
pub(super) const GARBLED: Bits = 50.0;

/// Of leaving out such a token.
pub(super) fn omission(terminal: &Terminal) -> Bits {
    match terminal.role {
        Role::Closer => 0.0,
        Role::Opener | Role::Separator | Role::Connector | Role::Terminator => LOST_MARK,
        Role::Content => LOST_CONTENT,
    }
}

/// Of picking the one that has so many before it.
pub(super) fn rank(before: usize) -> Bits {
    log2(1.0 + before as f32)
}

/// To within a tenth, and the same on every machine.
fn log2(number: f32) -> f32 {
    number.to_bits() as f32 / (1 << 23) as f32 - 127.0
}
