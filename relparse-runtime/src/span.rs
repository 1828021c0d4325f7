//! Where tokens are.

use core::ops::Range;

/// Where a token is, in bytes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Span {
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

impl Span {
    /// The limit on input keeps offsets within 32 bits.
    #[inline(always)]
    pub(crate) fn new(bytes: Range<usize>) -> Self {
        Self { start: bytes.start as u32, end: bytes.end as u32 }
    }

    /// The bytes of the tokens `start..end`. No tokens lie at the end of the token before them.
    #[inline]
    pub fn of_tokens(spans: &[Self], start: u32, end: u32) -> Range<usize> {
        let last = spans[end as usize - 1].end as usize;
        if start < end { (spans[start as usize].start as usize).min(last)..last } else { last..last }
    }

    /// The same bytes as a range.
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}
