//! What each shape can read next.

use super::{Memo, ShapeId};
use crate::engine::{Network, Prospect};
use crate::lexer::{ByteSet, Expected, beginnings};
use crate::prelude::*;
use crate::tables::{Set, SpacingId, Tables};

#[derive(Clone)]
pub(crate) struct Expectation {
    pub(crate) classes: Set,
    /// Whether the factor below has a say too.
    pub(crate) uncovers: bool,
    beginnings: ByteSet,
    /// By spacing, the lexer's classes. Empty if the grammar has no gaps.
    acceptable: Vec<Set>,
}

impl Expectation {
    pub(crate) fn new(tables: &Tables, (classes, uncovers): (Set, bool)) -> Self {
        let gaps = &tables.lexicon.gaps;
        let spacings = SpacingId::all(gaps.holding.len());
        let acceptable = spacings.map(|spacing| gaps.unspaced(&classes, &[spacing])).collect();
        Self { beginnings: beginnings(tables, &classes), classes, uncovers, acceptable }
    }
}

/// What the lexer may know of the run, in the hot loop.
#[derive(Clone, Copy)]
pub(crate) struct Outlook<'a> {
    /// By shape, once it has been needed. [`ShapeId::PLAIN`] stands for the run's plain graph as it is now.
    pub(crate) expectations: &'a [Option<Expectation>],
    pub(crate) top: ShapeId,
    pub(crate) stack: &'a [ShapeId],
}

impl<'a> Outlook<'a> {
    /// An error is a shape whose expectation is not known yet.
    #[inline(always)]
    pub(crate) fn expectations(self) -> Result<Both<'a>, ShapeId> {
        let of = |shape: ShapeId| self.expectations.get(shape.index()).and_then(Option::as_ref).ok_or(shape);
        let top = of(self.top)?;
        Ok(Both([
            top,
            if top.uncovers { of(self.stack.last().copied().unwrap_or(ShapeId::PLAIN))? } else { top },
        ]))
    }
}

/// The expectations of the top factor and of the one below, or if that has no say, the first again.
#[derive(Clone, Copy)]
pub(crate) struct Both<'a>([&'a Expectation; 2]);

impl<'a> Both<'a> {
    #[inline(always)]
    pub(crate) fn may_begin(self, byte: u8) -> bool {
        self.0[0].beginnings.has(byte) || self.0[1].beginnings.has(byte)
    }

    /// With each spacing.
    pub(crate) fn classes(self) -> Set {
        Expected(self.0.map(|own| &own.classes)).to_set()
    }

    #[inline(always)]
    pub(crate) fn expected(self, spacing: SpacingId) -> Expected<'a> {
        Expected(self.0.map(|own| own.acceptable.get(spacing.index()).unwrap_or(&own.classes)))
    }
}

impl Memo {
    /// [`Prospect::add`] for a shape.
    pub(crate) fn add_prospect(&mut self, network: Network, shape: ShapeId, prospect: &mut Prospect) -> bool {
        let root = self.load(shape, ShapeId::PLAIN);
        prospect.add(network, &mut self.scratch, root)
    }

    pub(crate) fn learn_expectation(&mut self, network: Network, shape: ShapeId) {
        let root = self.load(shape, ShapeId::PLAIN);
        let expectation = Expectation::new(network.tables, self.scratch.expected(network, root));
        let added = (shape.index() + 1).saturating_sub(self.expectations.len());
        self.expectations.resize(self.expectations.len() + added, None);
        self.expectations[shape] = Some(expectation);
        let sets = 1 + 2 * network.tables.lexicon.gaps.holding.len();
        let set_bytes = sets * (size_of::<Set>() + network.tables.class_count() / 8);
        self.expectation_bytes += added * size_of::<Option<Expectation>>() + set_bytes;
    }
}
