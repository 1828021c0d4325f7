//! How each production makes its value, for the code generator.

use crate::grammar::Place;
use crate::prelude::*;
use relparse_runtime::tables::{NameId, RuleId, Set, Symbol, TerminalId};

/// The type of a value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    /// `&'input str`.
    Text,
    /// `&'static str`.
    Spelling,
    /// The declared type of a token.
    Token(TerminalId),
    /// The declared type of a rule, with the types of its arguments.
    Rule(NameId, Vec<Type>),
    /// `Option`.
    Option(Box<Type>),
    /// `Vec`.
    List(Box<Type>),
    /// A tuple, of any length but one.
    Tuple(Vec<Type>),
}

impl Type {
    /// `()`.
    pub const UNIT: Self = Self::Tuple(Vec::new());

    pub(super) fn of_all(mut types: Vec<Self>) -> Self {
        if types.len() == 1 { types.remove(0) } else { Self::Tuple(types) }
    }
}

/// What a production does with the values that it keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// The one value, or a tuple of them. In a rule without a type, nothing.
    Pass,
    /// `Some` of the value.
    Present,
    /// `None`.
    Absent,
    /// A list of no items, or of the one value.
    NewList,
    /// The list, with the second value added.
    Push,
    /// The text of the token just read.
    Text,
    /// This literal, as the grammar spells it.
    Spell(TerminalId),
    /// The block or variant that ends this alternative of the rule.
    User,
}

/// One symbol of a production.
#[derive(Clone, Debug)]
pub struct Part {
    /// The symbol.
    pub symbol: Symbol,
    /// Whether the action takes its value. A symbol without one then gives `()`.
    pub kept: bool,
    /// Whether there is input on both sides of it in the production, however short that is.
    pub enclosed: bool,
    /// Whether it is `!a` or `&a`, which is gone by the time that the production is run.
    pub is_test: bool,
}

/// How a production makes its value.
#[derive(Clone, Debug)]
pub struct Recipe {
    /// The rule that it belongs to.
    pub rule: RuleId,
    /// The declared rule and the position of the alternative, unless this is a helper. Each term is one part.
    pub source: Option<(NameId, usize)>,
    /// Its symbols.
    pub parts: Vec<Part>,
    /// What it does.
    pub action: Action,
}

/// The values of a grammar before precedence.
#[derive(Default)]
pub struct Values {
    /// By terminal. A token has none if nothing uses its value.
    pub terminals: Vec<Option<Type>>,
    /// By rule.
    pub rules: Vec<Option<Type>>,
    /// The rules that spell a token out, and have its value.
    pub tokens: HashMap<RuleId, TerminalId>,
    /// The tokens among those that can be empty.
    pub empty_tokens: Set,
    /// By rule, where a helper is first written.
    pub places: Vec<Place>,
    /// By `OriginId`.
    pub recipes: Vec<Recipe>,
    /// By entry point.
    pub entries: Vec<RuleId>,
}

impl Values {
    /// The type of `symbol`, if it has a value.
    pub fn type_of(&self, symbol: Symbol) -> Option<&Type> {
        match symbol {
            Symbol::Terminal(terminal) => self.terminals.get(terminal.index())?.as_ref(),
            Symbol::Rule(rule) => match self.tokens.get(&rule) {
                Some(&terminal) => self.terminals[terminal].as_ref(),
                None => self.rules[rule].as_ref(),
            },
        }
    }
}
