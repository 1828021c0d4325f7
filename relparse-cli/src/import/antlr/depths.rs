//! How deep each recursive token may nest.
//!
//! Each level adds states to the lexer, and only compiling tells how many. So each knot of rules that use each other is
//! tried on its own, with the others as shallow as can be.

use std::collections::BTreeMap;

use super::brackets::brackets;
use super::commands::{Commands, Fate};
use super::syntax::Rule;
use super::vocabulary::Vocabulary;

const LEVELS: [u32; 7] = [1, 2, 3, 4, 8, 16, 32];
/// A knot gets the greatest depth that adds at most so many states,
const MOST_ADDED_STATES: usize = 4_000;
/// or up to this depth, ten times as many.
const NEEDED: u32 = 3;
/// A comment goes on past its depth, so it needs no more.
const FOR_COMMENTS: u32 = 4;

/// By the name of each recursive lexer rule.
pub type Depths<'a> = BTreeMap<&'a str, u32>;

struct Knot<'a> {
    names: Vec<&'a str>,
    /// Each depth that it may have, with the states that this adds.
    choices: Vec<(u32, usize)>,
}

/// `states` gives the size of the lexer with some depths, unless it cannot be built.
pub fn choose<'a>(vocabulary: &'a Vocabulary<'a>, states: impl Fn(&Depths) -> Option<usize>) -> Depths<'a> {
    let mut knots = knots(vocabulary);
    let least = depths(&knots);
    let Some(fewest) = knots.first().and_then(|_| states(&least)) else { return least };
    for knot in &mut knots {
        let deepest = if is_only_in_comments(vocabulary, knot.names[0]) { FOR_COMMENTS } else { u32::MAX };
        for depth in LEVELS.into_iter().skip(1).filter(|&depth| depth <= deepest) {
            let mut deeper = least.clone();
            deeper.extend(knot.names.iter().map(|&name| (name, depth)));
            let most = if depth <= NEEDED { 10 * MOST_ADDED_STATES } else { MOST_ADDED_STATES };
            let added = states(&deeper).map(|states| states.saturating_sub(fewest));
            let Some(added) = added.filter(|&added| added <= most) else { break };
            knot.choices.push((depth, added));
        }
    }
    // If they do not fit together, the costliest gives way.
    while knots.len() > 1 && states(&depths(&knots)).is_none() {
        let lowerable = knots.iter_mut().filter(|knot| knot.choices.len() > 1);
        let Some(costliest) = lowerable.max_by_key(|knot| knot.choices.last().map(|choice| choice.1)) else {
            break;
        };
        costliest.choices.pop();
    }
    depths(&knots)
}

fn depths<'a>(knots: &[Knot<'a>]) -> Depths<'a> {
    let mut depths = Depths::new();
    for Knot { names, choices } in knots {
        depths.extend(names.iter().map(|&name| (name, choices[choices.len() - 1].0)));
    }
    depths
}

fn knots<'a>(vocabulary: &Vocabulary<'a>) -> Vec<Knot<'a>> {
    let mut knots = Vec::<Knot>::new();
    for rule in vocabulary.project.rules().filter(|rule| rule.is_lexical() && vocabulary.is_recursive(rule)) {
        let name = rule.name.text.as_str();
        let leads = |from: &'a str, to: &str| vocabulary.reach([from]).contains(to);
        match knots.iter_mut().find(|knot| leads(name, knot.names[0]) && leads(knot.names[0], name)) {
            Some(knot) => knot.names.push(name),
            None => knots.push(Knot { names: vec![name], choices: vec![(LEVELS[0], 0)] }),
        }
    }
    knots
}

/// Whether each token and skip that leads to the rule `name` goes on to its closing.
pub fn is_only_in_comments<'a>(vocabulary: &'a Vocabulary<'a>, name: &str) -> bool {
    let is_match = |rule: &&Rule| rule.is_lexical() && Commands::of(rule).fate != Fate::Piece;
    let matches = vocabulary.project.rules().filter(is_match);
    let mut users = matches.filter(|rule| vocabulary.reach([rule.name.text.as_str()]).contains(name));
    users.all(|rule| brackets(rule, vocabulary).is_some())
}
