//! Items that amend another: `#[override]` and `|=`.
//!
//! Each is first declared as any item is. When all files have been read, it is folded into the item that it names, so it may
//! come before or after that.

use std::mem::discriminant;

use relparse_core::grammar::{Attributes, Matcher, Name, Place, Rule};
use relparse_core::{Diagnostic, nearest};

use crate::{Parsed, Source};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Amendment {
    Override,
    Extension,
}

/// Where the grammar keeps a named item.
#[derive(Clone, Copy)]
enum Slot {
    Rule(usize),
    Token(usize),
    Helper(usize),
    Skip(usize),
    Pattern(usize),
}

impl Source {
    /// Makes the amendments in the order in which they were read.
    pub(crate) fn amend(&mut self) {
        while let Some((amendment, place)) = self.amendments.pop_front() {
            let result = self.make(amendment, place);
            // What it names may have been lost by another mistake.
            let mistake = result.err().filter(|_| !self.grammar.incomplete);
            self.mistakes.extend(mistake);
        }
    }

    /// `place` is that of the amendment's name.
    fn make(&mut self, amendment: Amendment, place: Place) -> Parsed {
        let Some((new, name)) = self.slots().find(|(_, name)| name.place == place) else {
            let help = "give the skip the name of the one that it replaces: `skip NAME = ...;`";
            return Err(Diagnostic::error(place, "only an item with a name can override another", help));
        };
        match (amendment, self.target(amendment, (new, name))?, new) {
            (Amendment::Override, old, _) => self.replace(old, new, place),
            (Amendment::Extension, Slot::Rule(old), Slot::Rule(new)) => self.extend(old, new),
            (Amendment::Extension, ..) => {
                let message = format!("`{}` is no rule, so `|=` cannot add to it", name.text);
                self.remove(new);
                Err(Diagnostic::error(place, message, "replace it with `#[override]`"))
            }
        }
    }

    fn slots(&self) -> impl Iterator<Item = (Slot, &Name)> {
        let grammar = &self.grammar;
        let rules = (0..).map(Slot::Rule).zip(grammar.rules.iter().map(|rule| &rule.name));
        let tokens = (0..).map(Slot::Token).zip(grammar.tokens.iter().map(|token| &token.name));
        let helpers = (0..).map(Slot::Helper).zip(grammar.helpers.iter().map(|helper| &helper.name));
        let patterns = (0..).map(Slot::Pattern).zip(grammar.pieces.iter().map(|piece| &piece.name));
        let skips = (0..).map(Slot::Skip).zip(&grammar.skips);
        let skips = skips.filter_map(|(slot, skip)| Some((slot, skip.name.as_ref()?)));
        rules.chain(tokens).chain(helpers).chain(skips).chain(patterns)
    }

    /// The item that an amendment names. A pattern and a token may have one name, so its own kind comes first.
    fn target(&self, amendment: Amendment, (new, name): (Slot, &Name)) -> Parsed<Slot> {
        let is_amendment =
            |place| place == name.place || self.amendments.iter().any(|other| other.1 == place);
        let is_other_kind = |slot: &Slot| discriminant(slot) != discriminant(&new);
        let namesakes =
            self.slots().filter(|(_, other)| other.text == name.text && !is_amendment(other.place));
        namesakes.map(|(slot, _)| slot).min_by_key(is_other_kind).ok_or_else(|| {
            let (verb, mark) = match amendment {
                Amendment::Override => ("override", "remove `#[override]`"),
                Amendment::Extension => ("extend", "write `=`"),
            };
            let others =
                self.slots().map(|(_, other)| other.text.as_str()).filter(|other| *other != name.text);
            let help = match nearest(&name.text, others) {
                Some(near) => format!("did you mean `{near}`?"),
                None => format!("include the file that has it, or {mark} to declare it"),
            };
            Diagnostic::error(name.place, format!("there is no `{}` to {verb}", name.text), help)
        })
    }

    fn extend(&mut self, old: usize, new: usize) -> Parsed {
        let added = std::mem::take(&mut self.grammar.rules[new]);
        let actions = std::mem::take(&mut self.rules[new].actions);
        let rule = &mut self.grammar.rules[old];
        let fit = check_extension(rule, &added);
        // A rule with a mistake has no levels, and must stay without alternatives.
        if let (Ok(()), Some(last)) = (&fit, rule.levels.len().checked_sub(1)) {
            for mut alternative in added.alternatives {
                alternative.level = last;
                rule.alternatives.push(alternative);
            }
            self.rules[old].actions.extend(actions);
        }
        self.remove(Slot::Rule(new));
        fit
    }

