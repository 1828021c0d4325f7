//! Lowering to plain productions. Every `|`, `?`, `*` and `+` stays a real choice, so counts are those of the
//! textbook expansion.

mod helpers;
mod leaves;
mod repetitions;
mod tokens;
mod values;

pub use values::{Action, Part, Recipe, Type, Values};

use super::diagnostic::{Diagnostic, Diagnostics, counted};
use super::grammar::{Alternative, Declared, Ending, Grammar, Matcher, Rule};
use super::lexer::Lexers;
use super::plain::{Fill, Plain, Production, Special, Use};
use super::resolve::{Expression, ExpressionId, Resolved};
use crate::prelude::*;
use relparse_runtime::tables::{
    AlternativeId, FieldId, NameId, Origin, OriginId, RuleId, Symbol, TerminalId,
};

pub(crate) fn lower(
    grammar: &Grammar,
    resolved: &Resolved,
    lexers: Option<&mut Lexers>,
    diagnostics: &mut Diagnostics,
) -> Result<(Plain, Values), Diagnostic> {
    let terminals = TerminalId::all(resolved.terminals.shown.len());
    let terminals = terminals
        .map(|terminal| grammar.token(terminal).filter(|token| token.typed).map(|_| Type::Token(terminal)));
    let values = Values { terminals: terminals.collect(), ..Values::default() };
    let mut lowering = Lowering {
        grammar,
        resolved,
        lexers,
        diagnostics,
        plain: Plain { fields: resolved.fields.values.clone(), ..Plain::default() },
        values,
        helpers: HashMap::new(),
        token_rules: HashMap::new(),
        owner: NameId(0),
    };
    for instance in &resolved.instances {
        let all = &grammar.attributes;
        let own = &grammar.rules[instance.name].attributes;
        let rule = lowering.add_rule(Some(instance.name), all.prefer_first || own.prefer_first, None);
        lowering.plain.rules[rule].info.longest = all.prefer_longest || own.prefer_longest;
    }
    // An argument's rules come before the rule that it is given to.
    for rule in RuleId::all(resolved.instances.len()) {
        lowering.find_type(rule);
    }
    let first_alternatives = grammar.first_alternatives();
    for (rule, instance) in RuleId::all(resolved.instances.len()).zip(&resolved.instances) {
        lowering.instance(rule, first_alternatives[instance.name]);
        lowering.plain.check_size(grammar.name.place, "split it into several grammars")?;
    }
    for &entry in &resolved.entries {
        let entry = lowering.leaf(entry).unwrap_or(entry);
        lowering.values.entries.push(entry);
        let start = lowering.add_rule(None, false, None);
        let edge = Symbol::Terminal(TerminalId::EDGE);
        lowering.add_helper_production(
            start,
            &[edge, Symbol::Rule(entry), edge].map(|symbol| Slot::new(symbol, false)),
            Action::Pass,
        );
        lowering.plain.starts.push(start);
    }
    lowering.find_empty_tokens();
    Ok((lowering.plain, lowering.values))
}

struct Lowering<'a> {
    grammar: &'a Grammar,
    resolved: &'a Resolved,
    /// None after a mistake.
    lexers: Option<&'a mut Lexers>,
    diagnostics: &'a mut Diagnostics,
    plain: Plain,
    values: Values,
    /// By expression, whether its value is kept, and whether its choices are settled.
    helpers: HashMap<(ExpressionId, bool, bool), RuleId>,
    /// By a terminal of a scannerless grammar, and whether its longest match is preferred.
    token_rules: HashMap<(TerminalId, bool), RuleId>,
    /// The rule being lowered.
    owner: NameId,
}

/// A symbol of a production that is being made.
#[derive(Clone, Copy)]
struct Slot {
    used: Use,
    /// Whether the action takes its value.
    kept: bool,
    /// What it is written as, for the bindings on that.
    term: Option<ExpressionId>,
    is_separator: bool,
}

impl Slot {
    fn new(symbol: Symbol, kept: bool) -> Self {
        Self { used: Use::any(symbol), kept, term: None, is_separator: false }
    }

    fn with_fill(self, fill: Fill) -> Self {
        Self { used: Use { fill, ..self.used }, ..self }
    }
}

