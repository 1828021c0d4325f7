//! The ways up and sideways from a node.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use relparse_runtime::tree::{Arena, Spot};

use super::Node;
use crate::Grammar;

/// By entry. An entry comes after its children and its earlier siblings, so 0 can stand for none.
#[derive(Clone)]
pub(super) struct Neighbours(Vec<Links>);

#[derive(Clone, Copy, Default)]
struct Links {
    parent: u32,
    next: u32,
}

impl Neighbours {
    fn new(arena: &Arena) -> Self {
        let mut links = vec![Links::default(); arena.entries.len()];
        for parent in 0..arena.entries.len() as u32 {
            let mut next = 0;
            for child in arena.children(parent) {
                links[child as usize] = Links { parent, next: core::mem::replace(&mut next, child) };
            }
        }
        Self(links)
    }
}

impl<'tree, 'input, G: Grammar> Node<'tree, 'input, G> {
    /// The node that this is a child of. The root has none.
    #[must_use]
    pub fn parent(&self) -> Option<Self> {
        match self.tree.arena.chain(self.spot.entry).take_while(|&chain| chain != self.spot.chain).last() {
            Some(chain) => Some(Self { spot: Spot { chain, ..self.spot }, ..*self }),
            // Only a node without tokens needs its floor, and if the parent has none either, it is the same.
            None => self.link_to(|links| links.parent).map(|entry| {
                let parent = self.tree.innermost(entry);
                if parent.has_tokens() {
                    parent
                } else {
                    Self { spot: Spot { floor: self.spot.floor, ..parent.spot }, ..parent }
                }
            }),
        }
    }

    /// Its parent, and so on up to the root.
    pub fn ancestors(&self) -> impl Iterator<Item = Self> + use<'tree, 'input, G> {
        core::iter::successors(self.parent(), Self::parent)
    }

    /// The parent's next child.
    #[must_use]
    pub fn next_sibling(&self) -> Option<Self> {
        self.link_to(|links| links.next).map(|entry| self.sibling(entry))
    }

    /// The parent's child before this one.
    #[must_use]
    pub fn previous_sibling(&self) -> Option<Self> {
        let first = |entry: u32| self.tree.arena.entries[entry as usize].first;
        let parent = self.link_to(|links| links.parent)?;
        (first(self.spot.entry) > first(parent)).then(|| self.sibling(first(self.spot.entry) - 1))
    }

    fn sibling(&self, entry: u32) -> Self {
        let floor = self.parent().map_or(0, |parent| parent.span().start as u32);
        Self { spot: self.tree.arena.outermost(entry, floor), ..*self }
    }

    /// Within an entry, each node is an only child, and has no links.
    fn link_to(&self, pick: fn(Links) -> u32) -> Option<u32> {
        let arena = &self.tree.arena;
        let links =
            self.tree.neighbours.get_or_init(|| Box::new(Neighbours::new(arena))).0[self.spot.entry as usize];
        Some(pick(links))
            .filter(|&entry| entry != 0 && self.spot.chain == arena.entries[self.spot.entry as usize].chain)
    }
}
