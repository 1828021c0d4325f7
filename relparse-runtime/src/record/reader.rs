//! Running scripts.

use core::ops::Range;

use super::leaves::Sources;
use super::script::{ChainId, Command, Step};
use super::strokes::{Batch, Stroke, WIDTH};
use crate::prelude::*;
use crate::span::Span;
use crate::tables::OriginId;

/// What a script asks of its reader.
#[derive(Clone, Copy)]
pub enum Event {
    /// Run this action code.
    Act(u32),
    /// The current token begins a symbol.
    Open,
    /// This many symbols become one.
    Close(u32),
    /// The current token is a leaf, under this chain.
    Leaf(ChainId),
    /// The top symbol is a node, under this chain.
    Node(ChainId),
    /// The symbols on top are those of a production that has marks.
    Mark(OriginId),
}

/// The steps of one derivation.
pub struct Reader<'a> {
    steps: &'a [Step],
    /// By position, where the script of each token starts.
    bodies: &'a [u32],
    spans: &'a [Span],
    sources: &'a Sources,
    at: usize,
    position: usize,
    detours: Option<Box<Detours>>,
}

/// State that only some scripts need.
#[derive(Default)]
struct Detours {
    /// Offsets of deferred steps, each with whether it is the last of its group to run.
    deferred: Vec<(u32, bool)>,
    /// Where to go on after deferred steps, and whether those now running are the last.
    resumed: (usize, bool),
    readings: u32,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(steps: &'a [Step], bodies: &'a [u32], spans: &'a [Span], sources: &'a Sources) -> Self {
        Self { steps, bodies, spans, sources, at: bodies[0] as usize, position: 0, detours: None }
    }

    /// The position of the current token, from 1.
    #[inline(always)]
    pub fn position(&self) -> u32 {
        self.position as u32
    }

    /// The bytes of the current token.
    #[inline(always)]
    pub fn token(&self) -> Range<usize> {
        self.spans[self.position].range()
    }

    /// The spans of all tokens, by position.
    #[inline(always)]
    pub fn spans(&self) -> &'a [Span] {
        self.spans
    }

    /// What its positions are among the tokens that were read.
    #[inline(always)]
    pub fn sources(&self) -> &'a Sources {
        self.sources
    }

    /// How many readings the current action joins.
    pub fn readings(&self) -> usize {
        self.detours.as_ref().map_or(0, |detours| detours.readings as usize)
    }

    /// Makes that none.
    pub fn forget_readings(&mut self) {
        if let Some(detours) = &mut self.detours {
            detours.readings = 0;
        }
    }

    /// The next event, or None at the end.
    #[inline(always)]
    pub fn event(&mut self) -> Option<Event> {
        self.next::<false>()
    }

    /// The same for a tree, but it stops before a script that is packed, and fills `batch` from there on. None is then
    /// not the end, unless the batch is empty.
    #[inline(always)]
    pub fn event_or_batch(&mut self, batch: &mut Batch) -> Option<Event> {
        let event = self.next::<true>();
        batch.length = 0;
        batch.position = self.position();
        // The last script is left to run step by step, and so to end the reading.
        while event.is_none()
            && self.position + 1 < self.bodies.len()
            && let Some((header, rest)) =
                self.steps[self.at..].split_first().filter(|(first, _)| first.is(Command::Packed))
            && let (Some(from), Some(to)) =
                (rest.first_chunk::<WIDTH>(), batch.strokes[batch.length..].first_chunk_mut())
        {
            *to = from.map(|step| Stroke(step.0));
            batch.length += header.argument() as usize;
            self.position += 1;
            self.at = self.bodies[self.position] as usize;
        }
        event
    }

    #[inline(always)]
    fn next<const STOPS_AT_PACKED: bool>(&mut self) -> Option<Event> {
        loop {
            let step = self.steps[self.at];
            self.at += 1;
            if step.is(Command::Act) {
                return Some(Event::Act(step.argument()));
            } else if step.is(Command::Next) {
                self.at = *self.bodies.get(self.position + 1)? as usize;
                self.position += 1;
            } else if step.is(Command::Close) {
                return Some(Event::Close(step.argument()));
            } else if step.is(Command::Leaf) {
                return Some(Event::Leaf(ChainId(step.argument())));
            } else if step.is(Command::Node) {
                return Some(Event::Node(ChainId(step.argument())));
            } else if step.is(Command::Open) {
                return Some(Event::Open);
            } else if step.is(Command::Packed) && STOPS_AT_PACKED && self.position + 1 < self.bodies.len() {
                self.at -= 1;
                return None;
            } else if step.is(Command::Packed) {
                self.at += step.argument() as usize;
            } else if step.is(Command::Back) {
                self.position -= 1;
            } else if step.is(Command::Forth) {
                self.position += 1;
            } else if step.is(Command::Seek) {
                self.position = step.argument() as usize;
            } else if step.is(Command::Mark) {
                return Some(Event::Mark(OriginId(step.argument())));
            } else {
                self.at = self.detours.get_or_insert_default().follow(step, self.at);
            }
        }
    }
}

impl Detours {
    /// Returns the offset of the step to run next, which is otherwise `at`.
    fn follow(&mut self, step: Step, at: usize) -> usize {
        if step.is(Command::Readings) {
            self.readings = step.argument();
        } else if step.is(Command::Defer) || step.is(Command::DeferMore) {
            self.deferred.push((step.argument(), step.is(Command::Defer)));
        } else {
            if step.is(Command::Resume) {
                self.resumed = (at, false);
            }
            if !self.resumed.1
                && let Some((offset, is_last)) = self.deferred.pop()
            {
                self.resumed.1 = is_last;
                return offset as usize;
            }
            return self.resumed.0;
        }
        at
    }
}
