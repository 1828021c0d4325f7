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
    pub fn action_failed(&self, cause: Cause) -> Error {
        error::action(self.text, self.span(), cause)
    }

    #[cold]
    pub fn token_failed(&self, cause: Cause) -> Error {
        error::action(self.text, self.reader.token(), cause)
    }
}

/// Values of one type, each with its depth.
pub struct Stack<T>(Vec<(T, u32)>);

impl<T> Stack<T> {
    #[expect(clippy::new_without_default, reason = "only generated code makes one")]
    #[inline(always)]
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    #[inline(always)]
    pub fn push(&mut self, value: T, depth: u32) {
        self.0.push((value, depth));
    }

    #[inline(always)]
    pub fn pop(&mut self) -> (T, u32) {
        match self.0.pop() {
            Some(top) => top,
            None => impossible(),
        }
    }

    pub fn pop_many(&mut self, count: usize) -> (Vec<T>, u32) {
        let taken = self.0.split_off(self.0.len() - count);
        let depth = taken.iter().map(|(_, depth)| *depth).max().unwrap_or(0);
        (taken.into_iter().map(|(value, _)| value).collect(), depth)
    }
}

impl<T> Stack<Vec<T>> {
    #[inline(always)]
    pub fn extend_top(&mut self, item: T, depth: u32) {
        let Some(top) = self.0.last_mut() else { impossible() };
        top.0.push(item);
        top.1 = top.1.max(depth);
    }
}

/// A list that is likely to grow.
#[inline(always)]
pub fn list_of<T>(item: T) -> Vec<T> {
    let mut list = Vec::with_capacity(if size_of::<T>() > 256 { 1 } else { 4 });
    list.push(item);
    list
}

#[cold]
pub fn impossible() -> ! {
    unreachable!("relparse's tables and its generated code disagree")
}
