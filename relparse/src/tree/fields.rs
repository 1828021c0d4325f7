//! The children that a binding covers.

use alloc::boxed::Box;

use relparse_runtime::input::Input;
use relparse_runtime::tables::FieldId;
use relparse_runtime::tree::Fields;

use super::{Node, Tree};
use crate::Grammar;

impl<G: Grammar> Tree<'_, G> {
    fn find_fields(&self) -> Fields {
        let mut tokens =
            self.tokens().filter(Node::has_tokens).map(|token| (Ok(token.terminal_id()), token.span()));
        let tokens = self.has_own_tokens.then_some(&mut tokens as _);
        Fields::new(
            &self.arena,
            self.parser,
            Input { tokens, repaired: self.repaired.as_deref(), ..self.text.into() },
        )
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
        let names = &self.tree.tables().fields;
        let field = names.iter().position(|known| known == name).map(FieldId::new);
        self.children()
            .filter(move |child| field.is_some_and(|field| child.memberships().any(|own| own == field)))
    }

    /// The fields of its parent that this is in.
    pub(super) fn memberships(&self) -> impl Iterator<Item = FieldId> + use<'tree, 'input, G> {
        self.tree.fields.get_or_init(|| Box::new(self.tree.find_fields())).of(&self.tree.arena, self.spot)
    }
}
