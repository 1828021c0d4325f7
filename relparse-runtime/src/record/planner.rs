//! Turning the live part of one substitution into a script.
//!
//! The planner gives up at a live sum that nothing settles, or at whatever else stands in its way, and then the forest decides.

use super::leaves::INSIDE_TOKEN;
use super::lives::{Live, Lives};
use super::script::{Command, Dialect, Scripts, Step, Writer};
use super::strokes;
use crate::engine::terms::{Operation, Term, TermId};
use crate::prelude::*;
use crate::tables::{ProductionId, RuleId, StateId, Symbol, TerminalId};

/// A prelude grows without bound under hidden left recursion.
const LONGEST_PRELUDE: usize = 64;
/// The empty text can have a tree of exponential size.
const MOST_NULLED: usize = 1 << 12;

/// What is left to do once all that stands before it is done.
#[derive(Clone, Copy)]
enum Task {
    Label(TermId),
    Shift(TerminalId),
    Null(RuleId),
    Reduce(ProductionId),
    Resume,
}

/// Where steps go as a label is walked from left to right.
#[derive(Clone, Copy, Default, PartialEq)]
enum PlanStage {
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
    stage: PlanStage,
    /// By [`PlanStage`].
    steps: [Vec<Step>; 3],
    defer: Option<Command>,
    has_token: bool,
}

impl Draft {
    fn clear(&mut self) {
        self.tasks.clear();
        for steps in &mut self.steps {
            steps.clear();
        }
        self.defer = None;
        self.has_token = false;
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
        self.stage = PlanStage::Now;
    }

    /// Adds the script to `scripts`, and returns where it starts.
    fn finish(&mut self, dialect: Dialect, scripts: &mut Scripts) -> u32 {
        if !self.has_token {
            return INSIDE_TOKEN;
        }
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
            self.draft.stage = PlanStage::Prelude;
            self.lives.prelude(output.prelude).clone_into(self.draft.steps());
            self.descend(output.label, choose)?;
            self.walk(choose)?;
        }
        Some(self.draft.finish(self.writer.dialect, scripts))
    }

    #[inline]
    fn is_input(&self, label: TermId) -> bool {
        label < self.first || label.is_input()
    }

    fn walk(&mut self, choose: &mut Chooser) -> Option<()> {
        let mut nulled = 0;
        while let Some(task) = self.draft.tasks.pop() {
            match task {
                Task::Reduce(production) => self.writer.reduce(production, self.draft.steps()),
                Task::Null(rule) => {
                    if let Some(terminal) = self.token(rule) {
                        self.writer.shift_nothing(terminal, self.draft.steps());
                        continue;
                    }
                    nulled += 1;
                    let production = self.nulling(rule).filter(|_| nulled <= MOST_NULLED)?;
                    self.draft.tasks.push(Task::Reduce(production));
                    self.null_item(self.writer.tables.productions.at(production).end);
                }
                Task::Shift(terminal) => {
                    self.draft.flush_prelude();
                    self.draft.has_token = true;
                    self.writer.shift(terminal, self.draft.steps());
                }
                Task::Label(label) => {
                    nulled = 0;
                    self.descend(label, choose)?;
                }
                Task::Resume => self.draft.steps().push(Step::new(Command::Resume, 0)),
            }
        }
        Some(())
    }

    /// Goes down the left side of `label`, and leaves a task for all that stands to the right of that.
    fn descend(&mut self, mut label: TermId, choose: &mut Chooser) -> Option<()> {
        while label.is_term() && label >= self.first {
            let term = self.terms[label];
            if let Some(terminal) = self.token_of(term) {
                self.draft.tasks.push(Task::Shift(terminal));
                return Some(());
            }
            label = self.expand(if term.next.is_term() { choose(label)? } else { term });
        }
        if self.is_input(label) {
            let prelude = &mut self.draft.steps[PlanStage::Prelude as usize];
            if prelude.len() > LONGEST_PRELUDE {
                return None;
            }
            self.inputs.push(Live { label, prelude: self.lives.intern_prelude(prelude) });
            prelude.clear();
        } else if label == TermId::HOLE {
            self.draft.stage = PlanStage::Deferred;
            self.draft.defer.get_or_insert(Command::Defer);
        }
        Some(())
    }

    /// The token that `rule` spells out. Only a count looks into that, so for the others nothing in it is live.
    fn token(&self, rule: RuleId) -> Option<TerminalId> {
        self.writer.tables.rules.at(rule).token.filter(|_| self.writer.dialect != Dialect::Unique)
    }

    /// The same for a `term` that finishes such a rule.
    #[inline]
    fn token_of(&self, term: Term) -> Option<TerminalId> {
        let tables = self.writer.tables;
        match term.operation() {
            Operation::Reduce(production) if tables.has_leaves => {
                self.token(tables.productions.at(production).rule)
            }
            _ => None,
        }
    }

    /// Leaves tasks for all of `term` but its first operand, and returns that.
    #[inline]
    fn expand(&mut self, term: Term) -> TermId {
        let tasks = &mut self.draft.tasks;
        match term.operation() {
            Operation::Reduce(production) => {
                tasks.push(Task::Reduce(production));
                term.right
            }
            Operation::Extend(state) => {
                let item = self.writer.tables.items.at(state);
                tasks.push(match item.symbol {
                    Symbol::Terminal(terminal) => Task::Shift(terminal),
                    Symbol::Rule(rule) if term.right == TermId::EMPTY => Task::Null(rule),
                    Symbol::Rule(_) => Task::Label(term.right),
                });
                if term.left == TermId::EMPTY && item.length > 1 {
                    self.null_item(item.parent);
                }
                term.left
            }
            Operation::Same => term.right,
            Operation::Plug => {
                if term.right.has_hole(self.terms) {
                    self.draft.defer = Some(Command::DeferMore);
                } else {
                    tasks.push(Task::Resume);
                }
                tasks.push(Task::Label(term.right));
                term.left
            }
        }
    }

    /// Leaves a task to null each symbol on the way to `state`.
    #[inline]
    fn null_item(&mut self, state: StateId) {
        let items = &self.writer.tables.items;
        let mut item = items.at(state);
        while let (1.., Symbol::Rule(rule)) = (item.length, item.symbol) {
            self.draft.tasks.push(Task::Null(rule));
            item = items.at(item.parent);
        }
    }

    #[inline]
    fn nulling(&self, rule: RuleId) -> Option<ProductionId> {
        let tables = self.writer.tables;
        let has_several = || tables.nullings.at(rule).len() > 1 || tables.rules.at(rule).star_of.is_some();
        if self.writer.dialect == Dialect::Unique && has_several() { None } else { tables.nulling(rule) }
    }
}
