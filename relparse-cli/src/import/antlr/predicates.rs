//! Deciding predicates, and taking out the alternatives that they rule out.

use std::collections::HashSet;
use std::str::FromStr;

use relparse_core::nearest;

use super::project::{Project, Remark};
use super::syntax::{Alternative, Atom, Element, Item, Word};
use crate::stderr::Notice;

/// What could stand for a predicate, by the words in it. The first that fits is taken.
const SUBSTITUTES: [(&[&str], &str); 7] = [
    (
        &[
            "startofline",
            "beginningofline",
            "startoffile",
            "atstart",
            "sof(",
            "line1col0",
            "positioninline",
            "column",
        ],
        "begin the pattern with `(?m)^` or `\\A`",
    ),
    (&["line", "terminator", "eol"], "declare `gap BREAK = r\"[\\r\\n]\";`, and write `&BREAK` or `!BREAK`"),
    (
        &["space", "adjacent", "touch", "joint", "index", "nextgt", "nextlt"],
        "declare `gap SPACE = r\"(?s).\";`, and write `!SPACE` or `&SPACE`",
    ),
    (
        &["regex", "prev", "last", "(-1)"],
        "make the token `#[contextual]`, so that the grammar says where it can come",
    ),
    (
        &["depth", "nest", "level", "stack", "template", "inside"],
        "let the lexer keep count, with `#[push]` and `#[pop]`",
    ),
    (&["heredoc", "tag", "delimiter", "quote"], "find the token's end with `#[scan]`"),
    (
        &["la(", "lt(", "next", "ahead", "follow", "brace", ".n("],
        "look ahead, with `!a` or `&a` in a rule, or `(?!..)` in a pattern",
    ),
];
const OTHERWISE: &str =
    "a gap, look-ahead or `#[contextual]` may say the same, or keep both readings and choose later";

/// Each `!` or pair of parentheses around a predicate takes a pass over it. Any further ones count as its code.
const MOST_LAYERS: usize = 100;

/// A piece of code, and whether it is said to hold.
#[derive(Clone)]
pub struct Assumption {
    /// Without blanks, and not negated.
    code: String,
    holds: bool,
}

impl Assumption {
    fn new(code: &str, mut holds: bool) -> Self {
        let whole: String = code.split_whitespace().collect();
        let mut code = whole.as_str();
        for _ in 0..MOST_LAYERS {
            if let Some(rest) = code.strip_prefix('!').filter(|rest| is_operand(rest)) {
                code = rest;
                holds = !holds;
            } else if is_enclosed(code) {
                code = &code[1..code.len() - 1];
            } else {
                break;
            }
        }
        Self { code: code.to_string(), holds }
    }

    /// What it takes for the predicate `{code}` to hold.
    fn of(braced: &Word) -> Self {
        let code = braced.text[1..braced.text.len() - 1].trim();
        // As Python has it.
        match code.strip_prefix("not ").filter(|rest| !rest.trim().contains(' ')) {
            Some(rest) => Self::new(rest, false),
            None => Self::new(code, true),
        }
    }
}

impl FromStr for Assumption {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (code, value) = text.rsplit_once('=').unwrap_or_default();
        let holds =
            value.trim().parse().map_err(|_| "write the predicate's code, and then `=true` or `=false`")?;
        Ok(Self::new(code, holds))
    }
}

/// Each character of `code` that is outside all parentheses, or is an outermost one.
fn outermost(code: &str) -> impl Iterator<Item = char> {
    let mut depth = 0usize;
    code.chars().filter(move |&own| {
        let before = depth;
        depth = (depth + usize::from(own == '(')).saturating_sub(usize::from(own == ')'));
        before.min(depth) == 0
    })
}

/// Whether a `!` before `code` negates all of it.
fn is_operand(code: &str) -> bool {
    !outermost(&code.replace("->", ".")).any(|own| "&|=<>?^".contains(own))
}

fn is_enclosed(code: &str) -> bool {
    code.starts_with('(') && code.ends_with(')') && outermost(code).count() == 2
}

