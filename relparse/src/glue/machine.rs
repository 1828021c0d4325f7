//! What the generated actions run on.

use alloc::vec::Vec;
use core::ops::Range;

use relparse_runtime::error::{self, Cause};
use relparse_runtime::limits::Exceeded;
use relparse_runtime::parser::Parser;
use relparse_runtime::record::{Event, Reader, Span};

use crate::Error;

pub struct Machine<'a, 'input> {
    reader: Reader<'a>,
    parser: &'a Parser<'a>,
    text: &'input str,
    depth: u32,
    /// The first token of each symbol on the stack. It stays empty if no action needs a span. Above `height` are
    /// those of the symbols that have just become one.
    starts: Vec<u32>,
    height: usize,
}

impl<'a, 'input> Machine<'a, 'input> {
    #[inline]
    pub(super) fn new(reader: Reader<'a>, parser: &'a Parser<'a>, text: &'input str) -> Self {
        Self { reader, parser, text, depth: parser.options.depth(), starts: Vec::new(), height: 0 }
    }

    #[inline(always)]
    pub fn next_code(&mut self) -> Option<u32> {
        loop {
            match self.reader.event()? {
                Event::Act(code) => return Some(code),
                Event::Open => self.open(self.reader.position()),
                Event::Close(0) => self.open(self.reader.position() + 1),
                Event::Close(count) => self.height -= count as usize - 1,
                Event::Leaf(_) | Event::Node(_) => {}
            }
        }
    }

    #[inline(always)]
    fn open(&mut self, start: u32) {
        self.starts.truncate(self.height);
        self.starts.push(start);
        self.height += 1;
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
        let start = self.starts.get(self.height.wrapping_sub(1)).copied().unwrap_or(self.reader.position());
        Span::of_tokens(self.reader.spans(), start, self.reader.position() + 1)
    }

    /// The bytes of some of the `count` symbols of the current alternative.
    pub fn span_of(&self, symbols: Range<usize>, count: usize) -> Range<usize> {
        let start = |symbol| {
            if symbol < count { self.starts[self.height - 1 + symbol] } else { self.reader.position() + 1 }
        };
        Span::of_tokens(self.reader.spans(), start(symbols.start), start(symbols.end))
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
    pub fn guard_changed(&self, token: &str) -> Error {
        self.token_failed(
            token,
            alloc::format!("the guard of {token} held when this was read, and no longer does").into(),
        )
    }

    #[cold]
    pub fn token_failed(&self, token: &str, cause: Cause) -> Error {
        error::action(self.text, self.reader.token(), token, cause)
    }
}