impl Lowering<'_> {
    fn add_rule(&mut self, name: Option<NameId>, settled: bool, value: Option<Type>) -> RuleId {
        self.values.rules.push(value);
        self.values.places.push(self.grammar.name.place);
        let rule = self.plain.add_rule(name, settled);
        self.plain.rules[rule].info.owner = name.unwrap_or(self.owner);
        self.plain.rules[rule].shown.extend(name.map(|name| self.grammar.rules[name].name.text.as_str()));
        rule
    }

    /// A copy of the helper `rule`, with no productions yet. Those that it gets must have the origins of that.
    fn add_copy(&mut self, rule: RuleId) -> RuleId {
        self.values.rules.push(self.values.rules[rule].clone());
        self.values.places.push(self.values.places[rule]);
        self.plain.add_copy(rule)
    }

    fn add_helper_production(&mut self, rule: RuleId, pieces: &[Slot], action: Action) -> OriginId {
        let is_test = |rule: RuleId| matches!(self.plain.rules[rule].special, Some(Special::Test { .. }));
        let part = |&Slot { used, kept, .. }: &Slot| Part {
            symbol: used.symbol,
            kept,
            enclosed: false,
            is_test: used.rule().is_some_and(is_test),
        };
        let parts: Vec<Part> = pieces.iter().map(part).collect();
        let symbols = pieces.iter().zip(&parts).rev().filter(|(_, part)| !part.is_test);
        let marks: Vec<_> = (0..)
            .zip(symbols)
            .flat_map(|(after, (piece, _))| self.marks(piece).map(move |mark| (after, mark)))
            .collect();
        self.values.recipes.push(Recipe { rule, source: None, parts, action });
        let position = self.plain.rules[rule].productions.len() as u32;
        self.plain.marks.push(marks);
        let origin = OriginId::push(&mut self.plain.origins, Origin { position, ..Origin::default() });
        let uses: Vec<_> = pieces.iter().map(|piece| piece.used).collect();
        self.plain.rules[rule].productions.push(Production { uses, origin: Some(origin) });
        origin
    }

    /// The fields that `piece` is bound to, and then None if it is a separator.
    fn marks(&self, piece: &Slot) -> impl Iterator<Item = Option<FieldId>> {
        let inner = |&term: &ExpressionId| match *self.resolved.expression(term) {
            Expression::Bound(inner, _) | Expression::Dropped(inner) => Some(inner),
            _ => None,
        };
        let field = |term| {
            if let Expression::Bound(_, field) = *self.resolved.expression(term) { field } else { None }
        };
        let fields = core::iter::successors(piece.term, inner).filter_map(field);
        fields.map(Some).chain(piece.is_separator.then_some(None))
    }

    fn find_type(&mut self, rule: RuleId) {
        let instance = &self.resolved.instances[rule];
        self.owner = instance.name;
        let source = &self.grammar.rules[instance.name];
        if source.attributes.leaf {
            self.find_leaf_type(rule);
        } else if source.declared.is_some() {
            let arguments = instance.arguments.iter().zip(&source.parameters);
            let settled = self.plain.rules[rule].info.settled;
            let arguments = arguments.map(|(&argument, parameter)| {
                let symbol = parameter.in_type.then(|| self.symbol(argument, true, settled));
                symbol.map_or(Type::UNIT, |symbol| self.kept_type(symbol))
            });
            self.values.rules[rule] = Some(Type::Rule(instance.name, arguments.collect()));
        }
    }

    fn kept_type(&self, symbol: Symbol) -> Type {
        self.values.type_of(symbol).cloned().unwrap_or(Type::UNIT)
    }

    fn instance(&mut self, rule: RuleId, first_alternative: usize) {
        let instance = &self.resolved.instances[rule];
        self.owner = instance.name;
        let source = &self.grammar.rules[instance.name];
        let settled = self.plain.rules[rule].info.settled;
        if instance.alternatives.is_empty() {
            // The rule is broken. Letting it match something keeps its users from being blamed.
            self.add_helper_production(
                rule,
                &[Slot::new(Symbol::Terminal(TerminalId::EDGE), false)],
                Action::Pass,
            );
        }
        for (position, (alternative, terms)) in
            source.alternatives.iter().zip(&instance.alternatives).enumerate()
        {
            let kept = self.kept_terms(source, alternative, terms);
            let is_static = alternative.ending == Ending::Pass
                && source.declared == Some(Declared::StaticText)
                && !source.attributes.leaf;
            let spelled = if is_static { self.spelled(terms, settled) } else { None };
            let uses = spelled.unwrap_or_else(|| self.sequence(terms, &kept, settled));
            let origin = self.add_helper_production(
                rule,
                &uses,
                if alternative.ending == Ending::Pass { Action::Pass } else { Action::User },
            );
            let written = &mut self.plain.origins[origin];
            written.alternative = Some(AlternativeId::new(first_alternative + position));
            written.is_inline = source.attributes.inline;
            written.is_entry = source.is_entry;
            let recipe = &mut self.values.recipes[origin];
            recipe.source = Some((instance.name, position));
            let is_solid = |term: &ExpressionId| !self.resolved.nullable[*term];
            if let Some((first, last)) = terms.iter().position(is_solid).zip(terms.iter().rposition(is_solid))
            {
                for part in recipe.parts[..last].iter_mut().skip(first + 1) {
                    part.enclosed = true;
                }
            }
        }
    }

    fn piece(&mut self, term: ExpressionId, kept: bool, settled: bool) -> Slot {
        Slot { term: Some(term), ..Slot::new(self.symbol(term, kept, settled), kept) }
    }

    fn sequence(&mut self, terms: &[ExpressionId], kept: &[bool], settled: bool) -> Vec<Slot> {
        terms.iter().zip(kept).map(|(&term, &kept)| self.piece(term, kept, settled)).collect()
    }

    /// By term, whether the alternative's ending takes its value.
    fn kept_terms(&mut self, rule: &Rule, alternative: &Alternative, terms: &[ExpressionId]) -> Vec<bool> {
        let valued: Vec<bool> = terms.iter().map(|&term| self.has_value(term)).collect();
        let count = valued.iter().filter(|&&valued| valued).count();
        match (alternative.ending, rule.declared) {
            _ if rule.attributes.leaf => vec![false; terms.len()],
            (Ending::Code, _) => alternative
                .terms
                .iter()
                .map(|term| term.binding.as_ref().is_some_and(|name| name.text != "_"))
                .collect(),
            (Ending::Pass, None) => vec![false; terms.len()],
            (Ending::Variant, Some(_)) => valued,
            (Ending::Variant, None) => {
                let help =
                    format!("give the rule the type that has this variant: `{}: Type = ...`", rule.name.text);
                self.diagnostics.error(
                    rule.name.place,
                    format!("`{}` builds a variant, but has no type", rule.name.text),
                    help,
                );
                valued
            }
            (Ending::Pass, Some(Declared::Text | Declared::StaticText)) if self.is_lone(terms) => {
                terms.iter().map(|&term| !self.is_test(term)).collect()
            }
            (Ending::Pass, Some(declared)) => {
                if count != 1
                    && declared != Declared::Tuple(count)
                    && !terms.iter().any(|&term| self.is_broken(term))
                {
                    let message = format!(
                        "this alternative has {}, but `{}` needs exactly one to pass through",
                        counted(count, "value"),
                        rule.name.text
                    );
                    self.diagnostics.error(
                        alternative.place,
                        message,
                        "say how to make the rule's value, with `=> Variant` or `=> { ... }`",
                    );
                }
                valued
            }
        }
    }

    /// Whether `expression` has a value without being bound to a name.
    fn has_value(&self, expression: ExpressionId) -> bool {
        match self.resolved.expression(expression) {
            Expression::Terminal(terminal) => self.resolved.terminals.has_value(self.grammar, *terminal),
            Expression::Rule(rule) => {
                let source = &self.grammar.rules[self.resolved.instances[*rule].name];
                source.declared.is_some() || source.attributes.leaf
            }
            Expression::Bound(..) => true,
            Expression::Group(alternatives) => {
                alternatives.iter().flatten().any(|&term| self.has_value(term))
            }
            Expression::Repeat(item, ..) | Expression::Counted(item, _) | Expression::Except(item, _) => {
                self.has_value(*item)
            }
            Expression::Dropped(_)
            | Expression::Gap(_)
            | Expression::Any
            | Expression::Test(..)
            | Expression::Broken => false,
        }
    }

    fn is_test(&self, expression: ExpressionId) -> bool {
        matches!(self.resolved.expression(expression), Expression::Test(..))
    }

    /// Whether there is one term, not counting look-ahead.
    fn is_lone(&self, terms: &[ExpressionId]) -> bool {
        terms.iter().filter(|&&term| !self.is_test(term)).count() == 1
    }

    /// Whether a reported mistake makes it unknown what value `expression` has.
    fn is_broken(&self, expression: ExpressionId) -> bool {
        match self.resolved.expression(expression) {
            Expression::Broken => true,
            Expression::Terminal(terminal) => {
                matches!(self.resolved.terminals.matchers[*terminal], Matcher::Broken)
            }
            other => other.parts().any(|part| self.is_broken(part)),
        }
    }
}
