//! Which views there are, and what they are called.

use std::collections::HashMap;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use relparse_core::{Children, Compilation, Selection, Tally};
use relparse_runtime::tables::{AlternativeId, NameId, NodeKind, TerminalId};
use relparse_syntax::Source;
use syn::ext::IdentExt;

use super::shown;
use crate::emit::identifiers::{Namespace, camel_case};

/// A position in [`Plan::views`].
pub(super) type ViewNumber = usize;

pub(super) struct View {
    pub(super) name: Ident,
    pub(super) docs: TokenStream,
    pub(super) subject: Subject,
    pub(super) children: Children,
    pub(super) kinds: Option<Kinds>,
}

/// The nodes that a view is of.
pub(super) enum Subject {
    Rule(NodeKind),
    /// Those of one rule that have one name.
    Alternatives(Vec<AlternativeId>),
}

/// The enum that `kind()` gives.
pub(super) struct Kinds {
    pub(super) name: Ident,
    pub(super) choices: Vec<Choice>,
}

/// One of its variants.
pub(super) struct Choice {
    pub(super) variant: Ident,
    pub(super) docs: TokenStream,
    pub(super) view: ViewNumber,
    pub(super) alternatives: Vec<AlternativeId>,
}

/// What tells an alternative from the others of its rule.
#[derive(PartialEq)]
enum Identity {
    Named(String),
    /// It is only the rule that has this view.
    Only(ViewNumber),
    Nothing,
}

pub(super) struct Plan<'a> {
    source: &'a Source,
    compilation: &'a Compilation,
    names: Namespace,
    /// By rule.
    first_alternatives: Vec<usize>,
    /// Those of rules come first, so that no other takes a name from one.
    pub(super) views: Vec<View>,
    /// Each with its rule.
    pub(super) by_kind: HashMap<NodeKind, (ViewNumber, NameId)>,
}

impl<'a> Plan<'a> {
    pub(super) fn new(source: &'a Source, compilation: &'a Compilation) -> Self {
        let mut plan = Self {
            source,
            compilation,
            names: Namespace::without(&["Self"]),
            first_alternatives: source.grammar.first_alternatives(),
            views: Vec::new(),
            by_kind: HashMap::new(),
        };
        let rules = &source.grammar.rules;
        let has_nodes = |&name: &NameId| !rules[name].attributes.inline || rules[name].is_entry;
        let viewed: Vec<NameId> = NameId::all(rules.len()).filter(has_nodes).collect();
        for &rule in &viewed {
            plan.add_rule(rule);
        }
        for (view, &rule) in viewed.iter().enumerate().filter(|(_, rule)| !rules[**rule].attributes.leaf) {
            plan.views[view].kinds = plan.add_alternatives(rule);
        }
        plan
    }

    fn add_rule(&mut self, rule: NameId) {
        let own = &self.source.grammar.rules[rule];
        let is_leaf = own.attributes.leaf;
        let terminals = &self.compilation.terminals;
        let token = is_leaf.then(|| terminals.iter().position(|own| own.rule == Some(rule))).flatten();
        let kind = token.map_or(NodeKind::Rule(rule), |token| NodeKind::Token(TerminalId::new(token)));
        let all: Vec<usize> = (0..own.alternatives.len()).collect();
        let summary = format!("A node of the rule `{}`.\n", own.name.text);
        let written = &self.source.rules[rule].docs;
        let listing = shown::listing(self.source, rule, &all);
        self.by_kind.insert(kind, (self.views.len(), rule));
        self.views.push(View {
            name: self.names.take(&camel_case(&own.name.text)),
            docs: quote!(#[doc = #summary] #written #listing),
            subject: Subject::Rule(kind),
            children: self.children(rule, if is_leaf { &[] } else { &all }),
            kinds: None,
        });
    }

    /// Adds a view for each name among the alternatives of `rule`. None if some alternative is not told from the others.
    fn add_alternatives(&mut self, rule: NameId) -> Option<Kinds> {
        let stem = camel_case(&self.source.grammar.rules[rule].name.text);
        let groups = self.groups(rule);
        let mut variants = Namespace::without(&["Self"]);
        let mut choices = Vec::new();
        for (identity, positions) in &groups {
            let docs = shown::listing(self.source, rule, positions);
            let alternatives = self.numbers(rule, positions);
            let (variant, view) = match identity {
                Identity::Nothing => continue,
                Identity::Only(view) => (self.views[*view].name.unraw().to_string(), *view),
                Identity::Named(name) => {
                    let name = camel_case(name);
                    self.add_named(&format!("{stem}{name}"), rule, positions);
                    (name, self.views.len() - 1)
                }
            };
            let variant = variants.take(&variant);
            choices.push(Choice { variant, docs, view, alternatives });
        }
        let is_whole = !choices.is_empty() && choices.len() == groups.len();
        is_whole.then(|| Kinds { name: self.names.take(&format!("{stem}Kind")), choices })
    }

    fn add_named(&mut self, name: &str, rule: NameId, positions: &[usize]) {
        let summary =
            format!("A node of this form of the rule `{}`.\n", self.source.grammar.rules[rule].name.text);
        let listing = shown::listing(self.source, rule, positions);
        self.views.push(View {
            name: self.names.take(name),
            docs: quote!(#[doc = #summary] #listing),
            subject: Subject::Alternatives(self.numbers(rule, positions)),
            children: self.children(rule, positions),
            kinds: None,
        });
    }

    /// The positions of the alternatives of `rule`, with those of one identity together.
    fn groups(&self, rule: NameId) -> Vec<(Identity, Vec<usize>)> {
        let mut groups: Vec<(Identity, Vec<usize>)> = Vec::new();
        for (position, action) in self.source.rules[rule].actions.iter().enumerate() {
            let only = || self.only_rule(self.first_alternatives[rule] + position).map(Identity::Only);
            let identity = action.name().map(Identity::Named).or_else(only).unwrap_or(Identity::Nothing);
            match groups.iter_mut().find(|group| group.0 == identity) {
                Some((_, positions)) => positions.push(position),
                None => groups.push((identity, vec![position])),
            }
        }
        groups
    }

    fn only_rule(&self, alternative: usize) -> Option<ViewNumber> {
        match self.compilation.children[alternative].0.get(&Selection::All)? {
            Tally { least: 1, most: 1, kind } => Some(self.by_kind.get(&(*kind)?)?.0),
            _ => None,
        }
    }

    fn numbers(&self, rule: NameId, positions: &[usize]) -> Vec<AlternativeId> {
        positions
            .iter()
            .map(|position| AlternativeId::new(self.first_alternatives[rule] + position))
            .collect()
    }

    fn children(&self, rule: NameId, positions: &[usize]) -> Children {
        let numbers = self.numbers(rule, positions);
        Children::any_of(numbers.into_iter().map(|number| &self.compilation.children[number]))
    }
}
