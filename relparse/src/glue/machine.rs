//! What the generated actions run on.

use alloc::vec::Vec;
use core::ops::Range;

use relparse_core::error::{self, Cause};
use relparse_core::limits::Exceeded;
use relparse_core::parser::Parser;
use relparse_core::record::{Event, Reader};

use crate::Error;

pub struct Machine<'a, 'input> {
    reader: Reader<'a>,
    parser: &'a Parser<'a>,
    text: &'input str,
    depth: u32,
    /// The first token of each symbol on the stack. It stays empty if no action needs a span.
    starts: Vec<u32>,
}

impl<'a, 'input> Machine<'a, 'input> {
    #[inline]
    pub(super) fn new(reader: Reader<'a>, parser: &'a Parser<'a>, text: &'input str) -> Self {
        Self { reader, parser, text, depth: parser.options.depth(), starts: Vec::new() }
    }

    #[inline(always)]
    pub fn next_code(&mut self) -> Option<u32> {
        loop {
            match self.reader.event()? {
                Event::Act(code) => return Some(code),
                Event::Open => self.starts.push(self.reader.position()),
                Event::Close(0) => self.starts.push(self.reader.position() + 1),
                Event::Close(count) => self.starts.truncate(self.starts.len() + 1 - count as usize),
                Event::Leaf(_) | Event::Node(_) => {}
            }
        }
    }

    /// The text of the current token.
    #[inline(always)]
    pub fn text(&self) -> &'input str {
        self.text.get(self.reader.token()).unwrap_or_default()
    }

    /// Where the current token is among the user's own.
    #[inline]
    pub fn token_index(&self) -> usize {
        self.reader.position() as usize - 1
    }

    /// The bytes of the current alternative, or of its last token if spans are not kept.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.reader.since(self.starts.last().copied().unwrap_or(self.reader.position()))
    }

    pub fn readings(&self) -> usize {
        self.reader.readings()
    }

    /// The depth of a `T` around a value of `depth`.
    #[inline(always)]
    pub fn deeper<T>(&self, depth: u32) -> Result<u32, Error> {
        match core::mem::needs_drop::<T>() {
            false => Ok(0),
            true if depth < self.depth => Ok(depth + 1),
            true => Err(self.too_deep()),
        }
    }

    #[cold]
    fn too_deep(&self) -> Error {
        self.parser.limit(self.text, self.span(), Exceeded::Depth)
    }

    #[cold]
    pub fn action_failed(&self, rule: &str, cause: Cause) -> Error {
        error::action(self.text, self.span(), rule, cause)
    }

    #[cold]
    pub fn token_failed(&self, token: &str, cause: Cause) -> Error {
        error::action(self.text, self.reader.token(), token, cause)
    }
}
