//! The list of what was expected.
//!
//! It starts from the symbols that can come next, and goes down the left sides of the rules among them. A rule with a label
//! stands for its tokens. If the list is still long, soft keywords give way to the name, and operators to one word.

use core::cmp::Reverse;

use super::characters;
use super::excerpt;
use crate::engine::Prospect;
use crate::prelude::*;
use crate::tables::{ClassId, RuleId, Set, SpacingId, Symbol, Tables, Terminal, TerminalId};

const MOST_EXPECTED: usize = 8;
/// An operand has just ended if so many operators can come that begin none,
const FEWEST_INFIXES: usize = 3;
/// or if more can come than a language has in front of one.
const MOST_PREFIXES: usize = 10;
/// So many closers at most come before the labels and the name.
const MOST_LEADING_CLOSERS: usize = 3;

/// How a message calls a token.
pub(super) fn shown(tables: &Tables, terminal: TerminalId) -> String {
    let terminal = &tables.terminals[terminal];
    let literal = || terminal.literal.as_ref().map(|text| format!("`{}`", excerpt(text)));
    terminal.label.clone().or_else(literal).unwrap_or_else(|| terminal.name.clone())
}

/// The terminals that can come. Look-ahead can admit a tie and none of its terminals alone, and the tie then goes by its first.
pub(super) fn terminals(tables: &Tables, classes: &Set) -> Vec<TerminalId> {
    let mut named = classes.clone();
    for class in classes.iter().map(ClassId) {
        if !tables.classes.at(class).any(|terminal| classes.contains(terminal.0)) {
            named.insert(tables.first_terminal(class).0);
        }
    }
    tables.terminals_in(&named)
}

/// The entries of the list, in order.
pub(super) fn wanted(tables: &Tables, prospect: &Prospect) -> Vec<String> {
    let mut names = match tables.is_scannerless() {
        true => characters::expected(tables, prospect).into_iter().map(|item| item.shown).collect(),
        false => tokens(tables, prospect),
    };
    if names.len() > MOST_EXPECTED {
        let others = names.drain(MOST_EXPECTED - 2..).len();
        names.push(format!("one of {others} others"));
    }
    if prospect.classes.contains(TerminalId::EDGE.0) {
        names.push("the end of the input".to_string());
    }
    names
}

fn tokens(tables: &Tables, prospect: &Prospect) -> Vec<String> {
    let leads = Leads::new(tables, &prospect.symbols);
    let mut entries = entries(tables, prospect, &leads);
    if entries.len() > MOST_EXPECTED {
        entries.retain(|entry| !entry.is_soft);
        fold_operators(&mut entries);
        rank(&mut entries);
    }
    entries.into_iter().map(|entry| entry.name).collect()
}

/// What is met on the way down from some symbols to their first tokens.
#[derive(Default)]
struct Leads {
    /// The outermost rules that have a label.
    labelled: Vec<RuleId>,
    /// The keywords that can come as a name.
    soft: Set,
    /// The terminals that can come as themselves.
    plain: Set,
}

impl Leads {
    fn new(tables: &Tables, symbols: &[Symbol]) -> Self {
        let mut leads = Self::default();
        // By whether the rule is all of a name.
        let mut seen = [Set::default(), Set::default()];
        let mut pending: Vec<(Symbol, bool)> = symbols.iter().map(|&symbol| (symbol, false)).collect();
        while let Some((symbol, is_name)) = pending.pop() {
            match symbol {
                Symbol::Terminal(terminal) => leads.add_terminal(tables, terminal, is_name),
                Symbol::Rule(rule) if !seen[usize::from(is_name)].insert(rule.0) => {}
                Symbol::Rule(rule) if label(tables, rule).is_some() => leads.labelled.push(rule),
                Symbol::Rule(rule) => {
                    let is_name = is_name || tables.rules.at(rule).is_name;
                    pending.extend(tables.leads.at(rule).map(|(lead, is_whole)| (lead, is_name && is_whole)));
                }
            }
        }
        leads
    }

    fn add_terminal(&mut self, tables: &Tables, terminal: TerminalId, is_name: bool) {
        let terminal = tables.first_terminal(tables.class_of(terminal));
        if is_name && tables.terminals[terminal].word_of.is_some() {
            self.soft.insert(terminal.0);
        } else {
            self.plain.insert(terminal.0);
        }
    }
}

pub(super) fn label(tables: &Tables, rule: RuleId) -> Option<&str> {
    let rule = tables.rules.at(rule);
    tables.labels[rule.name.or(rule.is_labelled.then_some(rule.owner))?].as_deref()
}

