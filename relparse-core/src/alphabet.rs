//! Which classes each terminal reads.
//!
//! Look-ahead is a test on the token, and a tied token is several terminals at once: in `!KEYWORD NAME`, the name
//! must not be a keyword too. A terminal that reads only some of its classes is *narrowed*. Narrowed terminals are
//! numbered after the classes, and each class lists those that read it.

use crate::prelude::*;
use relparse_runtime::tables::{ClassId, Set, TerminalId};

#[derive(Clone)]
pub(crate) struct Alphabet {
    /// By [`ClassId`].
    pub(crate) classes: Vec<Vec<TerminalId>>,
    /// By terminal, the declared one that it stands for, and its classes. The number of a tie is that tie alone.
    terminals: Vec<(TerminalId, Set)>,
}

impl Alphabet {
    pub(crate) fn new(classes: Vec<Vec<TerminalId>>) -> Self {
        let alone = |(class, members): (u32, &Vec<TerminalId>)| (members[0], Set::from_iter([class]));
        let mut terminals: Vec<(TerminalId, Set)> = (0..).zip(&classes).map(alone).collect();
        for (class, members) in (0..).zip(&classes) {
            for &member in members {
                terminals[member].1.insert(class);
            }
        }
        Self { classes, terminals }
    }

    /// With the narrowed ones.
    pub(crate) fn terminal_count(&self) -> usize {
        self.terminals.len()
    }

    pub(crate) fn classes_of(&self, terminal: TerminalId) -> &Set {
        &self.terminals[terminal].1
    }

    /// The classes that any of `terminals` reads.
    pub(crate) fn classes_in(&self, terminals: &Set) -> Set {
        let ties = (0..).zip(&self.classes).filter(|(_, members)| members.len() > 1);
        let mut classes = terminals.clone();
        for (class, _) in
            ties.filter(|(_, members)| members.iter().any(|member| terminals.contains(member.0)))
        {
            classes.insert(class);
        }
        classes
    }

    pub(crate) fn declared(&self, terminal: TerminalId) -> TerminalId {
        self.terminals[terminal].0
    }

    /// `terminal`, reading only those of its classes that are `allowed`.
    pub(crate) fn narrow(&mut self, terminal: TerminalId, allowed: &Set) -> TerminalId {
        let narrowed = (self.declared(terminal), self.classes_of(terminal).intersection(allowed));
        if narrowed == self.terminals[terminal] {
            return terminal;
        }
        let known = TerminalId::all(self.terminals.len()).skip(self.classes.len());
        known.into_iter().find(|&known| self.terminals[known] == narrowed).unwrap_or_else(|| {
            let id = TerminalId::new(self.terminals.len());
            for class in narrowed.1.iter() {
                self.classes[ClassId(class)].push(id);
            }
            TerminalId::push(&mut self.terminals, narrowed)
        })
    }
}
