//! Compiling precedence levels into the grammar.
//!
//! An alternative is *open* on a side if it has the rule itself at that edge. The right trees are those in
//! which no looser operator is open towards a tighter one, however deep along the edge of the operand it lies
//! (Annika Aasa, *Precedences in specifications and implementations of programming languages*). So the rule
//! is copied once for each [`Bounds`] that an operand can have. Every sentence keeps exactly one such tree.
//!
//! Under `#[like_antlr]`, only the rule's bare name is an operand, and every left-recursive rule counts as having levels.

use super::analysis::Emptiness;
use super::diagnostic::Diagnostic;
use super::grammar::{self, Alternative, Associativity, Grammar, TermKind};
use super::plain::{Fill, Plain, Production, Use};
use crate::prelude::*;
use relparse_runtime::tables::{RuleId, Symbol};

pub(crate) fn compile(grammar: &Grammar, plain: &mut Plain) -> Result<(), Diagnostic> {
    let reachable = plain.reachable();
    for rule in RuleId::all(plain.rules.len()).filter(|&rule| reachable[rule]) {
        if let Some(source) = levelled(grammar, plain, rule) {
            Levels::new(grammar, plain, rule, source).compile()?;
        }
    }
    Ok(())
}

fn levelled<'a>(grammar: &'a Grammar, plain: &Plain, rule: RuleId) -> Option<&'a grammar::Rule> {
    let source = &grammar.rules[plain.rules[rule].info.name?];
    let mut written = plain.rules[rule].productions.iter().zip(&source.alternatives);
    let climbs = grammar.attributes.like_antlr
        && written.any(|(production, alternative)| bare_operands(rule, production, alternative)[0]);
    (climbs || source.levels.len() > 1 || source.levels.iter().any(Option::is_some)).then_some(source)
}

/// On which sides an alternative of `rule` has just that name.
fn bare_operands(rule: RuleId, production: &Production, alternative: &Alternative) -> [bool; 2] {
    let is_operand = |position: usize| {
        matches!(alternative.terms[position].kind, TermKind::Name(..))
            && production.uses[position].rule() == Some(rule)
    };
    if alternative.terms.len() < 2 { ATOM } else { [0, alternative.terms.len() - 1].map(is_operand) }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    Left,
    Right,
}

/// What an edge must be: this copy of the rule, or with None, anything but the rule.
type Operand = Option<RuleId>;

/// Each is a number of levels, from the tightest, whose operators of that kind may occur: infix ones at the
/// top, postfix ones along the left edge, and prefix ones along the right.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Bounds {
    infix: usize,
    postfix: usize,
    prefix: usize,
}

/// An alternative, taken as open or closed on each side.
#[derive(Clone)]
struct Operator {
    production: Production,
    level: usize,
    open: [bool; 2],
}

const ATOM: [bool; 2] = [false, false];
const PREFIX: [bool; 2] = [false, true];
const POSTFIX: [bool; 2] = [true, false];
const INFIX: [bool; 2] = [true, true];

struct Levels<'a> {
    plain: &'a mut Plain,
    rule: RuleId,
    source: &'a grammar::Rule,
    is_like_antlr: bool,
    emptiness: Emptiness,
    /// By side and rule, whether `rule` can be at that edge of it. A copy inherits this and its emptiness.
    reaches: [Vec<bool>; 2],
    operators: Vec<Operator>,
    /// Copies of helper rules with one edge fixed, and those of them that have no productions yet.
    edges: HashMap<(RuleId, Side, Operand), RuleId>,
    unfilled: alloc::collections::VecDeque<(RuleId, Side, Operand)>,
    copies: HashMap<Bounds, RuleId>,
    pending: Vec<Bounds>,
}

impl<'a> Levels<'a> {
    fn new(grammar: &Grammar, plain: &'a mut Plain, rule: RuleId, source: &'a grammar::Rule) -> Self {
        let emptiness = Emptiness::new(plain);
        let is_like_antlr = grammar.attributes.like_antlr;
        let reaches = [Side::Left, Side::Right].map(|side| {
            let mut reaches = vec![false; plain.rules.len()];
            if is_like_antlr {
                return reaches;
            }
            plain.bottom_up(|other| {
                // A rule with levels of its own is an atom here.
                let now = other == rule
                    || levelled(grammar, plain, other).is_none()
                        && plain.rules[other].productions.iter().any(|production| {
                            can_reach(&emptiness, &reaches, &from_edge(&production.uses, side))
                        });
                core::mem::replace(&mut reaches[other], now) != now
            });
            reaches
        });
        Self {
            plain,
            rule,
            source,
            is_like_antlr,
            emptiness,
            reaches,
            operators: Default::default(),
            edges: Default::default(),
            unfilled: Default::default(),
            copies: Default::default(),
            pending: Default::default(),
        }
    }

