//! Walking the derivations of a forest one at a time.

use super::{Family, Forest, NodeId};
use crate::prelude::*;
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

    /// Starts before `node`, which is the first thing met.
    pub(super) fn before(forest: &Forest, node: NodeId) -> Self {
        Self(vec![if forest.name(node).is_some() {
            Work::Report(Visit::Child(node))
        } else {
            Work::Enter(node)
        }])
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(self.0.as_slice())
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
            if let Some(terminal) = forest.terminal(node) {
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
