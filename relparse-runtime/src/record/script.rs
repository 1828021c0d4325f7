//! Scripts: one derivation as the steps of a stack machine, children first and left to right.

use alloc::sync::Arc;

use crate::collections::Slices;
use crate::index::index;
use crate::prelude::*;
use crate::tables::{
    AlternativeId, Origin, OriginId, ProductionId, RuleId, StateId, Symbol, Tables, TerminalId,
};

/// Who reads a script. Each reader gets only the steps that it acts on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// No steps. That there is a script shows that there is exactly one derivation.
    Unique,
    /// The nodes of a concrete tree. Where an inline rule could be the root, its chain is an action code.
    Tree,
    /// Action codes.
    Values,
    /// Action codes, with the span of each.
    SpannedValues,
}

impl Dialect {
    pub(super) const COUNT: usize = 4;
}

/// What a [`Step`] does. The machine has a current token, and a stack of the positions where symbols began.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Command {
    /// Run this action code.
    Act,
    /// Go on with the next token and its script.
    Next,
    /// The current token begins a symbol.
    Open,
    /// This many symbols become one.
    Close,
    /// The current token is a leaf, under this chain.
    Leaf,
    /// The top symbol is a node, under this chain.
    Node,
    /// The token before becomes current, for a prelude.
    Back,
    /// The token after becomes current.
    Forth,
    /// The token at this position becomes current.
    Seek,
    /// The next action joins this many readings.
    Readings,
    /// Put off the steps at this offset until a `Resume`.
    Defer,
    /// The same, to run just before those put off last.
    DeferMore,
    /// Run what was put off.
    Resume,
    /// Ends steps that were put off.
    Return,
    /// This many strokes follow, which do for a tree all that the rest of the script does.
    Packed,
    /// The symbols on top are those of this origin, which has marks.
    Mark,
}

/// A command in the low four bits, and its argument above them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Step(pub(super) u32);

impl Step {
    pub(crate) fn new(command: Command, argument: u32) -> Self {
        Self(argument << 4 | command as u32)
    }

    #[inline(always)]
    pub(crate) fn is(self, command: Command) -> bool {
        self.0 & 15 == command as u32
    }

    #[inline(always)]
    pub(crate) fn argument(self) -> u32 {
        self.0 >> 4
    }
}

/// Every script, end to end. Many phases have the same one.
#[derive(Default)]
pub(crate) struct Scripts(Slices<Step>);

impl Scripts {
    #[inline]
    pub(crate) fn steps(&self) -> &[Step] {
        self.0.items()
    }

    /// Where `script` starts.
    pub(super) fn intern(&mut self, script: &[Step]) -> u32 {
        let number = self.0.intern(script);
        self.0.start(number)
    }

    pub(super) fn bytes(&self) -> usize {
        self.0.bytes()
    }
}

index! {
    /// An interned [`Chain`].
    pub struct ChainId;
}

/// A tree node with those under it that are only children. Each such chain is stored once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Chain {
    /// A token.
    Leaf(TerminalId),
    /// A node whose children are stored in the tree.
    Node(AlternativeId),
    /// A node whose only child is the rest of the chain.
    Unit(AlternativeId, ChainId),
}

impl Chain {
    /// That of its outermost node, unless that is a token.
    #[inline]
    pub fn alternative(self) -> Option<AlternativeId> {
        match self {
            Self::Leaf(_) => None,
            Self::Node(alternative) | Self::Unit(alternative, _) => Some(alternative),
        }
    }
}

/// The chains met so far. Trees share the list, which is copied if it grows while they live.
#[derive(Default)]
pub struct Chains {
    /// By [`ChainId`].
    pub list: Arc<Vec<Chain>>,
    numbers: HashMap<Chain, ChainId>,
}

impl Chains {
    #[inline]
    fn intern(&mut self, chain: Chain) -> u32 {
        self.numbers.get(&chain).copied().unwrap_or_else(|| self.add(chain)).0
    }

    fn add(&mut self, chain: Chain) -> ChainId {
        let id = ChainId::push(Arc::make_mut(&mut self.list), chain);
        self.numbers.insert(chain, id);
        id
    }
}

/// Turns shifts and reductions into the steps of a dialect.
pub(crate) struct Writer<'a> {
    pub(crate) tables: &'a Tables,
    pub(crate) dialect: Dialect,
    pub(crate) chains: &'a mut Chains,
}

