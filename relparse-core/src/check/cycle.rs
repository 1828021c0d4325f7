//! Nonregular infinite ambiguity: a useful rule that derives itself alone.

use alloc::collections::VecDeque;

use crate::analysis::{Emptiness, Examples, fixpoint};
use crate::diagnostic::Diagnostics;
use crate::grammar::Grammar;
use crate::plain::{Plain, Rule, Use, reach};
use crate::prelude::*;
use crate::resolve::Terminals;
use relparse_runtime::tables::{RuleId, Symbol};

/// A rule derives `target` alone, with the symbols `beside` it empty.
#[derive(Clone)]
struct Link {
    target: RuleId,
    beside: Vec<Use>,
}

pub(super) fn check(
    grammar: &Grammar,
    terminals: &Terminals,
    plain: &Plain,
    emptiness: &Emptiness,
    diagnostics: &mut Diagnostics,
) {
    let links = links(plain, emptiness);
    let count = links.len();
    let reachable = plain.reachable();
    let mut suspect = leads_to_cycle(&links);
    let mut examples = None;
    for rule in RuleId::all(count).filter(|&rule| reachable[rule]) {
        let Some(name) = plain.rules[rule].info.name.filter(|_| suspect[rule]) else { continue };
        let Some(cycle) = shortest_cycle(&links, rule) else { continue };
        // All the cycles through these rules are one mistake.
        let below = reach(count, vec![rule], |rule| links[rule].iter().map(|link| link.target));
        let mut above = vec![false; count];
        fixpoint(targets(&links), |index| {
            let now = index == rule.index() || links[index].iter().any(|link| above[link.target]);
            core::mem::replace(&mut above[index], now) != now
        });
        for other in RuleId::all(count) {
            suspect[other] &= !(below[other] && above[other]);
        }
        let examples = examples.get_or_insert_with(|| Examples::new(plain, emptiness));
        let name = &grammar.rules[name].name;
        let message = format!(
            "`{}` is infinitely ambiguous: it derives itself alone, {}{}",
            name.text,
            describe(grammar, plain, &name.text, &cycle),
            example(terminals, examples, rule)
        );
        diagnostics.error(name.place, message, "make one step of the cycle read a token");
    }
}

fn links(plain: &Plain, emptiness: &Emptiness) -> Vec<Vec<Link>> {
    let is_productive = |rule: &RuleId| emptiness.nullable[*rule] || emptiness.filled[*rule];
    let of_production = |uses: &Vec<Use>| {
        let solid = uses.iter().filter(|&&used| !emptiness.is_nullable(used)).count();
        let alone =
            (0..uses.len()).filter(|&position| solid == usize::from(!emptiness.is_nullable(uses[position])));
        let link = |position: usize| {
            Some(Link {
                target: uses[position].rule().filter(is_productive)?,
                beside: [&uses[..position], &uses[position + 1..]].concat(),
            })
        };
        alone.filter_map(link).collect::<Vec<_>>()
    };
    let of_rule = |rule: &Rule| {
        let empty_round = rule.info.star_of.map(|target| Link { target, beside: Vec::new() });
        rule.productions
            .iter()
            .flat_map(|production| of_production(&production.uses))
            .chain(empty_round)
            .collect()
    };
    plain.rules.iter().map(of_rule).collect()
}

fn targets(links: &[Vec<Link>]) -> Vec<Vec<usize>> {
    links.iter().map(|links| links.iter().map(|link| link.target.index()).collect()).collect()
}

/// By rule, whether its links go on for ever. In a sound grammar none do, and no search is needed.
fn leads_to_cycle(links: &[Vec<Link>]) -> Vec<bool> {
    let mut endless = vec![true; links.len()];
    fixpoint(targets(links), |index| {
        let now = links[index].iter().any(|link| endless[link.target]);
        core::mem::replace(&mut endless[index], now) != now
    });
    endless
}

fn shortest_cycle(links: &[Vec<Link>], start: RuleId) -> Option<Vec<&Link>> {
    let mut came_by: HashMap<RuleId, (RuleId, &Link)> = HashMap::new();
    let mut queue = VecDeque::from([start]);
    while !came_by.contains_key(&start) {
        let rule = queue.pop_front()?;
        for link in &links[rule.index()] {
            came_by.entry(link.target).or_insert_with(|| {
                queue.push_back(link.target);
                (rule, link)
            });
        }
    }
    let steps =
        core::iter::successors(Some(came_by[&start]), |&(rule, _)| (rule != start).then(|| came_by[&rule]));
    let mut cycle: Vec<&Link> = steps.map(|(_, link)| link).collect();
    cycle.reverse();
    Some(cycle)
}

fn describe(grammar: &Grammar, plain: &Plain, start: &str, cycle: &[&Link]) -> String {
    let name = |rule: RuleId| plain.rules[rule].info.name.map(|name| grammar.rules[name].name.text.as_str());
    let path: Vec<&str> =
        [start].into_iter().chain(cycle.iter().filter_map(|link| name(link.target))).collect();
    let beside = cycle.iter().flat_map(|link| &link.beside).filter_map(|used| used.rule());
    let mut empty: Vec<String> = beside
        .map(|rule| &plain.rules[rule].shown)
        .filter(|shown| !shown.is_empty())
        .map(|shown| format!("`{shown}`"))
        .collect();
    empty.dedup();
    let because = if empty.is_empty() {
        String::new()
    } else {
        format!(", because {} can be empty", empty.join(" and "))
    };
    format!("by the cycle {}{because}", path.join(" → "))
}

fn example(terminals: &Terminals, examples: &Examples, rule: RuleId) -> String {
    let sentence = examples.sentence(&[Use::any(Symbol::Rule(rule))]).zip(examples.contexts[rule].as_ref());
    match sentence.and_then(|(middle, context)| terminals.spell(&context.around(&middle))).as_deref() {
        None => String::new(),
        Some("") => ", so the empty input has infinitely many trees".to_string(),
        Some(input) => format!(", so the input `{input}` has infinitely many trees"),
    }
}
