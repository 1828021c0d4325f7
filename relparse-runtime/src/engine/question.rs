//! What a phase asks when two readings meet. The engine knows nothing of preferences.

use super::terms::{Operation, Term, TermId, Terms};
use crate::prelude::*;
use crate::tables::{AtomicId, NameId, StateId, Tables};

/// Which of two readings is preferred, whatever the rest of the input is?
#[derive(Clone)]
pub(crate) enum Question {
    /// Two products of one sum.
    Products {
        products: [Term; 2],
        has_hole: bool,
    },
    Stacks(Stacks),
}

/// Two paths that spell the same stack, from where they part.
#[derive(Clone, PartialEq)]
pub(crate) struct Stacks {
    /// Bottom first.
    pub(crate) sides: [Vec<Frame>; 2],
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

/// The side that wins: 0 or 1. None is always safe, and keeps both.
pub(crate) type Verdict = Option<usize>;

/// Answers questions about labels among the given terms.
pub(crate) type Arbiter<'a> = dyn FnMut(&Terms, &Question) -> Verdict + 'a;

impl Question {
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
            Self::Stacks(stacks) => stacks.sides.iter().flatten().find_map(|frame| of_state(frame.state)),
        };
        Some(tables.rules.at(rule?).owner)
    }

    pub(crate) fn labels(&mut self) -> Vec<&mut TermId> {
        match self {
            Self::Products { products, .. } => {
                products.iter_mut().flat_map(|term| [&mut term.left, &mut term.right]).gather()
            }
            Self::Stacks(stacks) => stacks.sides.iter_mut().flatten().map(|frame| &mut frame.label).gather(),
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        let Self::Stacks(stacks) = self else { return 0 };
        stacks.sides.iter().map(|frames| size_of_val(frames.as_slice())).sum()
    }
}
