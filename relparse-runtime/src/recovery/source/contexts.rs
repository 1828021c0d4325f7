//! The states of a cursor between two tokens of a line, as numbers that are cheap to keep and to compare.

use crate::index::index;
use crate::lexer::{Cursor, Width};
use crate::prelude::*;
use crate::tables::ModeId;

index! {
    /// An interned [`Context`]. The first is that of the start of a text.
    pub(in crate::recovery) struct ContextId;
    /// The interned widths of the open blocks.
    struct BlocksId;
    /// An interned [`SavedMode`].
    struct SavedModeId;
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Context {
    mode: ModeId,
    open_brackets: usize,
    blocks: BlocksId,
    saved: Option<SavedModeId>,
}

/// Modes may nest very deeply, so their stacks share what is under their tops.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct SavedMode {
    mode: ModeId,
    below: Option<SavedModeId>,
    /// How many are under it.
    depth: usize,
}

/// It must see each state that its cursor is left in.
pub(super) struct Contexts {
    contexts: Interner<Context>,
    blocks: Interner<Vec<Width>>,
    block_bytes: usize,
    saved_modes: Interner<SavedMode>,
    /// The cursor's saved modes, as they were last seen.
    path: Vec<SavedModeId>,
    /// The context that was last seen.
    pub(super) present: ContextId,
}

impl Contexts {
    pub(super) fn new() -> Self {
        Self {
            contexts: [Context::default()].into_iter().collect(),
            blocks: [Vec::new()].into_iter().collect(),
            block_bytes: 0,
            saved_modes: Interner::default(),
            path: Vec::new(),
            present: ContextId::default(),
        }
    }

    pub(super) fn blocks(&self, context: ContextId) -> &[Width] {
        &self.blocks.values[self.contexts.values[context].blocks]
    }

    /// Makes the present context that of the `cursor`, which has read at most one line break since the last call.
    #[inline]
    pub(super) fn save(&mut self, cursor: &mut Cursor) {
        let before = self.contexts.values[self.present];
        let widths = &cursor.nesting.blocks.0;
        let mut blocks = before.blocks;
        if widths.len() != self.blocks.values[blocks].len() {
            let known = self.blocks.values.len();
            blocks = BlocksId(self.blocks.intern(widths.as_slice()));
            self.block_bytes += (self.blocks.values.len() - known) * size_of_val(widths.as_slice());
        }
        let saved = self.save_modes(cursor);
        let context = Context { mode: cursor.mode, open_brackets: cursor.open_brackets, blocks, saved };
        if context != before {
            self.present = ContextId(self.contexts.intern(&context));
        }
    }

    #[inline]
    fn save_modes(&mut self, cursor: &mut Cursor) -> Option<SavedModeId> {
        let modes = &mut cursor.nesting.modes;
        self.path.truncate(modes.untouched);
        for &mode in &modes.saved[self.path.len()..] {
            let own = SavedMode { mode, below: self.path.last().copied(), depth: self.path.len() };
            self.path.push(SavedModeId(self.saved_modes.intern(&own)));
        }
        modes.untouched = modes.saved.len();
        self.path.last().copied()
    }

    /// Puts the `cursor` in `context`, in time for the modes that differ.
    pub(super) fn restore(&mut self, cursor: &mut Cursor, context: ContextId) {
        let Context { mode, open_brackets, blocks, mut saved } = self.contexts.values[context];
        self.present = context;
        cursor.mode = mode;
        cursor.open_brackets = open_brackets;
        cursor.nesting.blocks.0.clone_from(&self.blocks.values[blocks]);
        cursor.forget_changes();
        let modes = &mut cursor.nesting.modes;
        self.path.truncate(modes.untouched);
        let mut lacking = Vec::new();
        while let Some(top) =
            saved.filter(|&top| self.path.get(self.saved_modes.values[top].depth) != Some(&top))
        {
            lacking.push(top);
            saved = self.saved_modes.values[top].below;
        }
        self.path.truncate(saved.map_or(0, |top| self.saved_modes.values[top].depth + 1));
        modes.saved.truncate(self.path.len());
        for top in lacking.into_iter().rev() {
            self.path.push(top);
            modes.saved.push(self.saved_modes.values[top].mode);
        }
        modes.untouched = modes.saved.len();
    }

    pub(super) fn bytes(&self) -> usize {
        let interned = self.contexts.bytes() + self.blocks.bytes() + self.saved_modes.bytes();
        interned + self.block_bytes + 2 * size_of_val(self.path.as_slice())
    }
}
