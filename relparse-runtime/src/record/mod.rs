//! From a record of phases to the labels that the result needs.
//!
//! A run records one phase number for each token. A backward pass then finds the *live* slots, those that
//! the result depends on, and only the live part of each substitution is ever run. Where that leaves one
//! derivation, the parts are *scripts* of shifts and reductions, and no label is built at all.
//!
//! Memoized phases come in *stretches*, and most runs are one stretch. Between two, phases are computed in the
//! plain graph, and leave their terms there. Each side names the other's labels, and works none of them out:
//!
//! ```text
//! phases    7 3 3 9 │ plain plain │ 4 3 8
//!           stretch └ spilled     └ resumed: the labels of the next stretch's first factor are plain terms
//!                     slots are the plain terms' inputs
//! ```

mod backward;
mod cache;
pub(crate) mod leaves;
mod lives;
mod missing;
mod past;
mod planner;
mod plans;
mod reader;
mod script;
mod shortcuts;
mod strokes;
mod templates;
mod unfold;

use crate::span::Span;
pub(crate) use backward::Backward;
pub use leaves::Sources;
pub(crate) use missing::replace_missing;
pub(crate) use past::{Index, Label, Now, Past};
pub(crate) use plans::{Pass, Plans};
pub use reader::{Event, Reader};
pub use script::{Chain, ChainId, Chains, Dialect, Step};
pub(crate) use script::{Command, Writer};
pub(crate) use shortcuts::Shortcuts;
pub use strokes::{Batch, Stroke};
pub(crate) use unfold::Unfolded;

use core::ops::Range;

use crate::engine::Selection;
use crate::engine::terms::{Operation, TermId, Terms};
use crate::memo::{PhaseId, Substitutions};
use crate::prelude::*;
use crate::tables::{RuleId, Tables};

/// Memoized phases in a row.
struct Stretch {
    /// Their positions. The end is known once the stretch has spilled.
    phases: Range<usize>,
    /// The labels of its first factor, in [`Record::resumed`].
    resumed: Range<usize>,
    /// The factors that it left, in [`Record::spilled`].
    spilled: Range<usize>,
}

#[derive(Default)]
pub(crate) struct Record {
    /// By position. Position 0 is the opening edge token.
    pub(crate) spans: Vec<Span>,
    /// By position, the phase that takes the closure after that token, and reads the next.
    pub(crate) phases: Vec<PhaseId>,
    stretches: Vec<Stretch>,
    resumed: Vec<TermId>,
    /// The slots of each spilled factor, numbered through the run.
    spilled: Vec<Range<u32>>,
    /// For each plain phase, its position and its first term.
    births: Vec<(u32, TermId)>,
}

impl Record {
    pub(crate) fn restart(&mut self, edge: Span) {
        self.spans.clear();
        self.spans.push(edge);
        self.phases.clear();
        self.stretches.clear();
        self.resumed.clear();
        self.spilled.clear();
        self.births.clear();
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.spans.as_slice())
            + self.phases.len() * (size_of::<PhaseId>() + size_of::<u32>())
            + self.plain_bytes()
    }

    /// What ties the record to the plain graph.
    pub(crate) fn plain_bytes(&self) -> usize {
        size_of_val(self.stretches.as_slice())
            + size_of_val(self.resumed.as_slice())
            + size_of_val(self.spilled.as_slice())
            + size_of_val(self.births.as_slice())
    }

    /// Begins a stretch, on a factor with these labels.
    pub(crate) fn resume(&mut self, labels: &[TermId]) {
        let position = self.phases.len();
        let first = self.resumed.len();
        self.resumed.extend_from_slice(labels);
        let resumed = first..self.resumed.len();
        self.stretches.push(Stretch { phases: position..position, resumed, spilled: 0..0 });
    }

    /// Ends the stretch, which leaves factors of these widths. Returns the numbers of their slots.
    pub(crate) fn spill(&mut self, widths: impl Iterator<Item = usize>) -> Range<usize> {
        let first_factor = self.spilled.len();
        let first_slot = self.spilled_slots();
        for width in widths {
            let start = self.spilled_slots() as u32;
            self.spilled.push(start..start + width as u32);
        }
        if let Some(stretch) = self.stretches.last_mut() {
            stretch.phases.end = self.phases.len();
            stretch.spilled = first_factor..self.spilled.len();
        }
        first_slot..self.spilled_slots()
    }

    pub(crate) fn spilled_slots(&self) -> usize {
        self.spilled.last().map_or(0, |slots| slots.end as usize)
    }

    /// Records a plain phase, whose terms begin at `first`.
    pub(crate) fn add_plain(&mut self, first: TermId) {
        self.births.push((self.phases.len() as u32, first));
        self.phases.push(PhaseId::PLAIN);
    }

    /// A rule that has several readings in the phase at `position`.
    pub(crate) fn ambiguous_rule(
        &self,
        position: usize,
        tables: &Tables,
        substitutions: &Substitutions,
        plain: &Terms,
    ) -> Option<RuleId> {
        let terms = match self.phases[position] {
            PhaseId::PLAIN => {
                let birth = self.births.partition_point(|birth| (birth.0 as usize) < position);
                &plain.terms[self.births[birth].1.index()..]
            }
            phase => substitutions.get(phase).terms,
        };
        terms.iter().filter(|term| term.next.is_term()).find_map(|term| match term.operation() {
            Operation::Extend(state) => Some(tables.items.at(state).rule),
            Operation::Reduce(production) => Some(tables.productions.at(production).rule),
            Operation::Plug | Operation::Same => None,
        })
    }

    /// Drops the plain terms that neither `roots` nor a stretch needs, and renames the rest.
    pub(crate) fn collect(&mut self, terms: &mut Terms, roots: &mut [TermId]) {
        let mut selection = Selection::default();
        selection.restart(terms.terms.len());
        for &label in roots.iter().chain(&self.resumed) {
            selection.add(&terms.terms, label);
        }
        selection.sweep(&mut terms.terms);
        terms.terms.shrink_to_fit();
        let firsts = self.births.iter_mut().map(|birth| &mut birth.1);
        for label in roots.iter_mut().chain(&mut self.resumed).chain(firsts) {
            *label = selection.rename(*label);
        }
    }
}
