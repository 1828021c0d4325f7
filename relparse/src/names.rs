//! The generated types that name the parts of a grammar.

use core::fmt::{Debug, Display};
use core::hash::{Hash, Hasher};
use core::ops::Range;

use relparse_runtime::tables::{AlternativeId, NameId, TerminalId};

/// Ties a parser struct to the enums that name its parts. Only [`grammar!`](crate::grammar) implements it.
pub trait Grammar: Copy + Debug + Eq + Send + Sync + 'static {
    /// The kinds of token: for `struct Calc`, `CalcTerminal`.
    type Terminal: Copy + Debug + Display + Ord + Hash + Send + Sync;
    /// The rules: for `struct Calc`, `CalcRule`.
    type Rule: Copy + Debug + Display + Ord + Hash + Send + Sync;
    /// The alternatives of the rules: for `struct Calc`, `CalcProduction`.
    type Production: Copy + Debug + Display + Ord + Hash + Send + Sync;

    #[doc(hidden)]
    const NAMES: Names<Self>;
}

/// The way between the engine's numbers and a grammar's enums.
#[doc(hidden)]
pub struct Names<G: Grammar> {
    pub terminals: &'static [G::Terminal],
    pub rules: &'static [G::Rule],
    pub productions: &'static [G::Production],
    pub terminal_number: fn(G::Terminal) -> usize,
    pub rule_of: fn(G::Production) -> G::Rule,
}

/// The enum has no variant for the engine's edge token, which is number 0.
#[doc(hidden)]
pub fn terminal<G: Grammar>(terminal: TerminalId) -> G::Terminal {
    G::NAMES.terminals[terminal.index() - 1]
}

pub(crate) fn terminal_id<G: Grammar>(terminal: G::Terminal) -> TerminalId {
    TerminalId::new((G::NAMES.terminal_number)(terminal) + 1)
}

pub(crate) fn rule<G: Grammar>(name: NameId) -> G::Rule {
    G::NAMES.rules[name.index()]
}

pub(crate) fn production<G: Grammar>(alternative: AlternativeId) -> G::Production {
    G::NAMES.productions[alternative.index()]
}

/// One step of a derivation. A rule is its `Call`, the steps of its symbols from left to right, and its
/// `Reduce`. Groups, options and repetitions take no steps of their own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step<'input, G: Grammar> {
    /// A token is read.
    #[non_exhaustive]
    Shift {
        /// Its kind.
        terminal: G::Terminal,
        /// Its text. After `bytes;`, it is empty if that is not UTF-8.
        text: &'input str,
        /// The same, in any grammar.
        bytes: &'input [u8],
        /// Where it is, in bytes.
        span: Range<usize>,
    },
    /// A rule begins.
    Call(G::Rule),
    /// A rule ends, by this alternative.
    Reduce(G::Production),
}

impl<G: Grammar> Hash for Step<'_, G> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        core::mem::discriminant(self).hash(hasher);
        match self {
            Self::Shift { terminal, span, .. } => (terminal, span).hash(hasher),
            Self::Call(rule) => rule.hash(hasher),
            Self::Reduce(production) => production.hash(hasher),
        }
    }
}
