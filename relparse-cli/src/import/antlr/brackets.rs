//! Finding the recursive tokens that are comments: any text between an opening and the closing that balances it.

use std::collections::HashSet;

use super::characters::{self, Member};
use super::commands::{Commands, Fate};
use super::patterns::{choice, members};
use super::syntax::{Alternative, Atom, Element, Rule, descendants};
use super::vocabulary::Vocabulary;

/// A comment is made of few rules, and looking into them recurses.
const MOST_RULES: usize = 100;

/// The opening and the closing that `nested` needs to find the end of `rule`, if it could.
pub fn brackets<'a>(rule: &'a Rule, vocabulary: &'a Vocabulary<'a>) -> Option<[String; 2]> {
    let mut survey = Survey {
        vocabulary,
        seen: HashSet::new(),
        pairs: Vec::new(),
        insides: Vec::new(),
        has_wide_set: false,
    };
    survey.outside(&rule.alternatives)?;
    // Looking into an element adds its parts to the list.
    let mut done = 0;
    while let Some(&element) = survey.insides.get(done) {
        survey.inside(element)?;
        done += 1;
    }
    let [open, close] = survey.pairs.iter().min_by_key(|pair| pair[0].len())?.clone();
    let agree =
        survey.pairs.iter().all(|[own_open, own_close]| own_open.starts_with(&open) && *own_close == close);
    let is_comment = Commands::of(rule).fate == Fate::Skip || open.chars().count() > 1;
    (is_comment && agree && open != close && survey.is_any_text()).then_some([open, close])
}

struct Survey<'a> {
    vocabulary: &'a Vocabulary<'a>,
    /// The rules that have been looked into.
    seen: HashSet<&'a str>,
    pairs: Vec<[String; 2]>,
    /// All that stands between the brackets.
    insides: Vec<&'a Element>,
    has_wide_set: bool,
}

/// Whether it is one mark, such as a comment's body may leave out to tell it from another kind.
fn is_mark(member: &Member) -> bool {
    matches!(*member, Member::Range(first, last) if first == last && u8::try_from(first).is_ok_and(|own| own.is_ascii_punctuation()))
}

/// Whether it is meant as "any character".
fn is_wide(member: &Member) -> bool {
    matches!(member, Member::Range(first, last) if last - first > 0x1000)
}

impl<'a> Survey<'a> {
    /// None unless each recursive one of the `alternatives` is between two literals.
    fn outside(&mut self, alternatives: &'a [Alternative]) -> Option<()> {
        for alternative in alternatives {
            match alternative.symbols()[..] {
                _ if !self.is_recursive(alternative) => {}
                [Element { atom: Atom::Group(_, inner), suffix, .. }] if suffix.is_empty() => {
                    self.outside(inner)?
                }
                [only] if only.suffix.is_empty() && self.seen.len() < MOST_RULES => {
                    let inner = self.unseen(&only.atom);
                    self.outside(inner)?;
                }
                [first, ref between @ .., last] => {
                    self.pairs.push([self.text(first)?, self.text(last)?]);
                    self.insides.extend(between);
                }
                _ => return None,
            }
        }
        Some(())
    }

    fn inside(&mut self, element: &'a Element) -> Option<()> {
        let alternatives = match &element.atom {
            Atom::Group(_, alternatives) => alternatives,
            other => self.unseen(other),
        };
        for alternative in alternatives {
            let alone = std::slice::from_ref(alternative);
            if let Ok(members) = choice(alone) {
                self.has_wide_set |= members.iter().any(is_wide);
            } else if self.is_bracketed(alternative) && self.is_recursive(alternative) {
                self.outside(alone)?;
            } else {
                self.insides.extend(alternative.symbols());
            }
        }
        Some(())
    }

    fn is_recursive(&self, alternative: &'a Alternative) -> bool {
        let atoms = descendants(alternative.elements.iter().map(|element| &element.atom));
        self.vocabulary.leads_to_recursion(atoms.filter_map(Atom::name))
    }

    fn is_bracketed(&self, alternative: &Alternative) -> bool {
        matches!(alternative.symbols()[..], [first, _, .., last] if self.text(first).and(self.text(last)).is_some())
    }

    /// The alternatives of the rule that `atom` names, the first time.
    fn unseen(&mut self, atom: &'a Atom) -> &'a [Alternative] {
        let name = atom.name().filter(|name| self.seen.insert(name));
        name.and_then(|name| self.vocabulary.rules.get(name)).map_or(&[], |rule| &rule.alternatives)
    }

    /// That of a literal, of a rule that is made of literals, or of a choice between one and `EOF`.
    fn text(&self, element: &Element) -> Option<String> {
        match &element.atom {
            _ if !element.suffix.is_empty() => None,
            Atom::Literal(word) => characters::text(&word.text),
            Atom::Token(name) => {
                let [only] = &self.vocabulary.rules.get(name.text.as_str())?.alternatives[..] else {
                    return None;
                };
                let part = |element: &Element| match &element.atom {
                    _ if !element.suffix.is_empty() => None,
                    Atom::Literal(word) => characters::text(&word.text),
                    other => self.vocabulary.lone_literal(other.name()?),
                };
                only.elements.iter().map(part).collect()
            }
            Atom::Group(_, alternatives) => {
                let elements = alternatives.iter().flat_map(|alternative| &alternative.elements);
                let others: Vec<&Element> = elements.filter(|element| !element.is("EOF")).collect();
                if let [only] = others[..] { self.text(only) } else { None }
            }
            _ => None,
        }
    }

    /// Whether nothing between the brackets means more than a character, as a string or an escape would. A greedy `.`
    /// would run past the closing.
    fn is_any_text(&self) -> bool {
        let elements = || self.insides.iter().copied();
        let is_of_brackets = |own: char| self.pairs.iter().flatten().any(|bracket| bracket.contains(own));
        let is_plain = |element: &Element| match &element.atom {
            Atom::Literal(word) => {
                characters::text(&word.text).is_some_and(|text| text.chars().all(is_of_brackets))
            }
            Atom::Not(excluded) => members(excluded).is_ok_and(|all| all.iter().all(is_mark)),
            Atom::Set(_) | Atom::Between(..) | Atom::Never => false,
            _ => true,
        };
        let has_dot = elements().any(|element| matches!(element.atom, Atom::Any));
        let has_negation = elements().any(|element| matches!(element.atom, Atom::Not(_)));
        let is_lazy = elements().any(|element| element.suffix.len() == 2);
        elements().all(is_plain) && if has_dot { is_lazy } else { has_negation || self.has_wide_set }
    }
}
