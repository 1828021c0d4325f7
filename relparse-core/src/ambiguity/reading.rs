//! The readings of a short input, written out, so that they can be ordered under attributes that the grammar lacks.

use crate::prelude::*;
use relparse_runtime::forest::{Forest, Kind, NodeId, Odometer, Visit, Walk};
use relparse_runtime::tables::{AlternativeId, NameId, TerminalId};

/// Only so many are looked at.
const MOST_READINGS: usize = 32;
const MOST_VISITS: usize = 4_000;

/// An attribute that settles ambiguity.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Attribute {
    /// `#[prefer_longest]`.
    Longest,
    /// `#[prefer_first]`.
    First,
}

/// What it takes for a choice to count: this attribute on this rule.
pub(super) type Preference = (Attribute, NameId);

/// A node of a declared rule, with its tokens.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Phrase {
    pub(super) rule: NameId,
    pub(super) alternative: AlternativeId,
    pub(super) start: u32,
    pub(super) end: u32,
}

#[derive(Default, PartialEq)]
pub(super) struct Reading {
    /// In the order of a top-down parser, each with its rank. Every rule's end is among them.
    choices: Vec<(Preference, u32)>,
    /// Parents first.
    pub(super) phrases: Vec<Phrase>,
    pub(super) tokens: Vec<TerminalId>,
}

impl Reading {
    /// The first few readings of `node`.
    pub(super) fn all(forest: &Forest, node: NodeId) -> Vec<Self> {
        let mut odometer = Odometer::default();
        let mut readings = Vec::new();
        while readings.len() < MOST_READINGS && (readings.is_empty() || odometer.turn()) {
            readings.push(Self::new(forest, node, &mut odometer));
        }
        readings
    }

    fn new(forest: &Forest, node: NodeId, odometer: &mut Odometer) -> Self {
        let tables = forest.tables;
        let mut walk = Walk::new(node);
        let mut reading = Self::default();
        // Each open rule by its base, with the declared rule that it is written in.
        let mut open = Vec::new();
        for _ in 0..MOST_VISITS {
            match walk.next(forest, odometer) {
                None => break,
                Some(Visit::Token(token, terminal)) => {
                    reading.tokens.push(terminal);
                    // The length of a pattern is a choice of the rule that it stands in.
                    let shown = &tables.terminals[terminal];
                    let around = open.last().map(|&(_, owner)| (Attribute::First, owner));
                    let preference = shown.rule.map(|leaf| (Attribute::Longest, leaf)).or(around);
                    let rank = u32::MAX - forest.node(token).end;
                    reading
                        .choices
                        .extend(preference.filter(|_| shown.is_spelled_out).map(|own| (own, rank)));
                }
                Some(Visit::Child(child)) => walk.enter(child),
                Some(Visit::Open(node, production)) => {
                    let rule = tables.rules.at(tables.productions.at(production).rule);
                    let node = forest.node(node);
                    let owner = rule.name.or(open.last().map(|&(_, owner)| owner)).unwrap_or(rule.owner);
                    open.push((rule.base, owner));
                    if let Some(alternative) = tables.alternative(production) {
                        reading.phrases.push(Phrase {
                            rule: owner,
                            alternative,
                            start: node.start,
                            end: node.end,
                        });
                        reading.choices.push(((Attribute::Longest, owner), u32::MAX - node.end));
                    }
                    let origin =
                        tables.productions.at(production).origin.filter(|_| rule.lazy_rounds.is_none());
                    reading.choices.extend(origin.map(|origin| ((Attribute::First, owner), origin.0)));
                }
                Some(Visit::Close(node, _)) => {
                    if let (Some((base, owner)), Kind::Rule(rule)) = (open.pop(), forest.node(node).kind)
                        && let Some(is_lazy) = tables.rules.at(rule).lazy_rounds
                    {
                        let goes_on = open.last().is_some_and(|outer| outer.0 == base);
                        reading.choices.push(((Attribute::First, owner), u32::from(goes_on == is_lazy)));
                    }
                }
            }
        }
        reading
    }

    /// The first difference, and whether this reading is ahead there. An end is one only if `counts`.
    pub(super) fn difference(
        &self,
        other: &Self,
        counts: impl Fn(Preference) -> bool,
    ) -> Option<(Preference, bool)> {
        let differs = |&(ours, theirs): &(&(Preference, u32), _)| {
            ours != theirs && (ours.0.0 == Attribute::First || counts(ours.0))
        };
        self.choices
            .iter()
            .zip(&other.choices)
            .find(differs)
            .map(|(ours, theirs)| (ours.0, ours.1 < theirs.1))
    }

    pub(super) fn beats(&self, other: &Self, has: impl Fn(Preference) -> bool) -> bool {
        self.difference(other, &has).is_some_and(|(preference, is_ahead)| is_ahead && has(preference))
    }
}
