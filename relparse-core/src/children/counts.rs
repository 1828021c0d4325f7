//! How many children of each sort a node can have, which gives the accessors of its view their types.

use alloc::collections::BTreeMap;

use super::{Outline, Part, Piece};
use crate::analysis::fixpoint;
use crate::plain::Plain;
use crate::prelude::*;
use relparse_runtime::tables::{BindingsId, FieldId, NodeKind};

/// Some of a node's children.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Selection {
    /// Every one.
    All,
    /// Those that a binding covers.
    Field(FieldId),
    /// Those of one kind that none covers.
    Unbound(NodeKind),
}

/// What a selection can have. Counts stop at two.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Tally {
    /// The fewest.
    pub least: u8,
    /// The most.
    pub most: u8,
    /// That of all of them, if they have only one.
    pub kind: Option<NodeKind>,
}

/// Each selection that can have a child.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Children(pub BTreeMap<Selection, Tally>);

impl Children {
    /// Those of a node that has any one of the `choices`.
    pub fn any_of<'a>(choices: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut all = Self::default();
        let mut occurrences = BTreeMap::<Selection, usize>::new();
        let mut count = 0;
        for choice in choices {
            count += 1;
            for (&selection, &tally) in &choice.0 {
                *occurrences.entry(selection).or_default() += 1;
                all.add(selection, tally, [u8::min, u8::max]);
            }
        }
        for (tally, occurrences) in all.0.values_mut().zip(occurrences.into_values()) {
            if occurrences < count {
                tally.least = 0;
            }
        }
        all
    }

    /// Adds children that come beside those that it has.
    fn append(&mut self, selection: Selection, tally: Tally) {
        self.add(selection, tally, [|one, other| (one + other).min(2); 2]);
    }

    fn add(&mut self, selection: Selection, tally: Tally, [least, most]: [fn(u8, u8) -> u8; 2]) {
        let join = |known: &mut Tally| {
            known.least = least(known.least, tally.least);
            known.most = most(known.most, tally.most);
            known.kind = known.kind.filter(|&kind| tally.kind == Some(kind));
        };
        self.0.entry(selection).and_modify(join).or_insert(tally);
    }
}

/// By `AlternativeId`, of which there are so many.
pub(crate) fn count(plain: &Plain, alternatives: usize) -> Vec<Children> {
    let mut outline = Outline::new(plain);
    let mut choices: Vec<Vec<Vec<Piece>>> = Vec::new();
    for productions in outline.alternatives(alternatives) {
        choices.push(productions.iter().map(|own| outline.pieces(own, BindingsId::NONE)).collect());
    }
    // Each part gets an equation too, after those of the alternatives.
    let mut numbers = HashMap::new();
    let mut inputs = Vec::new();
    while let Some(sequences) = choices.get(inputs.len()) {
        let parts = sequences.iter().flatten().filter_map(|piece| piece.part());
        let parts: Vec<Part> = parts.flat_map(|part| outline.singly(part)).collect();
        let mut number = |part| {
            *numbers.entry(part).or_insert_with(|| {
                choices.push(outline.expand(part));
                choices.len() - 1
            })
        };
        inputs.push(parts.into_iter().map(&mut number).collect());
    }
    let mut equations = Equations { outline, numbers, known: vec![None; choices.len()] };
    fixpoint(inputs, |number| equations.update(number, &choices[number]));
    equations.known.into_iter().take(alternatives).map(Option::unwrap_or_default).collect()
}

impl Piece {
    fn part(self) -> Option<Part> {
        if let Self::Part(part) = self { Some(part) } else { None }
    }
}

impl Outline<'_> {
    /// The `part` under each of its bindings alone. Only such parts have equations, since a recursive rule can be under
    /// every subset of its bindings.
    fn singly(&mut self, part @ (rule, bindings): Part) -> Vec<Part> {
        let fields = self.bindings.values[bindings].clone();
        let alone = |field| (rule, BindingsId(self.bindings.intern(&vec![field])));
        if fields.is_empty() { vec![part] } else { fields.into_iter().map(alone).collect() }
    }
}

struct Equations<'a> {
    outline: Outline<'a>,
    numbers: HashMap<Part, usize>,
    /// None until some way to finish it is known.
    known: Vec<Option<Children>>,
}

impl Equations<'_> {
    fn update(&mut self, number: usize, sequences: &[Vec<Piece>]) -> bool {
        let choices: Vec<Children> = sequences.iter().filter_map(|pieces| self.sequence(pieces)).collect();
        let now = (!choices.is_empty()).then(|| Children::any_of(&choices));
        let has_changed = now != self.known[number];
        self.known[number] = now;
        has_changed
    }

    fn sequence(&mut self, pieces: &[Piece]) -> Option<Children> {
        let mut children = Children::default();
        for &piece in pieces {
            match piece {
                Piece::Child(kind, bindings) => {
                    for selection in self.selections(kind, bindings) {
                        children.append(selection, Tally { least: 1, most: 1, kind: Some(kind) });
                    }
                }
                Piece::Part(part) => {
                    for (selection, tally) in self.of_part(part)?.0 {
                        children.append(selection, tally);
                    }
                }
            }
        }
        Some(children)
    }

    /// Each binding around it has a say only on its own field.
    fn of_part(&mut self, part: Part) -> Option<Children> {
        let parts = self.outline.singly(part);
        let known = |part: &Part| self.known[self.numbers[part]].as_ref();
        let mut children = known(&parts[0])?.clone();
        for (part, &field) in parts.iter().zip(&self.outline.bindings.values[part.1]) {
            let selection = Selection::Field(field);
            match known(part)?.0.get(&selection) {
                Some(&tally) => children.0.insert(selection, tally),
                None => children.0.remove(&selection),
            };
        }
        Some(children)
    }

    /// Those that one child is in.
    fn selections(&self, kind: NodeKind, bindings: BindingsId) -> impl Iterator<Item = Selection> {
        let fields = &self.outline.bindings.values[bindings];
        let unbound = fields.is_empty().then_some(Selection::Unbound(kind));
        fields.iter().copied().map(Selection::Field).chain(unbound).chain([Selection::All])
    }
}
