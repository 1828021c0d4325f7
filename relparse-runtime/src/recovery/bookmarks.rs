//! The states of a lexer, as numbers that are cheap to keep and to compare.

use super::lexer::Lexer;
use super::modes::ChunkId;
use crate::index::index;
use crate::lexer::{Memento, Nesting};
use crate::prelude::*;

index! {
    /// An interned [`Context`].
    struct ContextId;
    /// The cursor's interned [`Nesting`].
    struct NestingId;
    /// The layout's interned blocks.
    struct BlocksId;
}

/// Between two tokens.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Bookmark {
    /// In the list of tokens, or if the lexer is asked, in the text.
    pub(super) at: u32,
    context: ContextId,
}

impl Bookmark {
    pub(super) fn moved_to(self, at: u32) -> Self {
        Self { at, ..self }
    }

    /// Whether nothing but the position differs.
    pub(super) fn is_like(self, other: Self) -> bool {
        self.context == other.context
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Context {
    cursor: Memento,
    owed: (u32, u32),
    odd: Option<usize>,
    nesting: NestingId,
    blocks: BlocksId,
    deep_modes: Option<ChunkId>,
}

#[derive(Default)]
pub(super) struct Bookmarks {
    contexts: Interner<Context>,
    nesting: Interner<Nesting>,
    blocks: Interner<Vec<u32>>,
    stack_bytes: usize,
    /// The one that the lexer is in.
    present: ContextId,
}

impl Bookmarks {
    pub(super) fn enter(&mut self, lexer: &mut Lexer, place: Bookmark) {
        lexer.cursor.at = place.at as usize;
        if place.context != self.present {
            let Context { cursor, owed, odd, nesting, blocks, deep_modes } =
                self.contexts.values[place.context];
            lexer.cursor.restore(cursor);
            lexer.layout.owed = owed;
            lexer.layout.odd = odd;
            lexer.deep_modes.top = deep_modes;
            let present = &self.contexts.values[self.present];
            if nesting != present.nesting {
                *lexer.cursor.nesting = self.nesting.values[nesting].clone();
            }
            if blocks != present.blocks {
                lexer.layout.blocks.clone_from(&self.blocks.values[blocks]);
            }
            self.present = place.context;
        }
    }

    /// Where the `lexer` is now.
    pub(super) fn leave(&mut self, Lexer { cursor, layout, deep_modes, .. }: &Lexer) -> Bookmark {
        let before = self.contexts.values.get(self.present.index()).copied();
        let nesting =
            before.map(|before| before.nesting).filter(|&own| self.nesting.values[own] == *cursor.nesting);
        let blocks =
            before.map(|before| before.blocks).filter(|&own| self.blocks.values[own] == layout.blocks);
        let known = (self.nesting.values.len(), self.blocks.values.len());
        let context = Context {
            cursor: cursor.save(),
            owed: layout.owed,
            odd: layout.odd,
            nesting: nesting.unwrap_or_else(|| NestingId(self.nesting.intern(&*cursor.nesting))),
            blocks: blocks.unwrap_or_else(|| BlocksId(self.blocks.intern(layout.blocks.as_slice()))),
            deep_modes: deep_modes.top,
        };
        if known != (self.nesting.values.len(), self.blocks.values.len()) {
            self.stack_bytes += 3 * cursor.nesting.bytes();
        }
        if before != Some(context) {
            self.present = ContextId(self.contexts.intern(&context));
        }
        Bookmark { at: cursor.at as u32, context: self.present }
    }

    pub(super) fn bytes(&self) -> usize {
        3 * size_of_val(self.contexts.values.as_slice()) + self.stack_bytes
    }
}
