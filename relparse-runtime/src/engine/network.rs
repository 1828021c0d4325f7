//! What a run works on.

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
}

impl<'a> Network<'a> {
    pub(crate) fn new(tables: &'a Tables, keep: Keep) -> Self {
        let automata = if keep == Keep::Nothing { &tables.recognition } else { &tables.derivation };
        Self { tables, automata, keep }
    }

    #[inline]
    pub(crate) fn is_labelled(&self) -> bool {
        self.keep != Keep::Nothing
    }
}