    fn compile(mut self) -> Result<(), Diagnostic> {
        if self.is_like_antlr {
            self.classify_bare()
        } else {
            self.classify()?
        }
        self.plain.rules[self.rule].productions.clear();
        let atoms = self.add_copy(self.rule, false);
        self.add_operators(atoms, |operator| operator.open == ATOM, self.bounds(0, 0, 0));
        let all = self.source.levels.len();
        self.pending.push(self.bounds(all, all, all));
        self.copies.insert(self.pending[0], self.rule);
        while let Some(bounds) = self.pending.pop() {
            let copy = self.copies[&bounds];
            let tighter = bounds
                .infix
                .checked_sub(1)
                .map_or(atoms, |infix| self.copy(self.bounds(infix, bounds.postfix, bounds.prefix)));
            self.plain.rules[copy]
                .productions
                .push(Production { uses: vec![Use::any(Symbol::Rule(tighter))], origin: None });
            let belongs = |operator: &Operator| match operator.open {
                INFIX => operator.level + 1 == bounds.infix,
                PREFIX => bounds.infix == 0 && operator.level < bounds.prefix,
                POSTFIX => bounds.infix == 0 && operator.level < bounds.postfix,
                ATOM => false,
            };
            self.add_operators(copy, belongs, bounds);
            self.fill_edges()?;
        }
        Ok(())
    }

    /// Finds the ways in which each alternative can be open, by trying all four.
    fn classify(&mut self) -> Result<(), Diagnostic> {
        let mut trials = Vec::new();
        for (production, alternative) in
            self.plain.rules[self.rule].productions.clone().into_iter().zip(&self.source.alternatives)
        {
            for open in [ATOM, PREFIX, POSTFIX, INFIX] {
                let bodies =
                    self.with_operands(&production.uses, open.map(|is_open| is_open.then_some(self.rule)));
                trials.push((
                    Operator { production: production.clone(), level: alternative.level, open },
                    bodies,
                ));
            }
        }
        self.fill_edges()?;
        let emptiness = Emptiness::new(self.plain);
        let possible =
            trials.into_iter().filter(|(_, bodies)| bodies.iter().any(|uses| emptiness.is_productive(uses)));
        self.operators = possible.map(|(operator, _)| operator).collect();
        Ok(())
    }

    /// ANTLR tries the infix operators before the postfix ones.
    fn classify_bare(&mut self) {
        let rule = &mut self.plain.rules[self.rule];
        let origins = &mut self.plain.origins;
        rule.info.climbs = !rule.info.longest;
        for (production, alternative) in rule.productions.iter().zip(&self.source.alternatives) {
            let open = bare_operands(self.rule, production, alternative);
            if let Some(origin) = production.origin.filter(|_| open[0] && rule.info.climbs) {
                origins[origin].operator =
                    Some(origin.0 + if open == POSTFIX { origins.len() as u32 } else { 0 });
            }
            self.operators.push(Operator { production: production.clone(), level: alternative.level, open });
        }
    }

    /// Lowers each bound to the least that allows the same operators, so that equal copies are one.
    fn bounds(&self, infix: usize, postfix: usize, prefix: usize) -> Bounds {
        let least = |open: [bool; 2], bound: usize| {
            let allowed =
                self.operators.iter().filter(|operator| operator.open == open && operator.level < bound);
            allowed.map(|operator| operator.level + 1).max().unwrap_or(0)
        };
        Bounds { infix: least(INFIX, infix), postfix: least(POSTFIX, postfix), prefix: least(PREFIX, prefix) }
    }

    fn copy(&mut self, bounds: Bounds) -> RuleId {
        if !self.copies.contains_key(&bounds) {
            let copy = self.add_copy(self.rule, false);
            self.copies.insert(bounds, copy);
            self.pending.push(bounds);
        }
        self.copies[&bounds]
    }

    fn add_copy(&mut self, original: RuleId, inherits_reach: bool) -> RuleId {
        for reaches in &mut self.reaches {
            reaches.push(inherits_reach && reaches[original]);
        }
        self.emptiness.nullable.push(self.emptiness.nullable[original]);
        self.plain.add_copy(original)
    }

