//! What finds the bindings of a node's children from their kinds.

use super::wire::wired;
use super::{FieldId, Lists, NameId, Row, Table, TerminalId};
use crate::index::index;
use crate::prelude::*;

index! {
    /// The bindings that cover one child.
    pub struct BindingsId;
    /// A state of the [`FieldMatchers`].
    pub struct MatchStateId;
}

impl BindingsId {
    /// Those of a child that is not bound.
    pub const NONE: Self = Self(0);
}

/// What a node of a tree is of. A rule with `#[leaf]` counts as its token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum NodeKind {
    /// It has children, or may have.
    Rule(NameId),
    /// It has none.
    Token(TerminalId),
}

impl Row for NodeKind {
    const BYTES: usize = <(bool, u32)>::BYTES;

    #[inline]
    fn read(bytes: &[u8]) -> Self {
        let (is_rule, number) = Row::read(bytes);
        if is_rule { Self::Rule(NameId(number)) } else { Self::Token(TerminalId(number)) }
    }

    fn write(self, bytes: &mut Vec<u8>) {
        match self {
            Self::Rule(name) => (true, name.0).write(bytes),
            Self::Token(terminal) => (false, terminal.0).write(bytes),
        }
    }
}

wired! {
    /// Automata that read a node's children from the last to the first. They are not deterministic, but all ways to
    /// a final state give the children the same bindings.
    pub struct FieldMatchers {
        /// By `AlternativeId`. None if it has no bindings, or if its productions have [marks](super::Tables::marks).
        pub starts: Table<Option<MatchStateId>>,
        /// By state, each kind of child that can come, with its bindings and the next state.
        pub arrows: Lists<(NodeKind, (BindingsId, MatchStateId))>,
        /// By state.
        pub is_final: Table<bool>,
        /// By [`BindingsId`].
        pub bindings: Lists<FieldId>,
    }
}
