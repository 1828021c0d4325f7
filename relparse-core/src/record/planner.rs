//! Turning the live part of one substitution into a script.
//!
//! A live sum has a script only if `#[prefer_first]` settles it by production alone. Whatever else stands in
//! the way, the planner gives up, and the forest decides.

use super::script::{Chains, Command, Dialect, Step, Writer};
use crate::engine::terms::{Operand, Operation, Term, TermId};
use crate::memo::Substitution;
use crate::prelude::*;
use crate::tables::{OriginId, ProductionId, RuleId, StateId, Symbol};

/// A prelude grows without bound under hidden left recursion.
const LONGEST_PRELUDE: usize = 64;
/// The empty text can have a tree of exponential size.
const MOST_TASKS: usize = 1 << 14;
/// Choices are looked for through this many links between precedence levels.
const DEEPEST_LINK: usize = 64;

/// Live slots. Each comes with its *prelude*: the steps of nulled symbols that stand before the slot's
/// derivation, which are found after it, and so are handed back to its first token.
pub(super) type Live = Vec<(u32, Vec<Step>)>;

#[derive(Clone, Copy)]
enum Task {
    Label(TermId),
    /// A label that stands for this symbol.
    Symbol(TermId, Symbol),
    /// Null every symbol on the way to this state.
    NullItem(StateId),
    NullRule(RuleId),
    Reduce(ProductionId),
    Resume,
}

/// Where steps go as a label is walked from left to right.
#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// Before the token. Such steps belong before the next input slot, or else before the token.
    Prelude,
    Now,
    /// After a hole.
    Deferred,
}

pub(super) struct Planner<'a> {
    substitution: &'a Substitution,
    writer: Writer<'a>,
    tasks: Vec<Task>,
    stage: Stage,
    /// By [`Stage`].
    steps: [Vec<Step>; 3],
    defer: Option<Command>,
    inputs: Live,
}

impl<'a> Planner<'a> {
    pub(super) fn new(
        tables: &'a crate::tables::Tables,
        substitution: &'a Substitution,
        dialect: Dialect,
        chains: &'a mut Chains,
    ) -> Self {
        let writer = Writer { tables, dialect, chains };
        let (tasks, steps, inputs) = Default::default();
        Self { substitution, writer, tasks, stage: Stage::Prelude, steps, defer: None, inputs }
    }

    /// Appends the script to `all`. Returns where it starts, and the live slots of the input.
    pub(super) fn plan(mut self, outputs: Live, all: &mut Vec<Step>) -> Option<(u32, Live)> {
        // One derivation is one path, and a phase computes one label on it. The others pass through.
        for (slot, prelude) in outputs {
            (self.stage, self.steps[Stage::Prelude as usize]) = (Stage::Prelude, prelude);
            self.tasks.push(Task::Label(self.substitution.labels[slot as usize]));
            self.walk()?;
        }
        let [_, mut now, deferred] = self.steps;
        if let Some(command) = self.defer {
            now.push(Step::new(command, all.len() as u32));
            all.extend(deferred.into_iter().chain([Step::new(Command::Return, 0)]));
        }
        let start = all.len() as u32;
        all.extend(now.into_iter().chain([Step::new(Command::Next, 0)]));
        Some((start, self.inputs))
    }

    fn walk(&mut self) -> Option<()> {
        let tables = self.writer.tables;
        for _ in 0..MOST_TASKS {
            let Some(task) = self.tasks.pop() else { return Some(()) };
            match task {
                Task::Symbol(TermId::EMPTY, Symbol::Rule(rule)) | Task::NullRule(rule) => {
                    let production = self.nulling(rule)?;
                    self.tasks.extend([
                        Task::Reduce(production),
                        Task::NullItem(tables.productions[production].end),
                    ]);
                }
                Task::Symbol(_, Symbol::Terminal(terminal)) => {
                    self.flush_prelude();
                    self.writer.shift(terminal, &mut self.steps[Stage::Now as usize]);
                }
                Task::Label(label) | Task::Symbol(label, _) => self.label(label)?,
                Task::NullItem(state) => {
                    let item = &tables.items[state];
                    if let (1.., Symbol::Rule(rule)) = (item.length, item.symbol) {
                        self.tasks.extend([Task::NullRule(rule), Task::NullItem(item.parent)]);
                    }
                }
                Task::Reduce(production) => {
                    self.writer.reduce(production, &mut self.steps[self.stage as usize])
                }
                Task::Resume => self.steps[self.stage as usize].push(Step::new(Command::Resume, 0)),
            }
        }
        None
    }

