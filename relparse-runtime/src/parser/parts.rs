//! The parts of the engine that only some grammars need.
//!
//! Nothing names them but the pointers here, and the macro asks for those that its grammar has a use for. The linker
//! leaves the others out of the program.

use super::hot_loops::{Feeder, feed_text, feed_text_in_context};
use crate::choice::Choosing;
use crate::engine::Network;
use crate::tables::Tables;

/// The optional parts that a program has.
#[derive(Clone, Copy)]
pub struct Parts {
    /// The network for the one derivation that preferences leave.
    pub(super) deriving: fn(&Tables) -> Network<'_>,
    pub(super) choosing: Option<Choosing>,
    /// In the place of the plainest loop over text: for a run without labels, and for one with.
    pub(super) feeders: Option<[Feeder; 2]>,
}

impl Parts {
    /// None of them.
    pub const NONE: Self =
        Self { deriving: |tables| Network::keeping_all(tables), choosing: None, feeders: None };

    /// Adds what compares readings. A grammar needs that if it [has preferences](Tables::has_preferences).
    #[must_use]
    pub const fn with_preferences(self) -> Self {
        Self { deriving: |tables| Network::preferring(tables), choosing: Some(Choosing::NEW), ..self }
    }

    /// Adds the loop for a lexer that has gaps.
    #[must_use]
    pub const fn with_gaps(self) -> Self {
        Self { feeders: Some([feed_text::<false, true>, feed_text::<true, true>]), ..self }
    }

    /// Adds the loop for a lexer that [needs context](crate::tables::Lexicon::needs_context).
    #[must_use]
    pub const fn with_context(self) -> Self {
        Self {
            feeders: Some([feed_text_in_context::<false, false>, feed_text_in_context::<true, false>]),
            ..self
        }
    }

    /// Adds the loop for a lexer that has gaps and needs context.
    #[must_use]
    pub const fn with_gaps_and_context(self) -> Self {
        Self {
            feeders: Some([feed_text_in_context::<false, true>, feed_text_in_context::<true, true>]),
            ..self
        }
    }

    /// Those that `tables` need.
    pub(super) fn of(tables: &Tables) -> Self {
        let mut parts = Self::NONE;
        if tables.has_preferences() {
            parts = parts.with_preferences();
        }
        match (tables.lexicon.gaps.is_empty(), tables.lexicon.needs_context()) {
            (true, false) => parts,
            (true, true) => parts.with_context(),
            (false, false) => parts.with_gaps(),
            (false, true) => parts.with_gaps_and_context(),
        }
    }
}
