//! From labels to pieces.

use super::pieces::{End, Part, PartKind, Piece, Restart, Running, Turn};
use crate::engine::graph::Edge;
use crate::engine::question::{Frame, Paths};
use crate::engine::terms::{Operand, Operation, Term, TermId};
use crate::order::{Choice, Side};
use crate::prelude::*;
use crate::record::{Label, Past};
use crate::tables::{Production, ProductionId, Rule, StateId, Symbol, Tables};

/// By plain sum, the product that beats all the others, if one does.
pub(super) type Winners = HashMap<TermId, Option<TermId>>;

pub(super) struct Opener<'a, 'b> {
    pub(super) tables: &'a Tables,
    pub(super) past: &'a mut Past<'b>,
    pub(super) winners: &'a Winners,
}

impl Opener<'_, '_> {
    /// The pieces of one product of the phase at `position`.
    pub(super) fn product(&mut self, term: Term, position: u32, has_hole: bool, pieces: &mut Vec<Piece>) {
        let end = if has_hole { End::Later(None) } else { End::At(position) };
        let label = Label { position, id: TermId::HOLE };
        self.open_term(Part { kind: PartKind::Tail, label, term, end, has_hole }, pieces);
    }

    /// The pieces of one side. Both have the same future, so what is above the place where they part is left out.
    pub(super) fn stack(&mut self, Paths { sides, in_rule }: &Paths, side: Side, pieces: &mut Vec<Piece>) {
        for (index, frame) in sides[side].iter().enumerate().rev() {
            if frame.state == Edge::TAIL {
                let label = Label { position: self.past.position(), id: frame.label };
                let end = End::Later((index > 0).then_some(side));
                pieces.push(Piece::Part(self.part(PartKind::Tail, label, Some(end))));
            } else if index == 0 && *in_rule {
                self.frame_item(frame, pieces);
                if frame.state != sides[side.other()][0].state {
                    pieces.extend(self.alternative(frame.state));
                }
            } else {
                pieces.push(Piece::Running(Running { frame: index as u32, level: frame.top }));
            }
        }
    }

    /// The choice that leads through `state`, unless that is in a chain.
    fn alternative(&self, state: StateId) -> Option<Piece> {
        let item = self.tables.items.at(state);
        let rule = self.tables.rules.at(item.rule);
        (rule.lazy_rounds.is_none() && !self.tables.is_climb(state)).then(|| match item.origins {
            Some((least, greatest)) if least == greatest && !self.tables.is_level(state) => {
                Piece::Choice(Choice::alternative(rule, least))
            }
            _ => Piece::Unknown,
        })
    }

    pub(super) fn frame_item(&mut self, frame: &Frame, pieces: &mut Vec<Piece>) {
        let state = if frame.waits { self.tables.items.at(frame.state).parent } else { frame.state };
        let label = Label { position: self.past.position(), id: frame.label };
        pieces.push(Piece::Part(self.part(PartKind::Item(state), label, None)));
    }

    pub(super) fn nulled(kind: PartKind) -> Part {
        let term = Term::new(Operation::Same, TermId::EMPTY, TermId::EMPTY);
        Part { kind, label: Label { position: 0, id: TermId::EMPTY }, term, end: End::At(0), has_hole: false }
    }

    /// `hole` is where the part ends if it has one.
    #[inline]
    fn part(&mut self, kind: PartKind, label: Label, hole: Option<End>) -> Part {
        if label.id == TermId::EMPTY {
            return Self::nulled(kind);
        }
        let unknown =
            Part { label, end: hole.unwrap_or(End::At(0)), has_hole: hole.is_some(), ..Self::nulled(kind) };
        self.named(unknown, label)
    }

    /// `part` under an earlier name of its label.
    #[inline]
    pub(super) fn named(&self, part: Part, label: Label) -> Part {
        if !label.id.is_term() {
            return Part { label, ..part };
        }
        let (mut label, mut term) = self.settled(label);
        if matches!(term.operation(), Operation::Same) && !term.next.is_term() {
            (label, term) = self.settled(Label { id: term.right, ..label });
        }
        Part { label, term, end: if part.has_hole { part.end } else { End::At(label.position) }, ..part }
    }

