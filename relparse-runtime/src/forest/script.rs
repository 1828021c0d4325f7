//! Writing one derivation of a forest as a script.

use super::{Forest, Kind, NodeId, Odometer, Visit, Walk};
use crate::collections::{push_frugally, reserve_frugally};
use crate::limits::Exceeded;
use crate::prelude::*;
use crate::record::{Chains, Command, Dialect, Sources, Step, Writer};
use crate::span::Span;

/// One derivation in one piece.
#[derive(Default)]
pub struct Script {
    pub(crate) steps: Vec<Step>,
    /// If rules spell tokens out, the spans of the tokens that it has. Otherwise it has those of the forest.
    pub(crate) spans: Option<Vec<Span>>,
    pub(crate) sources: Sources,
}

impl Script {
    fn bytes(&self) -> usize {
        let spans = self.spans.as_deref().unwrap_or_default();
        size_of_val(self.steps.as_slice()) + size_of_val(spans) + self.sources.bytes()
    }
}

/// The readings of one node that are being written one after another.
struct Alternation {
    node: NodeId,
    walk: Walk,
    odometer: Odometer,
    readings: u32,
}

/// A script may have this many visits more than a few for each node of the forest. Only the readings of
/// ambiguous variants, and enormous trees for the empty text, need more.
const SPARE_VISITS: usize = 1 << 24;

impl Forest<'_> {
    /// The script for the derivation that `odometer` shows. Where `is_sum` holds, it has every reading.
    pub fn script(
        &self,
        dialect: Dialect,
        chains: &mut Chains,
        odometer: &mut Odometer,
        is_sum: impl Fn(NodeId) -> bool,
    ) -> Result<Script, Exceeded> {
        let mut scribe = Scribe::new(self, Writer { tables: self.tables, dialect, chains });
        let mut outer = Walk::before(self, self.root);
        let mut sums = Vec::<Alternation>::new();
        for _ in 0..SPARE_VISITS + 4 * self.size() {
            let script = &mut scribe.script;
            if script.steps.capacity() - script.steps.len() < 4 {
                self.meter.hold(self.bytes() + script.bytes() + outer.bytes())?;
                reserve_frugally(&mut script.steps, 4);
            }
            let (walk, odometer) = sums
                .last_mut()
                .map_or((&mut outer, &mut *odometer), |sum| (&mut sum.walk, &mut sum.odometer));
            match walk.next(self, odometer) {
                Some(Visit::Child(node)) if is_sum(node) => {
                    sums.push(Alternation {
                        node,
                        walk: Walk::new(node),
                        odometer: Odometer::default(),
                        readings: 1,
                    });
                }
                Some(Visit::Child(node)) => walk.enter(node),
                Some(visit) => scribe.write(visit),
                None => match sums.pop() {
                    Some(sum) => sums.extend(scribe.next_reading(sum)),
                    None => return Ok(scribe.finish()),
                },
            }
        }
        Err(Exceeded::Readings)
    }
}

struct Scribe<'a> {
    forest: &'a Forest<'a>,
    writer: Writer<'a>,
    script: Script,
    position: u32,
}

impl<'a> Scribe<'a> {
    fn new(forest: &'a Forest<'a>, writer: Writer<'a>) -> Self {
        let mut script = Script::default();
        if forest.tables.has_leaves {
            script.spans = Some(vec![forest.spans[0]]);
            script.sources.push(0..1);
        }
        Self { forest, writer, script, position: 0 }
    }

    fn write(&mut self, visit: Visit) {
        match visit {
            Visit::Token(node, terminal) => {
                let own = self.forest.nodes[node];
                if own.start == own.end {
                    self.seek(node);
                    return self.writer.shift_nothing(terminal, &mut self.script.steps);
                }
                self.add_token(own.start..own.end);
                self.seek(node);
                self.writer.shift(terminal, &mut self.script.steps);
            }
            Visit::Close(node, production) => {
                self.seek(node);
                self.writer.reduce(production, &mut self.script.steps);
            }
            Visit::Child(_) | Visit::Open(..) => {}
        }
    }

    /// Readings may part the text differently, so each gets tokens of its own.
    fn add_token(&mut self, positions: core::ops::Range<u32>) {
        if let Some(spans) = &mut self.script.spans {
            push_frugally(
                spans,
                Span::new(Span::of_tokens(&self.forest.spans, positions.start, positions.end)),
            );
            self.script.sources.push(positions);
        }
    }

    /// Makes the last token of `node` current.
    fn seek(&mut self, node: NodeId) {
        let after =
            self.script.spans.as_ref().map_or(self.forest.nodes[node].end, |spans| spans.len() as u32);
        if core::mem::replace(&mut self.position, after - 1) != after - 1 {
            self.script.steps.push(Step::new(Command::Seek, after - 1));
        }
    }

    fn next_reading(&mut self, mut sum: Alternation) -> Option<Alternation> {
        let own = self.forest.nodes[sum.node];
        if sum.odometer.turn() {
            // What is empty at the start of a reading lies after this.
            self.add_token(own.start..own.start);
            return Some(Alternation { walk: Walk::new(sum.node), readings: sum.readings + 1, ..sum });
        }
        if let (Kind::Rule(rule), 2..) = (own.kind, sum.readings) {
            self.writer.sum(rule, sum.readings, &mut self.script.steps);
        }
        None
    }

    fn finish(mut self) -> Script {
        self.script.steps.push(Step::new(Command::Next, 0));
        if let Some(spans) = &mut self.script.spans {
            spans.extend(self.forest.spans.last());
        }
        self.script
    }
}