/// A predicate that is not among the `assumptions` is taken to hold, unless it is negated, and gets a remark.
pub fn decide(project: &mut Project, assumptions: &[Assumption]) -> Result<(), Notice> {
    let mut judge = Judge { assumptions, met: HashSet::new(), remarks: Vec::new() };
    for unit in &mut project.units {
        for item in &mut unit.specification.items {
            if let Item::Rule(rule) = item {
                judge.prune(&mut rule.alternatives);
            }
        }
        unit.remarks.append(&mut judge.remarks);
    }
    for Assumption { code, holds } in assumptions {
        if assumptions.iter().any(|other| other.code == *code && other.holds != *holds) {
            return Err(Notice::error(format!("`{code}` is assumed both to hold and not to")));
        } else if !judge.met.contains(code) {
            let mut known: Vec<&str> = judge.met.iter().map(String::as_str).collect();
            known.sort_unstable();
            let near = nearest(code, known.iter().copied())
                .or_else(|| known.into_iter().filter(|own| own.contains(code)).min_by_key(|own| own.len()));
            let help = near.map(|near| format!("did you mean `{near}`?")).unwrap_or_default();
            return Err(Notice::error(format!("the grammar has no predicate `{{{code}}}?`")).help(help));
        }
    }
    Ok(())
}

struct Judge<'a> {
    assumptions: &'a [Assumption],
    /// The code of each predicate so far.
    met: HashSet<String>,
    remarks: Vec<Remark>,
}

impl Judge<'_> {
    /// Takes out the `alternatives` that cannot match, and says whether any can. If none can, the first stays.
    fn prune(&mut self, alternatives: &mut Vec<Alternative>) -> bool {
        let can_match: Vec<bool> =
            alternatives.iter_mut().map(|alternative| self.can_match(alternative)).collect();
        if !can_match.contains(&true) {
            alternatives.truncate(1);
            return false;
        }
        let mut can_match = can_match.into_iter();
        alternatives.retain(|_| can_match.next() == Some(true));
        true
    }

    fn can_match(&mut self, alternative: &mut Alternative) -> bool {
        let mut can_match = true;
        alternative.elements.retain_mut(|element| {
            let is_possible = self.is_possible(element);
            let is_optional = element.suffix.first().is_some_and(|sign| sign != "+");
            can_match &= is_possible || is_optional;
            is_possible || !is_optional
        });
        can_match
    }

    fn is_possible(&mut self, element: &mut Element) -> bool {
        match &mut element.atom {
            Atom::Group(_, alternatives) => self.prune(alternatives),
            Atom::Action(code) if !element.suffix.is_empty() => {
                let holds = self.holds(&Assumption::of(code), code);
                if !holds {
                    element.atom = Atom::Never;
                    element.suffix.clear();
                }
                holds
            }
            _ => true,
        }
    }

    fn holds(&mut self, needed: &Assumption, code: &Word) -> bool {
        if let Ok(constant) = needed.code.to_lowercase().parse::<bool>() {
            return constant == needed.holds;
        }
        self.met.insert(needed.code.clone());
        if let Some(assumed) = self.assumptions.iter().find(|assumed| assumed.code == needed.code) {
            return assumed.holds == needed.holds;
        }
        let difference = if needed.holds {
            "left out the predicate"
        } else {
            "left out the predicate and its alternative"
        };
        let help = format!(
            "`{0}` is taken to hold; if it is a flag, decide it with `--assume '{0}=false'` or `=true`; otherwise {1}",
            needed.code,
            substitute(&needed.code)
        );
        self.remarks.push(Remark { span: code.span.clone(), difference: difference.to_string(), help });
        needed.holds
    }
}

fn substitute(code: &str) -> &'static str {
    let code = code.to_lowercase().replace('_', "");
    let fitting = SUBSTITUTES.iter().find(|(words, _)| words.iter().any(|word| code.contains(word)));
    fitting.map_or(OTHERWISE, |(_, substitute)| substitute)
}
