//! The storage of a tree.

use alloc::sync::Arc;
use alloc::vec::Vec;

use relparse_core::limits::{Exceeded, Limits};
use relparse_core::parser::Derivation;
use relparse_core::record::{Chain, ChainId, Span};

/// A chain of nodes that cover the same tokens.
#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    pub(super) chain: ChainId,
    /// The entries from this one up to the entry itself are its descendants.
    pub(super) first: u32,
    /// The position of its first token.
    pub(super) start: u32,
    /// The position after its last token.
    pub(super) end: u32,
}

#[derive(Clone)]
pub(crate) struct Arena {
    /// Children before parents, and left to right, so the root is last.
    pub(super) entries: Vec<Entry>,
    /// By position. The first and the last are empty, at the edges of the input.
    pub(super) spans: Vec<Span>,
    pub(super) chains: Arc<Vec<Chain>>,
}

impl Arena {
    pub(crate) fn new(mut derivation: Derivation, limits: Limits) -> Result<Self, Exceeded> {
        let (chains, meter) = (derivation.chains(), derivation.meter(limits));
        Ok(Self {
            entries: super::filler::fill(derivation.reader(), &meter)?,
            spans: derivation.into_spans(),
            chains,
        })
    }

    /// The nodes of `entry`, outermost first.
    pub(super) fn chain(&self, entry: u32) -> impl Iterator<Item = ChainId> + '_ {
        self.chain_from(self.entries[entry as usize].chain)
    }

    pub(super) fn chain_from(&self, outermost: ChainId) -> impl Iterator<Item = ChainId> + '_ {
        core::iter::successors(Some(outermost), |&chain| {
            if let Chain::Unit(_, inner) = self.chains[chain] { Some(inner) } else { None }
        })
    }

    /// The entries directly under `entry`, last first.
    pub(super) fn children(&self, entry: u32) -> impl Iterator<Item = u32> + '_ {
        let first = self.entries[entry as usize].first;
        let before = move |next: u32| (next > first).then(|| next - 1);
        core::iter::successors(before(entry), move |&child| before(self.entries[child as usize].first))
    }
}
