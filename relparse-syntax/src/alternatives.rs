//! The right-hand side of a rule.

use proc_macro2::Delimiter;
use relparse_core::Diagnostic;
use relparse_core::grammar::{Alternative, Associativity, Ending, Matcher, Quantifier, Term, TermKind};

use crate::tokens::{Cursor, Token};
use crate::{Action, Conditions, Parsed, attributes, bindings, counts, endings};

/// Terms may nest this deep. Every later pass recurses on them.
const DEEPEST: usize = 48;

#[derive(Default)]
pub(crate) struct Body {
    pub(crate) levels: Vec<Option<Associativity>>,
    pub(crate) alternatives: Vec<Alternative>,
    /// By alternative.
    pub(crate) actions: Vec<Action>,
}

impl Body {
    pub(crate) fn read(cursor: &mut Cursor, conditions: &mut Conditions) -> Parsed<Self> {
        let mut body = Self::default();
        let place = cursor.place();
        loop {
            body.level(cursor, conditions)?;
            // `#[cfg]` may have left the level empty.
            body.levels.truncate(body.alternatives.last().map_or(0, |last| last.level + 1));
            if !cursor.eat('>') {
                break;
            }
        }
        cursor.finish(
            "`|`, `>` or `;`",
            "`|` separates alternatives, `>` precedence levels, and `;` ends the rule",
        )?;
        if body.alternatives.is_empty() {
            return Err(Diagnostic::error(
                place,
                "`#[cfg]` leaves this rule no alternative",
                "put it on the rule",
            ));
        }
        Ok(body)
    }

    fn level(&mut self, cursor: &mut Cursor, conditions: &mut Conditions) -> Parsed<()> {
        let words = [
            ("left", Associativity::Left),
            ("right", Associativity::Right),
            ("nonassoc", Associativity::Neither),
        ];
        let has_block = cursor.sees(1, |token| token.is_group(Delimiter::Brace) && !counts::is_count(token));
        let found =
            words.into_iter().find(|(word, _)| has_block && cursor.sees(0, |token| token.is_word(word)));
        self.levels.push(found.map(|(_, associativity)| associativity));
        if found.is_none() {
            return self.alternatives(cursor, conditions);
        }
        let mut inner = cursor.take(2)[1].cursor();
        self.alternatives(&mut inner, conditions)?;
        inner.finish("`|` or `}`", "the braces hold the alternatives of one level")?;
        if cursor.sees(0, |token| token.is('|')) {
            Err(cursor.expected("`>` or `;`", "a level is all inside its braces; `>` begins the next one"))
        } else {
            Ok(())
        }
    }

    fn alternatives(&mut self, cursor: &mut Cursor, conditions: &mut Conditions) -> Parsed<()> {
        loop {
            let others = conditions.apply(attributes::take(cursor));
            if let Some(other) = others.iter().flatten().next() {
                return Err(Diagnostic::error(
                    other.place(),
                    "an alternative takes no attribute but `#[cfg]`",
                    "put it before the rule",
                ));
            }
            let place = cursor.place();
            let mut terms = sequence(cursor, 0)?;
            let action = endings::action(cursor, &terms)?;
            let ending = match action {
                Action::Pass => Ending::Pass,
                Action::Block { .. } => Ending::Code,
                Action::Variant(..) => Ending::Variant,
            };
            terms.iter_mut().try_for_each(|term| bindings::lift(term, ending))?;
            if others.is_some() {
                self.alternatives.push(Alternative { place, level: self.levels.len() - 1, terms, ending });
                self.actions.push(action);
            }
            if !cursor.eat('|') {
                return Ok(());
            }
        }
    }
}

fn begins_term(token: &Token) -> bool {
    begins_primary(token) || token.is('!') || token.is('&')
}

fn begins_primary(token: &Token) -> bool {
    token.ident().is_some() || token.is_literal() || token.is_group(Delimiter::Parenthesis)
}

/// One or more terms. An unbound `()` is left out.
fn sequence(cursor: &mut Cursor, depth: usize) -> Parsed<Vec<Term>> {
    let mut terms = vec![term(cursor, depth)?];
    while cursor.sees(0, begins_term) {
        terms.push(term(cursor, depth)?);
    }
    terms.retain(|term| match (&term.binding, &term.kind) {
        (None, TermKind::Group(group)) => group.len() > 1 || !group[0].is_empty(),
        _ => true,
    });
    Ok(terms)
}

fn term(cursor: &mut Cursor, mut depth: usize) -> Parsed<Term> {
    let is_bound = cursor.sees(0, |token| token.ident().is_some()) && cursor.sees(1, |token| token.is(':'));
    let binding = if is_bound { cursor.take(2)[0].name() } else { None };
    let mut item = listed(cursor, &mut depth)?;
    while cursor.eat('-') {
        depth = depth.max(height(&item)) + 1;
        let excluded = listed(cursor, &mut depth)?;
        item = Term::new(item.place, TermKind::Except(Box::new(item), Box::new(excluded)));
    }
    Ok(Term { binding, ..item })
}

