//! All that the run time knows of a grammar. The macro builds it and embeds it as bytes, which are read where they lie.

mod automata;
mod dfa;
mod fields;
mod gaps;
mod lazy;
mod lexicon;
mod row;
mod rules;
mod set;
mod table;
mod terminal;
mod wire;

pub use automata::{Atomic, AtomicId, Automata, State, StateId};
pub use dfa::{Dfa, Loop, Outcome, Test, TestId};
pub use fields::{BindingsId, FieldMatchers, MatchStateId, NodeKind};
pub use gaps::{GapBits, GapId, Gaps, SpacingId};
pub use lazy::Lazy;
pub use lexicon::{
    Change, ChangeId, Closing, Condition, ConditionId, Contextual, Indentation, Lexicon, ModeId, ModeStep,
    Neighbour, Opening, OpeningId, SkipId,
};
pub use row::Row;
pub use rules::{
    AlternativeId, FieldId, Item, NameId, Origin, OriginId, Production, ProductionId, Rule, RuleId, Symbol,
};
pub use set::{Holders, Set, SetTable};
pub use table::{Lists, Rows, Table};
pub use terminal::{Role, Terminal, mirrored};

use crate::content::Content;
use crate::index::index;
use crate::prelude::*;
use wire::{Wire, wired};

index! {
    /// A kind of token.
    pub struct TerminalId;
    /// The terminals that one piece of text may be. Class `n` is terminal `n` alone, for every terminal;
    /// the classes after those are ties between patterns, and last come the variants for [`Gaps`].
    pub struct ClassId;
    /// A set of classes in [`Tables::sets`]. It has a class if it has any terminal of that class.
    pub struct SetId;
    /// An entry point, in the order of declaration.
    pub struct EntryId;
    /// The generated code's stack for the values of one type.
    pub struct ValueStackId;
}

impl TerminalId {
    /// Stands before the first token and after the last.
    pub const EDGE: Self = Self(0);

    /// The class of this terminal alone.
    pub const fn class(self) -> ClassId {
        ClassId(self.0)
    }
}

impl SetId {
    /// The set with no members.
    pub const EMPTY: Self = Self(0);
}

wired! {
    /// A compiled grammar.
    pub struct Tables {
        /// By [`TerminalId`].
        pub terminals: Lazy<Vec<Terminal>>,
        /// How many those are.
        pub terminal_count: u32,
        /// How many of them the user has names for. The rest are the characters of a scannerless grammar.
        pub named_count: u32,
        /// Whether some rule [spells a token out](Rule::token).
        pub has_leaves: bool,
        /// Without a lexer, an entry point that reads a token's terminal, and then one of its texts.
        pub token_entry: Option<EntryId>,
        /// By [`ClassId`]. Look-ahead may add terminals that are numbered after the classes.
        pub classes: Lists<TerminalId>,
        /// By [`SetId`].
        pub sets: SetTable,
        /// By [`NameId`], what messages call the rule.
        pub labels: Lazy<Vec<Option<String>>>,
        /// By rule, the symbols that can begin its productions, each with whether it can be all of one.
        pub leads: Lists<(Symbol, bool)>,
        /// For the lexer.
        pub lexicon: Lexicon,
        /// Minimised without regard to productions. It can only say yes or no.
        pub recognition: Automata,
        /// Keeps every production apart, for counts, trees and values.
        pub derivation: Automata,
        /// By the [`StateId`] of `derivation`.
        pub items: Table<Item>,
        /// By [`RuleId`].
        pub rules: Table<Rule>,
        /// By rule, its productions that can match the empty text.
        pub nullings: Lists<ProductionId>,
        /// By rule, what its cheapest match with tokens costs, and the symbols of that which have tokens.
        pub cheapest: Lazy<Vec<(u32, Vec<Symbol>)>>,
        /// By [`ProductionId`].
        pub productions: Table<Production>,
        /// By [`OriginId`].
        pub origins: Table<Origin>,
        /// By origin, its bindings, and with None its separator, each with how many symbols come after that one.
        /// It has none if the `matchers` do without them.
        pub marks: Lists<(u32, Option<FieldId>)>,
        /// For the fields of trees.
        pub matchers: FieldMatchers,
        /// By [`NameId`].
        pub names: Lazy<Vec<String>>,
        /// By [`AlternativeId`], its rule.
        pub owners: Table<NameId>,
        /// By [`FieldId`].
        pub fields: Lazy<Vec<String>>,
        /// Whether some rule of the user's has `#[prefer_first]`.
        pub prefers_first: bool,
        /// Whether some rule has `#[prefer_longest]`.
        pub prefers_longest: bool,
        /// The action codes that do something. Scripts for typed values leave the others out.
        pub actions: Set,
        /// By action code, the stack that it leaves a value on.
        pub targets: Table<Option<ValueStackId>>,
    }
}

