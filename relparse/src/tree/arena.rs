//! The storage of a tree, and filling it from a script.

use alloc::sync::Arc;
use alloc::vec::Vec;

use relparse_core::limits::{Exceeded, Meter, reserve_frugally};
use relparse_core::parser::Derivation;
use relparse_core::record::{Chain, ChainId, Event, Span};

/// A chain of nodes that cover the same tokens.
#[derive(Clone, Copy)]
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
    pub(crate) fn new(mut derivation: Derivation) -> Result<Self, Exceeded> {
        let (chains, meter) = (derivation.chains(), derivation.meter.clone());
        let mut reader = derivation.reader();
        let likely = reader.spans().len() * 3 / 2;
        let fits = meter.hold(likely * size_of::<Entry>()).is_ok();
        let mut entries: Vec<Entry> = Vec::with_capacity(if fits { likely } else { 0 });
        // For each symbol on the machine's stack: its first entry, and its first token.
        let mut symbols: Vec<(u32, u32)> = Vec::with_capacity(64);
        // An inline rule that was the last thing to end, if no entry has come since, is the root and needs a node.
        let mut inline = None;
        while let Some(event) = reader.event() {
            let (next, end) = (entries.len() as u32, reader.position() + 1);
            match event {
                Event::Leaf(chain) => {
                    push(&mut symbols, (next, end - 1), &entries, &meter)?;
                    push(&mut entries, Entry { chain, first: next, start: end - 1, end }, &symbols, &meter)?;
                }
                Event::Close(0) => push(&mut symbols, (next, end), &entries, &meter)?,
                Event::Close(count) => symbols.truncate(symbols.len() + 1 - count as usize),
                Event::Node(chain) => {
                    let (first, start) = symbols[symbols.len() - 1];
                    push(&mut entries, Entry { chain, first, start, end }, &symbols, &meter)?;
                }
                Event::Act(chain) => inline = Some((ChainId(chain), next, end)),
                Event::Open => {}
            }
        }
        if let Some((chain, _, end)) = inline.filter(|&(_, next, _)| next as usize == entries.len()) {
            push(&mut entries, Entry { chain, first: 0, start: 1, end }, &symbols, &meter)?;
        }
        Ok(Self { entries, spans: derivation.into_spans(), chains })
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

/// The limit is checked only where the vector must grow, with the `other` one beside it.
#[inline(always)]
fn push<T, U>(items: &mut Vec<T>, item: T, other: &Vec<U>, meter: &Meter) -> Result<(), Exceeded> {
    if items.len() == items.capacity() {
        let is_addressable = items.len() < u32::MAX as usize / 2;
        let bytes = size_of_val(items.as_slice()) + other.capacity() * size_of::<U>();
        meter.hold(if is_addressable { bytes } else { usize::MAX })?;
        reserve_frugally(items, 1);
    }
    items.push(item);
    Ok(())
}