    /// A term, or the winner of a plain sum if that is known.
    #[inline(always)]
    fn settled(&self, label: Label) -> (Label, Term) {
        let (label, term) = self.past.term(label);
        if term.next.is_term()
            && self.past.is_plain(label)
            && let Some(&Some(winner)) = self.winners.get(&label.id)
        {
            return (label, self.past.plain.terms[winner].alone());
        }
        (label, term)
    }

    /// Whether `part` is a plain sum that has not been looked at.
    #[inline]
    pub(super) fn is_unsettled(&self, part: Part) -> bool {
        part.term.next.is_term()
            && self.past.is_plain(part.label)
            && !self.winners.contains_key(&part.label.id)
    }

    /// `part` with its term.
    pub(super) fn traced(&mut self, part: Part) -> Part {
        let label = self.past.trace(part.label);
        self.named(part, label)
    }

    /// Whether two parts that begin together have the same derivations.
    #[inline]
    pub(super) fn is_same(&self, left: &Part, right: &Part, by_tokens: bool) -> bool {
        if left.kind != right.kind {
            false
        } else if left.has_hole || right.has_hole {
            left.label == right.label && (left.end == right.end || !self.tables.prefers_longest)
        } else if !by_tokens || left.kind == PartKind::Tail || left.label.is_input() || right.label.is_input()
        {
            left.label == right.label
        } else {
            left.end == right.end
        }
    }

    #[inline(always)]
    pub(super) fn turn(&self, part: &Part) -> Turn {
        if let PartKind::Item(state) = part.kind {
            return Turn::Item(self.tables.items.at(state).length, !part.label.is_input());
        }
        if part.label.is_input() {
            return Turn::Input;
        }
        if part.label.id == TermId::EMPTY {
            return Turn::Nulled;
        }
        if part.term.next.is_term() {
            return if self.is_unsettled(*part) { Turn::Level } else { Turn::Sum };
        }
        match part.term.operation() {
            Operation::Reduce(production) => match self.tables.productions.at(production) {
                Production { origin: None, .. } => Turn::Level,
                Production { is_link: false, .. } => Turn::Symbol,
                Production { is_link: true, .. } => Turn::Link(part.label.position),
            },
            _ => Turn::Link(part.label.position),
        }
    }

    /// Pushes the pieces of `part`, last first.
    #[inline]
    pub(super) fn open(&mut self, part: Part, pieces: &mut Vec<Piece>) {
        match (part.kind, part.term.operation()) {
            (PartKind::Rule(rule), _) if part.label.id == TermId::EMPTY => match self.tables.nulling(rule) {
                Some(production) => self.reduce(production, part, pieces),
                None => pieces.push(Piece::Unknown),
            },
            (PartKind::Item(state), _) if part.label.id == TermId::EMPTY => {
                if self.tables.items.at(state).length > 0 {
                    self.extend(state, part, pieces);
                }
            }
            (kind, _)
                if part.label.is_input()
                    && !matches!(kind, PartKind::Item(state) if self.tables.items.at(state).length == 1) =>
            {
                pieces.push(Piece::Part(self.traced(part)));
            }
            (PartKind::Item(state), Operation::Reduce(_) | Operation::Plug | Operation::Same) => {
                self.only_symbol(state, part, pieces);
            }
            _ if self.is_unsettled(part) => pieces.push(Piece::Restart(Restart::Needs(part.label.id))),
            _ if part.term.next.is_term() => pieces.push(Piece::Unknown),
            _ => self.open_term(part, pieces),
        }
    }

    #[inline]
    fn open_term(&mut self, part: Part, pieces: &mut Vec<Piece>) {
        match part.term.operation() {
            Operation::Extend(state) => self.extend(state, part, pieces),
            Operation::Reduce(production) => self.reduce(production, part, pieces),
            Operation::Same => self.filling(part, pieces),
            Operation::Plug => {
                // What is nulled after the hole is left out.
                if !part.has_hole {
                    pieces.push(Piece::Unknown);
                }
                self.filling(part, pieces);
                let context =
                    self.part(PartKind::Tail, Label { id: part.term.left, ..part.label }, Some(part.end));
                pieces.push(Piece::Part(context));
            }
        }
    }

    /// The right operand of `part`, which has the hole if `part` has one.
    #[inline]
    fn last(&mut self, kind: PartKind, part: Part) -> Part {
        self.part(kind, Label { id: part.term.right, ..part.label }, part.has_hole.then_some(part.end))
    }

