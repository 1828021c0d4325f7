use std::cell::Cell;

use relparse::{ErrorKind, Limits};
use relparse_core::grammar::LintLevel;
use relparse_runtime::parser::{Derivations, Options, Parser};
use relparse_runtime::record::Dialect;
use tests::engine::{compilation, derive, derive_from_forest, nodes, parsers, program, program_of, read};
use tests::model::{levelled_grammar, sound_grammar};
use tests::oracle::{Derivation, cases};
use tests::{check, texts};

#[test]
fn preferences_take_what_backtracking_reaches_first() {
    let texts = texts("ab", 5);
    check(1_500, sound_grammar(), |grammar| {
        let program = program(&grammar, false);
        for (text, all) in cases(&grammar, &texts) {
            // A backtracking parser would never get past an empty round.
            if all.is_empty() || all.len() > 1 && all.iter().any(|derivation| derivation.has_empty_rounds) {
                continue;
            }
            let unbeaten: Vec<&Derivation> =
                all.iter().filter(|derivation| !all.iter().any(|other| other.beats(derivation))).collect();
            let want =
                if let [only] = unbeaten[..] { Ok(nodes(&only.steps)) } else { Err(ErrorKind::Ambiguous) };
            for (parser, dialect) in parsers(&program)
                .into_iter()
                .flat_map(|parser| [(parser, Dialect::Tree), (parser, Dialect::SpannedValues)])
            {
                assert_eq!(
                    derive(parser, text, dialect).map_err(|error| error.kind()),
                    want,
                    "on {text:?} with {:?}",
                    parser.options
                );
            }
        }
    });
}

/// These are too long for the oracle, but long enough for leaps, shortcuts, tails and plain phases.
#[test]
fn choosing_during_the_run_agrees_with_the_forest() {
    let [settled, by_forest] = [const { Cell::new(0) }; 2];
    check(600, levelled_grammar(), |grammar| {
        let Some(output) = compilation(&grammar, false, LintLevel::Allow).output else { return };
        let program = program_of(output);
        let mut random = fastrand::Rng::with_seed(1);
        let texts = [8, 16, 30, 50].into_iter().filter_map(|size| grammar.sentence(size, &mut random));
        for text in texts.filter(|text| text.len() < 70) {
            let parsers = parsers(&program);
            let options = Options { limits: Limits::new().work(200_000), ..Options::new() };
            let want = derive_from_forest(Parser { options, ..parsers[0] }, &text);
            if want == Err(ErrorKind::Limit) {
                continue;
            }
            for parser in parsers {
                let got = derive(parser, &text, Dialect::Tree).map_err(|error| error.kind());
                assert_eq!(got, want, "on {text:?} with {:?}", parser.options);
            }
            if let Ok(derivation) = parsers[2].derive(text.as_str().into(), Dialect::Tree, &[]) {
                settled.update(|count| count + 1);
                by_forest.update(|count| count + usize::from(derivation.needed_forest()));
            }
        }
    });
    let [settled, by_forest] = [settled, by_forest].map(Cell::into_inner);
    println!("of {settled} inputs with one preferred reading, {by_forest} needed a forest");
    assert!(settled > 500 && by_forest * 50 <= settled);
}

#[test]
fn every_derivation_is_listed_once_and_in_one_order() {
    let texts = texts("ab", 4);
    check(500, sound_grammar(), |grammar| {
        let program = program(&grammar, false);
        for (text, all) in cases(&grammar, &texts).filter(|(_, all)| !all.is_empty()) {
            let mut lists = parsers(&program).map(|parser| {
                let mut listed = Derivations::new(parser.forest(text.as_str().into()).unwrap());
                let next = || {
                    listed.next(Dialect::SpannedValues, |reader| read(program.tables(), text, reader, &[]))
                };
                std::iter::from_fn(next).map(Result::unwrap).collect::<Vec<_>>()
            });
            assert!(lists.iter().all(|list| *list == lists[0]), "on {text:?}");
            let mut want: Vec<_> = all.iter().map(|derivation| nodes(&derivation.steps)).collect();
            for list in [&mut want, &mut lists[0]] {
                list.sort_by_cached_key(|nodes| {
                    nodes.iter().map(|(step, span)| (*step, span.start, span.end)).collect::<Vec<_>>()
                });
            }
            assert_eq!(lists[0], want, "on {text:?}");
        }
    });
}
