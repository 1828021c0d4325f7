//! The [string of a reading's choices](crate::order), unfolded from the left as far as it is needed.
//!
//! Repetitions, rules that climb and shortened tails are *chains*: each link holds all the links before it.

use crate::engine::terms::{Term, TermId};
use crate::order::{Choice, Side};
use crate::record::Label;
use crate::tables::{AtomicId, RuleId, StateId};

#[derive(Clone, Copy)]
pub(super) enum Piece {
    Choice(Choice),
    /// With whether the later one wins.
    End(End, bool),
    Part(Part),
    /// A call that has not finished.
    Running(Running),
    Restart(Restart),
    /// Nothing can be said from here on.
    Unknown,
}

/// Where a rule ends.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    /// After the token at this position, or with 0, where it begins.
    At(u32),
    /// After the present token. With None, that is where both sides end, and otherwise this tells them apart.
    Later(Option<Side>),
}

impl End {
    /// None if it is still to come.
    pub(super) fn position(self) -> Option<u32> {
        match self {
            Self::At(position) => Some(position),
            Self::Later(_) => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum PartKind {
    Item(StateId),
    Rule(RuleId),
    /// Some rule. A shortened tail does not say which.
    Tail,
}

/// A label. If that is [`TermId::EMPTY`], the part is nulled. If it is an input, its term and end are not yet known.
#[derive(Clone, Copy)]
pub(super) struct Part {
    pub(super) kind: PartKind,
    pub(super) label: Label,
    /// Its first product.
    pub(super) term: Term,
    pub(super) end: End,
    /// If so, it stands for what comes before the hole, and the filling is the next piece.
    pub(super) has_hole: bool,
}

/// Of two parts, the greater is opened first. That way, neither side opens what the other will come to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Turn {
    Sum,
    Nulled,
    Symbol,
    Input,
    /// Of a chain, with the position where it was made.
    Link(u32),
    /// A step down to a tighter precedence level, or a sum that may turn out to be anything.
    Level,
    /// With its length, and whether its term is known.
    Item(u32, bool),
}

/// The left corner of a frame's call that is in this atomic state when it finishes, or the call itself.
#[derive(Clone, Copy)]
pub(super) struct Running {
    pub(super) frame: u32,
    pub(super) level: Option<AtomicId>,
}

/// Why a comparison must begin again.
#[derive(Clone, Copy)]
pub(super) enum Restart {
    /// The difference lies in links that were leapt over.
    Leapt,
    /// This plain sum must be settled first.
    Needs(TermId),
}
