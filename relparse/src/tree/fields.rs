//! Finding the children that a binding covers.
//!
//! Groups, repetitions and inline rules leave no trace in a tree, and its children alone do not always tell which
//! of them a binding took. So that `tree` need not record that, the first question derives the input again.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use relparse_core::parser::{Derivation, Input, Options, Parser};
use relparse_core::record::{Dialect, Event};
use relparse_core::tables::{FieldId, Origin, OriginId, Tables};

use super::{Node, Tree};
use crate::{Error, Grammar, names};

/// A node by its position in the order of children before parents.
type Number = usize;

#[derive(Clone, Default)]
pub(super) struct Fields {
    /// By entry, the number of its innermost node.
    numbers: Vec<Number>,
    /// Each node with each field that it is in, sorted.
    members: Vec<(Number, FieldId)>,
}

impl Fields {
    fn new<G: Grammar>(tree: &Tree<G>) -> Self {
        let (arena, mut nodes) = (&tree.arena, 0);
        let number = |entry| {
            let next = nodes + arena.chain(entry).count();
            core::mem::replace(&mut nodes, next)
        };
        let numbers = (0..arena.entries.len() as u32).map(number).collect();
        let members =
            tree.derive_again().map(|derivation| Marker::run(tree.parser.program.tables(), derivation));
        Self { numbers, members: members.unwrap_or_default() }
    }
}

impl<G: Grammar> Tree<'_, G> {
    /// The input has passed the limits once, and with another memo it might not. So this cannot fail, unless a
    /// `#[scan]` function has changed its mind.
    fn derive_again(&self) -> Result<Derivation<'static>, Error> {
        let limits =
            self.parser.options.limits.input_bytes(usize::MAX).work(u64::MAX).memory_bytes(usize::MAX);
        let parser = Parser { options: Options { limits, ..self.parser.options }, ..self.parser };
        let mut tokens =
            self.tokens().map(|token| (Ok(token.terminal().map(names::terminal_id::<G>)), token.span()));
        let tokens = self.has_own_tokens.then_some(&mut tokens as _);
        parser.derive(Input { tokens, ..self.text.into() }, Dialect::Fields, &[])
    }
}

/// A place in a list from which stretches are struck out, each in one step however many lie inside it.
enum Place<T> {
    Live(T),
    StruckUpTo(usize),
}

fn live<T>(list: &[Place<T>], mut range: Range<usize>) -> impl Iterator<Item = &T> {
    core::iter::from_fn(move || {
        loop {
            match &list[range.next()?] {
                Place::Live(item) => return Some(item),
                Place::StruckUpTo(end) => range.start = *end,
            }
        }
    })
}

fn strike<T>(list: &mut [Place<T>], range: Range<usize>) {
    if !range.is_empty() {
        list[range.start] = Place::StruckUpTo(range.end);
    }
}

/// Reads a script in the dialect of fields.
#[derive(Default)]
struct Marker {
    /// The nodes that have no parent yet. A separator's are struck out, and so are the bindings inside it.
    orphans: Vec<Place<Number>>,
    /// The bindings met so far, over ranges of `orphans`.
    bindings: Vec<Place<(FieldId, Range<usize>)>>,
    /// For each symbol on the machine's stack, where its orphans and its bindings begin.
    symbols: Vec<(usize, usize)>,
    members: Vec<(Number, FieldId)>,
}

impl Marker {
    fn run(tables: &Tables, mut derivation: Derivation) -> Vec<(Number, FieldId)> {
        let (mut marker, mut reader, mut numbers) = (Self::default(), derivation.reader(), 0..);
        while let Some(event) = reader.event() {
            match event {
                Event::Close(0) => marker.symbols.push(marker.end()),
                Event::Close(count) => marker.symbols.truncate(marker.symbols.len() + 1 - count as usize),
                Event::Act(origin) => marker.mark(&tables.origins[OriginId(origin)]),
                Event::Leaf(_) => {
                    marker.symbols.push(marker.end());
                    marker.orphans.extend(numbers.next().map(Place::Live));
                }
                Event::Node(_) => {
                    marker.adopt(marker.symbols[marker.symbols.len() - 1]);
                    marker.orphans.extend(numbers.next().map(Place::Live));
                }
                Event::Open => {}
            }
        }
        marker.adopt((0, 0));
        marker.members.sort_unstable();
        marker.members
    }

    fn end(&self) -> (usize, usize) {
        (self.orphans.len(), self.bindings.len())
    }

    /// A separator's own bindings are settled at once. Those around it then find nothing there.
    fn mark(&mut self, origin: &Origin) {
        let (end, own) = (self.end(), self.bindings.len());
        for &(after, field) in &origin.marks {
            let symbol = self.symbols.len() - 1 - after as usize;
            let (start, end) = (self.symbols[symbol], self.symbols.get(symbol + 1).copied().unwrap_or(end));
            match field {
                Some(field) => self.bindings.push(Place::Live((field, start.0..end.0))),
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

impl<'tree, 'input, G: Grammar> Node<'tree, 'input, G> {
    /// The first child that the binding `name:` covers.
    #[must_use]
    pub fn field(&self, name: &str) -> Option<Self> {
        self.fields(name).next()
    }

    /// The children that the binding `name:` covers, from left to right, without the separators of `**` and `++`. The
    /// bindings of an `#[inline]` rule count as those of the node that it is in.
    ///
    /// The first call on a tree takes about as long as making the tree did.
    pub fn fields(&self, name: &str) -> impl DoubleEndedIterator<Item = Self> + use<'tree, 'input, G> {
        let names = &self.tree.parser.program.tables().fields;
        let field = names.iter().position(|known| known == name).map(FieldId::new);
        self.children()
            .filter(move |child| field.is_some_and(|field| child.memberships().any(|own| own == field)))
    }

    /// The fields of its parent that this is in.
    pub(super) fn memberships(&self) -> impl Iterator<Item = FieldId> + use<'tree, 'input, G> {
        let Fields { numbers, members } = self.tree.fields.get_or_init(|| Box::new(Fields::new(self.tree)));
        let number = numbers[self.entry as usize] + self.tree.arena.chain_from(self.chain).count() - 1;
        let own = &members[members.partition_point(|member| member.0 < number)..];
        own.iter().take_while(move |member| member.0 == number).map(|member| member.1)
    }
}
