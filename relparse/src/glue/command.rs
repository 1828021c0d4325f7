//! What the command needs, which runs grammars that have no Rust types.

#[cfg(feature = "report")]
pub use crate::error::{
    escapes::{escaped, printable},
    report::Notice,
};
pub use crate::tree::Row;

use crate::names::Names;
use crate::{Error, Grammar, Tree};

/// Stands for any grammar. It has no enums, so its nodes have only their names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Untyped;

impl Grammar for Untyped {
    type Terminal = u8;
    type Rule = u8;
    type Production = u8;

    const NAMES: Names<Self> = Names {
        terminals: &[],
        rules: &[],
        productions: &[],
        terminal_number: usize::from,
        rule_of: u8::from,
    };
}

/// All nodes, parents first and from left to right.
pub fn rows<'tree, 'input, G: Grammar>(
    tree: &'tree Tree<'input, G>,
) -> impl Iterator<Item = Row<'tree, 'input, G>> {
    tree.root().rows()
}

/// The public form of an error of the engine.
pub fn public(error: relparse_runtime::error::Error) -> Error {
    Error(error)
}
