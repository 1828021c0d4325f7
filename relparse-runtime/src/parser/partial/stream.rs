//! One sentence after another, from a reader.

use std::io::Read;

use super::window::Window;
use super::{Request, Sentence, Supply};
use crate::content::Content;
use crate::error::{Error, ErrorKind};
use crate::forest::Summing;
use crate::parser::{Derivation, Parser};
use crate::record::Dialect;

/// What is kept between the sentences. The reader is lent for each.
pub struct Stream<'p> {
    parser: Parser<'p>,
    window: Window,
    /// Where the last sentence ends in the window.
    end: usize,
    /// Whether an error has left no place to go on from.
    is_over: bool,
}

/// Where a stream's last sentence is.
#[derive(Clone, Copy)]
pub struct Excerpt<'a> {
    window: &'a Window,
    start: usize,
    end: usize,
}

impl<'a> Excerpt<'a> {
    /// What the spans of its derivation count in. It may begin with a character of the sentence before.
    #[inline]
    pub fn text(&self) -> Content<'a> {
        self.window.text().part(0..self.end)
    }

    /// Where that is in the input.
    #[inline]
    pub fn offset(&self) -> usize {
        self.window.offset()
    }

    /// An `error` about [`Self::text`], as one about the input.
    #[cold]
    pub fn locate(&self, error: Error) -> Error {
        error.moved(self.text(), self.start, self.window.origin())
    }
}

struct Source<'a> {
    window: &'a mut Window,
    reader: &'a mut dyn Read,
}

impl Supply for Source<'_> {
    fn text(&self) -> Content<'_> {
        self.window.text()
    }

    fn is_whole(&self) -> bool {
        self.window.is_whole()
    }

    fn extend(&mut self) -> Result<(), Error> {
        self.window.extend(self.reader)
    }
}

impl<'p> Stream<'p> {
    /// Nothing is read yet.
    pub fn new(parser: Parser<'p>) -> Self {
        let window = Window::new(parser.program.tables().lexicon.reads_bytes);
        Self { parser, window, end: 0, is_over: false }
    }

    /// The next sentence. After a failed read it tries again, and after any other error that leaves it without one, it
    /// has ended.
    pub fn next(
        &mut self,
        reader: &mut dyn Read,
        dialect: Dialect,
        summings: &[Summing],
    ) -> Result<Option<(Derivation<'p>, Excerpt<'_>)>, Error> {
        if self.is_over {
            return Ok(None);
        }
        self.end = self.window.slide(self.end);
        let found = self.find(reader, dialect, summings);
        let excerpt = Excerpt { window: &self.window, start: self.end, end: self.window.text().len() };
        match found {
            Ok(None) => Ok(None),
            Ok(Some(Sentence { end, derivation })) => {
                self.end = end;
                let excerpt = Excerpt { end, ..excerpt };
                derivation
                    .map(|derivation| Some((derivation, excerpt)))
                    .map_err(|error| excerpt.locate(error))
            }
            Err(error) => {
                let invalid = self.window.invalid_before(error.reach());
                self.is_over = invalid.is_some() || error.kind() != ErrorKind::Read;
                Err(excerpt.locate(invalid.unwrap_or(error)))
            }
        }
    }

    fn find(
        &mut self,
        reader: &mut dyn Read,
        dialect: Dialect,
        summings: &[Summing],
    ) -> Result<Option<Sentence<'p>>, Error> {
        let mut source = Source { window: &mut self.window, reader };
        // Only its first character says whether the input has a byte-order mark.
        if source.text().is_empty() && !source.is_whole() {
            source.extend()?;
        }
        let start = self.end.max(source.text().start());
        let request = Request { parser: self.parser, start, needs_text: true, dialect, summings };
        let sentence = request.sentence(&mut source)?;
        match sentence.as_ref().and_then(|sentence| self.window.invalid_before(sentence.end)) {
            Some(invalid) => Err(invalid),
            None => Ok(sentence),
        }
    }
}
