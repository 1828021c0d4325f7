//! Looking names up, and expanding rules with parameters.

mod scope;
mod terminals;

pub(crate) use terminals::Terminals;

use super::diagnostic::{Diagnostics, counted, nearest};
use super::grammar::{Grammar, Matcher, Place, Quantifier, Rounds, Term, TermKind};
use crate::prelude::*;
use relparse_runtime::content::Content;
use relparse_runtime::index::index;
use relparse_runtime::tables::{FieldId, GapId, NameId, RuleId, Set, TerminalId};
use scope::{Meaning, Scope};

/// An expansion that has nested this deep, or grown this large, is taken never to end.
const DEEPEST_EXPANSION: usize = 32;
const MOST_EXPANSIONS: usize = 2_000;
const LARGEST_ARGUMENT: usize = 200;

index! {
    /// An interned [`Expression`]. Equal parts of a grammar get one number, and so one helper rule.
    pub(crate) struct ExpressionId;
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Expression {
    Terminal(TerminalId),
    Gap(GapId),
    Rule(RuleId),
    /// Has a value even if it is a literal. With a field, it is that in a tree.
    Bound(ExpressionId, Option<FieldId>),
    /// Has no value, being bound to `_`.
    Dropped(ExpressionId),
    Group(Vec<Vec<ExpressionId>>),
    Repeat(ExpressionId, Option<ExpressionId>, Quantifier),
    Counted(ExpressionId, Rounds),
    /// `a - b`.
    Except(ExpressionId, ExpressionId),
    /// `_`.
    Any,
    /// `&a`, or if negated, `!a`.
    Test(ExpressionId, bool),
    /// A mistake that has been reported.
    Broken,
}

/// A declared rule with its arguments.
pub(crate) struct Instance {
    pub(crate) name: NameId,
    pub(crate) arguments: Vec<ExpressionId>,
    /// One for each alternative, and in it one for each term.
    pub(crate) alternatives: Vec<Vec<ExpressionId>>,
    depth: usize,
}

pub(crate) struct Resolved {
    pub(crate) terminals: Terminals,
    pub(crate) expressions: Interner<Expression>,
    /// By expression: where it first appears, and its size as a tree.
    pub(crate) extents: Vec<(Place, usize)>,
    /// By [`RuleId`].
    pub(crate) instances: Vec<Instance>,
    pub(crate) entries: Vec<RuleId>,
    /// Every repetition, with the rule and place where it is written.
    pub(crate) repetitions: Vec<(ExpressionId, RuleId, Place)>,
    /// By expression.
    pub(crate) nullable: Vec<bool>,
    /// The terminals that some rule mentions.
    pub(crate) mentioned: Interner<TerminalId>,
    /// By [`FieldId`].
    pub(crate) fields: Interner<String>,
}

pub(crate) fn resolve(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Resolved {
    let scope = Scope::new(grammar, diagnostics);
    let terminals = Terminals::declare(grammar, diagnostics);
    let resolved = Resolved {
        terminals,
        expressions: Default::default(),
        extents: Default::default(),
        instances: Default::default(),
        entries: Default::default(),
        repetitions: Default::default(),
        nullable: Default::default(),
        mentioned: Default::default(),
        fields: Default::default(),
    };
    let mut resolver =
        Resolver { grammar, scope, diagnostics, resolved, known: HashMap::new(), endless: false };
    for name in NameId::all(grammar.rules.len()) {
        // A rule with parameters is checked even if nothing uses it.
        let rule = &grammar.rules[name];
        let arguments = vec![resolver.intern(Expression::Broken, rule.name.place); rule.parameters.len()];
        let instance = resolver.instance(name, arguments, 0);
        if rule.is_entry && rule.parameters.is_empty() {
            resolver.resolved.entries.push(instance);
        }
    }
    let mut next = RuleId(0);
    while next.index() < resolver.resolved.instances.len() {
        resolver.expand(next);
        next.0 += 1;
    }
    for pair in grammar.indentation.iter().flat_map(|indentation| &indentation.brackets) {
        resolver.brackets(pair);
    }
    resolver.resolved
}

struct Resolver<'a> {
    grammar: &'a Grammar,
    scope: Scope<'a>,
    diagnostics: &'a mut Diagnostics,
    resolved: Resolved,
    known: HashMap<(NameId, Vec<ExpressionId>), RuleId>,
    endless: bool,
}

impl Resolver<'_> {
    fn instance(&mut self, name: NameId, arguments: Vec<ExpressionId>, depth: usize) -> RuleId {
        *self.known.entry((name, arguments.clone())).or_insert_with(|| {
            RuleId::push(
                &mut self.resolved.instances,
                Instance { name, arguments, alternatives: Vec::new(), depth },
            )
        })
    }

    fn expand(&mut self, instance: RuleId) {
        let rule = &self.grammar.rules[self.resolved.instances[instance].name];
        let alternatives: Vec<_> =
            rule.alternatives.iter().map(|alternative| self.sequence(&alternative.terms, instance)).collect();
        self.resolved.instances[instance].alternatives = alternatives;
    }

    fn brackets(&mut self, pair: &[Term; 2]) {
        const HELP: &str = "list pairs of literals or tokens, as in `except (\"(\" \")\" | \"[\" \"]\")`";
        let [open, close] = pair.each_ref().map(|term| {
            let found = match &term.kind {
                TermKind::Literal(text) => Some(self.literal(text, term.place)),
                TermKind::Bytes(bytes) => Some(self.bytes(bytes, term.place)),
                TermKind::Name(name, _) => self.scope.token(name).map(Expression::Terminal),
                _ => None,
            };
            found.unwrap_or_else(|| {
                self.broken(term.place, "this bracket is no token".to_string(), HELP.to_string())
            })
        });
        match (open, close) {
            (Expression::Terminal(open), Expression::Terminal(close)) if open != close => {
                self.resolved.terminals.brackets.push([open, close])
            }
            (Expression::Terminal(_), Expression::Terminal(_)) => {
                self.diagnostics.error(pair[1].place, "a bracket cannot close itself", HELP)
            }
            _ => {}
        }
    }

    fn intern(&mut self, expression: Expression, place: Place) -> ExpressionId {
        let id = ExpressionId(self.resolved.expressions.intern(&expression));
        if id.index() == self.resolved.extents.len() {
            let size = expression
                .parts()
                .fold(1, |size: usize, part| size.saturating_add(self.resolved.extents[part].1));
            self.resolved.extents.push((place, size));
        }
        id
    }

    fn sequence(&mut self, terms: &[Term], owner: RuleId) -> Vec<ExpressionId> {
        terms.iter().map(|term| self.term(term, owner)).collect()
    }

    fn term(&mut self, term: &Term, owner: RuleId) -> ExpressionId {
        let expression = match &term.kind {
            TermKind::Literal(text) => self.literal(text, term.place),
            TermKind::Bytes(bytes) => self.bytes(bytes, term.place),
            TermKind::Pattern(pattern) => self.pattern(pattern, term.place),
            TermKind::Except(kept, excluded) => {
                Expression::Except(self.term(kept, owner), self.term(excluded, owner))
            }
            TermKind::Name(name, arguments) => self.name(name, arguments, term.place, owner),
            TermKind::Group(alternatives) => self.group(alternatives, owner),
            TermKind::Test(operand, is_negated) => Expression::Test(self.term(operand, owner), *is_negated),
            TermKind::Counted(item, rounds) => Expression::Counted(self.term(item, owner), *rounds),
            TermKind::Repeat(item, separator, quantifier) => Expression::Repeat(
                self.term(item, owner),
                separator.as_ref().map(|separator| self.term(separator, owner)),
                *quantifier,
            ),
        };
        if let Expression::Terminal(terminal) = expression {
            self.resolved.mentioned.insert(terminal);
        }
        let id = self.intern(expression, term.place);
        if let TermKind::Repeat(.., Quantifier { many: true, .. })
        | TermKind::Counted(_, Rounds { most: None, .. }) = term.kind
        {
            self.resolved.repetitions.push((id, owner, term.place));
        }
        match &term.binding {
            Some(name) if name.text == "_" => self.intern(Expression::Dropped(id), term.place),
            Some(name) => {
                let field = (!term.is_lifted).then(|| FieldId(self.resolved.fields.intern(&name.text)));
                self.intern(Expression::Bound(id, field), term.place)
            }
            None => id,
        }
    }

    /// Parentheses around one term change nothing, so that a parameter passed on stays the same argument.
    fn group(&mut self, alternatives: &[Vec<Term>], owner: RuleId) -> Expression {
        let alternatives: Vec<_> = alternatives.iter().map(|terms| self.sequence(terms, owner)).collect();
        match &alternatives[..] {
            [terms] if terms.len() == 1 => self.resolved.expression(terms[0]).clone(),
            _ => Expression::Group(alternatives),
        }
    }

    fn literal(&mut self, text: &str, place: Place) -> Expression {
        match self.resolved.terminals.find_literal(text) {
            Some(_) if self.resolved.terminals.shared.contains(text) => {
                let help =
                    "write the name of the one that is meant, or make the others yield it: `#[yields(NAME)]`"
                        .to_string();
                self.broken(place, format!("the literal {text:?} is a token in several modes"), help)
            }
            Some(terminal) => Expression::Terminal(terminal),
            None if self.grammar.own_tokens => {
                let help = format!("say which of your tokens it is: `token {text:?} = PATTERN;`");
                self.broken(place, format!("the literal {text:?} stands for no token"), help)
            }
            None => Expression::Terminal(self.resolved.terminals.add_literal(text, place)),
        }
    }

    fn pattern(&mut self, pattern: &str, place: Place) -> Expression {
        if self.grammar.scannerless.is_some() {
            return self.other(format!("r\"{pattern}\""), Matcher::Pattern(pattern.to_string(), place));
        }
        let help = "declare it as `token NAME = r\"...\";`, drop the `r` to match this very text, or make the grammar `scannerless;`";
        self.broken(
            place,
            "under a lexer, a pattern cannot stand inside a rule".to_string(),
            help.to_string(),
        )
    }

    fn other(&mut self, name: String, matcher: Matcher) -> Expression {
        Expression::Terminal(self.resolved.terminals.other(name, matcher))
    }

    fn bytes(&mut self, bytes: &[u8], place: Place) -> Expression {
        match str::from_utf8(bytes) {
            Ok(text) if self.grammar.bytes.is_some() => self.literal(text, place),
            // In a grammar over text, the lexer will refuse it.
            _ => self.other(Content::Bytes(bytes).quoted(), Matcher::Bytes(bytes.to_vec(), place)),
        }
    }

    fn wildcard(&mut self, place: Place) -> Expression {
        match self.grammar.scannerless {
            Some(_) => self.other("_".to_string(), Matcher::Pattern("(?s).".to_string(), place)),
            None => Expression::Any,
        }
    }

    fn name(&mut self, name: &str, arguments: &[Term], place: Place, owner: RuleId) -> Expression {
        let arguments = self.sequence(arguments, owner);
        let user = self.resolved.instances[owner].name;
        let Some(meaning) = self.scope.find(name, user) else {
            return if name == "_" && arguments.is_empty() {
                self.wildcard(place)
            } else {
                self.unknown(name, place, user)
            };
        };
        let wanted =
            if let Meaning::Rule(rule) = meaning { self.grammar.rules[rule].parameters.len() } else { 0 };
        match meaning {
            Meaning::Rule(rule) if self.grammar.rules[rule].alternatives.is_empty() => Expression::Broken,
            _ if arguments.len() != wanted => {
                let message = format!(
                    "`{name}` takes {}, but is given {}",
                    counted(wanted, "argument"),
                    counted(arguments.len(), "argument")
                );
                self.broken(place, message, format!("write `{}`", self.scope.signature(name, meaning)))
            }
            Meaning::Token(terminal) => Expression::Terminal(terminal),
            Meaning::Gap(gap) => Expression::Gap(gap),
            Meaning::Rule(rule) => self.call(rule, arguments, place, owner),
            Meaning::Parameter(position) => {
                let argument = self.resolved.instances[owner].arguments[position];
                let in_type = self.grammar.rules[user].parameters[position].in_type;
                match &self.resolved.expressions.values[argument] {
                    plain if !in_type || matches!(plain, Expression::Bound(..)) => plain.clone(),
                    _ => Expression::Bound(argument, None),
                }
            }
        }
    }

    fn call(
        &mut self,
        rule: NameId,
        arguments: Vec<ExpressionId>,
        place: Place,
        owner: RuleId,
    ) -> Expression {
        if let Some(&known) = self.known.get(&(rule, arguments.clone())) {
            return Expression::Rule(known);
        }
        let depth = self.resolved.instances[owner].depth + 1;
        let is_endless = depth > DEEPEST_EXPANSION
            || self.resolved.instances.len() > self.grammar.rules.len() + MOST_EXPANSIONS
            || arguments.iter().any(|&argument| self.resolved.extents[argument].1 > LARGEST_ARGUMENT);
        if is_endless && !core::mem::replace(&mut self.endless, true) {
            let message = format!(
                "the expansion of `{}` never ends, or is too large: its arguments keep growing",
                self.grammar.rules[rule].name.text
            );
            self.diagnostics.error(place, message, "a recursive use must pass its parameters on unchanged");
        }
        if self.endless {
            Expression::Broken
        } else {
            Expression::Rule(self.instance(rule, arguments, depth))
        }
    }

    fn unknown(&mut self, name: &str, place: Place, user: NameId) -> Expression {
        if self.grammar.incomplete {
            return Expression::Broken;
        }
        let help = match nearest(name, self.scope.names(user)) {
            _ if ["EOF", "EOI", "eof"].contains(&name) => {
                "leave it out: an entry point always reads to the end of the input, and elsewhere `!_` tests for that".to_string()
            }
            _ if self.grammar.pieces.iter().any(|piece| piece.name.text == name) => {
                format!("that is a pattern, which only other patterns can use: declare `token NAME = r\"(?&{name})\";`")
            }
            _ if self.grammar.skips.iter().flat_map(|skip| &skip.name).any(|skip| skip.text == name) => {
                "that is a skip, which no rule sees: make it a `token`, or test for its text with a `gap`".to_string()
            }
            _ if self.grammar.helpers.iter().any(|helper| helper.name.text == name) => {
                "that has `#[yields]` or `#[more]`, so a rule sees only the token that comes of it".to_string()
            }
            _ if name == "SOI" => "leave it out: an entry point always reads from the start of the input".to_string(),
            Some(near) => format!("did you mean `{near}`?"),
            None => format!("declare it, or write \"{name}\" in quotes to match that text"),
        };
        self.broken(place, format!("no rule or token is named `{name}`"), help)
    }

    fn broken(&mut self, place: Place, message: String, help: String) -> Expression {
        self.diagnostics.error(place, message, help);
        Expression::Broken
    }
}

