//! What ends an alternative: a block, a variant with the fields that it is given, or a name.

use proc_macro2::{Delimiter, TokenTree};
use relparse_core::Diagnostic;
use relparse_core::grammar::{Ending, Term};

use crate::bindings::names;
use crate::tokens::{Cursor, Token, stream};
use crate::{Action, Given, Parsed, Source};

impl Source {
    /// In a rule without a type, `=> Name` builds nothing. After `|=`, that is known only once all rules are whole.
    pub(crate) fn name_alternatives(&mut self) {
        let rules = self.grammar.rules.iter_mut().zip(&self.rules);
        for (rule, code) in rules.filter(|(rule, _)| rule.declared.is_none() && !rule.attributes.leaf) {
            for (alternative, action) in rule.alternatives.iter_mut().zip(&code.actions) {
                if action.name().is_some() && matches!(action, Action::Variant(_, given) if given.is_empty())
                {
                    alternative.ending = Ending::Pass;
                }
            }
        }
    }
}

pub(crate) fn action(cursor: &mut Cursor, terms: &[Term]) -> Parsed<Action> {
    if cursor.sees(0, |token| token.is_group(Delimiter::Brace)) {
        return Err(cursor.expected(
            "`=>`",
            "an action is `=> { ... }`; a level is `> left { ... }`, with `right` or `nonassoc` likewise",
        ));
    }
    if !cursor.eat_pair('=', '>') {
        return Ok(Action::Pass);
    }
    let fallible = cursor.eat('?');
    let is_lone_name = cursor.sees(0, |token| token.ident().is_some())
        && !cursor.sees(1, |token| !token.is('|') && !token.is('>') && !token.is_group(Delimiter::Brace));
    match cursor
        .take_if(|token| token.is_group(Delimiter::Brace) || is_lone_name && !fallible)
        .map(|token| &token.tree)
    {
        Some(TokenTree::Group(block)) => Ok(Action::Block { block: block.clone(), fallible }),
        Some(TokenTree::Ident(variant)) => {
            let braces = cursor.take_if(|token| token.is_group(Delimiter::Brace));
            Ok(Action::Variant(
                variant.clone(),
                braces.map_or(Ok(Vec::new()), |braces| given(braces.cursor(), terms))?,
            ))
        }
        _ if fallible => Err(cursor.expected("a block", "a fallible action is `=>? { result }`")),
        _ => Err(cursor.expected(
            "a block, or a variant's name and then `|`, `>` or `;`",
            "write `=> Variant` with no path or arguments, or put Rust code in `=> { ... }`",
        )),
    }
}

/// An expression may have commas of its own, so it runs up to one that is last, or comes before another field.
fn given(mut cursor: Cursor, terms: &[Term]) -> Parsed<Vec<Given>> {
    const HELP: &str =
        "write `=> Binary { op: Op::Add }`, or for a tuple variant, `=> Binary { 1: Op::Add }`";
    let is_binding = |token: &Token| {
        token.name().is_some_and(|name| terms.iter().flat_map(names).any(|bound| bound.text == name.text))
    };
    let key =
        |token: &Token| token.name().map(|name| name.text).or(token.number().map(|index| index.to_string()));
    // A binding alone stands for `name: name`.
    let is_short =
        |rest: &[Token]| rest.first().is_some_and(is_binding) && rest.get(1).is_none_or(|next| next.is(','));
    let is_keyed = |rest: &[Token]| matches!(rest, [name, colon, ..] if key(name).is_some() && colon.is(':') && !(colon.is_joint() && rest.get(2).is_some_and(|next| next.is(':'))));
    let mut fields: Vec<Given> = Vec::new();
    while !cursor.rest.is_empty() {
        let place = cursor.place();
        let field = key(&cursor.rest[0]).filter(|_| is_short(cursor.rest) || is_keyed(cursor.rest));
        let field = field.ok_or_else(|| cursor.expected("a field's name or index, and `:`", HELP))?;
        if fields.iter().any(|known| known.field == field) {
            return Err(Diagnostic::error(
                place,
                format!("the field `{field}` is given twice"),
                "remove one of the two",
            ));
        }
        cursor.take(if is_short(cursor.rest) { 0 } else { 2 });
        let is_end = |rest: &[Token]| {
            rest[0].is(',') && (rest.len() == 1 || is_short(&rest[1..]) || is_keyed(&rest[1..]))
        };
        let length = (0..cursor.rest.len()).take_while(|&length| !is_end(&cursor.rest[length..])).count();
        if length == 0 {
            return Err(cursor.expected("an expression", HELP));
        }
        fields.push(Given { field, value: stream(cursor.take(length)) });
        cursor.eat(',');
    }
    Ok(fields)
}