/// In the order in which a long list has them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likelihood {
    /// It would close something here, with how surely it does so elsewhere.
    Closer(Reverse<u8>),
    Label,
    Name,
    /// It goes on with something that is open, as `then` does.
    Joint(Reverse<u8>),
    Operators,
    Punctuation,
    Pattern,
    Keyword,
}

struct Mention {
    name: String,
    likelihood: Likelihood,
    /// Whether it is a keyword that can come only as a name.
    is_soft: bool,
    /// Whether it stands for nothing but operators that close nothing.
    is_operator: bool,
    /// How many of those cannot begin an operand.
    infixes: usize,
}

impl Mention {
    fn new(name: String, likelihood: Likelihood, terminals: &[&Terminal]) -> Self {
        let is_operator = !matches!(likelihood, Likelihood::Closer(_))
            && terminals.iter().all(|terminal| terminal.is_operator);
        let infixes = terminals.iter().filter(|terminal| is_operator && !terminal.begins_operand).count();
        Self { name, likelihood, is_soft: false, is_operator, infixes }
    }
}

/// The terminals that no label stands for, and then the labels. No two have one name.
fn entries(tables: &Tables, prospect: &Prospect, leads: &Leads) -> Vec<Mention> {
    let (labels, covered) = labels(tables, &leads.labelled, &prospect.spacings);
    let mut entries = Vec::new();
    for id in terminals(tables, &prospect.classes).into_iter().filter(|id| !covered.contains(id.0)) {
        let terminal = &tables.terminals[id];
        let is_soft = leads.soft.contains(id.0) && !leads.plain.contains(id.0);
        let likelihood = likelihood(terminal, prospect.finishers.contains(id.0));
        entries.push(Mention { is_soft, ..Mention::new(shown(tables, id), likelihood, &[terminal]) });
    }
    entries.extend(labels);
    let mut seen = Interner::default();
    entries.retain(|entry| seen.insert(entry.name.clone()));
    entries
}

/// The labels of some `rules`, but for those whose tokens a larger one has too; and the terminals that they stand for.
fn labels(tables: &Tables, rules: &[RuleId], spacings: &[SpacingId]) -> (Vec<Mention>, Set) {
    let first = |&rule: &RuleId| {
        let classes = tables.sets.get(tables.rules.at(rule).first);
        (tables.terminals_in(&tables.lexicon.gaps.unspaced(&classes, spacings)), rule)
    };
    let mut firsts: Vec<(Vec<TerminalId>, RuleId)> = rules.iter().map(first).collect();
    firsts.sort_unstable_by_key(|(first, rule)| (Reverse(first.len()), *rule));
    let mut entries = Vec::new();
    let mut covered = Set::default();
    for (first, rule) in firsts {
        if covered.absorb(&first.iter().map(|terminal| terminal.0).collect()) {
            let terminals: Vec<&Terminal> =
                first.iter().map(|&terminal| &tables.terminals[terminal]).collect();
            let name = label(tables, rule).unwrap_or_default().to_string();
            entries.push(Mention::new(name, Likelihood::Label, &terminals));
        }
    }
    (entries, covered)
}

fn likelihood(terminal: &Terminal, can_finish: bool) -> Likelihood {
    match &terminal.literal {
        None if terminal.is_name => Likelihood::Name,
        _ if can_finish && terminal.closing > 0 => Likelihood::Closer(Reverse(terminal.closing)),
        _ if terminal.surely_closes() => Likelihood::Joint(Reverse(terminal.closing)),
        None => Likelihood::Pattern,
        Some(literal) if literal.contains(char::is_alphanumeric) => Likelihood::Keyword,
        Some(_) => Likelihood::Punctuation,
    }
}

fn fold_operators(entries: &mut Vec<Mention>) {
    const NAME: &str = "an operator";
    let infixes: usize = entries.iter().map(|entry| entry.infixes).sum();
    let operators = entries.iter().filter(|entry| entry.is_operator).count();
    if infixes >= FEWEST_INFIXES || operators > MOST_PREFIXES {
        entries.retain(|entry| !entry.is_operator && entry.name != NAME);
        entries.push(Mention::new(NAME.to_string(), Likelihood::Operators, &[]));
    }
}

/// What closes something is the likeliest to be missing, and a label or a name says the most.
fn rank(entries: &mut [Mention]) {
    let likelihood = |entry: &Mention| entry.likelihood;
    entries.sort_by_key(likelihood);
    for entry in entries.iter_mut().skip(MOST_LEADING_CLOSERS) {
        if let Likelihood::Closer(closing) = entry.likelihood {
            entry.likelihood = Likelihood::Joint(closing);
        }
    }
    entries.sort_by_key(likelihood);
}
