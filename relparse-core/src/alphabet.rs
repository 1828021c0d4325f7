//! Which classes each terminal reads.
//!
//! Look-ahead is a test on the token, and a tied token is several terminals at once: in `!KEYWORD NAME`, the name
//! must not be a keyword too. A terminal that reads only some of its classes is *narrowed*. Narrowed terminals are
//! numbered after the classes, and each class lists those that read it.
//!
//! A gap is such a test too, once each class has a variant for each spacing. Without a lexer, the classes are those of
//! characters, and a terminal that reads several is numbered with the narrowed ones.

use crate::prelude::*;
use relparse_runtime::tables::{ClassId, GapId, Gaps, Set, TerminalId};

#[derive(Clone)]
pub(crate) struct Alphabet {
    /// By [`ClassId`].
    pub(crate) classes: Vec<Vec<TerminalId>>,
    /// By terminal, the declared one that it stands for, and its classes. The number of a tie is that tie alone.
    terminals: Vec<(TerminalId, Set)>,
    /// By [`GapId`], the classes before which it holds.
    gaps: Vec<Set>,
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
        Self { classes, terminals, gaps: Vec::new() }
    }

    /// Makes each terminal read the variants of its classes in the place of those. None may have been narrowed.
    pub(crate) fn add_spacings(&mut self, gaps: &Gaps) {
        if gaps.is_empty() {
            return;
        }
        let variants = |class: u32| gaps.all().map(move |spacing| gaps.spaced(ClassId(class), spacing).0);
        for (_, classes) in &mut self.terminals {
            *classes = classes.iter().flat_map(variants).collect();
        }
        self.gaps = vec![Set::default(); gaps.names.len()];
        for spacing in gaps.all() {
            let first = self.classes.len();
            self.classes.extend_from_within(..gaps.unspaced as usize);
            for class in first..self.classes.len() {
                self.terminals.push((self.classes[class][0], Set::from_iter([class as u32])));
            }
            for gap in GapId::all(self.gaps.len()).filter(|gap| gaps.holding.at(spacing) & gap.bit() != 0) {
                self.gaps[gap].absorb(&(first as u32..self.classes.len() as u32).collect());
            }
        }
    }

    /// Lets each terminal read the lexer's own classes again, where it reads one of their variants. Tests must have been
    /// compiled, since such a class both passes and fails them.
    pub(crate) fn admit_any_spacing(&mut self, gaps: &Gaps) {
        if gaps.is_empty() {
            return;
        }
        let first_narrowed = self.classes.len();
        for (terminal, (_, classes)) in TerminalId::all(self.terminals.len()).zip(&mut self.terminals) {
            let unspaced: Set = classes.iter().map(|class| gaps.split(ClassId(class)).0.0).collect();
            classes.absorb(&unspaced);
            for class in unspaced.iter().filter(|_| terminal.index() >= first_narrowed) {
                self.classes[ClassId(class)].push(terminal);
            }
        }
    }

    /// The classes that pass a test for any of these `terminals` and `gaps`.
    pub(crate) fn passing(&self, terminals: &Set, gaps: &[GapId]) -> Set {
        let mut classes = Set::default();
        for terminal in terminals.iter() {
            classes.absorb(self.classes_of(TerminalId(terminal)));
        }
        for &gap in gaps {
            classes.absorb(&self.gaps[gap]);
        }
        classes
    }

    /// With the narrowed ones.
    pub(crate) fn terminal_count(&self) -> usize {
        self.terminals.len()
    }

    pub(crate) fn classes_of(&self, terminal: TerminalId) -> &Set {
        &self.terminals[terminal].1
    }

    /// The lexer's classes that any of `terminals` reads.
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
        self.intern(narrowed)
    }

    /// A terminal that reads just these `classes`, none of which is a tie. It is shown as the first of them.
    pub(crate) fn reading(&mut self, classes: Set) -> Option<TerminalId> {
        let first = TerminalId(classes.iter().next()?);
        Some(if self.terminals[first].1 == classes { first } else { self.intern((first, classes)) })
    }

    fn intern(&mut self, terminal: (TerminalId, Set)) -> TerminalId {
        let mut known = TerminalId::all(self.terminals.len()).skip(self.classes.len());
        known.find(|&known| self.terminals[known] == terminal).unwrap_or_else(|| {
            let id = TerminalId::new(self.terminals.len());
            for class in terminal.1.iter() {
                self.classes[ClassId(class)].push(id);
            }
            TerminalId::push(&mut self.terminals, terminal)
        })
    }
}
