//! Filling an arena from a script.

use crate::collections::{push_frugally, reserve_frugally};
use crate::limits::{Exceeded, Meter};
use crate::prelude::*;
use crate::record::{Batch, ChainId, Event, Reader, Stroke};
use crate::tables::{OriginId, Tables};

use super::arena::{Entry, Mark};

pub(super) fn fill(
    mut reader: Reader,
    tables: &Tables,
    meter: &Meter,
) -> Result<(Vec<Entry>, Vec<Mark>), Exceeded> {
    let likely = reader.spans().len() * 3 / 2;
    let entries =
        Vec::with_capacity(if meter.hold(likely * size_of::<Entry>()).is_ok() { likely } else { 0 });
    let mut filler = Filler { entries, symbols: Vec::with_capacity(64), marks: Vec::new(), meter };
    let mut batch = Batch::default();
    // An inline rule that was the last thing to end, if no entry has come since, is the root and needs a node.
    let mut inline = None;
    loop {
        let event = reader.event_or_batch(&mut batch);
        let next = filler.entries.len() as u32;
        let end = reader.position() + 1;
        filler.make_room(batch.strokes().len() + 1)?;
        match event {
            Some(Event::Act(chain)) => inline = Some((ChainId(chain), next, end)),
            Some(Event::Mark(origin)) => filler.mark(tables, origin)?,
            Some(event) => filler.take(event, next, end),
            None if batch.strokes().is_empty() => break,
            None => filler.run(batch.strokes(), batch.first_position()),
        }
    }
    let root = inline.filter(|&(_, next, _)| next as usize == filler.entries.len());
    filler.entries.extend(root.map(|(chain, _, end)| Entry { chain, first: 0, start: 1, end }));
    Ok((filler.entries, filler.marks))
}

struct Filler<'a> {
    entries: Vec<Entry>,
    /// For each symbol on the machine's stack: its first entry, and its first token.
    symbols: Vec<(u32, u32)>,
    marks: Vec<Mark>,
    meter: &'a Meter,
}

impl Filler<'_> {
    /// The limit is checked only where a vector must grow.
    #[inline(always)]
    fn make_room(&mut self, room: usize) -> Result<(), Exceeded> {
        let Self { entries, symbols, .. } = &*self;
        if entries.capacity() - entries.len() < room || symbols.capacity() - symbols.len() < room {
            self.check()?;
            reserve_frugally(&mut self.entries, room);
            reserve_frugally(&mut self.symbols, room);
        }
        Ok(())
    }

    fn check(&self) -> Result<(), Exceeded> {
        let is_addressable = self.entries.len() < u32::MAX as usize / 2;
        let bytes = size_of_val(self.entries.as_slice())
            + size_of_val(self.symbols.as_slice())
            + size_of_val(self.marks.as_slice());
        self.meter.hold(if is_addressable { bytes } else { usize::MAX })
    }

    /// Records the marks of `origin` whose symbols have nodes.
    #[inline(never)]
    fn mark(&mut self, tables: &Tables, origin: OriginId) -> Result<(), Exceeded> {
        let next = self.entries.len() as u32;
        let first_entry = |symbol: usize| self.symbols.get(symbol).map_or(next, |own| own.0);
        for (after, field) in tables.marks.at(origin) {
            let symbol = self.symbols.len() - 1 - after as usize;
            let entries = first_entry(symbol)..first_entry(symbol + 1);
            if !entries.is_empty() {
                push_frugally(&mut self.marks, Mark { last: next - 1, entries, field });
            }
        }
        self.check()
    }

    #[inline(always)]
    fn take(&mut self, event: Event, next: u32, end: u32) {
        match event {
            Event::Leaf(chain) => {
                self.symbols.push((next, end - 1));
                self.entries.push(Entry { chain, first: next, start: end - 1, end });
            }
            Event::Close(0) => self.symbols.push((next, end)),
            Event::Close(count) => self.symbols.truncate(self.symbols.len() + 1 - count as usize),
            Event::Node(chain) => self.entries.extend(self.symbols.last().map(|&(first, start)| Entry {
                chain,
                first,
                start,
                end,
            })),
            Event::Open | Event::Act(_) | Event::Mark(_) => {}
        }
    }

    /// Each stroke writes a symbol and an entry, and then counts them or does not. `end` is the position of the next token.
    fn run(&mut self, strokes: &[Stroke], mut end: u32) {
        let mut next = self.entries.len();
        let mut height = self.symbols.len();
        self.entries.resize(next + strokes.len(), Entry::default());
        self.symbols.resize(height + strokes.len(), (0, 0));
        let entries = self.entries.as_mut_slice();
        let symbols = self.symbols.as_mut_slice();
        for stroke in strokes {
            let fresh = (next as u32, end);
            let top = symbols[height.saturating_sub(1)];
            let (first, start) = core::hint::select_unpredictable(stroke.symbols() == 1, fresh, top);
            symbols[height] = fresh;
            end += stroke.tokens();
            height += stroke.symbols();
            entries[next] = Entry { chain: stroke.chain(), first, start, end };
            next += stroke.nodes();
            height -= stroke.joins();
        }
        self.entries.truncate(next);
        self.symbols.truncate(height);
    }
}
