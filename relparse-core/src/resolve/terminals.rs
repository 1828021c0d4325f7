//! Numbering the terminals.

use crate::diagnostic::Diagnostics;
use crate::grammar::{Grammar, Matcher, Place, Token};
use crate::prelude::*;
use relparse_runtime::tables::{Terminal, TerminalId};

/// The edge token, then the declared tokens, then the other literals as they appear.
pub(crate) struct Terminals {
    pub(crate) shown: Vec<Terminal>,
    pub(crate) matchers: Vec<Matcher>,
    /// The openings and closings that `indentation` lists.
    pub(crate) brackets: Vec<[TerminalId; 2]>,
    literals: HashMap<String, TerminalId>,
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
        terminals
    }

    fn add(&mut self, shown: Terminal, matcher: Matcher) -> TerminalId {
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

    /// A sentence, with literals as their text and patterns by name.
    pub(crate) fn spell(&self, sentence: &[TerminalId]) -> String {
        let words = sentence.iter().map(|&terminal| &self.shown[terminal]);
        words
            .map(|word| relparse_runtime::error::excerpt(word.literal.as_ref().unwrap_or(&word.name)))
            .collect::<Vec<_>>()
            .join(" ")
    }
}

impl Grammar {
    /// The item that declares `terminal`, if any does.
    pub fn token(&self, terminal: TerminalId) -> Option<&Token> {
        self.tokens.get(terminal.index().checked_sub(1)?)
    }
}
