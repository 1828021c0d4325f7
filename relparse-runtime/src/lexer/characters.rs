//! What stands in for the lexer of a scannerless grammar.

use super::{ByteSet, Runner, Scanner, Token};
use crate::span::Span;

/// Reads each character as a token.
pub(crate) struct Characters<'a> {
    runner: Runner<'a>,
    bytes: &'a [u8],
    pub(crate) at: usize,
}

impl<'a> Characters<'a> {
    #[inline(always)]
    pub(crate) fn new(scanner: &Scanner<'a>, at: usize) -> Self {
        let runner = Runner::new(&scanner.tables.lexicon.main);
        Self { runner, bytes: scanner.text.as_bytes(), at }
    }

    #[inline(always)]
    pub(crate) fn next_token(&mut self) -> Option<Token> {
        let start = self.at;
        let (class, end) = self.runner.character(self.bytes, start)?;
        self.at = end;
        Some((class, Span::new(start..end)))
    }

    #[inline(always)]
    pub(crate) fn spelling(&self, span: Span) -> &'a [u8] {
        &self.bytes[span.range()]
    }

    /// Passes the bytes that are in `set`, each of which must be a character, and says how many they were.
    #[inline(always)]
    pub(crate) fn pass(&mut self, set: &ByteSet) -> usize {
        let count = self.bytes[self.at..].iter().take_while(|&&byte| set.has(byte)).count();
        self.at += count;
        count
    }
}
