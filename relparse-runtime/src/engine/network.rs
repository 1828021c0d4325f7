//! What a run works on.

use super::subsume::{Weed, Weeder};
use crate::tables::{Automata, Tables};

/// Which derivations the labels hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keep {
    /// There are no labels.
    Nothing,
    All,
    /// One that another is known to beat is dropped at once.
    Preferred,
}

#[derive(Clone, Copy)]
pub(crate) struct Network<'a> {
    pub(crate) tables: &'a Tables,
    pub(crate) automata: &'a Automata,
    pub(crate) keep: Keep,
    /// How needless edges are dropped, if they are. As a pointer, it is linked only into programs that drop them.
    pub(super) weed: Option<Weed>,
}

impl<'a> Network<'a> {
    /// How many [`kinds`](Self::kind) there are.
    pub(crate) const KINDS: usize = 4;

    pub(crate) fn recognizing(tables: &'a Tables) -> Self {
        Self::preferring(tables).without_labels()
    }

    pub(crate) fn keeping_all(tables: &'a Tables) -> Self {
        Self { tables, automata: &tables.derivation, keep: Keep::All, weed: None }
    }

    pub(crate) fn preferring(tables: &'a Tables) -> Self {
        Self { tables, automata: &tables.derivation, keep: Keep::Preferred, weed: Some(Weeder::weed) }
    }

    /// A recognizer that does no more work than this does.
    pub(crate) fn without_labels(self) -> Self {
        Self { automata: &self.tables.recognition, keep: Keep::Nothing, ..self }
    }

    #[inline]
    pub(crate) fn is_labelled(&self) -> bool {
        self.keep != Keep::Nothing
    }

    /// Networks of one kind have the same phases, and so can share a memo.
    #[inline]
    pub(crate) fn kind(&self) -> usize {
        2 * usize::from(self.is_labelled()) + usize::from(self.weed.is_some())
    }
}
