//! Turning the live part of one substitution into a script.
//!
//! The planner gives up at a live sum that nothing settles, or at whatever else stands in its way, and then the forest decides.

use super::script::{Command, Dialect, Scripts, Step, Writer};
use super::strokes;
use crate::engine::terms::{Operand, Operation, Term, TermId, Terms};
use crate::prelude::*;
use crate::tables::{ProductionId, RuleId, StateId, Symbol};

/// A prelude grows without bound under hidden left recursion.
const LONGEST_PRELUDE: usize = 64;
/// The empty text can have a tree of exponential size.
const MOST_NULLED: usize = 1 << 12;

/// Live labels, from left to right. Each comes with its *prelude*: the steps of nulled symbols that stand before its
/// derivation, which are found after it, and so are handed back to its first token.
pub(super) type Live = Vec<(TermId, Vec<Step>)>;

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

/// The product of a sum that is preferred to all the others, if there is one.
pub(crate) type Chooser<'a> = dyn FnMut(TermId) -> Option<Term> + 'a;

pub(super) struct Planner<'a> {
    terms: &'a Terms,
    /// The phase's own terms begin here. Those before it are inputs.
    first: TermId,
    writer: Writer<'a>,
    tasks: Vec<Task>,
    stage: Stage,
    /// By [`Stage`].
    steps: [Vec<Step>; 3],
    defer: Option<Command>,
    inputs: Live,
}

impl<'a> Planner<'a> {
    pub(super) fn new(writer: Writer<'a>, terms: &'a Terms, first: TermId) -> Self {
        let (tasks, steps, inputs) = Default::default();
        Self { terms, first, writer, tasks, stage: Stage::Prelude, steps, defer: None, inputs }
    }

    /// Adds the script to `scripts`. Returns where it starts, and the live inputs.
    pub(super) fn plan(
        mut self,
        outputs: Live,
        scripts: &mut Scripts,
        choose: &mut Chooser,
    ) -> Option<(u32, Live)> {
        // One derivation is one path, and a phase computes one label on it. The others pass through.
        for (label, prelude) in outputs {
            (self.stage, self.steps[Stage::Prelude as usize]) = (Stage::Prelude, prelude);
            self.tasks.push(Task::Label(label));
            self.walk(choose)?;
        }
        let [_, mut now, mut deferred] = self.steps;
        if let Some(command) = self.defer {
            deferred.push(Step::new(Command::Return, 0));
            now.push(Step::new(command, scripts.intern(deferred)));
        }
        now.push(Step::new(Command::Next, 0));
        let now = if self.writer.dialect == Dialect::Tree { strokes::pack(now) } else { now };
        Some((scripts.intern(now), self.inputs))
    }

    fn walk(&mut self, choose: &mut Chooser) -> Option<()> {
        let (tables, mut nulled) = (self.writer.tables, 0);
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Symbol(TermId::EMPTY, Symbol::Rule(rule)) | Task::NullRule(rule) => {
                    nulled += 1;
                    let production = self.nulling(rule).filter(|_| nulled <= MOST_NULLED)?;
                    self.tasks.push_all([
                        Task::Reduce(production),
                        Task::NullItem(tables.productions.at(production).end),
                    ]);
                }
                Task::Symbol(_, Symbol::Terminal(terminal)) => {
                    self.flush_prelude();
                    self.writer.shift(terminal, &mut self.steps[Stage::Now as usize]);
                }
                Task::Label(label) | Task::Symbol(label, _) => {
                    nulled = 0;
                    self.label(label, choose)?;
                }
                Task::NullItem(state) => {
                    let item = tables.items.at(state);
                    if let (1.., Symbol::Rule(rule)) = (item.length, item.symbol) {
                        self.tasks.push_all([Task::NullRule(rule), Task::NullItem(item.parent)]);
                    }
                }
                Task::Reduce(production) => {
                    self.writer.reduce(production, &mut self.steps[self.stage as usize])
                }
                Task::Resume => self.steps[self.stage as usize].push(Step::new(Command::Resume, 0)),
            }
        }
        Some(())
    }

    fn label(&mut self, label: TermId, choose: &mut Chooser) -> Option<()> {
        match label.operand() {
            Operand::Term if label >= self.first => {
                let term = self.terms.terms[label];
                self.expand(if term.next.is_term() { choose(label)? } else { term });
            }
            Operand::Term | Operand::Input(_) => {
                let prelude = core::mem::take(&mut self.steps[Stage::Prelude as usize]);
                if prelude.len() > LONGEST_PRELUDE {
                    return None;
                }
                self.inputs.push((label, prelude));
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
                let item = self.writer.tables.items.at(state);
                let before = if term.left == TermId::EMPTY {
                    Task::NullItem(item.parent)
                } else {
                    Task::Label(term.left)
                };
                self.tasks.push_all([Task::Symbol(term.right, item.symbol), before]);
            }
            Operation::Reduce(production) => {
                self.tasks.push_all([Task::Reduce(production), Task::Label(term.right)])
            }
            Operation::Same => self.tasks.push(Task::Label(term.right)),
            Operation::Plug => {
                if self.terms.has_hole(term.right) {
                    self.defer = Some(Command::DeferMore);
                } else {
                    self.tasks.push(Task::Resume);
                }
                self.tasks.push_all([Task::Label(term.right), Task::Label(term.left)]);
            }
        }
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

    fn nulling(&self, rule: RuleId) -> Option<ProductionId> {
        let tables = self.writer.tables;
        let has_several = tables.nullings.at(rule).len() > 1 || tables.rules.at(rule).star_of.is_some();
        tables.nulling(rule).filter(|_| !(has_several && self.writer.dialect == Dialect::Unique))
    }
}
