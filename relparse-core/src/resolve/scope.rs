//! What each name means, and the mistakes that declarations alone can make.

use crate::diagnostic::Diagnostics;
use crate::grammar::{Ending, Grammar, Name, Rule};
use crate::prelude::*;
use relparse_runtime::tables::{GapId, NameId, TerminalId};

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Token(TerminalId),
    Gap(GapId),
    Rule(NameId),
    Parameter(usize),
}

pub(super) struct Scope<'a> {
    grammar: &'a Grammar,
    meanings: HashMap<&'a str, Meaning>,
}

impl<'a> Scope<'a> {
    pub(super) fn new(grammar: &'a Grammar, diagnostics: &mut Diagnostics) -> Self {
        let tokens = (1..).zip(&grammar.tokens).filter(|(_, token)| !token.spelled);
        let tokens = tokens.map(|(number, token)| (&token.name, Meaning::Token(TerminalId(number))));
        let rules =
            (0..).zip(&grammar.rules).map(|(number, rule)| (&rule.name, Meaning::Rule(NameId(number))));
        let gaps = (0..).zip(&grammar.gaps).map(|(number, gap)| (&gap.name, Meaning::Gap(GapId(number))));
        let mut declared: Vec<(&Name, Meaning)> = tokens.chain(rules).chain(gaps).collect();
        declared.sort_by_key(|(name, _)| name.place);
        let mut meanings = HashMap::new();
        for (name, meaning) in declared {
            match (meanings.get(name.text.as_str()), meaning) {
                (None, _) => {
                    meanings.insert(name.text.as_str(), meaning);
                }
                (Some(Meaning::Rule(_)), Meaning::Rule(_)) => {
                    duplicate(name, "join the alternatives with `|` or `|=`, or rename one rule", diagnostics)
                }
                _ => duplicate(name, "rename one of the two", diagnostics),
            }
        }
        for rule in &grammar.rules {
            check_header(rule, diagnostics);
        }
        repeated(grammar.pieces.iter().map(|piece| &piece.name), diagnostics);
        if !grammar.incomplete && !grammar.rules.iter().any(|rule| rule.is_entry) {
            let help = grammar
                .rules
                .first()
                .map_or("add a rule such as `pub start = \"hello\";`".to_string(), |rule| {
                    format!("write `pub` before the rule to start from: `pub {} = ...`", rule.name.text)
                });
            diagnostics.error(grammar.name.place, "the grammar has no entry point", help);
        }
        Self { grammar, meanings }
    }

    /// What `name` means inside the rule `user`.
    pub(super) fn find(&self, name: &str, user: NameId) -> Option<Meaning> {
        let parameter =
            self.grammar.rules[user].parameters.iter().position(|parameter| parameter.name.text == name);
        parameter.map(Meaning::Parameter).or_else(|| self.meanings.get(name).copied())
    }

    pub(super) fn token(&self, name: &str) -> Option<TerminalId> {
        if let Meaning::Token(terminal) = self.meanings.get(name)? { Some(*terminal) } else { None }
    }

    pub(super) fn names(&self, user: NameId) -> impl Iterator<Item = &'a str> {
        let parameters = self.grammar.rules[user].parameters.iter().map(|parameter| &parameter.name);
        let rules = self.grammar.rules.iter().map(|rule| &rule.name);
        let tokens = self.grammar.tokens.iter().filter(|token| !token.spelled).map(|token| &token.name);
        let gaps = self.grammar.gaps.iter().map(|gap| &gap.name);
        parameters.chain(rules).chain(tokens).chain(gaps).map(|name| name.text.as_str())
    }

    /// `name` with its parameters, as it was declared.
    pub(super) fn signature(&self, name: &str, meaning: Meaning) -> String {
        let Meaning::Rule(rule) = meaning else { return name.to_string() };
        let parameters: Vec<&str> = self.grammar.rules[rule]
            .parameters
            .iter()
            .map(|parameter| parameter.name.text.as_str())
            .collect();
        if parameters.is_empty() { name.to_string() } else { format!("{name}<{}>", parameters.join(", ")) }
    }
}

fn duplicate(name: &Name, help: &str, diagnostics: &mut Diagnostics) {
    diagnostics.error(
        name.place,
        format!("`{}` is already defined, so this is a duplicate", name.text),
        help,
    );
}

fn check_header(rule: &Rule, diagnostics: &mut Diagnostics) {
    if rule.is_entry && !rule.parameters.is_empty() {
        let help =
            format!("make the entry point a rule that uses it: `pub start = {}<...>;`", rule.name.text);
        diagnostics.error(
            rule.name.place,
            format!("the entry point `{}` cannot have parameters", rule.name.text),
            help,
        );
    }
    if rule.attributes.leaf {
        check_leaf(rule, diagnostics);
    }
    repeated(rule.parameters.iter().map(|parameter| &parameter.name), diagnostics);
    // Without an action or a variant, bindings only name the fields of a tree, and a field can have several parts.
    for alternative in rule.alternatives.iter().filter(|alternative| alternative.ending != Ending::Pass) {
        repeated(
            alternative.terms.iter().filter_map(|term| term.binding.as_ref()).filter(|name| name.text != "_"),
            diagnostics,
        );
    }
}

fn check_leaf(rule: &Rule, diagnostics: &mut Diagnostics) {
    let name = &rule.name.text;
    if let Some(alternative) = rule.alternatives.iter().find(|alternative| alternative.ending != Ending::Pass)
    {
        let help = "give it a type that is `FromStr`, or put the action in a rule that uses it";
        diagnostics.error(
            alternative.place,
            format!("`{name}` is a leaf, whose value is its text, so it can have no `=>`"),
            help,
        );
    } else if rule.parameters.iter().any(|parameter| parameter.in_type) {
        let message = format!("`{name}` is a leaf, so its type cannot depend on its parameters");
        diagnostics.error(rule.name.place, message, "leave the type out, or name one that is `FromStr`");
    } else if rule.attributes.inline {
        diagnostics.error(
            rule.name.place,
            format!("`{name}` cannot be both a leaf and inline"),
            "keep one of the two attributes",
        );
    }
}

fn repeated<'a>(names: impl Iterator<Item = &'a Name>, diagnostics: &mut Diagnostics) {
    let mut seen = Interner::default();
    for name in names.filter(|name| !seen.insert(&name.text)) {
        duplicate(name, "rename one of the two", diagnostics);
    }
}