impl Expression {
    /// The expressions directly inside. They all have lower numbers.
    pub(crate) fn parts(&self) -> impl Iterator<Item = ExpressionId> {
        match self {
            Self::Terminal(_) | Self::Gap(_) | Self::Rule(_) | Self::Any | Self::Broken => Vec::new(),
            Self::Bound(inner, _) | Self::Dropped(inner) | Self::Test(inner, _) | Self::Counted(inner, _) => {
                vec![*inner]
            }
            Self::Except(kept, excluded) => vec![*kept, *excluded],
            Self::Group(alternatives) => alternatives.concat(),
            Self::Repeat(item, separator, _) => [*item].into_iter().chain(*separator).collect(),
        }
        .into_iter()
    }
}

impl Resolved {
    pub(crate) fn expression(&self, id: ExpressionId) -> &Expression {
        &self.expressions.values[id]
    }

    /// Whether a repetition can go round without reading.
    pub(crate) fn has_empty_rounds(&self, repetition: ExpressionId) -> bool {
        self.expression(repetition).parts().all(|part| self.nullable[part])
    }

    /// The expressions directly inside, or those of the rule that it calls.
    pub(crate) fn inputs(&self, id: ExpressionId) -> Vec<ExpressionId> {
        match self.expression(id) {
            Expression::Rule(rule) => self.instances[*rule].alternatives.concat(),
            other => other.parts().collect(),
        }
    }

