//! A rule, up to its alternatives.

use relparse_core::Diagnostic;
use relparse_core::grammar::{Parameter, Place, Rule};

use crate::alternatives::Body;
use crate::attributes::Marks;
use crate::tokens::{Cursor, Token};
use crate::{Parsed, RuleCode, Source, mentions, rust};

impl Source {
    /// A rule with a mistake is still declared, without alternatives.
    pub(crate) fn rule(&mut self, cursor: &mut Cursor, marks: Marks, is_entry: bool) -> Parsed {
        const HELP: &str = "a rule is `name = a b | c;`, and the other items begin with `struct`, \
            `token`, `skip`, `pattern`, `mode`, `indentation`, `include`, `tokens`, `context`, `nodes`, `scannerless` or `bytes`";
        let name =
            cursor.name("a rule or another item", HELP).inspect_err(|_| self.grammar.incomplete = true)?;
        let mut rule = Rule { name, attributes: marks.attributes, is_entry, ..Rule::default() };
        let mut code = RuleCode { docs: marks.docs, ..RuleCode::default() };
        let header = rule_header(cursor, &mut rule, &mut code).and_then(|()| {
            if cursor.eat('=') || cursor.eat_pair('|', '=') {
                Ok(())
            } else {
                Err(cursor.expected("`=`", HELP))
            }
        });
        let result = header
            .and_then(|()| stray_equals(cursor.rest).map_or(Ok(()), Err))
            .inspect_err(|_| self.grammar.incomplete = true);
        let result = result.and_then(|()| Body::read(cursor, &mut self.conditions)).map(|body| {
            rule.levels = body.levels;
            rule.alternatives = body.alternatives;
            code.actions = body.actions;
        });
        self.grammar.rules.push(rule);
        self.rules.push(code);
        result
    }
}

/// Whether the rule that these `tokens` are has `|=` for its `=`.
pub(crate) fn is_extension(tokens: &[Token]) -> bool {
    tokens.windows(2).find(|pair| pair[1].is('=')).is_some_and(|pair| pair[0].is('|'))
}

fn rule_header(cursor: &mut Cursor, rule: &mut Rule, code: &mut RuleCode) -> Parsed {
    const HELP: &str = "parameters are names: `list<item, separator> = ...`";
    if cursor.eat('<') {
        while rule.parameters.is_empty() || cursor.eat(',') {
            rule.parameters
                .push(Parameter { name: cursor.name("a parameter's name", HELP)?, in_type: false });
        }
        if !cursor.eat('>') {
            return Err(cursor.expected("`,` or `>`", HELP));
        }
    }
    if cursor.eat(':') {
        if is_extension(cursor.rest) {
            let help = "leave the type out, or replace the rule with `#[override]`";
            return Err(Diagnostic::error(cursor.last, "`|=` keeps the rule's type", help));
        }
        let (value, declared) = rust::read_type(cursor)?;
        for parameter in &mut rule.parameters {
            parameter.in_type = mentions(&value, &|trees| trees[0].to_string() == parameter.name.text);
        }
        code.value = Some(value);
        rule.declared = Some(declared);
    }
    Ok(())
}

/// An `=` among alternatives most likely belongs to the next item.
fn stray_equals(tokens: &[Token]) -> Option<Diagnostic> {
    let is_arrow = |position: usize| {
        tokens[position].is_joint() && tokens.get(position + 1).is_some_and(|next| next.is('>'))
    };
    let place: Place = (0..tokens.len())
        .find(|&position| tokens[position].is('=') && !is_arrow(position))
        .map(|position| tokens[position].place)?;
    Some(Diagnostic::error(
        place,
        "a rule has only one `=`",
        "end the rule with `;` before the next one, or write \"=\" to match the sign",
    ))
}
