//! What a phase asks when two readings meet. The engine knows nothing of preferences.

use core::ops::Range;

use super::terms::{Operation, Term, TermId, Terms};
use crate::collections::{extend_frugally, part, push_frugally};
use crate::order::Verdict;
use crate::prelude::*;
use crate::tables::{AtomicId, NameId, StateId, Tables};

/// Which of two readings is preferred, whatever the rest of the input is?
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Question<'a> {
    /// Two products of one sum.
    Products {
        products: [Term; 2],
        has_hole: bool,
    },
    Paths(Paths<'a>),
}

/// Two paths that spell the same stack, from where they part.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Paths<'a> {
    /// Bottom first.
    pub(crate) sides: [&'a [Frame]; 2],
    /// Whether the first frames are items of one rule, with the same left spine above it. Otherwise they lie on
    /// one vertex.
    pub(crate) in_rule: bool,
}

/// An edge of a path.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Frame {
    pub(crate) state: StateId,
    pub(crate) atomic: AtomicId,
    /// The atomic state where the frame below takes over, if that is before the call ends.
    pub(crate) top: Option<AtomicId>,
    /// Whether the label ends before the symbol that leads to `state`, as on an edge of the graph. That of a
    /// derivative includes it.
    pub(crate) waits: bool,
    pub(crate) label: TermId,
}

/// Answers questions about labels among the given terms.
pub(crate) type Arbiter<'a> = dyn FnMut(&Terms, &Question) -> Verdict + 'a;

impl Question<'_> {
    /// A declared rule in which the readings meet.
    pub(crate) fn rule(&self, tables: &Tables) -> Option<NameId> {
        let of_state =
            |state: StateId| (state.index() < tables.items.len()).then(|| tables.items.at(state).rule);
        let rule = match self {
            Self::Products { products, .. } => products.iter().find_map(|term| match term.operation() {
                Operation::Extend(state) => of_state(state),
                Operation::Reduce(production) => Some(tables.productions.at(production).rule),
                Operation::Plug | Operation::Same => None,
            }),
            Self::Paths(Paths { sides: [left, right], .. }) => {
                left.iter().chain(*right).find_map(|frame| of_state(frame.state))
            }
        };
        Some(tables.rules.at(rule?).owner)
    }
}

/// A list of questions that owns their frames.
#[derive(Default)]
pub(crate) struct Questions {
    list: Vec<Stored>,
    frames: Vec<Frame>,
}

enum Stored {
    Products { products: [Term; 2], has_hole: bool },
    Paths { sides: [Range<u32>; 2], in_rule: bool },
}

impl Questions {
    pub(crate) fn len(&self) -> usize {
        self.list.len()
    }

    pub(crate) fn clear(&mut self) {
        self.list.clear();
        self.frames.clear();
    }

    pub(crate) fn push(&mut self, question: Question) {
        let stored = match question {
            Question::Products { products, has_hole } => Stored::Products { products, has_hole },
            Question::Paths(Paths { sides, in_rule }) => {
                let sides = sides.map(|frames| extend_frugally(&mut self.frames, frames));
                Stored::Paths { sides, in_rule }
            }
        };
        push_frugally(&mut self.list, stored);
    }

    #[inline]
    pub(crate) fn get(&self, number: usize) -> Question<'_> {
        match self.list[number] {
            Stored::Products { products, has_hole } => Question::Products { products, has_hole },
            Stored::Paths { ref sides, in_rule } => {
                let sides = sides.each_ref().map(|range| part(&self.frames, range));
                Question::Paths(Paths { sides, in_rule })
            }
        }
    }

    /// Shows each label in them to `visit`, which may change it.
    pub(crate) fn visit_labels(&mut self, mut visit: impl FnMut(&mut TermId)) {
        for stored in &mut self.list {
            let Stored::Products { products, .. } = stored else { continue };
            for term in products {
                visit(&mut term.left);
                visit(&mut term.right);
            }
        }
        for frame in &mut self.frames {
            visit(&mut frame.label);
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.list.as_slice()) + size_of_val(self.frames.as_slice())
    }
}
