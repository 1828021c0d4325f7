//! The part of a reader's input that is in memory.
//!
//! ```text
//! buffer   … } ⏎ { " a " : 1 } ⏎ { " b
//!            │ └ the next sentence begins here
//!            └ the window, with one character for anchors and boundaries to look back at
//! ```

use core::str::Utf8Error;
use std::io::{self, Read};

use crate::content::Content;
use crate::error::{self, Error, TextOrigin};
use crate::prelude::*;

/// So much is asked of a reader at a time.
const CHUNK_BYTES: usize = 64 << 10;

enum Buffer {
    Text(String),
    Bytes(Vec<u8>),
}

impl Buffer {
    #[inline]
    fn content(&self) -> Content<'_> {
        match self {
            Self::Text(text) => Content::Text(text),
            Self::Bytes(bytes) => Content::Bytes(bytes),
        }
    }
}

/// What comes after the buffer.
enum Sequel {
    Unknown,
    Nothing,
    /// This byte, which is not UTF-8. The buffer ends with a replacement for it, which may end a sentence as any stray
    /// character does.
    Invalid(u8, Utf8Error),
}

pub(super) struct Window {
    buffer: Buffer,
    /// Where it begins in the buffer.
    first: usize,
    /// That of the buffer.
    origin: TextOrigin,
    /// What is read into. It begins with the `carried` bytes of a character that the last read has cut.
    chunk: Vec<u8>,
    carried: usize,
    sequel: Sequel,
}

impl Window {
    pub(super) fn new(reads_bytes: bool) -> Self {
        Self {
            buffer: if reads_bytes { Buffer::Bytes(Vec::new()) } else { Buffer::Text(String::new()) },
            first: 0,
            origin: TextOrigin::FIRST,
            chunk: Vec::new(),
            carried: 0,
            sequel: Sequel::Unknown,
        }
    }

    #[inline]
    pub(super) fn text(&self) -> Content<'_> {
        let buffer = self.buffer.content();
        buffer.part(self.first..buffer.len())
    }

    pub(super) fn is_whole(&self) -> bool {
        matches!(self.sequel, Sequel::Nothing)
    }

    /// Where it begins in the input.
    pub(super) fn offset(&self) -> usize {
        self.origin.offset.saturating_add(self.first)
    }

    /// The same with its line and column, which takes a pass over less than a chunk.
    pub(super) fn origin(&self) -> TextOrigin {
        self.origin.after(self.buffer.content(), self.first)
    }

    /// Moves on to the last character before `end`, and returns the length of that.
    pub(super) fn slide(&mut self, end: usize) -> usize {
        let text = self.text();
        let last = (0..end).rfind(|&at| text.get(at..end).is_some()).unwrap_or(end);
        self.first += last;
        if last < end {
            self.disguise_mark();
        }
        if self.first > CHUNK_BYTES {
            self.drop_past();
        }
        end - last
    }

    /// The error for text that is not UTF-8, if the window has some before `end`.
    pub(super) fn invalid_before(&self, end: usize) -> Option<Error> {
        let Sequel::Invalid(byte, cause) = self.sequel else { return None };
        let at = self.text().len() - char::REPLACEMENT_CHARACTER.len_utf8();
        (at < end).then(|| error::not_text(self.text(), at, byte, cause))
    }

    /// Reads until the text is longer, or whole.
    pub(super) fn extend(&mut self, reader: &mut dyn Read) -> Result<(), Error> {
        if let Some(error) = self.invalid_before(usize::MAX) {
            return Err(error);
        }
        self.drop_past();
        self.chunk.resize(CHUNK_BYTES, 0);
        let known = self.text().len();
        while self.text().len() == known && !self.is_whole() {
            match reader.read(&mut self.chunk[self.carried..]) {
                Ok(count) => self.append(count),
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
                Err(cause) => return Err(error::unreadable(self.text(), cause.into())),
            }
        }
        Ok(())
    }

    /// A U+FEFF that ended a sentence is no byte-order mark. Anchors, boundaries and columns see no change in its stand-in.
    fn disguise_mark(&mut self) {
        let mark = self.first..self.first + self.text().start();
        if let Buffer::Text(text) = &mut self.buffer
            && !mark.is_empty()
        {
            text.replace_range(mark, "\u{fffd}");
        }
    }

    fn drop_past(&mut self) {
        self.origin = self.origin();
        let past = ..core::mem::take(&mut self.first);
        match &mut self.buffer {
            Buffer::Text(text) => drop(text.drain(past)),
            Buffer::Bytes(bytes) => drop(bytes.drain(past)),
        }
    }

    /// Takes the `count` bytes of one read.
    fn append(&mut self, count: usize) {
        let length = CHUNK_BYTES.min(self.carried.saturating_add(count));
        let bytes = &self.chunk[..length];
        let rest = match &mut self.buffer {
            Buffer::Text(text) => append_valid(text, bytes),
            Buffer::Bytes(buffer) => {
                buffer.extend_from_slice(bytes);
                &[]
            }
        };
        match (str::from_utf8(rest), &mut self.buffer) {
            (Err(cause), Buffer::Text(text)) if count == 0 || cause.error_len().is_some() => {
                text.push(char::REPLACEMENT_CHARACTER);
                self.sequel = Sequel::Invalid(rest[0], cause);
            }
            _ if count == 0 => self.sequel = Sequel::Nothing,
            _ => {}
        }
        self.carried = rest.len();
        self.chunk.copy_within(length - self.carried..length, 0);
    }
}

/// Returns the `bytes` from the first that is not a part of a whole character.
fn append_valid<'a>(text: &mut String, bytes: &'a [u8]) -> &'a [u8] {
    let valid = str::from_utf8(bytes).or_else(|error| str::from_utf8(&bytes[..error.valid_up_to()]));
    let valid = valid.unwrap_or_default();
    text.push_str(valid);
    &bytes[valid.len()..]
}