    fn filling(&mut self, part: Part, pieces: &mut Vec<Piece>) {
        if part.term.right != TermId::HOLE {
            let mut filling = self.last(PartKind::Tail, part);
            if let Operation::Reduce(production) = filling.term.operation() {
                filling.kind = PartKind::Rule(self.tables.productions.at(production).rule);
            }
            self.symbol(filling, None, pieces);
        }
    }

    #[inline]
    fn extend(&mut self, state: StateId, part: Part, pieces: &mut Vec<Piece>) {
        let item = self.tables.items.at(state);
        let hole = (part.has_hole && part.term.right == TermId::EMPTY).then_some(part.end);
        if let (Symbol::Rule(rule), None) = (item.symbol, hole)
            && part.term.right.operand() != Operand::Hole
        {
            let symbol = self.last(PartKind::Rule(rule), part);
            self.symbol(symbol, Some(state), pieces);
        }
        if item.length > 1 {
            let before =
                self.part(PartKind::Item(item.parent), Label { id: part.term.left, ..part.label }, hole);
            pieces.push(Piece::Part(before));
        }
    }

    #[inline]
    fn reduce(&mut self, production: ProductionId, part: Part, pieces: &mut Vec<Piece>) {
        let production = self.tables.productions.at(production);
        let rule = self.tables.rules.at(production.rule);
        let item = self.last(PartKind::Item(production.end), part);
        if production.length == 1
            && item.label.id.is_term()
            && matches!(item.term.operation(), Operation::Reduce(_))
        {
            self.only_symbol(production.end, item, pieces);
        } else {
            pieces.push(Piece::Part(item));
        }
        if let (Some(origin), false) = (production.origin, production.is_link) {
            pieces.push(Piece::Choice(Choice::alternative(rule, origin)));
            if rule.longest {
                pieces.push(Piece::End(part.end, !rule.has_open_end));
            }
        }
    }

    /// Opens an `item` of one symbol, which has that symbol's label.
    #[inline]
    fn only_symbol(&self, state: StateId, item: Part, pieces: &mut Vec<Piece>) {
        if let Symbol::Rule(rule) = self.tables.items.at(state).symbol {
            self.symbol(Part { kind: PartKind::Rule(rule), ..item }, Some(state), pieces);
        }
    }

    /// A symbol that leads to `state`, and the choice after it if it is a chain.
    #[inline(always)]
    fn symbol(&self, part: Part, state: Option<StateId>, pieces: &mut Vec<Piece>) {
        if let (PartKind::Rule(rule), false) = (part.kind, part.has_hole)
            && let Some(choice) = self.choice_after(self.tables.rules.at(rule), state)
        {
            pieces.push(Piece::Choice(choice));
        }
        pieces.push(Piece::Part(part));
    }

    #[inline]
    fn choice_after(&self, rule: Rule, state: Option<StateId>) -> Option<Choice> {
        let tables = self.tables;
        let own = || state.filter(|&state| tables.rules.at(tables.items.at(state).rule).base == rule.base);
        if !rule.climbs {
            rule.lazy_rounds?;
            return Some(if own().is_some() { Choice::more(rule) } else { Choice::stop(rule) });
        }
        match own().filter(|&state| tables.items.at(state).length == 1 && tables.is_climb(state)) {
            Some(state) => Some(Choice::operator(rule, tables.operator(state)?)),
            None => Some(Choice::stop(rule)),
        }
    }

    /// The link before `link` in its chain, if there is one. The end of `pieces` serves as scratch space.
    pub(super) fn link_before(&mut self, link: Part, pieces: &mut Vec<Piece>) -> Option<Part> {
        let Turn::Link(_) = self.turn(&link) else { return None };
        let height = pieces.len();
        let mut open = |part: Part| {
            self.open(part, pieces);
            let first = pieces.drain(height..).next_back();
            if let Some(Piece::Part(part)) = first { Some(part) } else { None }
        };
        let mut first = open(link);
        while let Some(item @ Part { kind: PartKind::Item(_), .. }) = first {
            first = open(item);
        }
        let first = first.filter(|before| match (link.term.operation(), before.kind) {
            (Operation::Reduce(production), PartKind::Rule(rule)) => {
                self.tables.rules.at(self.tables.productions.at(production).rule).base
                    == self.tables.rules.at(rule).base
            }
            (operation, _) => matches!(operation, Operation::Plug),
        });
        first.map(|before| self.traced(before))
    }
}
