//! Walking the derivations of a forest one at a time.

use super::{Family, Forest, Kind, NodeId};
use crate::collections::reserve_frugally;
use crate::limits::Exceeded;
use crate::prelude::*;
use crate::record::{Chains, Command, Dialect, Step, Writer};
use crate::tables::{ProductionId, TerminalId};

/// The choices of one derivation, in the order of a walk. Turning it leads through all derivations.
#[derive(Clone, Default)]
pub struct Odometer {
    /// The family taken, and how many there are.
    wheels: Vec<(u32, u32)>,
    next: usize,
}

impl Odometer {
    fn pick(&mut self, width: usize) -> usize {
        if width == 1 {
            return 0;
        }
        if self.next == self.wheels.len() {
            self.wheels.push((0, width as u32));
        }
        self.next += 1;
        self.wheels[self.next - 1].0 as usize
    }

    /// After a walk, moves on to the next derivation. False if that was the last.
    pub fn turn(&mut self) -> bool {
        self.next = 0;
        while let Some((taken, width)) = self.wheels.pop() {
            if taken + 1 < width {
                self.wheels.push((taken + 1, width));
                return true;
            }
        }
        false
    }
}

/// What a walk meets.
#[derive(Clone, Copy)]
pub enum Visit {
    /// A token.
    Token(NodeId, TerminalId),
    /// A declared rule. It is passed over, unless [`Walk::enter`] is called.
    Child(NodeId),
    /// The start of a rule that was entered, or of a helper.
    Open(NodeId, ProductionId),
    /// Its end.
    Close(NodeId, ProductionId),
}

enum Work {
    Enter(NodeId),
    Report(Visit),
}

/// A walk over one derivation, from left to right.
pub struct Walk(Vec<Work>);

impl Walk {
    /// Starts inside `node`.
    pub fn new(node: NodeId) -> Self {
        Self(vec![Work::Enter(node)])
    }

    /// Goes into the child just met.
    pub fn enter(&mut self, node: NodeId) {
        self.0.push(Work::Enter(node));
    }

    /// The next thing met, with `odometer` making the choices.
    pub fn next(&mut self, forest: &Forest, odometer: &mut Odometer) -> Option<Visit> {
        loop {
            let node = match self.0.pop()? {
                Work::Report(visit) => return Some(visit),
                Work::Enter(node) => node,
            };
            if let Kind::Token(terminal) = forest.nodes[node].kind {
                return Some(Visit::Token(node, terminal));
            }
            let family = forest.family(node, odometer.pick(forest.width(node)));
            let task = |child| {
                if forest.is_boundary(family, child) {
                    Work::Report(Visit::Child(child))
                } else {
                    Work::Enter(child)
                }
            };
            if let Family::Production(production, symbols) = family {
                self.0.push(Work::Report(Visit::Close(node, production)));
                self.0.extend(symbols.map(task));
                return Some(Visit::Open(node, production));
            }
            self.0.extend(family.children().rev().map(task));
        }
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
    ) -> Result<Vec<Step>, Exceeded> {
        let mut script = Script {
            forest: self,
            writer: Writer { tables: self.tables, dialect, chains },
            steps: Vec::new(),
            position: 0,
        };
        let mut outer = Walk(vec![Work::Report(Visit::Child(self.root))]);
        let mut sums = Vec::<Alternation>::new();
        for _ in 0..SPARE_VISITS + 4 * self.size() {
            if script.steps.capacity() - script.steps.len() < 4 {
                self.meter.hold(
                    self.bytes() + size_of_val(script.steps.as_slice()) + size_of_val(outer.0.as_slice()),
                )?;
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
                Some(visit) => script.write(visit),
                None => match sums.pop() {
                    Some(sum) => sums.extend(script.next_reading(sum)),
                    None => return Ok(script.finish()),
                },
            }
        }
        Err(Exceeded::Readings)
    }
}

struct Script<'a> {
    forest: &'a Forest<'a>,
    writer: Writer<'a>,
    steps: Vec<Step>,
    position: u32,
}

impl Script<'_> {
    fn write(&mut self, visit: Visit) {
        match visit {
            Visit::Token(node, terminal) => {
                self.seek(node);
                self.writer.shift(terminal, &mut self.steps);
            }
            Visit::Close(node, production) => {
                self.seek(node);
                self.writer.reduce(production, &mut self.steps);
            }
            Visit::Child(_) | Visit::Open(..) => {}
        }
    }

    /// Makes the last token of `node` current.
    fn seek(&mut self, node: NodeId) {
        let position = self.forest.nodes[node].end - 1;
        if core::mem::replace(&mut self.position, position) != position {
            self.steps.push(Step::new(Command::Seek, position));
        }
    }

    fn next_reading(&mut self, mut sum: Alternation) -> Option<Alternation> {
        if sum.odometer.turn() {
            return Some(Alternation { walk: Walk::new(sum.node), readings: sum.readings + 1, ..sum });
        }
        if let (Kind::Rule(rule), 2..) = (self.forest.nodes[sum.node].kind, sum.readings) {
            self.writer.sum(rule, sum.readings, &mut self.steps);
        }
        None
    }

    fn finish(mut self) -> Vec<Step> {
        self.steps.push(Step::new(Command::Next, 0));
        self.steps
    }
}
