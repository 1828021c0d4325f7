//! The recursive transition network and its atomic automata.

use super::row::rows;
use super::wire::wired;
use super::{Lists, ProductionId, RuleId, SetId, Symbol, Table};
use crate::index::index;
use crate::prelude::*;

index! {
    /// A state of the network.
    pub struct StateId;
    /// A state of the atomic automata.
    pub struct AtomicId;
}

impl AtomicId {
    /// Lies under an entry point. It has no edges and is not final.
    pub const STOP: Self = Self(0);
}

rows! {
    /// A place inside a rule. A call either reads at least one token or is nulled, and those are separate
    /// transitions: that is the paper's non-redundant form.
    pub struct State {
        /// What can be read next within the rule.
        pub first: SetId,
        /// Whether the rule can finish from here without reading.
        pub nullable: bool,
        /// Whether its [`Item`](super::Item) has one symbol. It means nothing in the automata for recognition.
        pub has_one_symbol: bool,
    }

    /// "Rule `N` was called, and its left corner `X` has just finished": the regular set of stacks that
    /// lie between the two.
    pub struct Atomic {
        /// If `X` is `N`, what may follow `N` anywhere. Otherwise empty.
        pub exit: SetId,
        /// What can come next, within `N` or after it.
        pub lookahead: SetId,
        /// Whether `N` can go on reading.
        pub reads: bool,
        /// If `N` can finish without reading, what may follow it anywhere. Otherwise empty.
        pub follow: SetId,
        /// Whether a [token](super::Rule::token) would end on the way to that.
        pub ends_token: bool,
        /// The [weight](State::weight) of the lightest of those stacks.
        pub weight: u32,
    }
}

impl State {
    /// A stack weighs the sum of the numbers of its states, but for those that can only finish. So sets of stacks that
    /// are equal but for those have lightest ones of equal weight, and others seldom do.
    #[inline]
    pub fn weight(self, id: StateId) -> u32 {
        if self.first == SetId::EMPTY { 0 } else { id.0 + 1 }
    }
}

wired! {
    /// One network with its atomic automata.
    pub struct Automata {
        /// By [`StateId`].
        pub states: Table<State>,
        /// By state, its shifts, and its calls that read.
        pub reads: Lists<(Symbol, StateId)>,
        /// By state, where its nulled calls lead.
        pub nulls: Lists<StateId>,
        /// By state, the productions that end there.
        pub reduces: Lists<ProductionId>,
        /// By [`AtomicId`].
        pub atomics: Table<Atomic>,
        /// By atomic state, its edges: the state after `X` in some rule `B`, with the atomic state of `N` and `B`.
        pub climbs: Lists<(StateId, AtomicId)>,
        /// For each called rule, its left corners, ascending, with the atomic state after each. A terminal is among
        /// them only if it begins many productions there. Otherwise a thousand soft keywords would each have an atomic
        /// state in every rule that can begin with a name.
        pub corners: Lists<(Symbol, AtomicId)>,
        /// By terminal, each rule that has it first, with the state after it.
        pub beginnings: Lists<(RuleId, StateId)>,
        /// For each entry point, the state after the opening edge token.
        pub entries: Table<StateId>,
    }
}
