//! The tables for `indentation`.

use crate::alphabet::Alphabet;
use crate::grammar::Grammar;
use crate::prelude::*;
use crate::resolve::Terminals;
use crate::sets::Sets;
use relparse_runtime::tables::{ClassId, Dfa, Indentation, Lexicon, Outcome, TerminalId};

pub(super) fn tables(
    grammar: &Grammar,
    terminals: &Terminals,
    lexicon: &Lexicon,
    alphabet: &Alphabet,
    sets: &Sets,
) -> Option<Indentation> {
    let first = grammar.indentation.as_ref()?.first_token + 1;
    let [newline, indent, dedent] = [0, 1, 2].map(|offset| ClassId::new(first + offset));
    let is_bracket = |members: &[TerminalId], side: usize| {
        terminals.brackets.iter().any(|pair| members.contains(&pair[side]))
    };
    let brackets: Vec<_> =
        alphabet.classes.iter().map(|members| (is_bracket(members, 0), is_bracket(members, 1))).collect();
    Some(Indentation { newline, indent, dedent, brackets, begins_line: begins_line(lexicon, sets) })
}

/// The bytes that are no blank, and that no skip or line break can have after nothing but spaces. If spaces can change
/// the mode, there are none.
fn begins_line(lexicon: &Lexicon, sets: &Sets) -> Vec<bool> {
    let dfa = &lexicon.main;
    let mut states = lexicon.main.cases(Dfa::START);
    let mut done = 0;
    while let Some(&state) = states.get(done) {
        let new: Vec<u16> =
            dfa.cases(dfa.next(state, b' ')).into_iter().filter(|next| !states.contains(next)).collect();
        states = [states, new].concat();
        done += 1;
    }
    let may_skip = |state: u16| {
        matches!(lexicon.whole(dfa.outcome(state)), Outcome::Skip(_) | Outcome::Break)
            || sets.get(dfa.ahead.at(state)).contains(TerminalId::EDGE.0)
    };
    let changes_mode = states.iter().any(|&state| matches!(dfa.outcome(state), Outcome::Change(_)));
    let is_sure = |byte: u8| {
        !changes_mode
            && !b" \t\x0c".contains(&byte)
            && !states.iter().any(|&state| may_skip(dfa.next(state, byte)))
    };
    (0..=u8::MAX).map(is_sure).collect()
}
