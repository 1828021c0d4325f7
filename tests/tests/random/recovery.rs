//! Recovery on random grammars and random texts, against the oracle.

use std::cell::Cell;

use relparse::ErrorKind;
use relparse_runtime::error::Error;
use relparse_runtime::record::Dialect;
use tests::check;
use tests::engine::{parsers, program};
use tests::model::{Grammar, sound_grammar};
use tests::oracle::Chart;

/// How many tokens before the error a single edit is always tried.
const NEAR: usize = 6;

fn is_sentence(grammar: &Grammar, text: &str) -> bool {
    !text.contains('?') && Chart::new(grammar, text, false).accepts()
}

/// The text as the errors say that it was repaired, and how many letters that deletes and inserts.
fn repaired(text: &str, errors: &[Error]) -> (String, [usize; 2]) {
    let mut letters = text.to_string();
    let mut counts = [0; 2];
    let mut edits: Vec<_> = errors.iter().flat_map(Error::repair).collect();
    edits.sort_by_key(|edit| edit.span().start);
    for edit in edits.into_iter().rev() {
        let inserted: String = edit.inserted().map(|name| name.trim_matches('"')).collect();
        assert_eq!(edit.text().replace(' ', ""), inserted);
        counts = [counts[0] + edit.span().len(), counts[1] + inserted.len()];
        letters.replace_range(edit.span(), &inserted);
    }
    (letters, counts)
}

fn one_edit_is_enough(grammar: &Grammar, text: &str, error: usize) -> bool {
    let cuts = (error.saturating_sub(NEAR)..=error).flat_map(|at| [at..at, at..text.len().min(at + 1)]);
    cuts.flat_map(|cut| ["", "a", "b"].map(|put| [&text[..cut.start], put, &text[cut.end..]].concat()))
        .any(|edited| is_sentence(grammar, &edited))
}

#[test]
fn any_text_becomes_a_sentence_and_mostly_by_one_edit_if_that_is_enough() {
    let singles = Cell::new(0);
    let longer = Cell::new(0);
    check(200, sound_grammar(), |grammar| {
        let program = program(&grammar, false);
        let mut random = fastrand::Rng::with_seed(1);
        for length in (0..12).chain([40]) {
            let text: String = (0..length)
                .map(|_| random.choice("aaaabbbb?".as_bytes()).map_or('?', |&letter| letter.into()))
                .collect();
            let Err(first) = parsers(&program)[0].recognize(text.as_str().into()) else { continue };
            let results = parsers(&program)
                .map(|parser| parser.derive_recovering(text.as_str().into(), Dialect::Tree, &[]));
            let (derivation, errors) = &results[0];
            let (letters, counts) = repaired(&text, &results[0].1);
            assert!(
                results.iter().all(|other| other.1 == *errors && repaired(&text, &other.1).0 == letters),
                "on {text}"
            );
            assert_eq!(errors[0], first, "on {text}");
            assert_eq!(
                derivation.is_none(),
                errors[errors.len() - 1].kind() == ErrorKind::Ambiguous,
                "on {text}"
            );
            if letters.len() < 24 {
                assert!(is_sentence(&grammar, &letters), "{text} became {letters}");
            }
            if length < 12 && one_edit_is_enough(&grammar, &text, first.span().start) {
                let is_one = counts[0] <= 1 && counts[1] <= 1 && errors[0].repair().len() == 1;
                singles.set(singles.get() + 1);
                longer.set(longer.get() + usize::from(!is_one));
            }
        }
    });
    assert!(singles.get() > 200, "one edit was enough for only {}", singles.get());
    assert!(longer.get() * 10 < singles.get(), "{} of {} got more than one", longer.get(), singles.get());
}

#[test]
fn a_lack_of_memory_ends_recovery_and_changes_no_repair() {
    let endings = Cell::new([0; 2]);
    check(30, sound_grammar(), |grammar| {
        let program = program(&grammar, false);
        let mut random = fastrand::Rng::with_seed(2);
        let text: String = (0..60).map(|_| random.choice(['a', 'a', 'b', 'b', '?']).unwrap()).collect();
        let errors = |memory_bytes: usize| {
            let mut parser = parsers(&program)[0];
            parser.options.limits = parser.options.limits.memory_bytes(memory_bytes);
            parser.derive_recovering(text.as_str().into(), Dialect::Tree, &[]).1
        };
        let all = errors(1 << 30);
        for some in (2..40).map(|size| errors(1_000 * size * size)) {
            let is_ended = some.last().is_some_and(|last| last.kind() == ErrorKind::Limit);
            assert_eq!(some[0], all[0], "on {text}");
            if !is_ended {
                assert_eq!(some, all, "on {text}");
                assert!(
                    some.iter().zip(&all).all(|(one, other)| one.repair() == other.repair()),
                    "on {text}"
                );
            }
            let mut counts = endings.get();
            counts[usize::from(is_ended)] += 1;
            endings.set(counts);
        }
    });
    assert!(endings.get().iter().all(|&count| count > 10), "{:?}", endings.get());
}
