//! The runs of tokens that a resumption may insert.
//!
//! Each start of the cheapest completion is one. So is a short start with any one token after it, and for a header that has
//! been lost, such as `if x:`, any one token with a short start of what completes that.

use core::ops::Range;

use super::Search;
use crate::prelude::*;
use crate::recovery::lexer::EDGE;
use crate::recovery::states::{Rest, StackId};
use crate::tables::ClassId;

/// The first few starts of the completion are all bridges. Later ones must be unlike those before them.
pub(super) const SHORT: usize = 6;
const MOST_STARTS: usize = 48;
/// The longest start that goes with a free token.
const BESIDE_FREE: usize = 3;

#[derive(Clone)]
pub(super) struct Bridge {
    pub(super) state: StackId,
    /// Among the search's.
    pub(super) tokens: Range<usize>,
    /// How many of the debts it pays.
    pub(super) paid: usize,
    /// How many of its tokens are of no completion.
    pub(super) free: usize,
}

impl Bridge {
    pub(super) fn empty(state: StackId) -> Self {
        Self { state, tokens: 0..0, paid: 0, free: 0 }
    }
}

impl Search<'_, '_, '_> {
    /// The starts of the completion come first, from the empty one on. A header must lead to the `next` token.
    pub(super) fn bridges(&mut self, state: StackId, next: Option<ClassId>) -> Vec<Bridge> {
        let none = Bridge::empty(state);
        let mut bridges = vec![none.clone()];
        let longest = SHORT + self.steps_left() as usize / 4;
        bridges.extend(
            self.starts(&none, longest)
                .into_iter()
                .map(|bridge| Bridge { paid: bridge.tokens.len(), ..bridge }),
        );
        let first_free = bridges.len();
        for start in 0..first_free.min(BESIDE_FREE + 1) {
            let longer = self.with_free_token(&bridges[start].clone());
            bridges.extend(longer);
        }
        let openings: Vec<Bridge> =
            bridges[first_free..].iter().filter(|bridge| bridge.paid == 0).cloned().collect();
        let indentation = &self.progress.states.network.tables.lexicon.indentation;
        let line_end = indentation.as_ref().filter(|own| next == Some(own.indent)).map(|own| own.newline);
        for opening in openings.iter().filter(|_| next.is_some()) {
            for header in self.starts(opening, BESIDE_FREE) {
                let header = line_end.map_or(Some(header.clone()), |class| self.with_token(&header, class));
                bridges.extend(header.filter(|header| self.after(header.state, next.as_slice()).is_some()));
            }
        }
        bridges
    }

    /// The whole completion, which leads to the end of the input.
    pub(super) fn whole_bridge(&mut self, state: StackId) -> Option<Bridge> {
        let tokens = self.complete(&(0..0), state, usize::MAX);
        let state = tokens
            .clone()
            .try_fold(state, |state, token| self.progress.states.step(state, self.tokens[token]))?;
        Some(Bridge { state, paid: tokens.len(), tokens, free: 0 })
    }

    /// `bridge` with up to so many tokens of its completion.
    pub(super) fn starts(&mut self, bridge: &Bridge, longest: usize) -> Vec<Bridge> {
        let tokens = self.complete(&bridge.tokens, bridge.state, longest);
        let mut state = bridge.state;
        let mut starts = Vec::new();
        for end in tokens.clone().skip(bridge.tokens.len()).take(longest) {
            let states = &mut self.progress.states;
            let Some(next) = states.step(state, self.tokens[end]).filter(|_| starts.len() < MOST_STARTS)
            else {
                break;
            };
            state = next;
            if starts
                .iter()
                .filter(|start: &&Bridge| states.shapes(start.state) == states.shapes(state))
                .nth(SHORT)
                .is_none()
            {
                starts.push(Bridge { state, tokens: tokens.start..end + 1, ..*bridge });
            }
        }
        starts
    }

    /// Keeps the tokens `before`, and at least so many of the completion, or all but the edge token.
    fn complete(&mut self, before: &Range<usize>, state: StackId, least: usize) -> Range<usize> {
        let states = &mut self.progress.states;
        let start = self.tokens.len();
        let mut rest = states.rest(state);
        self.tokens.extend_from_within(before.clone());
        while rest != Rest::NOTHING
            && states.exceeded.is_none()
            && self.tokens.len() - start - before.len() < least
        {
            let ending;
            (ending, rest) = states.split(rest);
            self.tokens
                .extend(states.memo.endings.tokens(ending).iter().copied().filter(|&class| class != EDGE));
            states.charge(2 * size_of_val(states.memo.endings.tokens(ending)));
        }
        states.steps += (self.tokens.len() - start) as u64;
        start..self.tokens.len()
    }

    /// One for each state that a token after `bridge` leads to.
    fn with_free_token(&mut self, bridge: &Bridge) -> Vec<Bridge> {
        let mut longer = Vec::<Bridge>::new();
        let lexicon = &self.progress.states.network.tables.lexicon;
        for class in if self.steps_left() > 0 { self.insertable(bridge.state) } else { Vec::new() } {
            let is_indent = lexicon.indentation.as_ref().is_some_and(|own| own.indent == class);
            let found = self.with_token(bridge, class).filter(|_| !is_indent);
            let states = &self.progress.states;
            longer.extend(found.filter(|found| {
                longer.iter().all(|known| states.hash(known.state) != states.hash(found.state))
            }));
        }
        longer
    }

    fn with_token(&mut self, bridge: &Bridge, class: ClassId) -> Option<Bridge> {
        let state = self.progress.states.step(bridge.state, class)?;
        let start = self.tokens.len();
        self.tokens.extend_from_within(bridge.tokens.clone());
        self.tokens.push(class);
        Some(Bridge { state, tokens: start..self.tokens.len(), paid: bridge.paid, free: bridge.free + 1 })
    }
}
