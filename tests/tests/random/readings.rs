use relparse::ErrorKind;
use relparse_core::parser::Derivations;
use relparse_core::record::Dialect;
use tests::engine::{derive, nodes, parsers, program, read};
use tests::model::sound_grammar;
use tests::oracle::{Derivation, cases};
use tests::{check, texts};

#[test]
fn prefer_first_takes_what_backtracking_reaches_first() {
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
