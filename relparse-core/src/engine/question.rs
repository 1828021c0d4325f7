//! What a phase asks when two readings meet. The engine knows nothing of preferences.

use super::terms::{Term, TermId, Terms};
use crate::prelude::*;
use crate::tables::{AtomicId, StateId};

/// Which of two readings is preferred, whatever the rest of the input is?
#[derive(Clone)]
pub(crate) enum Question {
    /// Two products of one sum.
    Products { products: [Term; 2], has_hole: bool },
    /// Two paths that spell the same stack, bottom first, from the vertex where they part.
    Stacks(Vec<Frame>),
}

/// One edge of each path.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Frame {
    pub(crate) state: StateId,
    pub(crate) atomic: AtomicId,
    /// Whether the labels end before the symbol that leads to `state`, as on an edge of the graph. Those of a
    /// derivative include it.
    pub(crate) waits: bool,
    pub(crate) labels: [TermId; 2],
}

/// The side that wins: 0 or 1. None is always safe, and keeps both.
pub(crate) type Verdict = Option<usize>;

/// Answers questions about labels among the given terms.
pub(crate) type Arbiter<'a> = dyn FnMut(&Terms, &Question) -> Verdict + 'a;

impl Question {
    /// A copy that stands alone, with just the terms that it needs.
    pub(crate) fn detach(&self, terms: &Terms) -> (Self, Terms) {
        let (mut question, mut terms) = (self.clone(), terms.clone());
        let labels: Vec<&mut TermId> = match &mut question {
            Self::Products { products, .. } => {
                products.iter_mut().flat_map(|term| [&mut term.left, &mut term.right]).collect()
            }
            Self::Stacks(frames) => frames.iter_mut().flat_map(|frame| &mut frame.labels).collect(),
        };
        terms.sweep(&terms.mark(labels.iter().map(|label| **label)), labels);
        terms.terms.shrink_to_fit();
        (question, terms)
    }

    pub(crate) fn bytes(&self) -> usize {
        if let Self::Stacks(frames) = self { size_of_val(frames.as_slice()) } else { 0 }
    }
}