/// A term with any separators.
fn listed(cursor: &mut Cursor, depth: &mut usize) -> Parsed<Term> {
    let mut item = quantified(cursor, depth)?;
    while let Some(sign) = ['*', '+'].into_iter().find(|&sign| cursor.eat_pair(sign, sign)) {
        let quantifier = Quantifier { optional: sign == '*', many: true, lazy: cursor.eat('?') };
        *depth += 1;
        let separator = quantified(cursor, depth)?;
        item = Term::new(item.place, TermKind::Repeat(Box::new(item), Some(Box::new(separator)), quantifier));
    }
    Ok(item)
}

fn quantified(cursor: &mut Cursor, depth: &mut usize) -> Parsed<Term> {
    check_depth(cursor, *depth)?;
    if let Some(sign) = cursor.take_if(|token| token.is('!') || token.is('&')) {
        let operand = Box::new(quantified(cursor, &mut (*depth + 1))?);
        return Ok(Term::new(sign.place, TermKind::Test(operand, sign.is('!'))));
    }
    let mut term = Term::new(cursor.place(), primary(cursor, *depth + 1)?);
    while sees_suffix(cursor) {
        *depth = (*depth).max(height(&term)) + 1;
        check_depth(cursor, *depth)?;
        term = Term::new(term.place, suffixed(Box::new(term), cursor)?);
    }
    Ok(term)
}

fn sees_suffix(cursor: &Cursor) -> bool {
    let is_single = |sign: char| cursor.sees(0, |token| token.is(sign)) && !cursor.sees_pair(sign, sign);
    cursor.sees(0, |token| token.is('?') || counts::is_count(token)) || is_single('*') || is_single('+')
}

fn suffixed(item: Box<Term>, cursor: &mut Cursor) -> Parsed<TermKind> {
    let suffix = &cursor.take(1)[0];
    if counts::is_count(suffix) {
        return Ok(TermKind::Counted(item, counts::read(suffix, cursor)?));
    }
    let quantifier = Quantifier { optional: !suffix.is('+'), many: !suffix.is('?'), lazy: cursor.eat('?') };
    Ok(TermKind::Repeat(item, None, quantifier))
}

fn height(term: &Term) -> usize {
    1 + term.parts().into_iter().map(height).max().unwrap_or(0)
}

fn check_depth(cursor: &Cursor, depth: usize) -> Parsed<()> {
    if depth > DEEPEST {
        Err(Diagnostic::error(
            cursor.place(),
            format!("this nests more than {DEEPEST} levels deep"),
            "move a part into a rule of its own",
        ))
    } else {
        Ok(())
    }
}

fn primary(cursor: &mut Cursor, depth: usize) -> Parsed<TermKind> {
    let Some(token) = cursor.take_if(begins_primary) else {
        let help = if cursor.sees(0, |token| token.is_group(Delimiter::Bracket)) {
            "an option is `( ... )?`, and a set of characters belongs in a token: `token NAME = r\"[a-z]\";`"
        } else {
            "write `()` for the empty sequence, and punctuation to match in quotes"
        };
        return Err(cursor.expected("a name, a literal or `(`", help));
    };
    match (token.name(), token.matcher()) {
        (Some(name), _) => Ok(TermKind::Name(
            name.text,
            if cursor.eat('<') { arguments(cursor, depth)? } else { Vec::new() },
        )),
        (_, Some(Matcher::Literal(text, _))) => Ok(TermKind::Literal(text)),
        (_, Some(Matcher::Bytes(bytes, _))) => Ok(TermKind::Bytes(bytes)),
        (_, Some(Matcher::Pattern(pattern, _))) => Ok(TermKind::Pattern(pattern)),
        _ if token.is_literal() => Err(Diagnostic::error(
            token.place,
            "a literal must be a plain string",
            "put the text to match in double quotes, with a space after them",
        )),
        _ if token.inner.is_empty() => Ok(TermKind::Group(vec![Vec::new()])),
        _ => group(&mut token.cursor(), depth),
    }
}

fn group(cursor: &mut Cursor, depth: usize) -> Parsed<TermKind> {
    let mut alternatives = vec![sequence(cursor, depth)?];
    while cursor.eat('|') {
        alternatives.push(sequence(cursor, depth)?);
    }
    cursor.finish("`|` or `)`", "a group has no actions or levels; make it a rule if it needs them")?;
    Ok(TermKind::Group(alternatives))
}

fn arguments(cursor: &mut Cursor, depth: usize) -> Parsed<Vec<Term>> {
    let mut arguments = Vec::new();
    loop {
        arguments.push(Term::new(cursor.place(), TermKind::Group(vec![sequence(cursor, depth)?])));
        if cursor.eat('>') {
            return Ok(arguments);
        }
        if !cursor.eat(',') {
            return Err(cursor.expected(
                "`,` or `>`",
                "arguments are written `list<item, \",\">`, with any `|` in parentheses",
            ));
        }
    }
}
