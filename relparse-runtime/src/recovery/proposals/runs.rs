//! Inserting and deleting several tokens at once.
//!
//! What is inserted is a *bridge*: a start of the cheapest completion, perhaps with one other token before or after it.
//! What is deleted never goes past the end of the failure's line, so each later line is read before it can be lost.

use core::ops::Range;

use super::Proposer;
use super::scene::Effect;
use crate::prelude::*;
use crate::recovery::cost;
use crate::recovery::states::{EDGE, StackId};
use crate::tables::ClassId;

/// In tokens. A longer bridge goes only with the deletion of one token or none.
const SHORT: usize = 8;
/// The most tokens of a completion that go with another token.
const BESIDE_FREE: usize = 4;
/// Of the bridges that lead to one token, the shortest so many are proposed.
const MOST_BRIDGES: usize = 6;
/// A deletion may begin so many tokens before the failure, or with its line.
const NEAR: usize = 2;

/// The starts of some tokens. Each has the state after it, and what it does to the lexer.
struct Bridges {
    tokens: Vec<ClassId>,
    starts: Vec<(StackId, Effect)>,
}

impl Proposer<'_, '_, '_> {
    pub(super) fn runs(&mut self) {
        let scene = self.scene;
        let line_start = scene.line_start();
        for piece in (scene.earliest..=scene.failure).rev() {
            let is_start = piece + NEAR >= scene.failure || Some(piece) == line_start;
            if piece == scene.failure || is_start && self.has_steps() {
                self.runs_from(piece);
            }
        }
    }

    pub(super) fn guesses(&mut self) {
        let scene = self.scene;
        let line_start = scene.line_start();
        for piece in
            [Some(scene.failure), line_start.filter(|&start| start < scene.failure)].into_iter().flatten()
        {
            self.free_bridges(piece);
        }
    }

    /// The line before that of the failure may have been left unfinished.
    pub(super) fn unfinished_line(&mut self) {
        if let Some(start) = self.scene.line_start() {
            let bridges = self.bridges(self.state_before(start), &[], BESIDE_FREE);
            self.cross(&bridges, 2..usize::MAX, start..start);
        }
    }

    /// Where there is garbage, more of it is no surprise. It may end wherever a few tokens can be read.
    pub(super) fn more_garbage(&mut self) {
        let scene = self.scene;
        for first in [Some(scene.failure), scene.line_start().filter(|&start| start < scene.failure)]
            .into_iter()
            .flatten()
        {
            let state = self.state_before(first);
            for end in (scene.failure + 1..=scene.line_end).filter(|&end| scene.count(first..end) > 0) {
                let effect = Effect::of(self.reader.tables, &scene.classes[first..end]);
                if end == scene.line_end
                    || scene.may_read(&mut self.reader.states, state, end..=end + NEAR, effect)
                {
                    let bits = cost::SLIP + cost::STRAY_MARK + scene.count(first..end) as f32;
                    self.found.push(self.edit(first..end, &[], bits));
                }
            }
        }
    }

    fn runs_from(&mut self, first: usize) {
        let scene = self.scene;
        let steps_left = self.last_step.saturating_sub(self.reader.states.steps) as usize;
        let longest = match scene.classes[first] {
            EDGE => usize::MAX,
            _ if first == scene.failure && self.reader.tables.lexicon.is_layout(scene.classes[first]) => {
                usize::MAX
            }
            _ if first == scene.failure => SHORT + steps_left / 4,
            _ => SHORT,
        };
        let bridges = self.bridges(self.state_before(first), &[], longest);
        for end in first..=scene.line_end {
            if end > first && (end < scene.failure || scene.extent(first..end).is_none()) {
                continue;
            }
            let most = if end > first + 1 { SHORT } else { usize::MAX };
            let shortest = if end > first + 1 || end > first && end == scene.line_end { 0 } else { 2 };
            self.cross(&bridges, shortest..most, first..end);
        }
    }

    /// Those with one token that no completion has: before a completion, or after the start of one.
    fn free_bridges(&mut self, piece: usize) {
        let state = self.state_before(piece);
        let completion = self.bridges(state, &[], BESIDE_FREE - 1);
        for (length, &(start, _)) in completion.starts.iter().enumerate() {
            let mut seen = Interner::default();
            for class in if self.has_steps() { self.reader.states.insertable(start) } else { Vec::new() } {
                let Some(after) = self.reader.states.step(start, class) else { continue };
                if completion.tokens.get(length) == Some(&class)
                    || !seen.insert(self.reader.states.hash(after))
                {
                    continue;
                }
                let given = [&completion.tokens[..length], &[class]].concat();
                let bridges = self.bridges(state, &given, if length == 0 { BESIDE_FREE } else { 0 });
                let first = self.found.len();
                self.cross(&bridges, given.len().max(2)..usize::MAX, piece..piece);
                // Nothing asks for the token that is made up.
                for proposal in &mut self.found[first..] {
                    proposal.bits += cost::ODD;
                }
            }
        }
    }

    /// The `given` tokens after `state`, and at most so many of what completes them.
    fn bridges(&mut self, state: StackId, given: &[ClassId], longest: usize) -> Bridges {
        let states = &mut self.reader.states;
        let mut tokens = given.to_vec();
        if let Some(after) = states.walk(state, given) {
            tokens.append(&mut states.completion(after, longest));
        }
        let mut starts = vec![(state, Effect::Nothing)];
        for &class in &tokens {
            let (state, effect) = starts[starts.len() - 1];
            let Some(next) = states.step(state, class) else { break };
            starts.push((next, effect.max(Effect::of(self.reader.tables, &[class]))));
        }
        Bridges { tokens, starts }
    }

    /// Proposes the bridges of these `lengths` that lead over the `deleted` pieces. The rest of a line can always go.
    fn cross(&mut self, bridges: &Bridges, lengths: Range<usize>, deleted: Range<usize>) {
        let is_rest_of_line = deleted.end == self.scene.line_end && !deleted.is_empty();
        let mut count = 0;
        for (length, &(state, effect)) in
            bridges.starts.iter().enumerate().take(lengths.end).skip(lengths.start)
        {
            let is_whole = length == bridges.tokens.len()
                && (self.scene.classes[deleted.end] == EDGE || effect == Effect::Modes);
            let inserted = &bridges.tokens[..length];
            if length > 0 && self.scene.classes[deleted.clone()].last() == inserted.last() {
                continue;
            }
            let is_sure = is_whole || is_rest_of_line && length == 0;
            if is_sure || count < MOST_BRIDGES && self.fits(state, deleted.clone(), effect) {
                let bits = self.price(deleted.clone(), inserted);
                self.found.push(self.edit(deleted.clone(), inserted, bits));
                count += 1;
            }
        }
    }
}