    fn replace(&mut self, old: Slot, new: Slot, place: Place) -> Parsed {
        if matches!(old, Slot::Token(token) if matches!(self.grammar.tokens[token].matcher, Matcher::Layout))
        {
            self.remove(new);
            let help = "copy the grammar, and change its `indentation` item";
            return Err(Diagnostic::error(place, "a token of `indentation` cannot be overridden", help));
        }
        self.inherit(old, new);
        let grammar = &mut self.grammar;
        match (old, new) {
            (Slot::Rule(old), Slot::Rule(new)) => {
                grammar.rules[new].is_entry |= grammar.rules[old].is_entry;
                grammar.rules.swap(old, new);
                self.rules.swap(old, new);
            }
            (Slot::Token(old), Slot::Token(new)) => {
                grammar.tokens.swap(old, new);
                self.tokens.swap(old, new);
            }
            (Slot::Skip(old), Slot::Skip(new)) => grammar.skips.swap(old, new),
            (Slot::Helper(old), Slot::Helper(new)) => grammar.helpers.swap(old, new),
            _ => {
                self.remove(old);
                return Ok(());
            }
        }
        self.remove(new);
        Ok(())
    }

    /// The place of an item is its rank among ties, and its mode.
    fn inherit(&mut self, old: Slot, new: Slot) {
        let (name, &mut Attributes { mode, stands_at, .. }) = self.parts(old);
        let stands_at = stands_at.or(name.map(|name| name.place));
        let attributes = self.parts(new).1;
        attributes.stands_at = stands_at;
        if attributes.mode == Default::default() && !matches!(new, Slot::Rule(_)) {
            attributes.mode = mode;
        }
    }

    fn parts(&mut self, slot: Slot) -> (Option<&Name>, &mut Attributes) {
        let grammar = &mut self.grammar;
        match slot {
            Slot::Rule(position) => {
                let rule = &mut grammar.rules[position];
                (Some(&rule.name), &mut rule.attributes)
            }
            Slot::Token(position) => {
                let token = &mut grammar.tokens[position];
                (Some(&token.name), &mut token.attributes)
            }
            Slot::Skip(position) => {
                let skip = &mut grammar.skips[position];
                (skip.name.as_ref(), &mut skip.attributes)
            }
            Slot::Helper(position) => {
                let helper = &mut grammar.helpers[position];
                (Some(&helper.name), &mut helper.attributes)
            }
            Slot::Pattern(position) => {
                let piece = &mut grammar.pieces[position];
                (Some(&piece.name), &mut piece.attributes)
            }
        }
    }

    fn remove(&mut self, slot: Slot) {
        let grammar = &mut self.grammar;
        match slot {
            Slot::Rule(position) => {
                grammar.rules.remove(position);
                self.rules.remove(position);
            }
            Slot::Token(position) => {
                grammar.tokens.remove(position);
                self.tokens.remove(position);
                if let Some(indentation) = &mut grammar.indentation {
                    indentation.first_token -= usize::from(position < indentation.first_token);
                }
            }
            Slot::Helper(position) => _ = grammar.helpers.remove(position),
            Slot::Skip(position) => _ = grammar.skips.remove(position),
            Slot::Pattern(position) => _ = grammar.pieces.remove(position),
        }
    }
}

/// What is `added` may only be alternatives, under the header that `rule` has.
fn check_extension(rule: &Rule, added: &Rule) -> Parsed {
    let parameters = |rule: &Rule| {
        let names: Vec<&str> = rule.parameters.iter().map(|parameter| parameter.name.text.as_str()).collect();
        if names.is_empty() { String::new() } else { format!("<{}>", names.join(", ")) }
    };
    let refuse = |message: &str, help: &str| Err(Diagnostic::error(added.name.place, message, help));
    if added.levels.len() > 1 || added.levels.iter().any(Option::is_some) {
        refuse("`|=` adds to the last level, and cannot make one", "replace the rule with `#[override]`")
    } else if added.is_entry || parameters(rule) != parameters(added) {
        let help = format!(
            "write `{}{} |= ...;`, or replace the rule with `#[override]`",
            rule.name.text,
            parameters(rule)
        );
        refuse("`|=` keeps the rule's parameters and visibility", &help)
    } else {
        Ok(())
    }
}
