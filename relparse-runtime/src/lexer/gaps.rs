//! Finding which gaps hold before each token.

use core::ops::Range;

use super::{Scanner, Token};
use crate::tables::{Dfa, GapBits, Gaps, Outcome, Rows, SpacingId};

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
        Self { gaps, short: gaps.short.iter(), start }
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
        if self.short.is_empty() {
            return SpacingId::ANY;
        }
        match scanner.text.as_bytes().get(self.start) {
            // Whether a lone space follows a token cannot be foreseen, so this has no branch for that.
            Some(&byte) if end.wrapping_sub(self.start) <= 1 => {
                self.short.at(byte | (u8::from(end == self.start) * Gaps::NO_BYTE))
            }
            _ => scanner.spacing(self.start..end),
        }
    }

    /// The gaps that hold before the next token, however the text goes on.
    pub(crate) fn certain(&self, scanner: &Scanner) -> GapBits {
        if self.gaps.is_empty() { 0 } else { scanner.holding(&scanner.text[self.start..], false) }
    }
}

impl Scanner<'_> {
    /// That of these bytes. The user's own tokens may have any spans, and what is no part of the text counts as empty.
    #[inline(never)]
    pub fn spacing(&self, skipped: Range<usize>) -> SpacingId {
        let gaps = &self.tables.lexicon.gaps;
        gaps.spacings.at(self.holding(self.text.get(skipped).unwrap_or_default(), true))
    }

    /// The gaps that match in the `skipped` text. Unless that `is_whole`, nothing is asked about its end.
    #[inline]
    fn holding(&self, skipped: &str, is_whole: bool) -> GapBits {
        let Gaps { automaton, found, spacings, .. } = &self.tables.lexicon.gaps;
        let all = (spacings.len() - 1) as GapBits;
        let mut state = Dfa::START;
        let mut holding = 0;
        for (position, byte) in skipped.bytes().enumerate() {
            state = self.after_anchors(state, skipped, position);
            holding |= found.at(state);
            if holding == all {
                return all;
            }
            state = automaton.next(state, byte);
        }
        if is_whole {
            state = self.after_anchors(state, skipped, skipped.len());
        }
        holding | found.at(state)
    }

    /// Anchors and boundaries see the `skipped` text alone.
    #[inline]
    fn after_anchors(&self, state: u16, skipped: &str, position: usize) -> u16 {
        let automaton = &self.tables.lexicon.gaps.automaton;
        match automaton.outcome(state) {
            Outcome::Test(_) => self.over(skipped).after_tests(automaton, state, position, None),
            _ => state,
        }
    }
}
