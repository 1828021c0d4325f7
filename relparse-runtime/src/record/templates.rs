//! The live parts of substitutions, for when every derivation is wanted.

use core::ops::Range;

use super::lives::Live;
use crate::collections::{extend_frugally, part};
use crate::engine::Selection;
use crate::engine::terms::{Operand, Term, TermId, Terms};
use crate::memo::Substitution;
use crate::prelude::*;

struct Template {
    input_width: usize,
    terms: Range<u32>,
    /// By output slot. One that is not live is empty.
    labels: Range<u32>,
}

#[derive(Default)]
pub(super) struct Templates {
    list: Vec<Template>,
    terms: Vec<Term>,
    labels: Vec<TermId>,
    /// This and the rest are the buffers for a new one.
    selection: Selection,
    new_terms: Vec<Term>,
    new_labels: Vec<TermId>,
}

impl Templates {
    /// Adds the part of `substitution` that these output `slots` need. Returns its number, and lists its `inputs`.
    pub(super) fn add(&mut self, substitution: Substitution, slots: &[Live], inputs: &mut Vec<Live>) -> u32 {
        self.new_labels.clear();
        self.new_labels.resize(substitution.labels.len(), TermId::EMPTY);
        for live in slots {
            self.new_labels[live.label.slot()] = substitution.labels[live.label.slot()];
        }
        substitution.terms.clone_into(&mut self.new_terms);
        self.selection.retain(&mut self.new_terms, &mut self.new_labels);
        let input_width = (substitution.input_widths[0] + substitution.input_widths[1]) as usize;
        self.list_inputs(input_width, inputs);
        let terms = extend_frugally(&mut self.terms, &self.new_terms);
        let labels = extend_frugally(&mut self.labels, &self.new_labels);
        self.list.push(Template { input_width, terms, labels });
        self.list.len() as u32 - 1
    }

    /// The input slots that the new template uses, ascending.
    fn list_inputs(&self, width: usize, inputs: &mut Vec<Live>) {
        inputs.clear();
        inputs.resize(width, Live::bare(TermId::EMPTY));
        let mut note = |label: TermId| {
            if let Operand::Input(slot) = label.operand() {
                inputs[slot as usize].label = label;
            }
        };
        for term in &self.new_terms {
            note(term.left);
            note(term.right);
        }
        for &label in &self.new_labels {
            note(label);
        }
        inputs.retain(|input| input.label != TermId::EMPTY);
    }

    /// Replaces the input's labels, on top of `slots`, with the output's.
    #[inline]
    pub(super) fn run(
        &self,
        number: u32,
        position: usize,
        slots: &mut Vec<TermId>,
        inputs: &mut Vec<TermId>,
        terms: &mut Terms,
    ) {
        let template = &self.list[number as usize];
        let first_input = slots.len() - template.input_width;
        slots[first_input..].clone_into(inputs);
        slots.truncate(first_input);
        let offset = terms.terms.len() as u32;
        let place = |id: TermId| match id.operand() {
            Operand::Term => TermId(id.0 + offset),
            Operand::Input(slot) => inputs[slot as usize],
            Operand::Token(_) => TermId::token(position),
            Operand::Empty | Operand::Hole => id,
        };
        for term in part(&self.terms, &template.terms) {
            terms.start(term.map(place));
        }
        slots.extend(part(&self.labels, &template.labels).iter().map(|&label| place(label)));
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(self.list.as_slice())
            + size_of_val(self.terms.as_slice())
            + size_of_val(self.labels.as_slice())
    }
}
