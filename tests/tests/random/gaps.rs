//! Grammars that test what was skipped, against the oracle.

use relparse::{ErrorKind, Memoization};
use relparse_core::grammar::LintLevel;
use relparse_runtime::input::Input;
use relparse_runtime::parser::TextPrefix;
use relparse_runtime::record::Dialect;
use relparse_runtime::tables::TerminalId;
use tests::engine::{compilation, derive, derive_from_forest, parser, parsers, program};
use tests::model::{Grammar, spaced_grammar};
use tests::oracle::{Chart, cases};
use tests::{check, texts};

fn spaced_texts(longest: usize) -> Vec<String> {
    texts("ab ", longest).into_iter().filter(|text| !text.contains("  ")).collect()
}

fn is_sentence(grammar: &Grammar, text: &str) -> bool {
    Chart::new(grammar, text, false).accepts()
}

fn is_viable(grammar: &Grammar, text: &str) -> bool {
    if !text.ends_with(' ') {
        return Chart::new(grammar, text, true).accepts();
    }
    is_sentence(grammar, text)
        || ["a", "b"].iter().any(|letter| is_viable(grammar, &format!("{text}{letter}")))
}

fn own_tokens(text: &str) -> impl Iterator<Item = relparse_runtime::input::OwnToken> {
    let letters = text.bytes().enumerate().filter(|(_, letter)| *letter != b' ');
    letters.map(|(at, letter)| (Ok(Some(TerminalId(u32::from(letter - b'a') + 1))), at..at + 1))
}

#[test]
fn counts_are_the_oracle_s_over_text_and_over_tokens() {
    let texts = spaced_texts(4);
    check(400, spaced_grammar(), |grammar| {
        let wanted: Vec<_> = cases(&grammar, &texts).collect();
        for program in [false, true].map(|unoptimised| program(&grammar, unoptimised)) {
            for (text, all) in &wanted {
                let is_infinite = all.iter().any(|derivation| derivation.has_empty_rounds);
                let want = if is_infinite { "infinite".to_string() } else { all.len().to_string() };
                for parser in parsers(&program) {
                    let count =
                        |input: Input| parser.count(input).map_or("0".to_string(), |count| count.to_string());
                    assert_eq!(count(text.as_str().into()), want, "on {text:?}");
                    let tokens = Input { tokens: Some(&mut own_tokens(text)), ..text.as_str().into() };
                    assert_eq!(count(tokens), want, "on the tokens of {text:?}");
                    assert_eq!(
                        parser.recognize(text.as_str().into()).is_ok(),
                        !all.is_empty(),
                        "on {text:?}"
                    );
                    let chosen = derive(parser, text, Dialect::SpannedValues).map_err(|error| error.kind());
                    assert_eq!(chosen, derive_from_forest(parser, text), "on {text:?}");
                }
            }
        }
    });
}

#[test]
fn prefixes_and_errors_know_what_can_still_come() {
    let texts = spaced_texts(4);
    check(300, spaced_grammar(), |grammar| {
        let program = program(&grammar, false);
        let parser = parser(&program, Memoization::Dominators);
        for text in &texts {
            let prefix = TextPrefix::new(parser, text.into());
            assert_eq!(prefix.is_ok(), is_viable(&grammar, text), "on {text:?}");
            let is_incomplete = parser
                .recognize(text.as_str().into())
                .is_err_and(|error| error.kind() == ErrorKind::Incomplete);
            assert_eq!(is_incomplete, prefix.is_ok() && !is_sentence(&grammar, text), "on {text:?}");
            let Ok(TextPrefix { whole: Some(tokens), is_complete, .. }) = prefix else { continue };
            assert_eq!(is_complete, is_sentence(&grammar, text), "on {text:?}");
            for (terminal, letter) in [(1, 'a'), (2, 'b')] {
                let can_come =
                    ["", " "].iter().any(|space| is_viable(&grammar, &format!("{text}{space}{letter}")));
                assert_eq!(tokens.viable().contains(terminal), can_come, "{letter} after {text:?}");
                assert_eq!(tokens.feed(TerminalId(terminal)).is_ok(), can_come, "{letter} after {text:?}");
            }
        }
    });
}

#[test]
fn repairs_make_sentences() {
    let texts = spaced_texts(3);
    check(200, spaced_grammar(), |grammar| {
        let program = program(&grammar, false);
        let parser = parser(&program, Memoization::Dominators);
        for text in &texts {
            let Err(first) = parser.recognize(text.as_str().into()) else { continue };
            let (repaired, errors) = parser.repair(text.as_str().into(), first.clone());
            let mended = crate::promises::mended(text, &errors);
            let count = parser.count(mended.as_str().into());
            let count = count.unwrap_or_else(|_| panic!("{text:?} became {mended:?}")).to_string();
            let read = Input { repaired: repaired.as_ref(), ..text.as_str().into() };
            assert_eq!(parser.count(read).unwrap().to_string(), count, "{text:?} became {mended:?}");

            let tokens = Input { tokens: Some(&mut own_tokens(text)), ..text.as_str().into() };
            let repaired = parser.repair(tokens, first).0.unwrap();
            assert!(
                parser.count(Input { repaired: Some(&repaired), ..text.as_str().into() }).is_ok(),
                "on {text:?}"
            );
        }
    });
}

#[test]
fn the_lint_finds_the_ambiguity_that_short_texts_show() {
    let texts = spaced_texts(4);
    let tally = std::cell::Cell::new([0; 2]);
    check(400, spaced_grammar(), |grammar| {
        let grammar = grammar.preferring(false, false);
        if grammar.has_gaps() && cases(&grammar, &texts).any(|(_, all)| all.len() > 1) {
            let is_found = !compilation(&grammar, false, LintLevel::Warn).diagnostics.is_empty();
            let [missed, found] = tally.get();
            tally.set([missed + usize::from(!is_found), found + usize::from(is_found)]);
        }
    });
    let [missed, found] = tally.get();
    assert!(found > 50 && missed * 50 <= found, "{missed} missed, {found} found");
}
