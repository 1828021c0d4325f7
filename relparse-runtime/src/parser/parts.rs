//! The parts of the engine that only some grammars need.
//!
//! Nothing names them but the pointers here, and the macro asks for those that its grammar has a use for. The linker
//! leaves the others out of the program.

use super::hot_loops::{Feeder, feed_characters, feed_text, feed_text_in_context};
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

/// A method that adds a part.
type Adding = fn(Parts) -> Parts;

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

    /// Adds the loop for a scannerless grammar.
    #[must_use]
    pub const fn with_characters(self) -> Self {
        Self { feeders: Some([feed_characters::<false>, feed_characters::<true>]), ..self }
    }

    /// Each method that adds a part which `tables` need, with its name.
    pub fn needed(tables: &Tables) -> impl Iterator<Item = (&'static str, Adding)> {
        let has_gaps = !tables.lexicon.gaps.is_empty();
        let needs_context = tables.lexicon.needs_context();
        let all: [(bool, (_, Adding)); 5] = [
            (tables.has_preferences(), ("with_preferences", Self::with_preferences)),
            (needs_context && !has_gaps, ("with_context", Self::with_context)),
            (has_gaps && !needs_context, ("with_gaps", Self::with_gaps)),
            (has_gaps && needs_context, ("with_gaps_and_context", Self::with_gaps_and_context)),
            (tables.is_scannerless(), ("with_characters", Self::with_characters)),
        ];
        all.into_iter().filter(|part| part.0).map(|part| part.1)
    }

    /// Those that `tables` need.
    pub(super) fn of(tables: &Tables) -> Self {
        Self::needed(tables).fold(Self::NONE, |parts, (_, add)| add(parts))
    }
}
