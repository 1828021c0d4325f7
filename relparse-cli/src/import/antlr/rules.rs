//! Writing a parser rule.

use super::characters;
use super::page::Page;
use super::syntax::{Alternative, Atom, Element, Rule, Span, Word};
use super::vocabulary::{Vocabulary, identifier};
use crate::import::layout::{Layout, WIDTH, filled, flat};
use crate::stderr::Notice;

pub struct Rules<'a, 'b> {
    pub vocabulary: &'a Vocabulary<'a>,
    pub page: &'a mut Page<'b>,
}

type Written<T> = Result<T, Notice>;

/// Where an alternative of a left-recursive rule has the rule itself.
#[derive(Clone, Copy, PartialEq)]
enum Operator {
    Prefix,
    Postfix,
    /// With its associativity.
    Infix(&'static str),
}

/// By alternative. A rule that is not left-recursive has none.
fn operators(rule: &Rule) -> Vec<Option<Operator>> {
    let name = &rule.name.text;
    let is_left_open =
        |alternative: &Alternative| alternative.elements.first().is_some_and(|first| first.is(name));
    let has_operators = rule.alternatives.iter().any(is_left_open);
    let operator = |alternative: &Alternative| {
        let is_right_open = matches!(alternative.symbols()[..], [_, .., last] if last.is(name));
        let is_right = alternative
            .settings
            .iter()
            .any(|own| own.name.text == "assoc" && own.value.as_deref() == Some("right"));
        match (is_left_open(alternative), is_right_open) {
            (true, true) => Some(Operator::Infix(if is_right { "right" } else { "left" })),
            (true, false) => Some(Operator::Postfix),
            (false, _) => (is_right_open && has_operators).then_some(Operator::Prefix),
        }
    };
    rule.alternatives.iter().map(operator).collect()
}

/// The sign before each alternative. In ANTLR each has a level of its own, but one level can hold a run of prefix or of
/// postfix operators, and any atoms.
fn signs(operators: &[Option<Operator>]) -> impl Iterator<Item = char> {
    operators.iter().enumerate().scan(None, |level, (position, &own)| {
        let is_infix = [*level, own].iter().any(|kind| matches!(kind, Some(Operator::Infix(_))));
        let is_new = is_infix || level.zip(own).is_some_and(|(level, own)| level != own);
        *level = if is_new { own } else { level.or(own) };
        Some(if position == 0 {
            '='
        } else if is_new {
            '>'
        } else {
            '|'
        })
    })
}

/// What names an alternative. `=> Self` would build a struct.
fn ending(label: &Word) -> String {
    let suffix = if label.text == "Self" { "_" } else { "" };
    format!(" => {}{suffix}", identifier(&label.text))
}

impl Rules<'_, '_> {
    pub fn write(mut self, rule: &Rule, is_start: bool) -> Written<()> {
        let head = format!("{}{}", if is_start { "pub " } else { "" }, identifier(&rule.name.text));
        if rule.is_never() {
            self.page.lead(&rule.span, "");
            self.page.line(&format!("{head} = !_ _; // Its predicates rule it out."));
            return Ok(());
        }
        let mut bodies = self.alternatives(&rule.alternatives)?;
        if is_start
            && !self.vocabulary.project.rules().flat_map(Rule::names).any(|name| name == rule.name.text)
        {
            // An entry point reads to the end anyway.
            for terms in bodies.iter_mut() {
                _ = terms.pop_if(|last| matches!(last, Layout::Word(word) if word == "!_"))
            }
        }
        let operators = operators(rule);
        let alternatives = &rule.alternatives;
        let whole =
            format!("{head} = {};", bodies.iter().map(|terms| flat(terms)).collect::<Vec<_>>().join(" | "));
        let inside =
            alternatives[0].span.start.min(alternatives[alternatives.len() - 1].span.end)..rule.span.end;
        let is_plain = operators.iter().all(Option::is_none)
            && alternatives.iter().all(|alternative| alternative.label.is_none());
        if whole.len() <= WIDTH
            && is_plain
            && !self.page.has_comments(&inside)
            && (bodies.len() == 1 || whole.len() < WIDTH * 2 / 3)
        {
            self.page.lead(&rule.span, "");
            self.page.line(&whole);
        } else {
            self.page.lead(&(rule.span.start..rule.name.span.end), "");
            self.page.line(&head);
            self.lines(rule, &bodies, &operators);
            self.page.lead(&(rule.span.end..rule.span.end), "    ");
        }
        self.page.trail();
        Ok(())
    }

    fn lines(&mut self, rule: &Rule, bodies: &[Vec<Layout>], operators: &[Option<Operator>]) {
        for (position, (alternative, sign)) in rule.alternatives.iter().zip(signs(operators)).enumerate() {
            let name = alternative.label.as_ref().map(ending).unwrap_or_default();
            let body = match operators[position] {
                Some(Operator::Infix(side)) => {
                    format!("{side} {{ {}{name} }}", filled(&bodies[position], 9 + side.len()))
                }
                _ => filled(&bodies[position], 6) + &name,
            };
            self.page.lead(&alternative.span, "    ");
            self.page
                .line(&format!("    {sign} {body}{}", if position + 1 == bodies.len() { ";" } else { "" }));
            self.page.trail();
        }
    }

