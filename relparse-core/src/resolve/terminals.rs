//! Numbering the terminals.

use crate::diagnostic::Diagnostics;
use crate::grammar::{Grammar, Matcher, Place, Token};
use crate::prelude::*;
use relparse_runtime::content::Content;
use relparse_runtime::tables::{NameId, Terminal, TerminalId};

/// The edge token, the declared tokens, the rules with `#[leaf]`, and then the other literals and patterns as they appear.
pub(crate) struct Terminals {
    pub(crate) shown: Vec<Terminal>,
    pub(crate) matchers: Vec<Matcher>,
    /// The openings and closings that `indentation` lists.
    pub(crate) brackets: Vec<[TerminalId; 2]>,
    literals: HashMap<String, TerminalId>,
    /// The patterns that stand in rules, and the literals that are no text, by how they are written.
    others: HashMap<String, TerminalId>,
    pub(crate) leaves: HashMap<NameId, TerminalId>,
    is_scannerless: bool,
    /// The literals that are tokens of several modes.
    pub(super) shared: Interner<String>,
}

impl Terminals {
    pub(super) fn declare(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Self {
        let edge = Terminal { name: "the end of the input".to_string(), ..Terminal::default() };
        let mut terminals = Self {
            shown: vec![edge],
            matchers: vec![Matcher::Own],
            brackets: Vec::new(),
            literals: HashMap::new(),
            others: HashMap::new(),
            leaves: HashMap::new(),
            is_scannerless: grammar.scannerless.is_some(),
            shared: Interner::default(),
        };
        let mut declared = Interner::default();
        for token in &grammar.tokens {
            let literal = token.literal();
            let name = literal.map_or_else(|| token.name.text.clone(), |(text, _)| format!("{text:?}"));
            let shown = Terminal {
                name,
                literal: literal.map(|(text, _)| text.to_string()),
                label: token.attributes.label.clone(),
                ..Terminal::default()
            };
            let terminal = terminals.add(shown, token.matcher.clone());
            if let (Matcher::Bytes(bytes, _), None) = (&token.matcher, token.attributes.scan) {
                terminals.others.entry(Content::Bytes(bytes).quoted()).or_insert(terminal);
            }
            let Some((text, place)) = literal else { continue };
            let is_first = *terminals.literals.entry(text.to_string()).or_insert(terminal) == terminal;
            if grammar.attributes.like_antlr {
                continue;
            } else if !declared.insert((text, token.attributes.mode)) {
                diagnostics.error(
                    place,
                    format!("the literal {text:?} is declared twice"),
                    "keep one of the two tokens",
                );
                terminals.matchers[terminal] = Matcher::Broken;
            } else if !is_first {
                terminals.shared.insert(text.to_string());
            }
        }
        terminals.add_leaves(grammar);
        terminals
    }

    fn add_leaves(&mut self, grammar: &Grammar) {
        for (name, rule) in
            NameId::all(grammar.rules.len()).zip(&grammar.rules).filter(|own| own.1.attributes.leaf)
        {
            let shown = Terminal {
                name: rule.name.text.clone(),
                label: rule.attributes.label.clone(),
                is_spelled_out: true,
                rule: Some(name),
                ..Terminal::default()
            };
            let terminal = self.add(shown, Matcher::Leaf);
            self.leaves.insert(name, terminal);
        }
    }

    fn add(&mut self, mut shown: Terminal, matcher: Matcher) -> TerminalId {
        shown.is_spelled_out |= self.is_scannerless;
        self.matchers.push(matcher);
        TerminalId::push(&mut self.shown, shown)
    }

    pub(super) fn find_literal(&self, text: &str) -> Option<TerminalId> {
        self.literals.get(text).copied()
    }

    pub(super) fn add_literal(&mut self, text: &str, place: Place) -> TerminalId {
        let shown =
            Terminal { name: format!("{text:?}"), literal: Some(text.to_string()), ..Terminal::default() };
        let terminal = self.add(shown, Matcher::Literal(text.to_string(), place));
        self.literals.insert(text.to_string(), terminal);
        terminal
    }

    /// A pattern or bytes that stand in a rule, and are called `name`.
    pub(super) fn other(&mut self, name: String, matcher: Matcher) -> TerminalId {
        if let Some(&known) = self.others.get(&name) {
            return known;
        }
        let terminal = self.add(Terminal { name: name.clone(), ..Terminal::default() }, matcher);
        self.others.insert(name, terminal);
        terminal
    }

    /// Whether `terminal` has a value without being bound to a name.
    pub(crate) fn has_value(&self, grammar: &Grammar, terminal: TerminalId) -> bool {
        match grammar.token(terminal) {
            Some(token) => token.has_value(),
            None => {
                matches!(self.matchers[terminal], Matcher::Pattern(..)) && self.shown[terminal].name != "_"
            }
        }
    }

    /// A sentence, with literals as their text and patterns by name. None if it has characters.
    pub(crate) fn spell(&self, sentence: &[TerminalId]) -> Option<String> {
        let word = |terminal: &TerminalId| {
            let shown = self.shown.get(terminal.index())?;
            Some(relparse_runtime::error::excerpt(shown.literal.as_ref().unwrap_or(&shown.name)))
        };
        Some(sentence.iter().map(word).collect::<Option<Vec<_>>>()?.join(" "))
    }
}

impl Grammar {
    /// The item that declares `terminal`, if any does.
    pub fn token(&self, terminal: TerminalId) -> Option<&Token> {
        self.tokens.get(terminal.index().checked_sub(1)?)
    }
}
