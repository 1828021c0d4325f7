//! Scripts for trees in a form that runs without branches.
//!
//! Which step comes next is as hard to foresee as the input, and a wrong guess costs more than the step. So the usual
//! script is also packed as *strokes*, which all do the same thing with different numbers. Those of many tokens are
//! copied end to end, a fixed number at a time, and then run in one loop.

use super::script::{ChainId, Command, Step};
use crate::prelude::*;

/// The most strokes in a packed script.
pub(super) const WIDTH: usize = 8;

/// In this order: reads a token, begins a symbol, makes a node of the top symbol, and joins symbols.
#[derive(Clone, Copy, Default)]
pub struct Stroke(pub(super) u32);

impl Stroke {
    const BEGINS: u32 = 1;
    const IS_TOKEN: u32 = 2;
    const MAKES_NODE: u32 = 4;
    const JOINS_SHIFT: u32 = 3;
    const MOST_JOINS: u32 = 31;
    const CHAIN_SHIFT: u32 = 8;

    /// 1 if it reads the next token, and otherwise 0.
    #[inline(always)]
    pub fn tokens(self) -> u32 {
        self.0 >> 1 & 1
    }

    /// 1 if it begins a symbol, which is that token or else empty.
    #[inline(always)]
    pub fn symbols(self) -> usize {
        (self.0 & Self::BEGINS) as usize
    }

    /// 1 if it makes a node.
    #[inline(always)]
    pub fn nodes(self) -> usize {
        (self.0 >> 2 & 1) as usize
    }

    /// The chain of that node.
    #[inline(always)]
    pub fn chain(self) -> ChainId {
        ChainId(self.0 >> Self::CHAIN_SHIFT)
    }

    /// How many symbols are then joined to the one below them.
    #[inline(always)]
    pub fn joins(self) -> usize {
        (self.0 >> Self::JOINS_SHIFT & Self::MOST_JOINS) as usize
    }

    /// The stroke for a step that begins one.
    fn new(step: Step) -> Option<Self> {
        let node =
            |flags: u32| step.argument().checked_mul(1 << Self::CHAIN_SHIFT).map(|chain| Self(chain | flags));
        match step {
            _ if step.is(Command::Leaf) => node(Self::BEGINS | Self::IS_TOKEN | Self::MAKES_NODE),
            _ if step.is(Command::Node) => node(Self::MAKES_NODE),
            _ => (step == Step::new(Command::Close, 0)).then_some(Self(Self::BEGINS)),
        }
    }
}

/// Writes `script` to `packed` with its strokes before it, if it has such a form: it reads one token, and puts
/// nothing off.
pub(super) fn pack(script: &[Step], packed: &mut Vec<Step>) -> bool {
    packed.clear();
    packed.push(Step::new(Command::Packed, 0));
    let mut tokens = 0;
    for &step in script {
        // A stroke moves on by itself when it meets the token, so a prelude needs no going back.
        if step.is(Command::Back) || step.is(Command::Forth) || step.is(Command::Next) {
            continue;
        }
        if let Some(stroke) = Stroke::new(step) {
            tokens += stroke.tokens();
            packed.push(Step(stroke.0));
        } else if let [_, .., last] = packed.as_mut_slice()
            && step.is(Command::Close)
            && Stroke(last.0).joins() as u32 + step.argument() <= Stroke::MOST_JOINS
        {
            last.0 += (step.argument() - 1) << Stroke::JOINS_SHIFT;
        } else {
            return false;
        }
    }
    let strokes = packed.len() - 1;
    packed[0] = Step::new(Command::Packed, strokes as u32);
    packed.extend_from_slice(script);
    packed.resize(packed.len().max(1 + WIDTH), Step::new(Command::Next, 0));
    strokes <= WIDTH && tokens == 1
}

/// The strokes of some tokens in a row.
pub struct Batch {
    pub(super) strokes: [Stroke; Self::CAPACITY],
    pub(super) length: usize,
    pub(super) position: u32,
}

impl Batch {
    /// The most strokes that it holds.
    pub const CAPACITY: usize = 128;

    /// The position of its first token.
    #[inline(always)]
    pub fn first_position(&self) -> u32 {
        self.position
    }

    /// The strokes.
    #[inline(always)]
    pub fn strokes(&self) -> &[Stroke] {
        &self.strokes[..self.length]
    }
}

impl Default for Batch {
    fn default() -> Self {
        Self { strokes: [Stroke::default(); Self::CAPACITY], length: 0, position: 0 }
    }
}
