//! What stands in for the lexer of a scannerless grammar.
//!
//! The automaton only finds the class of each character. The user's literals and patterns become rules over those.

mod partition;
mod speller;

pub(crate) use speller::Speller;

use regex_syntax::hir::Hir;

use super::pattern::Reader;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{Grammar, Place};
use crate::prelude::*;
use crate::resolve::Terminals;
use partition::partition;
use relparse_runtime::tables::{Terminal, TerminalId};

#[derive(Default)]
pub(crate) struct Characters {
    /// One for each class. They are numbered after the user's terminals.
    pub(crate) terminals: Vec<Terminal>,
    /// By the user's terminal. A leaf has none, and neither has one with a mistake.
    pub(crate) spellers: Vec<Option<Speller>>,
}

/// With a pattern for each class.
pub(super) fn read(
    grammar: &Grammar,
    terminals: &Terminals,
    reader: &mut Reader,
    diagnostics: &mut Diagnostics,
) -> (Characters, Vec<Hir>) {
    let mut patterns = Vec::new();
    for terminal in TerminalId::all(terminals.matchers.len()) {
        let read = reader.read_without_lexer(&terminals.matchers[terminal], grammar.token(terminal));
        patterns.push(read.map_err(|mistake| diagnostics.found.extend(mistake)).ok());
    }
    let classes = partition(patterns.iter().flatten().map(|pattern| &pattern.0), grammar.bytes.is_some());
    let samples: Vec<_> = (patterns.len() as u32..).zip(classes.iter().map(|class| class.sample())).collect();
    let speller = |pattern: &Option<(Hir, Place)>| {
        let (pattern, place) = pattern.as_ref()?;
        checked(Speller::new(pattern, &samples), *place).map_err(|mistake| diagnostics.add(mistake)).ok()
    };
    let characters = Characters {
        terminals: classes.iter().map(|class| class.terminal()).collect(),
        spellers: patterns.iter().map(speller).collect(),
    };
    (characters, classes.iter().map(|class| class.pattern()).collect())
}

fn checked(speller: Option<Speller>, place: Place) -> Result<Speller, Diagnostic> {
    const MOST_STAGES: usize = 5_000;
    let Some(speller) = speller.filter(|speller| speller.0.len() <= MOST_STAGES) else {
        let message =
            format!("this pattern is too large: its automaton would pass its budget of {MOST_STAGES} states");
        return Err(Diagnostic::error(
            place,
            message,
            "use smaller counts in `{m,n}`, or write it as a rule",
        ));
    };
    if speller.0.iter().all(|stage| !stage.is_final) {
        return Err(Diagnostic::error(place, "this pattern matches no text", "correct the pattern"));
    }
    Ok(speller)
}
