//! Finding keywords, and the rules that take them for names.

use crate::plain::Plain;
use crate::prelude::*;
use relparse_runtime::lexer::begins_as_word;
use relparse_runtime::tables::{Set, Symbol, Tables, Terminal, TerminalId};

/// An operand may be `true` or `null` as well as a name. So many keywords are a list of soft ones.
const MANY_KEYWORDS: usize = 12;

/// Sets `word_of` and `is_name`.
pub(super) fn find_words(tables: &Tables, terminals: &mut [Terminal]) {
    for keyword in TerminalId::all(terminals.len()) {
        let pattern = pattern_of(tables, keyword);
        terminals[keyword.index()].word_of = pattern;
        if let Some(pattern) = pattern {
            terminals[pattern.index()].is_name = true;
        }
    }
}

fn pattern_of(tables: &Tables, keyword: TerminalId) -> Option<TerminalId> {
    let literal = tables.terminals[keyword].literal.as_deref()?;
    if !begins_as_word(literal) {
        return None;
    }
    let matches = tables.lexicon.matches_of(literal).flatten();
    let mut rivals = matches.flat_map(|outcome| tables.terminals_of(outcome));
    rivals.find(|rival| tables.terminals.get(rival.index()).is_some_and(|own| own.literal.is_none()))
}

/// By rule, whether it is a choice between a name and soft keywords.
pub(super) fn find_rules(
    plain: &Plain,
    leads: &[Vec<(Symbol, bool)>],
    is_flat: &[bool],
    terminals: &[Terminal],
) -> Vec<bool> {
    let is_name = |(alone, &is_flat): (&Set, &bool)| {
        let is_soft =
            |&token: &u32| terminals[TerminalId(token)].word_of.is_some_and(|name| alone.contains(name.0));
        let keywords = alone.iter().filter(is_soft).count();
        keywords >= if is_flat { 1 } else { MANY_KEYWORDS }
    };
    lone_tokens(plain, leads).iter().zip(is_flat).map(is_name).collect()
}

/// By rule, the terminals that can be all of it.
fn lone_tokens(plain: &Plain, leads: &[Vec<(Symbol, bool)>]) -> Vec<Set> {
    let mut alone = vec![Set::default(); plain.rules.len()];
    plain.bottom_up(|rule| {
        let mut found = Set::default();
        for &(symbol, _) in leads[rule].iter().filter(|&&(_, is_whole)| is_whole) {
            match symbol {
                Symbol::Terminal(terminal) => found.insert(terminal.0),
                Symbol::Rule(inner) => found.absorb(&alone[inner]),
            };
        }
        alone[rule].absorb(&found)
    });
    alone
}
