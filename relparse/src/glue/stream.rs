//! What a grammar's stream is made of. Its values borrow from it, so its type and its `next` are the macro's.

use core::fmt;
pub use std::io::Read;

use relparse_runtime::parser::{self, Parser};

use super::{Machine, Shape};
use crate::Error;

pub struct Stream<R> {
    reader: R,
    parser: Parser<'static>,
    sentences: parser::Stream<'static>,
}

impl<R: Read> Stream<R> {
    pub fn new(parser: Parser<'static>, reader: R) -> Self {
        Self { reader, parser, sentences: parser::Stream::new(parser) }
    }

    #[inline]
    pub fn next<'input, T>(
        &'input mut self,
        shape: &Shape,
        build: impl FnOnce(&mut Machine<'_, 'input>, &[()]) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        let next = self.sentences.next(&mut self.reader, shape.dialect, shape.summings).map_err(Error)?;
        let Some((mut derivation, excerpt)) = next else { return Ok(None) };
        let mut machine = Machine::new(derivation.reader(), &self.parser, excerpt.text(), None);
        machine.offset = excerpt.offset();
        build(&mut machine, &[]).map(Some).map_err(|error| Error(excerpt.locate(error.0)))
    }
}

impl<R> fmt::Debug for Stream<R> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Stream").finish_non_exhaustive()
    }
}
