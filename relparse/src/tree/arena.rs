//! The storage of a tree, and filling it from a script.

use alloc::sync::Arc;
use alloc::vec::Vec;

use relparse_core::limits::Exceeded;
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
    pub(crate) fn new(mut derivation: Derivation, most_bytes: usize) -> Result<Self, Exceeded> {
        let chains = derivation.chains();
        let mut reader = derivation.reader();
        let spans = reader.spans().to_vec();
        let most_entries = (most_bytes.saturating_sub(size_of_val(spans.as_slice())) / size_of::<Entry>())
            .min(u32::MAX as usize);
        let mut entries: Vec<Entry> = Vec::with_capacity(spans.len() * 3 / 2);
        // For each symbol on the machine's stack: its first entry, and its first token.
        let mut symbols: Vec<(u32, u32)> = Vec::with_capacity(64);
        while let Some(event) = reader.event() {
            let (next, end) = (entries.len() as u32, reader.position() + 1);
            match event {
                Event::Leaf(chain) => {
                    symbols.push((next, end - 1));
                    entries.push(Entry { chain, first: next, start: end - 1, end });
                }
                Event::Close(0) => symbols.push((next, end)),
                Event::Close(count) => symbols.truncate(symbols.len() + 1 - count as usize),
                Event::Node(_) if entries.len() >= most_entries => return Err(Exceeded::Memory),
                Event::Node(chain) => {
                    entries.extend(symbols.last().map(|&(first, start)| Entry { chain, first, start, end }))
                }
                Event::Open | Event::Act(_) => {}
            }
        }
        Ok(Self { entries, spans, chains })
    }

    /// The entries directly under `entry`, last first.
    pub(super) fn children(&self, entry: u32) -> impl Iterator<Item = u32> + '_ {
        let first = self.entries[entry as usize].first;
        let before = move |next: u32| (next > first).then(|| next - 1);
        core::iter::successors(before(entry), move |&child| before(self.entries[child as usize].first))
    }
}
