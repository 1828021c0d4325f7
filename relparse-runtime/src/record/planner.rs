//! Turning the live part of one substitution into a script.
//!
//! The planner gives up at a live sum that nothing settles, or at whatever else stands in its way, and then the forest decides.

use super::lives::{Live, Lives};
use super::script::{Command, Dialect, Scripts, Step, Writer};
use super::strokes;
use crate::engine::terms::{Operand, Operation, Term, TermId};
use crate::prelude::*;
use crate::tables::{ProductionId, RuleId, StateId, Symbol};

/// A prelude grows without bound under hidden left recursion.
const LONGEST_PRELUDE: usize = 64;
/// The empty text can have a tree of exponential size.
const MOST_NULLED: usize = 1 << 12;

#[derive(Clone, Copy)]
enum Task {
    Label(TermId),
    /// A label that stands for this symbol.
    Symbol(TermId, Symbol),
    /// Null every symbol on the way to this state.
    NullItem(StateId),
    Reduce(ProductionId),
    Resume,
}

/// Where steps go as a label is walked from left to right.
#[derive(Clone, Copy, Default, PartialEq)]
enum Stage {
    /// Before the token. Such steps belong before the next input slot, or else before the token.
    #[default]
    Prelude,
    Now,
    /// After a hole.
    Deferred,
}

/// The product of a sum that is preferred to all the others, if there is one.
pub(crate) type Chooser<'a> = dyn FnMut(TermId) -> Option<Term> + 'a;

/// A script while it is written.
#[derive(Default)]
pub(super) struct Draft {
    tasks: Vec<Task>,
    stage: Stage,
    /// By [`Stage`].
    steps: [Vec<Step>; 3],
    defer: Option<Command>,
}

impl Draft {
    fn clear(&mut self) {
        self.tasks.clear();
        for steps in &mut self.steps {
            steps.clear();
        }
        self.defer = None;
    }

    #[inline]
    fn steps(&mut self) -> &mut Vec<Step> {
        &mut self.steps[self.stage as usize]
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

    /// Adds the script to `scripts`, and returns where it starts.
    fn finish(&mut self, dialect: Dialect, scripts: &mut Scripts) -> u32 {
        let [spare, now, deferred] = &mut self.steps;
        if let Some(command) = self.defer {
            deferred.push(Step::new(Command::Return, 0));
            now.push(Step::new(command, scripts.intern(deferred)));
        }
        now.push(Step::new(Command::Next, 0));
        let is_packed = dialect == Dialect::Tree && strokes::pack(now, spare);
        scripts.intern(if is_packed { spare } else { now })
    }
}

pub(super) struct Planner<'a> {
    pub(super) terms: &'a [Term],
    /// The phase's own terms begin here. Those before it are inputs.
    pub(super) first: TermId,
    pub(super) writer: Writer<'a>,
    pub(super) lives: &'a mut Lives,
    pub(super) draft: &'a mut Draft,
    /// Gets the live inputs.
    pub(super) inputs: &'a mut Vec<Live>,
}

impl Planner<'_> {
    /// Adds the script to `scripts`, and returns where it starts.
    pub(super) fn plan(
        mut self,
        outputs: &[Live],
        scripts: &mut Scripts,
        choose: &mut Chooser,
    ) -> Option<u32> {
        self.draft.clear();
        self.inputs.clear();
        // One derivation is one path, and a phase computes one label on it. The others pass through.
        for &output in outputs {
            if self.is_input(output.label) {
                self.inputs.push(output);
                continue;
            }
            self.draft.stage = Stage::Prelude;
            self.lives.prelude(output.prelude).clone_into(self.draft.steps());
            self.draft.tasks.push(Task::Label(output.label));
            self.walk(choose)?;
        }
        Some(self.draft.finish(self.writer.dialect, scripts))
    }

    #[inline]
    fn is_input(&self, label: TermId) -> bool {
        match label.operand() {
            Operand::Term => label < self.first,
            operand => matches!(operand, Operand::Input(_)),
        }
    }

    fn walk(&mut self, choose: &mut Chooser) -> Option<()> {
        let tables = self.writer.tables;
        let mut nulled = 0;
        while let Some(task) = self.draft.tasks.pop() {
            match task {
                Task::Symbol(TermId::EMPTY, Symbol::Rule(rule)) => {
                    nulled += 1;
                    let production = self.nulling(rule).filter(|_| nulled <= MOST_NULLED)?;
                    self.draft.tasks.push(Task::Reduce(production));
                    self.draft.tasks.push(Task::NullItem(tables.productions.at(production).end));
                }
                Task::Symbol(_, Symbol::Terminal(terminal)) => {
                    self.draft.flush_prelude();
                    self.writer.shift(terminal, self.draft.steps());
                }
                Task::Label(label) | Task::Symbol(label, _) => {
                    nulled = 0;
                    self.label(label, choose)?;
                }
                Task::NullItem(state) => {
                    let item = tables.items.at(state);
                    if let (1.., Symbol::Rule(_)) = (item.length, item.symbol) {
                        self.draft.tasks.push(Task::Symbol(TermId::EMPTY, item.symbol));
                        self.draft.tasks.push(Task::NullItem(item.parent));
                    }
                }
                Task::Reduce(production) => self.writer.reduce(production, self.draft.steps()),
                Task::Resume => self.draft.steps().push(Step::new(Command::Resume, 0)),
            }
        }
        Some(())
    }

    fn label(&mut self, label: TermId, choose: &mut Chooser) -> Option<()> {
        if self.is_input(label) {
            let prelude = &mut self.draft.steps[Stage::Prelude as usize];
            if prelude.len() > LONGEST_PRELUDE {
                return None;
            }
            self.inputs.push(Live { label, prelude: self.lives.intern_prelude(prelude) });
            prelude.clear();
        } else if label.is_term() {
            let term = self.terms[label];
            self.expand(if term.next.is_term() { choose(label)? } else { term });
        } else if label == TermId::HOLE {
            self.draft.stage = Stage::Deferred;
            self.draft.defer.get_or_insert(Command::Defer);
        }
        Some(())
    }

    fn expand(&mut self, term: Term) {
        let tasks = &mut self.draft.tasks;
        match term.operation() {
            Operation::Extend(state) => {
                let item = self.writer.tables.items.at(state);
                tasks.push(Task::Symbol(term.right, item.symbol));
                let is_nulled = term.left == TermId::EMPTY;
                tasks.push(if is_nulled { Task::NullItem(item.parent) } else { Task::Label(term.left) });
            }
            Operation::Reduce(production) => {
                tasks.push(Task::Reduce(production));
                tasks.push(Task::Label(term.right));
            }
            Operation::Same => tasks.push(Task::Label(term.right)),
            Operation::Plug => {
                if term.right.has_hole(self.terms) {
                    self.draft.defer = Some(Command::DeferMore);
                } else {
                    tasks.push(Task::Resume);
                }
                tasks.push(Task::Label(term.right));
                tasks.push(Task::Label(term.left));
            }
        }
    }

    fn nulling(&self, rule: RuleId) -> Option<ProductionId> {
        let tables = self.writer.tables;
        let has_several = tables.nullings.at(rule).len() > 1 || tables.rules.at(rule).star_of.is_some();
        tables.nulling(rule).filter(|_| !(has_several && self.writer.dialect == Dialect::Unique))
    }
}