    fn add_operators(&mut self, copy: RuleId, belongs: impl Fn(&Operator) -> bool, outer: Bounds) {
        for Operator { production, level, open } in
            self.operators.iter().filter(|operator| belongs(operator)).cloned().collect::<Vec<_>>()
        {
            let nests = |side| self.source.levels[level].is_none_or(|associativity| associativity == side);
            let left = level + usize::from(nests(Associativity::Left));
            let right = level + usize::from(nests(Associativity::Right));
            let left = open[0].then(|| self.copy(self.bounds(left, outer.postfix, left)));
            let right = open[1].then(|| self.copy(self.bounds(right, right, outer.prefix)));
            let bodies = self.with_operands(&production.uses, [left, right]);
            self.plain.rules[copy]
                .productions
                .extend(bodies.into_iter().map(|uses| Production { uses, origin: production.origin }));
        }
    }

    fn with_operands(&mut self, uses: &[Use], [left, right]: [Operand; 2]) -> Vec<Vec<Use>> {
        if self.is_like_antlr {
            let last = uses.len().saturating_sub(1);
            let mut uses = uses.to_vec();
            for (position, operand) in [(0, left), (last, right)] {
                if let Some(copy) = operand {
                    uses[position].symbol = Symbol::Rule(copy);
                }
            }
            return vec![uses];
        }
        self.with_edge(uses, Side::Right, right)
            .iter()
            .flat_map(|uses| self.with_edge(uses, Side::Left, left))
            .collect()
    }

    /// Splits `uses` by which of them holds the token at the edge, keeping the cases that fit `operand`.
    fn with_edge(&mut self, uses: &[Use], side: Side, operand: Operand) -> Vec<Vec<Use>> {
        let mut cases = Vec::new();
        let mut uses = from_edge(uses, side);
        for position in 0..=uses.len() {
            if !can_reach(&self.emptiness, &self.reaches[side as usize], &uses[position..]) {
                if operand.is_none() {
                    cases.push(from_edge(&uses, side));
                }
                break;
            }
            let used = uses[position];
            let is_nullable = self.emptiness.is_nullable(uses[position]);
            if used.fill != Fill::Empty
                && let Some(symbol) = self.edge_symbol(used.symbol, side, operand)
            {
                uses[position] = Use { symbol, fill: if is_nullable { Fill::Filled } else { used.fill } };
                cases.push(from_edge(&uses, side));
            }
            if !is_nullable {
                break;
            }
            uses[position] = Use { fill: Fill::Empty, ..used };
        }
        cases
    }

    fn edge_symbol(&mut self, symbol: Symbol, side: Side, operand: Operand) -> Option<Symbol> {
        match symbol {
            Symbol::Rule(rule) if rule == self.rule => operand.map(Symbol::Rule),
            Symbol::Rule(rule) if self.reaches[side as usize][rule] => {
                let key = (rule, side, operand);
                if !self.edges.contains_key(&key) {
                    let copy = self.add_copy(rule, true);
                    self.edges.insert(key, copy);
                    self.unfilled.push_back(key);
                }
                Some(Symbol::Rule(self.edges[&key]))
            }
            _ => operand.is_none().then_some(symbol),
        }
    }

    /// In order of creation, since a copy may be the original of a later one.
    fn fill_edges(&mut self) -> Result<(), Diagnostic> {
        while let Some(key @ (original, side, operand)) = self.unfilled.pop_front() {
            for Production { uses, origin } in self.plain.rules[original].productions.clone() {
                let bodies = self.with_edge(&uses, side, operand);
                self.plain.rules[self.edges[&key]]
                    .productions
                    .extend(bodies.into_iter().map(|uses| Production { uses, origin }));
            }
            self.check_size()?;
        }
        self.check_size()
    }

    fn check_size(&self) -> Result<(), Diagnostic> {
        self.plain.check_size(self.source.name.place, "use fewer levels with prefix and postfix operators")
    }
}

/// `uses` with the given side first. Doing it twice changes nothing.
fn from_edge(uses: &[Use], side: Side) -> Vec<Use> {
    if side == Side::Left { uses.to_vec() } else { uses.iter().rev().copied().collect() }
}

fn can_reach(emptiness: &Emptiness, reaches: &[bool], uses: &[Use]) -> bool {
    emptiness.leading(uses).any(|used| used.rule().is_some_and(|rule| reaches[rule.index()]))
}