impl Tables {
    /// The bytes that the macro embeds.
    pub fn encode(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.write(&mut bytes);
        bytes
    }

    /// Reads what [`Self::encode`] wrote.
    pub fn decode(mut bytes: &'static [u8]) -> Self {
        Self::read(&mut bytes)
    }

    /// Whether `set` has `class`.
    #[inline(always)]
    pub fn has(&self, set: SetId, class: ClassId) -> bool {
        self.sets.has(set, class.0)
    }

    /// How many classes the lexer has.
    pub fn class_count(&self) -> usize {
        self.lexicon.gaps.unspaced as usize
    }

    /// The terminal that stands for `class` in messages and repairs.
    #[inline]
    pub fn first_terminal(&self, class: ClassId) -> TerminalId {
        self.classes.at(class).at(0usize)
    }

    /// That of the first terminal of `class`.
    #[inline]
    pub fn terminal(&self, class: ClassId) -> &Terminal {
        match self.terminals.get(class.index()) {
            Some(alone) => alone,
            None => &self.terminals[self.first_terminal(class)],
        }
    }

    /// The texts that the lexer may read as `class`, plainest first.
    pub fn texts(&self, class: ClassId) -> impl Iterator<Item = &str> {
        let spellings = &self.lexicon.spellings[self.lexicon.gaps.split(class).0];
        spellings.iter().chain(&self.terminal(class).literal).map(String::as_str)
    }

    /// What is written for `class`, and what actions are given, if recovery inserts it.
    pub fn stand_in(&self, class: ClassId) -> &str {
        self.texts(class).next().unwrap_or_default()
    }

