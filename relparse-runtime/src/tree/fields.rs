//! Finding the children that a binding covers.
//!
//! Groups, repetitions and inline rules leave no trace in a tree, and its children alone do not always tell which
//! of them a binding took. So that `tree` need not record that, the first question derives the input again.

use core::ops::Range;

use crate::input::Input;
use crate::parser::{Derivation, Options, Parser};
use crate::prelude::*;
use crate::record::{Dialect, Event};
use crate::tables::{FieldId, OriginId, Rows, Tables};

use super::{Arena, Spot};

/// A node by its position in the order of children before parents.
type NodeNumber = usize;

/// The fields that each node of a tree is in.
#[derive(Clone, Default)]
pub struct Fields {
    /// By entry, the number of its innermost node.
    numbers: Vec<NodeNumber>,
    /// Each node with each field that it is in, sorted.
    members: Vec<(NodeNumber, FieldId)>,
}

impl Fields {
    /// For the `arena` that `parser` made of `input`.
    ///
    /// The input has passed the limits once, and with another memo it might not. So it is derived without them, which
    /// cannot fail unless a `#[scan]` function has changed its mind.
    pub fn new(arena: &Arena, parser: Parser, input: Input) -> Self {
        let tables = parser.program.tables();
        let mut nodes = 0;
        if tables.fields.is_empty() {
            return Self::default();
        }
        let number = |entry| {
            let next = nodes + arena.chain(entry).count();
            core::mem::replace(&mut nodes, next)
        };
        let limits = parser.options.limits.input_bytes(usize::MAX).work(u64::MAX).memory_bytes(usize::MAX);
        let parser = Parser { options: Options { limits, ..parser.options }, ..parser };
        let members =
            parser.derive(input, Dialect::Fields, &[]).map(|derivation| Marker::run(tables, derivation));
        Self {
            numbers: (0..arena.entries.len() as u32).map(number).collect(),
            members: members.unwrap_or_default(),
        }
    }

    /// The fields of its parent that a node is in.
    pub fn of<'a>(&'a self, arena: &Arena, spot: Spot) -> impl Iterator<Item = FieldId> + use<'a> {
        let innermost = self.numbers.get(spot.entry as usize).unwrap_or(&0);
        let number = innermost + arena.chain_from(spot.chain).count() - 1;
        let own = &self.members[self.members.partition_point(|member| member.0 < number)..];
        own.iter().take_while(move |member| member.0 == number).map(|member| member.1)
    }
}

/// A place in a list from which stretches are struck out, each in one step however many lie inside it.
enum Cell<T> {
    Live(T),
    StruckUpTo(usize),
}

fn live<T>(list: &[Cell<T>], mut range: Range<usize>) -> impl Iterator<Item = &T> {
    core::iter::from_fn(move || {
        loop {
            match &list[range.next()?] {
                Cell::Live(item) => return Some(item),
                Cell::StruckUpTo(end) => range.start = *end,
            }
        }
    })
}

fn strike<T>(list: &mut [Cell<T>], range: Range<usize>) {
    if !range.is_empty() {
        list[range.start] = Cell::StruckUpTo(range.end);
    }
}

/// Reads a script in the dialect of fields.
#[derive(Default)]
struct Marker {
    /// The nodes that have no parent yet. A separator's are struck out, and so are the bindings inside it.
    orphans: Vec<Cell<NodeNumber>>,
    /// The bindings met so far, over ranges of `orphans`.
    bindings: Vec<Cell<(FieldId, Range<usize>)>>,
    /// For each symbol on the machine's stack, where its orphans and its bindings begin.
    symbols: Vec<(usize, usize)>,
    members: Vec<(NodeNumber, FieldId)>,
    /// How many nodes there have been.
    nodes: NodeNumber,
}

impl Marker {
    fn run(tables: &Tables, mut derivation: Derivation) -> Vec<(NodeNumber, FieldId)> {
        let mut marker = Self::default();
        let mut reader = derivation.reader();
        while let Some(event) = reader.event() {
            match event {
                Event::Close(0) => marker.symbols.push(marker.end()),
                Event::Close(count) => marker.symbols.truncate(marker.symbols.len() + 1 - count as usize),
                Event::Act(origin) => marker.mark(tables.marks.at(OriginId(origin))),
                Event::Leaf(_) => {
                    marker.symbols.push(marker.end());
                    marker.add_orphan();
                }
                Event::Node(_) => {
                    marker.adopt(marker.symbols[marker.symbols.len() - 1]);
                    marker.add_orphan();
                }
                Event::Open => {}
            }
        }
        marker.adopt((0, 0));
        marker.members.sort_unstable();
        marker.members
    }

    fn add_orphan(&mut self) {
        self.orphans.push(Cell::Live(self.nodes));
        self.nodes += 1;
    }

    fn end(&self) -> (usize, usize) {
        (self.orphans.len(), self.bindings.len())
    }

    /// A separator's own bindings are settled at once. Those around it then find nothing there.
    fn mark(&mut self, marks: Rows<(u32, Option<FieldId>)>) {
        let end = self.end();
        let own = self.bindings.len();
        for (after, field) in marks {
            let symbol = self.symbols.len() - 1 - after as usize;
            let start = self.symbols[symbol];
            let end = self.symbols.get(symbol + 1).copied().unwrap_or(end);
            match field {
                Some(field) => self.bindings.push(Cell::Live((field, start.0..end.0))),
                None => {
                    let own = live(&self.bindings, own..self.bindings.len())
                        .filter(|binding| binding.1 == (start.0..end.0));
                    self.settle(live(&self.bindings, start.1..end.1).chain(own).cloned().collect());
                    strike(&mut self.orphans, start.0..end.0);
                    strike(&mut self.bindings, start.1..end.1);
                }
            }
        }
    }

    /// The orphans from `start` on get their parent.
    fn adopt(&mut self, start: (usize, usize)) {
        self.settle(live(&self.bindings, start.1..self.bindings.len()).cloned().collect());
        self.bindings.truncate(start.1);
        self.orphans.truncate(start.0);
    }

    /// In a recursive inline rule the ranges nest, and each node must still be looked at only once for a field.
    fn settle(&mut self, mut bindings: Vec<(FieldId, Range<usize>)>) {
        bindings.sort_unstable_by_key(|(field, range)| (*field, range.start));
        for of_field in bindings.chunk_by(|left, right| left.0 == right.0) {
            let mut done = 0;
            for (field, range) in of_field {
                let fresh = live(&self.orphans, range.start.max(done)..range.end);
                self.members.extend(fresh.map(|&number| (number, *field)));
                done = done.max(range.end);
            }
        }
    }
}
