//! The storage of a tree.

use alloc::sync::Arc;
use core::ops::Range;

use crate::content::Content;
use crate::error::Error;
use crate::input::Repaired;
use crate::parser::{Derivation, Parser};
use crate::prelude::*;
use crate::record::{Chain, ChainId, Sources};
use crate::span::Span;
use crate::tables::FieldId;

/// A chain of nodes that cover the same tokens.
#[derive(Clone, Copy, Default)]
pub struct Entry {
    /// The outermost.
    pub chain: ChainId,
    /// The entries from this one up to the entry itself are its descendants.
    pub first: u32,
    /// The position of its first token.
    pub start: u32,
    /// The position after its last token.
    pub end: u32,
}

/// One node of an [`Arena`].
#[derive(Clone, Copy)]
pub struct Spot {
    /// Its entry.
    pub entry: u32,
    /// Which node of that it is.
    pub chain: ChainId,
    /// Where the parent begins. A node without tokens must not lie before that.
    pub floor: u32,
}

/// A binding or a separator, where the children alone would not tell of it.
#[derive(Clone)]
pub(super) struct Mark {
    /// The last entry of its production.
    pub(super) last: u32,
    /// Those that it covers.
    pub(super) entries: Range<u32>,
    /// None for a separator.
    pub(super) field: Option<FieldId>,
}

/// A whole tree.
#[derive(Clone)]
pub struct Arena {
    /// Children before parents, and left to right, so the root is last.
    pub entries: Vec<Entry>,
    /// By position. The first and the last are empty, at the edges of the input.
    pub spans: Vec<Span>,
    /// What those positions are in a repaired input.
    pub sources: Sources,
    /// By [`ChainId`].
    pub chains: Arc<Vec<Chain>>,
    /// In the order in which their productions end.
    pub(super) marks: Vec<Mark>,
}

impl Arena {
    /// From the derivation that `parser` made of `text`, in the dialect of trees.
    pub fn new(mut derivation: Derivation, parser: Parser, text: Content) -> Result<Self, Error> {
        let chains = derivation.chains();
        let meter = derivation.meter(parser.options.limits);
        let filled = super::filler::fill(derivation.reader(), parser.program.tables(), &meter);
        let (entries, marks) = filled.map_err(|exceeded| parser.limit(text, 0..text.len(), exceeded))?;
        let sources = core::mem::take(&mut derivation.sources);
        Ok(Self { entries, spans: derivation.into_spans(), sources, chains, marks })
    }

    /// The node of the entry point.
    pub fn root(&self) -> Spot {
        self.outermost(self.entries.len() as u32 - 1, 0)
    }

    /// The first node of `entry`.
    #[inline]
    pub fn outermost(&self, entry: u32, floor: u32) -> Spot {
        Spot { entry, chain: self.entries[entry as usize].chain, floor }
    }

    /// What the node is.
    #[inline]
    pub fn link(&self, spot: Spot) -> Chain {
        self.chains[spot.chain]
    }

    /// The bytes from its first token through its last.
    #[inline]
    pub fn span(&self, spot: Spot) -> Range<usize> {
        let entry = self.entries[spot.entry as usize];
        let span = Span::of_tokens(&self.spans, entry.start, entry.end);
        span.start.max(spot.floor as usize)..span.end.max(spot.floor as usize)
    }

    /// Whether the node has tokens, and all of them were inserted.
    pub fn is_missing(&self, spot: Spot, repaired: Option<&Repaired>) -> bool {
        let Entry { start, end, .. } = self.entries[spot.entry as usize];
        repaired.is_some_and(|repaired| repaired.are_missing(self.sources.of(start..end)))
    }

    /// Last first.
    pub fn push_children<T>(&self, spot: Spot, stack: &mut Vec<T>, wrap: impl Fn(Spot) -> T) {
        match self.link(spot) {
            Chain::Leaf(_) => {}
            Chain::Unit(_, chain) => stack.push(wrap(Spot { chain, ..spot })),
            Chain::Node(_) => {
                let floor = self.span(spot).start as u32;
                stack.extend(self.children(spot.entry).map(|entry| wrap(self.outermost(entry, floor))));
            }
        }
    }

    /// `top` and all under it, parents first and from left to right, each with its depth.
    pub fn descendants(&self, top: Spot) -> impl Iterator<Item = (usize, Spot)> + '_ {
        let mut pending = vec![(0, top)];
        core::iter::from_fn(move || {
            let (depth, spot) = pending.pop()?;
            self.push_children(spot, &mut pending, |child| (depth + 1, child));
            Some((depth, spot))
        })
    }

    /// The nodes of `entry`, outermost first.
    pub fn chain(&self, entry: u32) -> impl Iterator<Item = ChainId> + '_ {
        self.chain_from(self.entries[entry as usize].chain)
    }

    /// The nodes from `outermost` inward.
    pub fn chain_from(&self, outermost: ChainId) -> impl Iterator<Item = ChainId> + '_ {
        core::iter::successors(Some(outermost), |&chain| {
            if let Chain::Unit(_, inner) = self.chains[chain] { Some(inner) } else { None }
        })
    }

    /// The entries directly under `entry`, last first.
    pub fn children(&self, entry: u32) -> impl Iterator<Item = u32> + '_ {
        let first = self.entries[entry as usize].first;
        let before = move |next: u32| (next > first).then(|| next - 1);
        core::iter::successors(before(entry), move |&child| before(self.entries[child as usize].first))
    }
}
