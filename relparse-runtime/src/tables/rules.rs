//! The grammar as plain productions, and the way back to what the user wrote.

use core::cmp::Ordering;

use super::row::rows;
use super::{Row, SetId, StateId, TerminalId};
use crate::index::index;
use crate::prelude::*;

index! {
    /// A rule of the plain grammar: a named one, a helper, or a copy made for precedence.
    pub struct RuleId;
    /// A production of the plain grammar.
    pub struct ProductionId;
    /// A production as it was before precedence copied it. Within a rule, lower is preferred.
    pub struct OriginId;
    /// A rule as the user declared it.
    pub struct NameId;
    /// An alternative of a declared rule, numbered through the whole grammar.
    pub struct AlternativeId;
    /// The name of a binding.
    pub struct FieldId;
}

/// A terminal or a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// Matches one token.
    Terminal(TerminalId),
    /// Calls a rule.
    Rule(RuleId),
}

impl Symbol {
    const RULE: u32 = 1 << 31;

    /// Terminals come before rules.
    #[inline(always)]
    fn code(self) -> u32 {
        match self {
            Self::Terminal(terminal) => terminal.0,
            Self::Rule(rule) => Self::RULE | rule.0,
        }
    }
}

impl Ord for Symbol {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        self.code().cmp(&other.code())
    }
}

impl PartialOrd for Symbol {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Default for Symbol {
    fn default() -> Self {
        Self::Terminal(TerminalId::EDGE)
    }
}

impl Row for Symbol {
    const BYTES: usize = 4;

    fn write(self, bytes: &mut Vec<u8>) {
        self.code().write(bytes);
    }

    #[inline]
    fn read(bytes: &[u8]) -> Self {
        let code = u32::read(bytes);
        if code < Self::RULE {
            Self::Terminal(TerminalId(code))
        } else {
            Self::Rule(RuleId(code - Self::RULE))
        }
    }
}

rows! {
    /// The symbols that lead to a state. Left-factoring makes each rule a tree of states, so they are unique.
    pub struct Item {
        /// The state before `symbol`.
        pub parent: StateId,
        /// The last symbol.
        pub symbol: Symbol,
        /// How many symbols there are. A rule's start has none, and its other fields mean nothing.
        pub length: u32,
        /// The rule that the state belongs to.
        pub rule: RuleId,
        /// The least and the greatest origin among the productions that pass through it.
        pub origins: Option<(OriginId, OriginId)>,
    }

    /// A rule of the plain grammar.
    pub struct Rule {
        /// The declared rule that it stands for. Helpers have none.
        pub name: Option<NameId>,
        /// The same, or for a helper, the declared rule that it is first written in.
        pub owner: NameId,
        /// The rule that it is a copy of, or itself.
        pub base: RuleId,
        /// What can begin it.
        pub first: SetId,
        /// If set, the rule stands for any number of empty rounds of that rule.
        pub star_of: Option<RuleId>,
        /// If set, the rule is a repetition, `first | itself next`, and this says whether it is lazy.
        pub lazy_rounds: Option<bool>,
        /// Whether `#[prefer_first]` covers the choices made in it.
        pub settled: bool,
        /// Whether two of its readings are first told apart by where they end, as under `#[prefer_longest]`.
        pub longest: bool,
        /// Whether neither then wins. Nothing inside a leaf may choose its length, unless an attribute says so.
        pub has_open_end: bool,
        /// If set, the rule spells this token out, and is that token to all that reads one derivation.
        pub token: Option<TerminalId>,
        /// Whether it lies inside such a token. It then has no name, and no rule outside calls it.
        pub is_hidden: bool,
        /// Whether messages call it by the label of its owner, though it has no name.
        pub is_labelled: bool,
        /// Whether its readings are ordered as by a parser that climbs precedence: an operand, and then at each
        /// turn an operator, or last of all, the end.
        pub climbs: bool,
        /// Whether it is a choice between a name and soft keywords.
        pub is_name: bool,
    }

    /// A production of the plain grammar.
    pub struct Production {
        /// The rule that it belongs to.
        pub rule: RuleId,
        /// The state of the derivation network after its last symbol.
        pub end: StateId,
        /// None for a link between precedence levels, which is no choice of the user's.
        pub origin: Option<OriginId>,
        /// How many symbols it has.
        pub length: u32,
        /// Whether it is a round of a repetition, or an operator after its first operand.
        pub is_link: bool,
    }

    /// A production before precedence.
    pub struct Origin {
        /// None in a helper.
        pub alternative: Option<AlternativeId>,
        /// Its position among the productions of its rule, from 0.
        pub position: u32,
        /// If its rule climbs and it begins with that rule: its rank among the operators. Lower is preferred.
        pub operator: Option<u32>,
        /// Whether it is `_`. Its value is then the token's text, whatever the token's own would be.
        pub is_wildcard: bool,
        /// Whether its rule has `#[inline]`.
        pub is_inline: bool,
        /// Whether its rule is an entry point.
        pub is_entry: bool,
    }
}
