//! Labels: expressions for the derivations that lead along an edge.
//!
//! This is the free semiring. A label is a sum, kept as a linked list of products, and is named by its first
//! product. Operands always come before the term that uses them, though a sum may gain products later.

use core::hash::{Hash, Hasher};

use crate::collections::{pack, push_frugally};
use crate::index::index;
use crate::prelude::*;
use crate::tables::{ProductionId, StateId};

index! {
    /// A label. The top two bits tell a term from an input slot, a token and the constants.
    pub(crate) struct TermId;
}

/// What a [`TermId`] stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operand {
    Term,
    /// The label in this slot of a memoized phase's input. In the plain graph, that of a spilled slot.
    Input(u32),
    /// The token at this position.
    Token(u32),
    /// No tokens: whatever stands here is nulled.
    Empty,
    /// The place that [`Operation::Plug`] fills.
    Hole,
}

impl TermId {
    pub(crate) const EMPTY: Self = Self(u32::MAX);
    pub(crate) const HOLE: Self = Self(u32::MAX - 1);
    const PAYLOAD: u32 = (1 << 30) - 1;

    pub(crate) fn input(slot: usize) -> Self {
        Self(1 << 30 | slot as u32)
    }

    pub(crate) fn token(position: usize) -> Self {
        Self(2 << 30 | position as u32)
    }

    /// The slot of an input.
    pub(crate) fn slot(self) -> usize {
        (self.0 & Self::PAYLOAD) as usize
    }

    #[inline]
    pub(crate) fn operand(self) -> Operand {
        match self.0 >> 30 {
            0 => Operand::Term,
            1 => Operand::Input(self.0 & Self::PAYLOAD),
            2 => Operand::Token(self.0 & Self::PAYLOAD),
            _ if self == Self::HOLE => Operand::Hole,
            _ => Operand::Empty,
        }
    }

    /// A hole is always the last symbol that is not nulled.
    pub(crate) fn has_hole(mut self, terms: &[Term]) -> bool {
        while self.is_term() {
            let term = terms[self];
            self = if term.right == Self::EMPTY { term.left } else { term.right };
        }
        self == Self::HOLE
    }

    #[inline]
    pub(crate) fn is_input(self) -> bool {
        self.0 >> 30 == 1
    }

    #[inline]
    pub(crate) fn is_term(self) -> bool {
        self.0 <= Self::PAYLOAD
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Operation {
    /// The item `left`, followed by the symbol `right`, reaches this state.
    Extend(StateId),
    /// The item `right` is this whole production.
    Reduce(ProductionId),
    /// `left` with `right` in its hole: the paper's `wrap`.
    Plug,
    /// Just `right`.
    Same,
}

/// One product of a sum.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Term {
    /// An [`Operation`], with its kind in the low two bits.
    code: u32,
    pub(crate) left: TermId,
    pub(crate) right: TermId,
    /// The sum's next product, or [`TermId::EMPTY`].
    pub(crate) next: TermId,
}

impl Hash for Term {
    /// In one piece, which a hasher takes in one step.
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u128(pack([self.code, self.left.0, self.right.0, self.next.0]));
    }
}

impl Term {
    #[inline]
    pub(crate) fn new(operation: Operation, left: TermId, right: TermId) -> Self {
        let code = match operation {
            Operation::Extend(state) => state.0 << 2,
            Operation::Reduce(production) => production.0 << 2 | 1,
            Operation::Plug => 2,
            Operation::Same => 3,
        };
        Self { code, left, right, next: TermId::EMPTY }
    }

    #[inline]
    pub(crate) fn operation(self) -> Operation {
        match self.code & 3 {
            0 => Operation::Extend(StateId(self.code >> 2)),
            1 => Operation::Reduce(ProductionId(self.code >> 2)),
            2 => Operation::Plug,
            _ => Operation::Same,
        }
    }

    /// The product without the rest of its sum.
    #[inline]
    pub(crate) fn alone(self) -> Self {
        Self { next: TermId::EMPTY, ..self }
    }

    #[inline]
    pub(crate) fn map(self, rename: impl Fn(TermId) -> TermId) -> Self {
        Self { code: self.code, left: rename(self.left), right: rename(self.right), next: rename(self.next) }
    }
}

/// An arena of terms.
#[derive(Clone, Default)]
pub(crate) struct Terms {
    pub(crate) terms: Vec<Term>,
}

impl Terms {
    /// The most terms or tokens that a [`TermId`] or a script can address.
    pub(crate) const CAPACITY: usize = 1 << 28;

    /// Starts a sum.
    #[inline]
    pub(crate) fn start(&mut self, term: Term) -> TermId {
        push_frugally(&mut self.terms, term);
        TermId::new(self.terms.len() - 1)
    }

    /// Adds a product to a sum.
    #[inline]
    pub(crate) fn add(&mut self, sum: TermId, mut term: Term) {
        term.next = self.terms[sum].next;
        self.terms[sum].next = self.start(term);
    }

    /// The name that the next term will get.
    pub(crate) fn next_id(&self) -> TermId {
        TermId::new(self.terms.len())
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.terms.as_slice())
    }
}
