//! The tests on skipped text.
//!
//! The gaps that hold before a token are its *spacing*, and the spacing is part of the token's class. So to the engine, a gap is
//! only look-ahead. With 3 classes of the lexer's and `gap BREAK`, the numbers are these:
//!
//! ```text
//! spacing   any     no BREAK   BREAK
//! class     0 1 2   3 4 5      6 7 8
//! ```
//!
//! The classes with any spacing can come wherever one of their variants can. They serve where there is no text.

use super::wire::wired;
use super::{ClassId, Dfa, Lazy, Set, Table};
use crate::index::index;
use crate::prelude::*;

index! {
    /// A gap, in the order of declaration.
    pub struct GapId;
    /// Some gaps that can hold together, while the others do not.
    pub struct SpacingId;
}

/// A set of gaps, with a bit for each.
pub type GapBits = u8;

impl GapId {
    /// The set of this gap alone.
    pub const fn bit(self) -> GapBits {
        1 << self.0
    }
}

impl SpacingId {
    /// Stands for all the others. A grammar without gaps has no other.
    pub const ANY: Self = Self(0);
    /// That of a single space.
    pub const USUAL: Self = Self(1);
}

wired! {
    /// The tables for `gap` items. Without any, only `unspaced` and `short` are set.
    pub struct Gaps {
        /// How many classes the lexer has.
        pub unspaced: u32,
        /// Runs over the skipped text.
        pub automaton: Dfa,
        /// By state, the gaps that have a match that ends there.
        pub found: Table<GapBits>,
        /// By [`GapBits`].
        pub spacings: Table<SpacingId>,
        /// By ASCII byte, the spacing of that alone. The entries from [`Self::NO_BYTE`] on have that of the empty text.
        pub short: Table<SpacingId>,
        /// By [`SpacingId`].
        pub holding: Table<GapBits>,
        /// By [`SpacingId`], a short text that has it.
        pub samples: Lazy<Vec<String>>,
        /// By [`GapId`], what messages call it.
        pub names: Lazy<Vec<String>>,
    }
}

impl Gaps {
    /// No byte from this on is a character on its own.
    pub const NO_BYTE: u8 = 0x80;

    /// Whether the grammar has no gap.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.holding.is_empty()
    }

    /// The spacing of a token that touches the one before it.
    pub fn without_text(&self) -> SpacingId {
        self.short.at(Self::NO_BYTE)
    }

    /// The variant of one of the lexer's classes.
    #[inline(always)]
    pub fn spaced(&self, class: ClassId, spacing: SpacingId) -> ClassId {
        ClassId(class.0 + self.unspaced * spacing.0)
    }

    /// The inverse of [`Self::spaced`].
    #[inline]
    pub fn split(&self, class: ClassId) -> (ClassId, SpacingId) {
        if self.is_empty() {
            return (class, SpacingId::ANY);
        }
        (ClassId(class.0 % self.unspaced), SpacingId(class.0 / self.unspaced))
    }

    /// The spacings that a text can have, the usual one first.
    pub fn all(&self) -> impl Iterator<Item = SpacingId> + use<> {
        let count = self.holding.len();
        SpacingId::all(count.max(1)).skip(usize::from(count > 0))
    }

    /// Those that a text can have once the gaps in `certain` have matched.
    pub fn with(&self, certain: GapBits) -> Vec<SpacingId> {
        self.all()
            .filter(|&spacing| self.is_empty() || self.holding.at(spacing) & certain == certain)
            .collect()
    }

    /// The lexer's classes that are among `classes` with one of these `spacings`.
    pub fn unspaced(&self, classes: &Set, spacings: &[SpacingId]) -> Set {
        let mut found = Set::default();
        for &spacing in spacings {
            found.absorb(&classes.window(self.spaced(ClassId(0), spacing).0, self.unspaced));
        }
        found
    }
}
