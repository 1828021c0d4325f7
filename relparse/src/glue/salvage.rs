//! Running the actions past those that fail.
//!
//! A failure spoils its node and each node around it, up to the first whose type has a missing variant. No action runs
//! for a spoilt node, and the values of its sound children are dropped. All other actions run, once each.

use alloc::vec::Vec;

use relparse_runtime::record::Event;
use relparse_runtime::tables::{RuleId, Tables, ValueStackId};

use super::{Driver, Machine};
use crate::{Error, ErrorKind};

/// A token or a node that is not yet a part of a larger one.
#[derive(Clone, Copy)]
struct Symbol {
    /// How many values lie under its own.
    floor: usize,
    is_spoilt: bool,
}

pub struct Salvage<'a, 'input> {
    machine: Machine<'a, 'input>,
    tables: &'a Tables,
    /// By rule, whether its type has a missing variant.
    has_missing: &'a [bool],
    symbols: Vec<Symbol>,
    /// Where each value is, from the oldest on.
    values: Vec<ValueStackId>,
    /// The codes to run before the script goes on, last first.
    pending: Vec<u32>,
    /// Where the script's last action leaves its value.
    target: Option<ValueStackId>,
    pub(super) errors: Vec<Error>,
}

impl<'a, 'input> Salvage<'a, 'input> {
    /// The machine's script must have spans.
    pub(super) fn new(machine: Machine<'a, 'input>, tables: &'a Tables, has_missing: &'a [bool]) -> Self {
        Self {
            machine,
            tables,
            has_missing,
            symbols: Vec::new(),
            values: Vec::new(),
            pending: Vec::new(),
            target: None,
            errors: Vec::new(),
        }
    }

    /// Says whether the action is to run.
    #[inline]
    fn admit(&mut self, code: u32) -> bool {
        let Some(&Symbol { floor, is_spoilt }) = self.symbols.last() else { return true };
        let targets = &self.tables.targets;
        self.target = if (code as usize) < targets.len() { targets.at(code as usize) } else { None };
        if is_spoilt {
            self.abandon(floor, self.target);
        } else {
            self.values.truncate(floor);
            self.values.extend(self.target);
        }
        !is_spoilt
    }

    #[inline]
    fn close(&mut self, count: usize) {
        let first = self.symbols.len() - count;
        let is_spoilt = self.symbols[first..].iter().any(|symbol| symbol.is_spoilt);
        let floor = self.symbols.get(first).map_or(self.values.len(), |symbol| symbol.floor);
        self.symbols.truncate(first);
        self.symbols.push(Symbol { floor, is_spoilt });
    }

    /// A spoilt node that still has a value is one that only passes it on, and has no action.
    #[inline]
    fn leave_node(&mut self) {
        if let Some(&Symbol { floor, is_spoilt: true }) = self.symbols.last()
            && let Some(&target) = self.values.get(floor)
        {
            self.abandon(floor, Some(target));
        }
    }

    /// Drops the values of the top symbol, and gives it the missing variant if the `target` has one.
    #[cold]
    fn abandon(&mut self, floor: usize, target: Option<ValueStackId>) {
        let missing = target.and_then(|target| self.missing_code(target));
        self.pending.extend(missing);
        for stack in self.values.drain(floor..) {
            self.pending.push(self.tables.drop_code(stack));
        }
        if missing.is_some() {
            self.machine.forget_readings();
            self.values.extend(target);
        }
        if let Some(top) = self.symbols.last_mut() {
            top.is_spoilt = missing.is_none();
        }
    }

    fn missing_code(&self, stack: ValueStackId) -> Option<u32> {
        let rules = RuleId::all(self.has_missing.len()).filter(|&rule| self.has_missing[rule]);
        let mut codes = rules.map(|rule| self.tables.sum_code(rule));
        codes.find(|&code| self.tables.targets.at(code as usize) == Some(stack))
    }

    /// A failed action has taken its operands, and left nothing.
    #[cold]
    fn fail(&mut self, error: Error) -> Result<(), Error> {
        let Some(&Symbol { floor, .. }) = self.symbols.last().filter(|_| error.kind() == ErrorKind::Action)
        else {
            return Err(error);
        };
        self.errors.push(error);
        self.values.truncate(floor);
        self.abandon(floor, self.target);
        Ok(())
    }
}

impl<'input> Driver<'input> for Salvage<'_, 'input> {
    #[inline]
    fn next_code(&mut self) -> Option<u32> {
        loop {
            if let Some(code) = self.pending.pop() {
                return Some(code);
            }
            let event = self.machine.event();
            if !matches!(event, Some(Event::Act(_))) {
                self.leave_node();
            }
            match event {
                Some(Event::Act(code)) if self.admit(code) => return Some(code),
                Some(Event::Open) => self.close(0),
                Some(Event::Close(count)) => self.close(count as usize),
                Some(_) => {}
                None => return self.pending.pop(),
            }
        }
    }

    #[inline]
    fn machine(&self) -> &Machine<'_, 'input> {
        &self.machine
    }

    #[inline]
    fn go_on(&mut self, done: Result<(), Error>) -> Result<(), Error> {
        done.or_else(|error| self.fail(error))
    }

    fn finish(&mut self) -> Result<(), Error> {
        let is_spoilt = self.symbols.iter().any(|symbol| symbol.is_spoilt);
        self.errors.pop_if(|_| is_spoilt).map_or(Ok(()), Err)
    }
}
