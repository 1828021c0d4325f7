//! From the body of a lexer rule to a pattern.

use super::characters::{self, Member, Read};
use super::page::Page;
use super::syntax::{Alternative, Atom, Element, Rule, Span, Word};
use super::vocabulary::{Vocabulary, identifier};
use crate::import::layout::WIDTH;
use crate::stderr::Notice;

pub struct Patterns<'a, 'b> {
    pub vocabulary: &'a Vocabulary<'a>,
    pub page: &'a mut Page<'b>,
    pub ignores_case: bool,
    pub has_dot: bool,
}

type Written<T = String> = Result<T, Notice>;

/// A rule that has itself only at its end, as `DIGITS: DIGIT DIGITS?;` does, is a loop: any rounds, and then an ending.
pub struct Loop<'a> {
    rounds: Vec<&'a [Element]>,
    endings: Vec<&'a [Element]>,
}

impl<'a> Loop<'a> {
    pub fn of(rule: &'a Rule) -> Option<Self> {
        let mut rounds = Vec::new();
        let mut endings = Vec::new();
        let name = Some(rule.name.text.as_str());
        for Alternative { elements, .. } in &rule.alternatives {
            match elements.split_last() {
                Some((last, before))
                    if last.atom.name() == name && (last.suffix.is_empty() || last.suffix == ["?"]) =>
                {
                    rounds.push(before);
                    if !last.suffix.is_empty() {
                        endings.push(before);
                    }
                }
                _ => endings.push(&elements[..]),
            }
        }
        let uses = rule.names().filter(|&used| Some(used) == name).count();
        (uses > 0 && uses == rounds.len() && !endings.is_empty()).then_some(Self { rounds, endings })
    }
}

impl Patterns<'_, '_> {
    /// As a raw string. A long choice gets a line for each alternative.
    pub fn rule(mut self, rule: &Rule) -> Written {
        let alternatives = match Loop::of(rule) {
            Some(Loop { rounds, endings }) => {
                vec![format!(
                    "({})*({})",
                    self.sequences(rounds)?.join("|"),
                    self.sequences(endings)?.join("|")
                )]
            }
            None => self.alternatives(&rule.alternatives)?,
        };
        let flat = alternatives.join("|");
        let dot = if self.has_dot { "s" } else { "" };
        let pattern = if alternatives.len() > 1 && flat.len() + rule.name.text.len() > WIDTH - 20 {
            let spaced = alternatives.iter().map(|one| one.replace(' ', r"\x20").replace('#', r"\#"));
            format!("(?x{dot})\n      {}", spaced.collect::<Vec<_>>().join("\n    | "))
        } else if self.has_dot {
            format!("(?s){flat}")
        } else {
            flat
        };
        let after_quotes =
            pattern.split('"').skip(1).map(|rest| rest.len() - rest.trim_start_matches('#').len() + 1);
        Ok(format!("r{0}\"{pattern}\"{0}", "#".repeat(after_quotes.max().unwrap_or(0))))
    }

    fn alternatives(&mut self, alternatives: &[Alternative]) -> Written<Vec<String>> {
        match choice(alternatives).ok().filter(|_| alternatives.len() > 1) {
            Some(members) => Ok(vec![self.class(&members, false)]),
            None => self.sequences(alternatives.iter().map(|alternative| &alternative.elements[..])),
        }
    }

