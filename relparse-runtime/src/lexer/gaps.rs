//! Finding which gaps hold before each token.

use core::ops::Range;

use super::{Runner, Scanner, Token};
use crate::tables::{Dfa, GapBits, Gaps, Rows, SpacingId};

/// Gives tokens their spacing, from left to right.
#[derive(Clone)]
pub(crate) struct Spacer<'a> {
    gaps: &'a Gaps,
    short: Rows<'a, SpacingId>,
    /// Where the last token ended.
    pub(crate) start: usize,
}

impl<'a> Spacer<'a> {
    #[inline(always)]
    pub(crate) fn new(gaps: &'a Gaps, start: usize) -> Self {
        // With the length known, a byte needs no check.
        Self { gaps, short: gaps.short.slice(0..256), start }
    }

    /// The next token, with its spacing in its class.
    #[inline(always)]
    pub(crate) fn spaced(&mut self, scanner: &Scanner, (class, span): Token) -> Token {
        let spacing = self.spacing(scanner, span.start as usize);
        self.start = span.end as usize;
        (self.gaps.spaced(class, spacing), span)
    }

    /// That of a token that begins at `end`.
    #[inline(always)]
    pub(crate) fn spacing(&self, scanner: &Scanner, end: usize) -> SpacingId {
        match scanner.text.as_bytes().get(self.start) {
            // Whether a lone space follows a token cannot be foreseen, so this has no branch for that.
            Some(&byte) if end.wrapping_sub(self.start) <= 1 => {
                self.short.at(byte | (u8::from(end == self.start) * Gaps::NO_BYTE))
            }
            _ => scanner.spacing(self.start..end),
        }
    }

    /// That of the edge token that ends the text.
    #[inline(always)]
    pub(crate) fn at_end(&self, scanner: &Scanner) -> SpacingId {
        self.spacing(scanner, scanner.text.len())
    }

    /// The gaps that hold before the next token, if the text up to `end` is skipped, however it goes on.
    pub(crate) fn certain(&self, scanner: &Scanner, end: usize) -> GapBits {
        if self.gaps.is_empty() { 0 } else { scanner.holding(self.start..end, false) }
    }
}

impl Scanner<'_> {
    /// That of these bytes. The user's own tokens may have any spans, and what is no part of the text counts as empty.
    #[inline(never)]
    pub fn spacing(&self, skipped: Range<usize>) -> SpacingId {
        let gaps = &self.tables.lexicon.gaps;
        if gaps.is_empty() {
            return SpacingId::ANY;
        }
        let skipped = if self.text.get(skipped.clone()).is_some() { skipped } else { 0..0 };
        gaps.spacings.at(self.holding(skipped, true))
    }

    /// The gaps that match in the `skipped` bytes. Unless the gap `is_whole`, nothing is asked about their end.
    #[inline(always)]
    fn holding(&self, skipped: Range<usize>, is_whole: bool) -> GapBits {
        let Gaps { automaton, found, spacings, .. } = &self.tables.lexicon.gaps;
        if !automaton.tests.is_empty() {
            return self.over(self.text.part(skipped)).holding_with_anchors(is_whole);
        }
        let all = (spacings.len() - 1) as GapBits;
        let runner = Runner::new(automaton);
        let mut state = Dfa::START;
        let mut at = skipped.start;
        let mut holding = 0;
        while at < skipped.end && holding != all {
            at = runner.pass_loop(self.text.as_bytes(), state, at);
            if at < skipped.end {
                state = automaton.next(state, self.text.as_bytes()[at]);
                holding |= found.at(state);
                at += 1;
            }
        }
        holding
    }

    /// The same for all of its text, which is all that anchors and boundaries see.
    #[inline(never)]
    fn holding_with_anchors(mut self, is_whole: bool) -> GapBits {
        let Gaps { automaton, found, .. } = &self.tables.lexicon.gaps;
        let mut state = Dfa::START;
        let mut holding = 0;
        for (position, byte) in self.text.as_bytes().iter().copied().enumerate() {
            state = self.after_tests(automaton, state, position, None);
            holding |= found.at(state);
            state = automaton.next(state, byte);
        }
        if is_whole {
            state = self.after_tests(automaton, state, self.text.len(), None);
        }
        holding | found.at(state)
    }
}