impl Writer<'_> {
    fn has_spans(&self) -> bool {
        matches!(self.dialect, Dialect::Tree | Dialect::SpannedValues)
    }

    pub(crate) fn shift(&mut self, terminal: TerminalId, steps: &mut Vec<Step>) {
        match self.dialect {
            _ if terminal == TerminalId::EDGE => {}
            Dialect::Unique => {}
            Dialect::Tree => steps.push(Step::new(Command::Leaf, self.chains.intern(Chain::Leaf(terminal)))),
            Dialect::Values | Dialect::SpannedValues => {
                if self.has_spans() {
                    steps.push(Step::new(Command::Open, 0));
                }
                self.act(self.tables.shift_code(terminal), steps);
            }
        }
    }

    /// A token that a rule spells out, and that is empty.
    pub(crate) fn shift_nothing(&mut self, terminal: TerminalId, steps: &mut Vec<Step>) {
        self.close(0, steps);
        match self.dialect {
            Dialect::Unique => {}
            Dialect::Tree => steps.push(Step::new(Command::Node, self.chains.intern(Chain::Leaf(terminal)))),
            Dialect::Values | Dialect::SpannedValues => self.act(self.tables.shift_code(terminal), steps),
        }
    }

    #[inline]
    pub(crate) fn reduce(&mut self, production: ProductionId, steps: &mut Vec<Step>) {
        let production = self.tables.productions.at(production);
        let Some(origin) = production.origin else { return self.close(production.length, steps) };
        if self.dialect == Dialect::Tree && !self.tables.marks.at(origin).is_empty() {
            steps.push(Step::new(Command::Mark, origin.0));
        }
        self.close(production.length, steps);
        match self.dialect {
            Dialect::Unique => {}
            Dialect::Tree => self.node(self.tables.origins.at(origin), steps),
            Dialect::Values | Dialect::SpannedValues => self.value(origin, production.end, steps),
        }
    }

    /// The action for a production that ends in `end`.
    fn value(&self, origin: OriginId, end: StateId, steps: &mut Vec<Step>) {
        let tables = self.tables;
        if tables.origins.at(origin).is_wildcard {
            if let Symbol::Terminal(terminal) = tables.items.at(end).symbol
                && tables.actions.contains(tables.shift_code(terminal))
            {
                steps.pop();
            }
        } else if let Some(shift) = steps.last_mut()
            && shift.is(Command::Act)
            && tables.actions.contains(tables.fused_code(origin))
        {
            // A production that has a fused code ends in a token with a value, whose step came just before.
            *shift = Step::new(Command::Act, tables.fused_code(origin));
            return;
        }
        self.act(tables.reduce_code(origin), steps);
    }

    /// The last `readings` symbols are readings of `rule`, to be joined in one value.
    pub(crate) fn sum(&mut self, rule: RuleId, readings: u32, steps: &mut Vec<Step>) {
        self.close(readings, steps);
        steps.push(Step::new(Command::Readings, readings));
        steps.push(Step::new(Command::Act, self.tables.sum_code(self.tables.rules.at(rule).base)));
    }

    /// A tree does not care which symbols there were. So there, an empty one at the end is left out, and two closes in a
    /// row are one. More nodes are then seen to be only children.
    #[inline]
    fn close(&self, mut symbols: u32, steps: &mut Vec<Step>) {
        while self.dialect == Dialect::Tree
            && symbols > 1
            && let Some(last) = steps.pop_if(|last| last.is(Command::Close))
        {
            symbols = symbols + last.argument() - 1;
        }
        if self.has_spans() && symbols != 1 {
            steps.push(Step::new(Command::Close, symbols));
        }
    }

    fn act(&self, code: u32, steps: &mut Vec<Step>) {
        if self.tables.actions.contains(code) {
            steps.push(Step::new(Command::Act, code));
        }
    }

    /// If the last step made a node and no `Close` followed, that node is the only child.
    #[inline]
    fn node(&mut self, origin: Origin, steps: &mut Vec<Step>) {
        let Some(alternative) = origin.alternative else { return };
        if origin.is_inline {
            if origin.is_entry {
                steps.push(Step::new(Command::Act, self.chains.intern(Chain::Node(alternative))));
            }
        } else if let Some(last) = steps.last_mut()
            && let Some(command) =
                [Command::Leaf, Command::Node].into_iter().find(|&command| last.is(command))
        {
            *last =
                Step::new(command, self.chains.intern(Chain::Unit(alternative, ChainId(last.argument()))));
        } else {
            steps.push(Step::new(Command::Node, self.chains.intern(Chain::Node(alternative))));
        }
    }
}
