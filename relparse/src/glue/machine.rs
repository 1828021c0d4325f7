//! What the generated actions run on.

use alloc::vec::Vec;
use core::ops::Range;

use relparse_runtime::content::Content;
use relparse_runtime::error::{self, Cause, Milestones, Text};
use relparse_runtime::input::Repaired;
use relparse_runtime::limits::Exceeded;
use relparse_runtime::parser::Parser;
use relparse_runtime::record::{Event, Reader};
use relparse_runtime::span::Span;
use relparse_runtime::tables::TerminalId;

use super::Unit;
use crate::Error;

/// Says which action runs next, and what comes of a failure.
pub trait Driver<'input> {
    fn next_code(&mut self) -> Option<u32>;

    fn machine(&self) -> &Machine<'_, 'input>;

    /// After each action. An error ends the run.
    fn go_on(&mut self, done: Result<(), Error>) -> Result<(), Error>;

    /// After the last. An error means that there is no value.
    fn finish(&mut self) -> Result<(), Error>;
}

/// Runs every action, until one fails.
impl<'input> Driver<'input> for Machine<'_, 'input> {
    #[inline(always)]
    fn next_code(&mut self) -> Option<u32> {
        loop {
            if let Event::Act(code) = self.event()? {
                return Some(code);
            }
        }
    }

    #[inline(always)]
    fn machine(&self) -> &Machine<'_, 'input> {
        self
    }

    #[inline(always)]
    fn go_on(&mut self, done: Result<(), Error>) -> Result<(), Error> {
        done
    }

    #[inline(always)]
    fn finish(&mut self) -> Result<(), Error> {
        Ok(())
    }
}

pub struct Machine<'a, 'input> {
    reader: Reader<'a>,
    parser: &'a Parser<'static>,
    repaired: Option<&'a Repaired>,
    text: Content<'input>,
    /// Where that is in a stream. The user's code counts from the start of the stream, and errors from the text.
    pub(super) offset: usize,
    /// For the positions of errors, if there may be many.
    pub(super) milestones: Option<&'a Milestones>,
    depth: u32,
    /// The first token of each symbol on the stack. It stays empty if no action needs a span. Above `height` are
    /// those of the symbols that have just become one.
    starts: Vec<u32>,
    height: usize,
}

impl<'a, 'input> Machine<'a, 'input> {
    #[inline]
    pub(super) fn new(
        reader: Reader<'a>,
        parser: &'a Parser<'static>,
        text: Content<'input>,
        repaired: Option<&'a Repaired>,
    ) -> Self {
        Self {
            reader,
            parser,
            repaired,
            text,
            offset: 0,
            milestones: None,
            depth: parser.options.depth(),
            starts: Vec::new(),
            height: 0,
        }
    }

    /// The next event, which it has followed.
    #[inline(always)]
    pub(super) fn event(&mut self) -> Option<Event> {
        let event = self.reader.event()?;
        match event {
            Event::Open => self.open(self.reader.position()),
            Event::Close(0) => self.open(self.reader.position() + 1),
            Event::Close(count) => self.height -= count as usize - 1,
            Event::Act(_) | Event::Leaf(_) | Event::Node(_) | Event::Mark(_) => {}
        }
        Some(event)
    }

    /// Makes the next action that joins readings give the missing variant.
    pub(super) fn forget_readings(&mut self) {
        self.reader.forget_readings();
    }

    #[inline(always)]
    fn open(&mut self, start: u32) {
        self.starts.truncate(self.height);
        self.starts.push(start);
        self.height += 1;
    }

    /// The text of the current token.
    #[inline(always)]
    pub fn text<U: Unit + ?Sized>(&self) -> &'input U {
        match self.repaired {
            Some(repaired) => U::of(self.repaired_text(repaired)),
            None => U::of(self.text.part(self.reader.token())),
        }
    }

    /// An action is given only text that its pattern matches, which a string without its closing quote is not.
    #[inline(never)]
    fn repaired_text(&self, repaired: &Repaired) -> Content<'input> {
        match repaired.inserted(self.source().start) {
            Some(class) => self.parser.program.tables().stand_in_content(class),
            None => self.text.part(self.reader.token()),
        }
    }

    /// The text of the current token, which is one that a rule spells out. If it can be empty, spans must be kept.
    #[inline(always)]
    pub fn leaf_text<U: Unit + ?Sized>(&self, terminal: TerminalId) -> &'input U {
        let span = self.token();
        match self.repaired {
            Some(repaired) if !self.is_at_nothing() && repaired.has_changed(self.source(), span.clone()) => {
                U::of(self.parser.program.tables().stand_in_content(terminal.class()))
            }
            _ => U::of(self.text.part(span)),
        }
    }

    /// Whether the token that has just been read is empty, and so has no position.
    #[inline(always)]
    fn is_at_nothing(&self) -> bool {
        self.starts.get(self.height.wrapping_sub(1)).is_some_and(|&start| start > self.reader.position())
    }

    #[inline(always)]
    fn token(&self) -> Range<usize> {
        if self.is_at_nothing() { self.bytes() } else { self.reader.token() }
    }

    /// The positions of the current token among those that were read.
    #[inline(always)]
    fn source(&self) -> Range<u32> {
        let position = self.reader.position();
        self.reader.sources().of(position..position + 1)
    }

    /// Where the current token is among the user's own. None if recovery has inserted it.
    #[inline]
    pub fn token_index(&self) -> Option<usize> {
        let position = self.source().start;
        self.repaired
            .map_or(Some(position - 1), |repaired| repaired.index(position))
            .map(|index| index as usize)
    }

    /// [`Self::bytes`], for the user's code.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.in_input(self.bytes())
    }

    #[inline]
    fn in_input(&self, bytes: Range<usize>) -> Range<usize> {
        bytes.start.wrapping_add(self.offset)..bytes.end.wrapping_add(self.offset)
    }

    /// The bytes of the current alternative, or of its last token if spans are not kept.
    #[inline]
    fn bytes(&self) -> Range<usize> {
        let start = self.starts.get(self.height.wrapping_sub(1)).copied().unwrap_or(self.reader.position());
        Span::of_tokens(self.reader.spans(), start, self.reader.position() + 1)
    }

    /// The bytes of some of the `count` symbols of the current alternative.
    pub fn span_of(&self, symbols: Range<usize>, count: usize) -> Range<usize> {
        let start = |symbol| {
            if symbol < count { self.starts[self.height - 1 + symbol] } else { self.reader.position() + 1 }
        };
        self.in_input(Span::of_tokens(self.reader.spans(), start(symbols.start), start(symbols.end)))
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
        Error(self.parser.limit(self.text, self.bytes(), Exceeded::Depth))
    }

    fn located(&self) -> Text<'_> {
        Text { whole: self.text, milestones: self.milestones }
    }

    #[cold]
    pub fn action_failed(&self, rule: &str, cause: Cause) -> Error {
        Error(error::action(self.located(), self.bytes(), rule, error::rebased(cause, self.offset)))
    }

    #[cold]
    pub fn guard_changed(&self, token: &str) -> Error {
        self.token_failed(
            token,
            alloc::format!("the guard of {token} held when this was read, and no longer does").into(),
        )
    }

    #[cold]
    pub fn no_stand_in(&self, token: &str) -> Error {
        self.token_failed(
            token,
            alloc::format!("{token} is missing here, and its type has no default to stand in for it").into(),
        )
    }

    #[cold]
    pub fn token_failed(&self, token: &str, cause: Cause) -> Error {
        Error(error::action(self.located(), self.token(), token, cause))
    }
}
