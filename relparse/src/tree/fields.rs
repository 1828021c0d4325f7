//! The children that a binding covers.

use alloc::boxed::Box;
use alloc::vec::Vec;

use relparse_runtime::record::ChainId;
use relparse_runtime::tables::FieldId;
use relparse_runtime::tree::{Membership, Spot};

use super::{Node, Tree};
use crate::Grammar;

/// Each node with each field that it is in, sorted. Asking its parent for every node would take quadratic time.
#[derive(Clone)]
pub(super) struct FieldIndex(Vec<(Key, FieldId)>);

type Key = (u32, ChainId);

fn key(spot: Spot) -> Key {
    (spot.entry, spot.chain)
}

impl FieldIndex {
    fn new<G: Grammar>(tree: &Tree<G>) -> Self {
        let mut index = Vec::new();
        if !tree.tables().fields.is_empty() {
            for parent in tree.root().descendants() {
                let (children, memberships) = parent.bound_children();
                index.extend(memberships.into_iter().map(|(child, field)| (key(children[child]), field)));
            }
        }
        index.sort_unstable();
        Self(index)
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
    pub fn fields(&self, name: &str) -> impl DoubleEndedIterator<Item = Self> + use<'tree, 'input, G> {
        let field = self.tree.tables().fields.iter().position(|known| known == name);
        field.map(|field| self.covered(FieldId::new(field))).unwrap_or_default().into_iter()
    }

    /// The children in `field`.
    pub(crate) fn covered(&self, field: FieldId) -> Vec<Self> {
        let (children, memberships) = self.bound_children();
        let members = memberships.into_iter().filter(|membership| membership.1 == field);
        members.map(|(child, _)| Self { spot: children[child], ..*self }).collect()
    }

    /// The children that are in no field.
    pub(crate) fn uncovered(&self) -> impl Iterator<Item = Self> {
        let (children, memberships) = self.bound_children();
        let is_free = move |child: &usize| memberships.binary_search_by_key(child, |own| own.0).is_err();
        (0..children.len()).filter(is_free).map(move |child| Self { spot: children[child], ..*self })
    }

    fn bound_children(&self) -> (Vec<Spot>, Vec<Membership>) {
        let arena = &self.tree.arena;
        let mut children = Vec::new();
        arena.push_children(self.spot, &mut children, |spot| spot);
        children.reverse();
        let memberships = arena.memberships(self.tree.tables(), self.spot, &children);
        (children, memberships)
    }

    /// Those that this is in. The first call on a tree takes a pass over it.
    pub(super) fn fields_of_parent(&self) -> impl Iterator<Item = FieldId> + use<'tree, 'input, G> {
        let FieldIndex(index) = self.tree.fields.get_or_init(|| Box::new(FieldIndex::new(self.tree)));
        let own = key(self.spot);
        let first = index.partition_point(|member| member.0 < own);
        index[first..].iter().take_while(move |member| member.0 == own).map(|member| member.1)
    }
}
