//! The user's own tokens as input.

use alloc::boxed::Box;
use core::fmt;
use core::ops::Range;

use relparse_runtime::error::Cause;

type Stream<'stream, T> = Box<dyn Iterator<Item = (Result<T, Cause>, Range<usize>)> + 'stream>;

/// The input of a grammar that declares `tokens T;`: a stream of tokens, each with its range of bytes.
///
/// `source` is the text that the ranges refer to. It gives errors their lines and columns, and trees their
/// text. If there is none, pass `""`: all is then on line 1, and a column is an offset plus one.
pub struct Tokens<'input, 'stream, T> {
    pub(crate) source: &'input str,
    pub(crate) stream: Stream<'stream, T>,
}

impl<'input, 'stream, T: 'stream> Tokens<'input, 'stream, T> {
    /// From a lexer that can fail. Its first error ends the parse with a syntax error, and unless it is plain text,
    /// is that error's `source()`.
    pub fn new<E, I>(source: &'input str, tokens: I) -> Self
    where
        E: Into<Box<dyn core::error::Error + Send + Sync>>,
        I: IntoIterator<Item = (Result<T, E>, Range<usize>), IntoIter: 'stream>,
    {
        Self {
            source,
            stream: Box::new(tokens.into_iter().map(|(token, span)| (token.map_err(Into::into), span))),
        }
    }

    /// From tokens that are all there is, with no errors among them.
    pub fn infallible(
        source: &'input str,
        tokens: impl IntoIterator<Item = (T, Range<usize>), IntoIter: 'stream>,
    ) -> Self {
        Self { source, stream: Box::new(tokens.into_iter().map(|(token, span)| (Ok(token), span))) }
    }
}

impl<T> fmt::Debug for Tokens<'_, '_, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Tokens").finish_non_exhaustive()
    }
}
