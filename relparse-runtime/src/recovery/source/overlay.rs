//! One copy of the input, for patches to be written over.
//!
//! A lexer needs its text in one piece, and a copy for each reading would cost too much. But it only moves forward. So
//! the patched stretch is written over one copy of the text, such that it ends where the last patch does:
//!
//! ```text
//! typed     let a = 1; let b = (2 + 3; let c = 4;
//! buffer    let a = 1; let b = (2 +3); let c = 4;
//! read                             ^^^^^^^^^^^^^^
//! ```

use alloc::rc::Rc;
use core::ops::Range;

use crate::content::Content;
use crate::lexer::Scanner;
use crate::prelude::*;
use crate::recovery::patch::Patch;

/// A text stays a `String`, which is known to be UTF-8 without a pass over it.
enum Buffer {
    Text(String),
    Bytes(Vec<u8>),
}

impl Buffer {
    fn content(&self) -> Content<'_> {
        match self {
            Self::Text(text) => Content::Text(text),
            Self::Bytes(bytes) => Content::Bytes(bytes),
        }
    }

    /// In a text, `range` and `new` must be whole characters.
    fn replace(&mut self, range: Range<usize>, new: &[u8]) {
        match self {
            Self::Text(text) => text.replace_range(range, Content::Bytes(new).as_str()),
            Self::Bytes(bytes) => drop(bytes.splice(range, new.iter().copied())),
        }
    }
}

pub(super) struct Overlay {
    /// Room for what patches add, and then the text.
    buffer: Buffer,
    room: usize,
    /// The bytes of the buffer that have been written over.
    dirty: Range<usize>,
    stretch: Vec<u8>,
    /// Where each patch is in the stretch.
    pub(super) marks: Vec<Range<usize>>,
}

impl Overlay {
    pub(super) fn new(typed: Content) -> Self {
        let buffer = match typed {
            Content::Text(text) => Buffer::Text(text.to_string()),
            Content::Bytes(bytes) => Buffer::Bytes(bytes.to_vec()),
        };
        Self { buffer, room: 0, dirty: 0..0, stretch: Vec::new(), marks: Vec::new() }
    }

    pub(super) fn bytes(&self) -> usize {
        self.buffer.content().len() + self.stretch.capacity()
    }

    pub(super) fn text_from(&self, start: usize) -> Content<'_> {
        let whole = self.buffer.content();
        whole.part(start..whole.len())
    }

    /// Returns where the patched text from `origin` on begins in the buffer. The `scanner` is that of the typed text.
    pub(super) fn write(&mut self, scanner: &Scanner, origin: usize, patches: &[Rc<Patch>]) -> usize {
        let typed = scanner.text.as_bytes();
        let mut end = origin;
        self.stretch.clear();
        self.marks.clear();
        for patch in patches {
            self.stretch.extend_from_slice(&typed[end..patch.range.start as usize]);
            let start = self.stretch.len();
            self.stretch.extend_from_slice(&scanner.tables.lexicon.encode(&patch.text));
            self.marks.push(start..self.stretch.len());
            end = patch.range.end as usize;
        }
        self.clean(typed);
        if self.room + end < self.stretch.len() {
            let more = self.stretch.len() + typed.len() / 8;
            self.buffer.replace(0..0, &vec![b' '; more]);
            self.room += more;
        }
        let end = self.room + end;
        let start = end - self.stretch.len();
        let mut boundary = start;
        while self.buffer.content().get(boundary..boundary).is_none() {
            boundary -= 1;
            self.stretch.insert(0, b' ');
        }
        self.dirty = boundary..end;
        self.buffer.replace(boundary..end, &self.stretch);
        start
    }

    fn clean(&mut self, typed: &[u8]) {
        let Range { start, end } = self.dirty;
        let typed = &typed[start.saturating_sub(self.room)..end - self.room];
        if start < self.room {
            self.buffer.replace(start..end, &[&vec![b' '; self.room - start], typed].concat());
        } else {
            self.buffer.replace(start..end, typed);
        }
    }
}
