//! The states of a lexer, as numbers that are cheap to keep and to compare.

use super::lexer::Lexer;
use super::modes::ChunkId;
use crate::index::{Interner, index};
use crate::lexer::{Memento, Stacks};
use crate::prelude::*;

index! {
    /// An interned [`Context`].
    struct ContextId;
    /// Interned [`Frames`].
    struct FramesId;
}

/// Between two tokens.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Place {
    /// In the list of tokens, or if the lexer is asked, in the text.
    pub(super) at: u32,
    context: ContextId,
}

impl Place {
    pub(super) fn moved_to(self, at: u32) -> Self {
        Self { at, ..self }
    }

    /// Whether nothing but the position differs.
    pub(super) fn is_like(self, other: Self) -> bool {
        self.context == other.context
    }
}

/// The cursor's stacks and the layout's. They change less often than the rest.
type Frames = (Stacks, Vec<u32>);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Context {
    cursor: Memento,
    owed: (u32, u32),
    odd: Option<usize>,
    frames: FramesId,
    deep_modes: Option<ChunkId>,
}

#[derive(Default)]
pub(super) struct Places {
    contexts: Interner<Context>,
    frames: Interner<Frames>,
    frame_bytes: usize,
    /// The one that the lexer is in.
    present: ContextId,
}

impl Places {
    pub(super) fn enter(&mut self, lexer: &mut Lexer, place: Place) {
        lexer.cursor.at = place.at as usize;
        if place.context != self.present {
            let Context { cursor, owed, odd, frames, deep_modes } = self.contexts.values[place.context];
            lexer.cursor.restore(cursor);
            (lexer.layout.owed, lexer.layout.odd, lexer.deep_modes.top) = (owed, odd, deep_modes);
            if frames != self.contexts.values[self.present].frames {
                (*lexer.cursor.stacks, lexer.layout.blocks) = self.frames.values[frames].clone();
            }
            self.present = place.context;
        }
    }

    /// Where the `lexer` is now.
    pub(super) fn leave(&mut self, lexer: &Lexer) -> Place {
        let (before, Lexer { cursor, layout, .. }) =
            (self.contexts.values.get(self.present.index()).copied(), lexer);
        let is_same = |&frames: &FramesId| {
            self.frames.values[frames].0 == *cursor.stacks && self.frames.values[frames].1 == layout.blocks
        };
        let frames = before.map(|context| context.frames).filter(is_same).unwrap_or_else(|| {
            let known = self.frames.values.len();
            let frames = FramesId(self.frames.intern(&((*cursor.stacks).clone(), layout.blocks.clone())));
            self.frame_bytes += (self.frames.values.len() - known) * 4 * cursor.stacks.bytes();
            frames
        });
        let context = Context {
            cursor: cursor.save(),
            owed: layout.owed,
            odd: layout.odd,
            frames,
            deep_modes: lexer.deep_modes.top,
        };
        if before != Some(context) {
            self.present = ContextId(self.contexts.intern(&context));
        }
        Place { at: cursor.at as u32, context: self.present }
    }

    pub(super) fn bytes(&self) -> usize {
        4 * size_of_val(self.contexts.values.as_slice()) + self.frame_bytes
    }
}