    fn sequences<'e>(&mut self, sequences: impl IntoIterator<Item = &'e [Element]>) -> Written<Vec<String>> {
        sequences
            .into_iter()
            .map(|elements| elements.iter().map(|element| self.element(element)).collect())
            .collect()
    }

    fn element(&mut self, element: &Element) -> Written {
        self.page.note_code(element);
        let (pattern, is_one) = self.atom(&element.atom, &element.span)?;
        Ok(match element.suffix.concat() {
            suffix if suffix.is_empty() || pattern.is_empty() => pattern,
            suffix if is_one => pattern + &suffix,
            suffix => format!("({pattern}){suffix}"),
        })
    }

    /// With whether a quantifier would take all of it.
    fn atom(&mut self, atom: &Atom, span: &Span) -> Written<(String, bool)> {
        let pattern = match atom {
            Atom::Action(_) => String::new(),
            Atom::Never => characters::NOTHING.to_string(),
            Atom::Token(name) if name.text == "EOF" => return Ok((r"\z".to_string(), false)),
            Atom::Token(name) | Atom::Rule(name, _) => self.piece(name)?,
            Atom::Literal(word) => return self.literal(word),
            Atom::Any => {
                self.has_dot = true;
                ".".to_string()
            }
            Atom::Not(inner) => {
                self.class(&members(inner).map_err(|problem| self.page.error(span, problem))?, true)
            }
            Atom::Set(_) | Atom::Between(..) => {
                self.class(&members(atom).map_err(|problem| self.page.error(span, problem))?, false)
            }
            Atom::Group(_, alternatives) => {
                if let Some(command) =
                    alternatives.iter().flat_map(|alternative| &alternative.commands).next()
                {
                    return Err(self.page.error(&command.name.span, "a command cannot stand in a group"));
                }
                match &self.alternatives(alternatives)?[..] {
                    [only] if choice(alternatives).is_ok() => only.clone(),
                    [only] => return Ok((only.clone(), false)),
                    several => format!("({})", several.join("|")),
                }
            }
        };
        Ok((pattern, true))
    }

    fn piece(&self, name: &Word) -> Written {
        match self.vocabulary.rules.get(name.text.as_str()).filter(|rule| rule.is_lexical()) {
            Some(_) => Ok(format!("(?&{})", identifier(&name.text))),
            None => Err(self.page.error(&name.span, format!("no lexer rule is named `{}`", name.text))),
        }
    }

    fn literal(&self, word: &Word) -> Written<(String, bool)> {
        let numbers =
            characters::literal(&word.text).map_err(|problem| self.page.error(&word.span, problem))?;
        let plain: String = numbers.iter().map(|&number| characters::plain(number)).collect();
        Ok(match numbers[..] {
            _ if !self.ignores_case || !numbers.iter().any(|&number| characters::has_case(number)) => {
                (plain, numbers.len() == 1)
            }
            [only] => (self.class(&[Member::Range(only, only)], false), true),
            _ => (format!("(?i:{plain})"), true),
        })
    }

    /// The flag `i` would fold more than ANTLR does: `[\x{80}-\x{FFFF}]` would take `k`, for the Kelvin sign.
    fn class(&self, members: &[Member], is_negated: bool) -> String {
        characters::class(
            &if self.ignores_case { characters::with_both_cases(members) } else { members.to_vec() },
            is_negated,
        )
    }
}

const NO_SET: &str = "only single characters, ranges and sets can stand here";

/// The characters of an `atom` that matches one.
pub fn members(atom: &Atom) -> Read<Vec<Member>> {
    let single = |word: &Word| {
        if let [only] = characters::literal(&word.text)?[..] { Ok(only) } else { Err(NO_SET.to_string()) }
    };
    match atom {
        Atom::Set(word) => characters::set(&word.text),
        Atom::Literal(word) => single(word).map(|only| vec![Member::Range(only, only)]),
        Atom::Between(first, last) if single(first)? > single(last)? => {
            Err("this range runs backward".to_string())
        }
        Atom::Between(first, last) => Ok(vec![Member::Range(single(first)?, single(last)?)]),
        Atom::Group(_, alternatives) => choice(alternatives),
        _ => Err(NO_SET.to_string()),
    }
}

/// The same for `alternatives` that each match one.
pub fn choice(alternatives: &[Alternative]) -> Read<Vec<Member>> {
    let of_one = |alternative: &Alternative| match &alternative.elements[..] {
        [only] if only.suffix.is_empty() => members(&only.atom),
        _ => Err(NO_SET.to_string()),
    };
    Ok(alternatives.iter().map(of_one).collect::<Read<Vec<_>>>()?.concat())
}
