//! What each state of the lexer can still lead to.

use crate::alphabet::Alphabet;
use crate::analysis::fixpoint;
use crate::prelude::*;
use crate::sets::Sets;
use relparse_runtime::tables::{Contextual, Dfa, Lexicon, ModeId, Outcome, Rows, Set, TerminalId};

/// Fills in the sets of the main automaton, and makes the tables for the one `in_context`, whose contextual terminals
/// are `wanted`.
pub(super) fn complete(
    lexicon: &mut Lexicon,
    in_context: Option<Dfa>,
    wanted: &Set,
    alphabet: &Alphabet,
    sets: &mut Sets,
) {
    let terminals = |outcomes: Rows<Outcome>, most: usize| -> Set {
        let of = |outcome: Outcome| match lexicon.whole(outcome) {
            Outcome::Token(class) => &alphabet.classes[class][..],
            _ => &[TerminalId::EDGE],
        };
        outcomes.take(most).flat_map(of).map(|terminal| terminal.0).collect()
    };
    // In the main automaton only the best match of a state can be taken. In the other, any that is expected.
    let best = lexicon.main.matches.iter().map(|matches| terminals(matches, 1)).collect();
    let all = in_context.iter().flat_map(|dfa| dfa.matches.iter());
    let all: Vec<Set> = all.map(|matches| terminals(matches, usize::MAX)).collect();
    fill(&mut lexicon.main, best, alphabet, sets);
    let modes = lexicon.modes as usize;
    lexicon.contextual = in_context.map(|mut lexer| {
        let reached = fill(&mut lexer, all.clone(), alphabet, sets);
        let mut own = |terminals: Set| sets.intern(&terminals.intersection(wanted));
        let starts: Vec<u16> = ModeId::all(modes).flat_map(|mode| lexer.cases(mode.start())).collect();
        let beginning = (0..=u8::MAX)
            .map(|byte| own(union(&reached, starts.iter().map(|&start| lexer.next(start, byte).into()))));
        let beginning = beginning.collect();
        let terminals = all.iter().zip(lexer.ahead.iter()).map(|(ending, ahead)| {
            let ahead = sets.get(ahead).intersection(wanted);
            (sets.intern(&ending.intersection(wanted)), sets.intern(&ahead))
        });
        let terminals = terminals.collect();
        Contextual { terminals, beginning, all: sets.intern(wanted), lexer }
    });
}

/// Given by state the terminals that end there, returns those that end there or later.
fn fill(dfa: &mut Dfa, mut reached: Vec<Set>, alphabet: &Alphabet, sets: &mut Sets) -> Vec<Set> {
    let successors = successors(dfa);
    fixpoint(successors.clone(), |state| {
        let ahead = union(&reached, successors[state].iter().copied());
        reached[state].absorb(&ahead)
    });
    for successors in successors {
        dfa.ahead.push(sets.intern(&alphabet.classes_in(&union(&reached, successors.into_iter()))));
    }
    reached
}

/// By state, the live ones that a byte or its test leads to.
fn successors(dfa: &Dfa) -> Vec<Vec<usize>> {
    let of_state = |state: u16| {
        let mut next: Vec<u16> = match dfa.outcome(state) {
            Outcome::Test(test) => vec![dfa.tests.at(test).no, dfa.tests.at(test).yes],
            _ => dfa.successors(state).collect(),
        };
        next.dedup();
        next.sort_unstable();
        next.dedup();
        next.into_iter().filter(|&next| next != Dfa::DEAD).map(usize::from).collect()
    };
    (0..dfa.outcomes.len() as u16).map(of_state).collect()
}

fn union(sets: &[Set], states: impl Iterator<Item = usize>) -> Set {
    states.fold(Set::default(), |mut union, state| {
        union.absorb(&sets[state]);
        union
    })
}