    /// Solves equations in which an expression depends on its [inputs](Self::inputs).
    pub(crate) fn bottom_up(&self, mut update: impl FnMut(ExpressionId) -> bool) {
        let inputs = |id| self.inputs(id).into_iter().map(ExpressionId::index).collect();
        let inputs = ExpressionId::all(self.extents.len()).map(inputs).collect();
        super::analysis::fixpoint(inputs, |index| update(ExpressionId::new(index)));
    }

    /// Given the terminals that can be `empty`. An exclusion counts as what it is taken from.
    pub(crate) fn find_nullable(&mut self, empty: &Set) {
        let mut nullable = vec![false; self.extents.len()];
        self.bottom_up(|id| {
            let any = |alternatives: &[Vec<ExpressionId>]| {
                alternatives.iter().any(|terms| terms.iter().all(|&term| nullable[term]))
            };
            let now = match self.expression(id) {
                Expression::Terminal(terminal) => empty.contains(terminal.0),
                Expression::Gap(_) | Expression::Any | Expression::Broken => false,
                Expression::Test(..) => true,
                Expression::Rule(rule) => any(&self.instances[*rule].alternatives),
                Expression::Bound(inner, _) | Expression::Dropped(inner) => nullable[*inner],
                Expression::Except(kept, _) => nullable[*kept],
                Expression::Group(alternatives) => any(alternatives),
                Expression::Repeat(item, _, quantifier) => quantifier.optional || nullable[*item],
                Expression::Counted(item, rounds) => rounds.least == 0 || nullable[*item],
            };
            core::mem::replace(&mut nullable[id], now) != now
        });
        self.nullable = nullable;
    }
}