    /// The same as a part of an input.
    pub fn stand_in_content(&self, class: ClassId) -> Content<'_> {
        match self.lexicon.reads_bytes {
            true => Content::Bytes(&self.lexicon.stand_ins[self.lexicon.gaps.split(class).0]),
            false => Content::Text(self.stand_in(class)),
        }
    }

    /// The terminals in a set of classes, without [`TerminalId::EDGE`].
    pub fn terminals_in(&self, set: &Set) -> Vec<TerminalId> {
        TerminalId::all(self.terminals.len()).skip(1).filter(|terminal| set.contains(terminal.0)).collect()
    }

    /// The first class that `terminal` reads. Only one that look-ahead has narrowed may not read its own.
    pub fn class_of(&self, terminal: TerminalId) -> ClassId {
        if terminal.index() < self.terminals.len() {
            return terminal.class();
        }
        ClassId::new(self.classes.iter().position(|members| members.contains(terminal)).unwrap_or(0))
    }

    /// The first class that `terminal` reads and that a text can have.
    pub fn spaced_class_of(&self, terminal: TerminalId) -> ClassId {
        let gaps = &self.lexicon.gaps;
        let class = self.class_of(terminal);
        let mut variants = gaps.all().map(|spacing| gaps.spaced(class, spacing));
        variants.find(|&variant| self.classes.at(variant).contains(terminal)).unwrap_or(class)
    }

    /// The terminals of the token that `outcome` is, or opens.
    #[inline]
    pub fn terminals_of(&self, outcome: Outcome) -> Rows<'_, TerminalId> {
        if let Outcome::Token(class) = self.lexicon.whole(outcome) {
            self.classes.at(class)
        } else {
            Rows::default()
        }
    }

    /// Those among them that the user has names for.
    pub fn named_in(&self, set: &Set) -> Vec<TerminalId> {
        TerminalId::all(self.named_count as usize)
            .skip(1)
            .filter(|terminal| set.contains(terminal.0))
            .collect()
    }

    /// Whether the rules read characters.
    pub fn is_scannerless(&self) -> bool {
        self.token_entry.is_some()
    }

    /// What the user wrote for `production`, unless it only links precedence levels.
    pub fn origin(&self, production: ProductionId) -> Option<Origin> {
        self.productions.at(production).origin.map(|origin| self.origins.at(origin))
    }

    /// Whether a step down to a tighter precedence level ends in `state`.
    pub fn is_level(&self, state: StateId) -> bool {
        self.derivation.reduces.at(state).any(|production| self.origin(production).is_none())
    }

    /// The rank of the operator that `state` lies in, if its rule [climbs](Rule::climbs).
    pub fn operator(&self, state: StateId) -> Option<u32> {
        self.origins.at(self.items.at(state).origins?.0).operator
    }

    /// Whether `state` is on the way from a rule that climbs down to its first operand, where nothing is chosen yet.
    pub fn is_climb(&self, state: StateId) -> bool {
        self.rules.at(self.items.at(state).rule).climbs
            && (self.is_level(state) || self.operator(state).is_some())
    }

    /// The alternative of a named rule that `production` stands for, if any.
    pub fn alternative(&self, production: ProductionId) -> Option<AlternativeId> {
        self.origin(production)?.alternative
    }

    /// Whether some readings may be preferred to others.
    pub fn has_preferences(&self) -> bool {
        self.prefers_first || self.prefers_longest
    }

    /// The production by which `rule` matches the empty text, if it has one that is preferred to all others.
    #[inline]
    pub fn nulling(&self, rule: RuleId) -> Option<ProductionId> {
        let nullings = self.nullings.at(rule);
        if nullings.len() == 1 { Some(nullings.at(0usize)) } else { self.preferred_nulling(rule) }
    }

    fn preferred_nulling(&self, rule: RuleId) -> Option<ProductionId> {
        let nullings = self.nullings.at(rule);
        let rule = self.rules.at(rule);
        let origin = |production: ProductionId| self.productions.at(production).origin;
        let least = nullings.clone().map(origin).min()??;
        let mut best = nullings.filter(|&production| origin(production) == Some(least));
        best.next().filter(|_| rule.settled && rule.lazy_rounds.is_none() && best.next().is_none())
    }

    /// The action code that pushes the value of a token.
    pub fn shift_code(&self, terminal: TerminalId) -> u32 {
        terminal.0
    }

    /// The action code that builds the value of a production.
    pub fn reduce_code(&self, origin: OriginId) -> u32 {
        self.terminal_count + origin.0
    }

    /// The action code that pushes the value of a production's last token and then builds its own.
    pub fn fused_code(&self, origin: OriginId) -> u32 {
        self.reduce_code(origin) + self.origins.len() as u32
    }

    /// The action code that joins several readings of a rule into one value.
    pub fn sum_code(&self, base: RuleId) -> u32 {
        self.terminal_count + 2 * self.origins.len() as u32 + base.0
    }

    /// The action code that drops the top value of a stack.
    pub fn drop_code(&self, stack: ValueStackId) -> u32 {
        self.sum_code(RuleId::new(self.rules.len())) + stack.0
    }
}
