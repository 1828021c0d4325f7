//! Making one token of those that a rule spells out, so that no reader of a derivation knows of them.
//!
//! ```text
//! the run has     "  h  i  "  =  1  0
//! its scripts     -  -  -  s  s  -  s
//! a reader has    "hi"        =  10
//! ```

use core::ops::Range;

use crate::collections::push_frugally;
use crate::prelude::*;
use crate::span::Span;

/// In the place of a script: no token ends at this position.
pub(super) const INSIDE_TOKEN: u32 = u32::MAX;

/// By a reader's position, the positions of the run that it covers. Empty if they are the same, or if nobody will ask.
#[derive(Clone, Default)]
pub struct Sources(Vec<Range<u32>>);

impl Sources {
    pub(crate) fn push(&mut self, positions: Range<u32>) {
        push_frugally(&mut self.0, positions);
    }

    /// The positions of the run that some of a reader's cover.
    #[inline]
    pub fn of(&self, positions: Range<u32>) -> Range<u32> {
        if self.0.is_empty() || positions.is_empty() {
            return positions;
        }
        self.0[positions.start as usize].start..self.0[positions.end as usize - 1].end
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.0.as_slice())
    }
}

/// The sources that [`join`] will leave.
pub(crate) fn sources(bodies: &[u32]) -> Sources {
    let mut sources = Sources::default();
    let mut first = 0;
    for (after, _) in (1..).zip(bodies).filter(|(_, body)| **body != INSIDE_TOKEN) {
        sources.push(first..after);
        first = after;
    }
    sources
}

/// Drops each position at which no token ends, and gives its bytes to the next. The last span is that of the edge token.
pub(crate) fn join(bodies: &mut Vec<u32>, spans: &mut Vec<Span>) {
    let mut kept = 0;
    let mut start = spans[0].start;
    for position in 0..bodies.len() {
        // Where a token ends cannot be foreseen, so each position is written, and only counts differently.
        let is_last = bodies[position] != INSIDE_TOKEN;
        bodies[kept] = bodies[position];
        spans[kept] = Span { start, end: spans[position].end };
        start = core::hint::select_unpredictable(is_last, spans[position + 1].start, start);
        kept += usize::from(is_last);
    }
    spans.drain(kept..bodies.len());
    bodies.truncate(kept);
}
