//! Keeping the lexer's modes in step with repairs, and their stack small enough to copy.

use super::lexer::Lexer;
use crate::index::index;
use crate::prelude::*;
use crate::tables::{ClassId, Lexicon, ModeId, Outcome};

/// The cursor has at least so many saved modes, if there are, and about three times as many at most.
const CHUNK: usize = 16;

index! {
    /// Some saved modes, with those under them.
    pub(super) struct ChunkId;
}

/// The saved modes that are too deep to matter for the next match.
#[derive(Default)]
pub(super) struct DeepModes {
    pub(super) top: Option<ChunkId>,
    chunks: Interner<(Option<ChunkId>, Vec<ModeId>)>,
}

impl DeepModes {
    pub(super) fn bytes(&self) -> usize {
        self.chunks.bytes() + self.chunks.values.len() * CHUNK * size_of::<ModeId>()
    }

    /// Moves modes out of those `saved` in the cursor, or back.
    pub(super) fn balance(&mut self, saved: &mut Vec<ModeId>) {
        if saved.len() > 3 * CHUNK {
            self.top = Some(ChunkId(self.chunks.intern(&(self.top, saved.drain(..CHUNK).collect()))));
        } else if let Some(top) = self.top.filter(|_| saved.len() < CHUNK) {
            let (under, modes) = &self.chunks.values[top];
            saved.splice(..0, modes.iter().copied());
            self.top = *under;
        }
    }
}

pub(super) fn changes_mode(lexicon: &Lexicon, class: ClassId) -> bool {
    lexicon.changes.iter().any(|change| change.whole == Outcome::Token(class))
}

/// The present mode, and those that are saved.
pub(super) struct SavedModes(ModeId, Vec<ModeId>, Option<ChunkId>);

impl Lexer<'_> {
    /// Goes on over skips to the token at `start`. None if the grammar changes no modes.
    pub(super) fn modes_at(&mut self, start: u32) -> Option<SavedModes> {
        if self.scanner.tables.lexicon.changes.is_empty() {
            return None;
        }
        while self.cursor.at < start as usize && matches!(self.next_match(None), Ok(None)) {}
        Some(SavedModes(self.cursor.mode, self.cursor.saved_modes().clone(), self.deep_modes.top))
    }

    pub(super) fn set_modes(&mut self, SavedModes(mode, saved, top): SavedModes) {
        self.cursor.mode = mode;
        self.deep_modes.top = top;
        *self.cursor.saved_modes() = saved;
    }

    /// As a token of this `class` would.
    pub(super) fn change_mode(&mut self, class: ClassId) {
        self.cursor.change_mode(&self.scanner.tables.lexicon, class);
        self.deep_modes.balance(self.cursor.saved_modes());
    }
}
