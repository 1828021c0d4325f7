//! Making hidden rules flat.
//!
//! A specification spells a letter through many rules, and the engine would take each way through them for another state.
//! After this, `letter = upper | lower | "_"` is one terminal, and `letter*` is a loop of one phase.

use crate::alphabet::Alphabet;
use crate::analysis::Analysis;
use crate::plain::{Fill, Plain, Production, Use};
use crate::prelude::*;
use relparse_runtime::tables::{RuleId, Set, Symbol};

pub(super) fn simplify(plain: &mut Plain, alphabet: &mut Alphabet) {
    let analysis = Analysis::new(plain, alphabet);
    let callees = RuleId::all(plain.rules.len()).map(|rule| plain.callees(rule).map(RuleId::index).collect());
    crate::analysis::fixpoint(callees.collect(), |index| {
        let rule = RuleId::new(index);
        let info = plain.rules[rule].info;
        if !info.is_hidden && info.token.is_none() {
            return false;
        }
        let before = only_symbol(plain, rule);
        let mut productions = plain.rules[rule].productions.clone();
        for used in productions.iter_mut().flat_map(|production| &mut production.uses) {
            used.symbol = used.rule().and_then(|callee| only_symbol(plain, callee)).unwrap_or(used.symbol);
        }
        if info.is_hidden && info.lazy_rounds.is_none() && !info.climbs {
            merge_characters(&mut productions, &analysis, alphabet);
        }
        plain.rules[rule].productions = productions;
        only_symbol(plain, rule) != before
    });
}

/// The symbol that can stand for a hidden `rule`, since that is all of it, and it adds nothing to an order or a message.
fn only_symbol(plain: &Plain, rule: RuleId) -> Option<Symbol> {
    let info = plain.rules[rule].info;
    let [Production { uses, .. }] = &plain.rules[rule].productions[..] else { return None };
    let [Use { symbol, fill: Fill::Any }] = uses[..] else { return None };
    let adds_nothing = match symbol {
        Symbol::Terminal(_) => true,
        Symbol::Rule(_) => !info.longest && !info.is_labelled && info.lazy_rounds.is_none(),
    };
    (info.is_hidden && adds_nothing).then_some(symbol)
}

/// Makes one production of those that are one character which no other can begin with. Those never compete with any.
fn merge_characters(productions: &mut Vec<Production>, analysis: &Analysis, alphabet: &mut Alphabet) {
    let mut seen = Set::default();
    let mut shared = Set::default();
    for Production { uses, .. } in productions.iter() {
        let mut first = Set::default();
        for used in analysis.emptiness.leading(uses) {
            first.absorb(match used.symbol {
                Symbol::Terminal(terminal) => alphabet.classes_of(terminal),
                Symbol::Rule(rule) => &analysis.first[rule],
            });
        }
        shared.absorb(&seen.intersection(&first));
        seen.absorb(&first);
        if analysis.emptiness.are_nullable(uses) {
            return;
        }
    }
    let mut classes = Set::default();
    let mut origin = None;
    productions.retain(|production| match production.uses[..] {
        [Use { symbol: Symbol::Terminal(terminal), .. }] if !alphabet.classes_of(terminal).meets(&shared) => {
            classes.absorb(alphabet.classes_of(terminal));
            origin = origin.or(production.origin);
            false
        }
        _ => true,
    });
    let merged = alphabet.reading(classes).map(|terminal| vec![Use::any(Symbol::Terminal(terminal))]);
    productions.extend(merged.map(|uses| Production { uses, origin }));
}
