//! A token as an automaton over classes of characters. It is deterministic, so a text is read in one way.

use regex_syntax::hir::Hir;

use crate::lexer::subsets::determinize;
use crate::lexer::threads::Pattern;
use crate::prelude::*;
use relparse_runtime::tables::{Dfa, Set};

/// Where a token is after some characters.
#[derive(Default)]
pub(crate) struct Stage {
    /// The classes that lead on, by the stage that they lead to.
    pub(crate) steps: Vec<(Set, usize)>,
    pub(crate) is_final: bool,
}

/// It begins in the first stage, to which nothing leads back.
pub(crate) struct Speller(pub(crate) Vec<Stage>);

impl Speller {
    /// `samples` has a member of each class, with the number of that. None past the lexer's budget.
    pub(super) fn new(pattern: &Hir, samples: &[(u32, Vec<u8>)]) -> Option<Self> {
        let subsets = determinize(&[Pattern::plain(pattern)], 1)?;
        let mut states = Interner::from_iter([Dfa::START]);
        let mut stages = Vec::new();
        while let Some(&state) = states.values.get(stages.len()) {
            let mut stage =
                Stage { steps: Vec::new(), is_final: !subsets.matches[usize::from(state)].is_empty() };
            for (class, bytes) in samples {
                let mut next = state;
                for &byte in bytes {
                    next = subsets.rows[usize::from(next)][usize::from(byte)];
                }
                if next != Dfa::DEAD {
                    stage.add(*class, states.intern(&next) as usize);
                }
            }
            stages.push(stage);
        }
        Some(Self(stages))
    }

    pub(crate) fn can_be_empty(&self) -> bool {
        self.0[0].is_final
    }

    /// The classes that it matches, if it is always one character.
    pub(crate) fn as_one_character(&self) -> Option<Set> {
        let mut classes = Set::default();
        for (own, next) in &self.0[0].steps {
            classes.absorb(Some(own).filter(|_| self.0[*next].steps.is_empty())?);
        }
        (!self.can_be_empty()).then_some(classes)
    }
}

impl Stage {
    fn add(&mut self, class: u32, next: usize) {
        match self.steps.iter_mut().find(|step| step.1 == next) {
            Some(step) => _ = step.0.insert(class),
            None => self.steps.push((Set::from_iter([class]), next)),
        }
    }
}
