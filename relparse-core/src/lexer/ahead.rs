//! What each state of the lexer can still lead to.

use crate::alphabet::Alphabet;
use crate::analysis::fixpoint;
use crate::automata::Sets;
use crate::prelude::*;
use relparse_runtime::tables::{Contextual, Dfa, Lexicon, Outcome, Set, TerminalId};

/// Fills in the sets of the main automaton, and makes the tables for the one `in_context`, whose contextual terminals
/// are `wanted`.
pub(super) fn complete(
    lexicon: &mut Lexicon,
    in_context: Option<Dfa>,
    wanted: &Set,
    alphabet: &Alphabet,
    sets: &mut Sets,
) {
    let terminals = |outcomes: &[Outcome]| -> Set {
        let of = |&outcome: &Outcome| match lexicon.whole(outcome) {
            Outcome::Token(class) => &alphabet.classes[class][..],
            _ => &[TerminalId::EDGE],
        };
        outcomes.iter().flat_map(of).map(|terminal| terminal.0).collect()
    };
    // In the main automaton only the best match of a state can be taken. In the other, any that is expected.
    let best = lexicon
        .main
        .states
        .iter()
        .map(|state| terminals(state.matches.get(..1).unwrap_or_default()))
        .gather();
    let all: Vec<Set> =
        in_context.iter().flat_map(|dfa| &dfa.states).map(|state| terminals(&state.matches)).gather();
    fill(&mut lexicon.main, best, alphabet, sets);
    lexicon.contextual = in_context.map(|mut lexer| {
        let reached = fill(&mut lexer, all.clone(), alphabet, sets);
        let mut own = |terminals: Set| sets.intern(&terminals.intersection(wanted));
        let starts = lexer.cases(Dfa::START);
        let beginning = (0..=u8::MAX)
            .map(|byte| own(union(&reached, starts.iter().map(|&start| lexer.next(start, byte).into()))));
        let beginning = beginning.gather();
        let terminals = all.iter().zip(&lexer.states).map(|(ending, state)| {
            let ahead = sets.get(state.ahead).intersection(wanted);
            (sets.intern(&ending.intersection(wanted)), sets.intern(&ahead))
        });
        Contextual { terminals: terminals.gather(), beginning, lexer }
    });
}

/// Given by state the terminals that end there, returns those that end there or later.
fn fill(dfa: &mut Dfa, mut reached: Vec<Set>, alphabet: &Alphabet, sets: &mut Sets) -> Vec<Set> {
    let successors = |(row, &outcome): (&[u16; 256], &Outcome)| {
        let mut next = if let Outcome::Test(test) = outcome {
            vec![dfa.tests[test].no, dfa.tests[test].yes]
        } else {
            row.to_vec()
        };
        next.dedup();
        next.order();
        next.dedup();
        next.into_iter().filter(|&next| next != Dfa::DEAD).map(usize::from).gather()
    };
    let successors: Vec<Vec<usize>> = dfa.rows.iter().zip(&dfa.outcomes).map(successors).gather();
    fixpoint(successors.clone(), |state| {
        let ahead = union(&reached, successors[state].iter().copied());
        reached[state].absorb(&ahead)
    });
    for (state, successors) in dfa.states.iter_mut().zip(successors) {
        state.ahead = sets.intern(&alphabet.classes_in(&union(&reached, successors.into_iter())));
    }
    reached
}

fn union(sets: &[Set], states: impl Iterator<Item = usize>) -> Set {
    states.fold(Set::default(), |mut union, state| {
        union.absorb(&sets[state]);
        union
    })
}
