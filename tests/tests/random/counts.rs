use relparse::{ErrorKind, Memoization};
use relparse_runtime::parser::Prefix;
use relparse_runtime::record::Dialect;
use relparse_runtime::tables::TerminalId;
use tests::engine::{derive, parser, parsers, program};
use tests::model::sound_grammar;
use tests::oracle::{Chart, cases};
use tests::{check, texts};

#[test]
fn every_strategy_counts_as_the_oracle_does() {
    let texts = texts("ab", 4);
    check(2_000, sound_grammar(), |grammar| {
        let wanted: Vec<_> = cases(&grammar, &texts).collect();
        for program in [false, true].map(|unoptimised| program(&grammar, unoptimised)) {
            for (parser, (text, all)) in
                parsers(&program).into_iter().flat_map(|parser| wanted.iter().map(move |case| (parser, case)))
            {
                let is_infinite = all.iter().any(|derivation| derivation.has_empty_rounds);
                let want = if is_infinite { "infinite".to_string() } else { all.len().to_string() };
                let got =
                    parser.count(text.as_str().into()).map_or("0".to_string(), |count| count.to_string());
                assert_eq!(got, want, "on {text:?} with {:?}", parser.options);
                assert_eq!(parser.recognize(text.as_str().into()).is_ok(), !all.is_empty(), "on {text:?}");
            }
        }
    });
}

/// These are too long for the oracle, but long enough for factors to spill and for tails to be shortened.
#[test]
fn strategies_agree_on_long_sentences() {
    check(300, sound_grammar(), |grammar| {
        let program = program(&grammar, false);
        let mut random = fastrand::Rng::with_seed(1);
        for text in [12, 20, 32]
            .into_iter()
            .filter_map(|size| grammar.sentence(size, &mut random))
            .filter(|text| text.len() < 48)
        {
            let outcomes = parsers(&program).map(|parser| {
                let derived = [Dialect::Tree, Dialect::SpannedValues]
                    .map(|dialect| derive(parser, &text, dialect).map_err(|error| error.to_string()));
                let count = parser.count(text.as_str().into()).map_err(|error| error.to_string());
                assert_eq!(parser.recognize(text.as_str().into()).is_ok(), count.is_ok(), "on {text:?}");
                assert!(count.is_ok() || format!("{grammar:?}").contains(['!', '&']), "on {text:?}");
                (count, derived)
            });
            assert!(
                outcomes.iter().all(|outcome| *outcome == outcomes[0] && outcome.1[0] == outcome.1[1]),
                "on {text:?}"
            );
        }
    });
}

#[test]
fn errors_and_prefixes_expect_exactly_the_viable_tokens() {
    let texts = texts("ab", 4);
    check(500, sound_grammar(), |grammar| {
        let is_viable = |text: &str| Chart::new(&grammar, text, true).accepts();
        let program = program(&grammar, false);
        for text in &texts {
            let position = (0..=text.len()).rfind(|&end| is_viable(&text[..end])).unwrap();
            let viable =
                ["a", "b"].into_iter().filter(|letter| is_viable(&format!("{}{letter}", &text[..position])));
            let want: Vec<String> = viable.map(|letter| format!("{letter:?}")).collect();
            let errors = parsers(&program).map(|parser| {
                [parser.recognize(text.as_str().into()).err(), parser.count(text.as_str().into()).err()]
            });
            for error in errors.iter().flatten().flatten() {
                let mut got: Vec<&str> = error.expected().collect();
                got.sort_unstable();
                let kind = if position == text.len() { ErrorKind::Incomplete } else { ErrorKind::Syntax };
                assert_eq!(
                    (error.span().start, error.kind(), got),
                    (position, kind, want.iter().map(String::as_str).collect()),
                    "on {text:?}"
                );
            }
            let tables = program.tables();
            let empty = Prefix::new(parser(&program, Memoization::Dominators));
            let terminal = |letter: char| {
                tables
                    .terminals
                    .iter()
                    .position(|terminal| terminal.literal == Some(letter.to_string()))
                    .map(TerminalId::new)
            };
            let expected = text[..position]
                .chars()
                .fold(empty, |prefix, letter| prefix.feed(terminal(letter).unwrap()).unwrap())
                .expected();
            let mut got: Vec<String> = tables
                .terminals_in(&expected)
                .into_iter()
                .map(|terminal| tables.terminals[terminal].name.clone())
                .collect();
            got.sort_unstable();
            assert_eq!(
                (got, expected.contains(TerminalId::EDGE.0)),
                (want, Chart::new(&grammar, &text[..position], false).accepts())
            );
        }
    });
}