    fn alternatives(&mut self, alternatives: &[Alternative]) -> Written<Vec<Vec<Layout>>> {
        if let Some(command) = alternatives.iter().flat_map(|alternative| &alternative.commands).next() {
            return Err(self.page.error(&command.name.span, "only a lexer rule can have commands"));
        }
        for element in alternatives.iter().flat_map(|alternative| &alternative.elements) {
            self.page.note_code(element);
        }
        let terms = |alternative: &Alternative| {
            alternative.symbols().into_iter().map(|element| self.element(element)).collect()
        };
        alternatives.iter().map(terms).collect()
    }

    fn element(&mut self, element: &Element) -> Written<Layout> {
        let label = element.label.as_ref().map(|label| identifier(&label.text) + ":").unwrap_or_default();
        let term = match self.atom(&element.atom, &element.span)? {
            Layout::Word(end) if end == "!_" && !element.suffix.is_empty() => {
                Layout::Word("(!_)".to_string())
            }
            term => term,
        };
        Ok(term.between(&label, &element.suffix.concat()))
    }

    fn atom(&mut self, atom: &Atom, span: &Span) -> Written<Layout> {
        let group = |alternatives| Layout::Group(String::new(), alternatives, String::new());
        Ok(Layout::Word(match atom {
            Atom::Token(name) if name.text == "EOF" => "!_".to_string(),
            Atom::Rule(name, _) if !self.vocabulary.rules.contains_key(name.text.as_str()) => {
                return Err(self.page.error(&name.span, format!("no rule is named `{}`", name.text)));
            }
            Atom::Token(name) => self.token(name),
            Atom::Rule(name, _) => identifier(&name.text),
            Atom::Literal(word) => self.literal(word)?,
            Atom::Any => "_".to_string(),
            Atom::Group(_, alternatives) => return self.alternatives(alternatives).map(group),
            Atom::Not(inner) => {
                let excluded = self.excluded(inner, span)?;
                let excluded = match <[Vec<Layout>; 1]>::try_from(excluded) {
                    Ok([mut only]) => only.remove(0),
                    Err(none) if none.is_empty() => return Ok(Layout::Word("_".to_string())),
                    Err(several) => group(several),
                };
                return Ok(group(vec![vec![excluded.between("!", ""), Layout::Word("_".to_string())]]));
            }
            _ => return Err(self.page.error(span, "a set of characters can stand only in a lexer rule")),
        }))
    }

    /// The tokens after `~`, as alternatives. No `_` is the end of the input, so that is left out.
    fn excluded(&mut self, atom: &Atom, span: &Span) -> Written<Vec<Vec<Layout>>> {
        let is_single =
            |alternative: &Alternative| matches!(&alternative.elements[..], [only] if only.suffix.is_empty());
        match atom {
            Atom::Token(name) if name.text == "EOF" => Ok(Vec::new()),
            Atom::Token(_) | Atom::Literal(_) => Ok(vec![vec![self.atom(atom, span)?]]),
            Atom::Group(_, alternatives) if alternatives.iter().all(is_single) => {
                let members =
                    alternatives.iter().map(|alternative| self.excluded(&alternative.elements[0].atom, span));
                Ok(members.collect::<Written<Vec<_>>>()?.into_iter().flatten().collect())
            }
            _ => Err(self.page.error(span, "only tokens can stand after `~`")),
        }
    }

    fn token(&mut self, name: &Word) -> String {
        if self.vocabulary.unmade.get(name.text.as_str()).is_some_and(|first| std::ptr::eq(*first, name)) {
            let help = "if code in the lexer made it for the layout, write `indentation NEWLINE INDENT DEDENT;` in its place; \
                        otherwise give it a pattern, or put `#[yields(..)]` on another token";
            self.page.note(&name.span, "nothing makes this token", help);
        }
        identifier(&name.text)
    }

    fn literal(&self, word: &Word) -> Written<String> {
        characters::literal(&word.text).map_err(|problem| self.page.error(&word.span, problem))?;
        let text = characters::text(&word.text)
            .ok_or_else(|| self.page.error(&word.span, "no text has a surrogate"))?;
        match self.vocabulary.aliases.get(&text) {
            Some(rule)
                if !self.vocabulary.is_token(&rule.name.text) || self.vocabulary.literal(rule).is_none() =>
            {
                Ok(identifier(&rule.name.text))
            }
            None if !self.vocabulary.project.is_combined => Err(self
                .page
                .error(&word.span, "no lexer rule is just this literal")
                .help("add one, or give the lexer's file too")),
            _ => Ok(format!("{text:?}")),
        }
    }
}