    fn label(&mut self, label: TermId) -> Option<()> {
        match label.operand() {
            Operand::Term => self.expand(self.choose(label, 0)?),
            Operand::Input(slot) => {
                let prelude = core::mem::take(&mut self.steps[Stage::Prelude as usize]);
                if prelude.len() > LONGEST_PRELUDE {
                    return None;
                }
                self.inputs.push((slot, prelude));
            }
            Operand::Hole => {
                self.stage = Stage::Deferred;
                self.defer.get_or_insert(Command::Defer);
            }
            Operand::Token(_) | Operand::Empty => {}
        }
        Some(())
    }

    fn expand(&mut self, term: Term) {
        match term.operation() {
            Operation::Extend(state) => {
                let item = &self.writer.tables.items[state];
                let before = if term.left == TermId::EMPTY {
                    Task::NullItem(item.parent)
                } else {
                    Task::Label(term.left)
                };
                self.tasks.extend([Task::Symbol(term.right, item.symbol), before]);
            }
            Operation::Reduce(production) => {
                self.tasks.extend([Task::Reduce(production), Task::Label(term.right)])
            }
            Operation::Same => self.tasks.push(Task::Label(term.right)),
            Operation::Plug => {
                if self.has_hole(term.right) {
                    self.defer = Some(Command::DeferMore);
                } else {
                    self.tasks.push(Task::Resume);
                }
                self.tasks.extend([Task::Label(term.right), Task::Label(term.left)]);
            }
        }
    }

    /// A hole is always the last symbol that is not nulled.
    fn has_hole(&self, mut label: TermId) -> bool {
        while label.is_term() {
            let term = self.substitution.terms.terms[label];
            label = if term.right == TermId::EMPTY { term.left } else { term.right };
        }
        label == TermId::HOLE
    }

    fn flush_prelude(&mut self) {
        let [prelude, now, _] = &mut self.steps;
        if !prelude.is_empty() {
            now.push(Step::new(Command::Back, 0));
            now.append(prelude);
            now.push(Step::new(Command::Forth, 0));
        }
        self.stage = Stage::Now;
    }

    /// The product of `sum` that is preferred to all the others.
    fn choose(&self, sum: TermId, depth: usize) -> Option<Term> {
        let products: Vec<Term> = self.substitution.terms.products(sum).collect();
        self.preferred(&products, |term| self.origin(term, depth))
    }

    /// The first choice made in a product, if that is a production and `#[prefer_first]` covers it.
    fn origin(&self, term: Term, depth: usize) -> Option<OriginId> {
        let Operation::Reduce(production) = term.operation() else { return None };
        if self.writer.tables.productions[production].origin.is_some() || depth == DEEPEST_LINK {
            return self.settled_origin(production);
        }
        self.origin(self.choose(term.right, depth + 1)?, depth + 1)
    }

    fn settled_origin(&self, production: ProductionId) -> Option<OriginId> {
        let production = &self.writer.tables.productions[production];
        let rule = &self.writer.tables.rules[production.rule];
        production.origin.filter(|_| rule.settled && rule.lazy_rounds.is_none())
    }

    fn nulling(&self, rule: RuleId) -> Option<ProductionId> {
        let rule = &self.writer.tables.rules[rule];
        if self.writer.dialect == Dialect::Unique && rule.star_of.is_some() {
            return None;
        }
        self.preferred(&rule.nullings, |production| self.settled_origin(production))
    }

    fn preferred<T: Copy>(&self, options: &[T], origin: impl Fn(T) -> Option<OriginId>) -> Option<T> {
        match *options {
            [only] => Some(only),
            _ if self.writer.dialect == Dialect::Unique => None,
            _ => {
                let origins: Vec<OriginId> =
                    options.iter().map(|&option| origin(option)).collect::<Option<_>>()?;
                let least = origins.iter().min()?;
                let mut winners = options.iter().zip(&origins).filter(|(_, origin)| *origin == least);
                winners.next().filter(|_| winners.next().is_none()).map(|(&option, _)| option)
            }
        }
    }
}
