//! What recovery promises, on random lexers. The ordinary parser is the judge.

use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use relparse::{ErrorKind, Memoization};
use relparse_runtime::error::{Edit, Error};
use relparse_runtime::input::{Input, Repaired};
use relparse_runtime::parser::Parser;
use tests::engine::parser;
use tests::texts;

use crate::sketch::{Flavour, Sketch, random_text};

const GRAMMARS: usize = 80;

/// Calls `test` with a parser for each of many grammars, half of which accept nearly anything.
fn for_grammars(mut test: impl FnMut(Parser, &mut Rng)) {
    let mut random = Rng::with_seed(tests::seed());
    for flavour in Flavour::ALL {
        for number in 0..GRAMMARS {
            let sketch = Sketch::new(&mut random, flavour);
            let sketch = if number % 2 == 0 {
                sketch.with_rules(&mut random)
            } else {
                sketch.with_automaton(&mut random)
            };
            let Some(program) = sketch.program() else { continue };
            let run = AssertUnwindSafe(|| test(parser(&program, Memoization::Dominators), &mut random));
            catch_unwind(run).unwrap_or_else(|_| panic!("with\n{}", sketch.text));
        }
    }
}

fn is_sentence(parser: Parser, text: &str) -> bool {
    parser.recognize(Input { needs_opening: false, ..text.into() }).is_ok()
}

/// None for a sentence.
fn recover(parser: Parser, text: &str) -> Option<(Repaired, Vec<Error>)> {
    let first = parser.recognize(text.into()).err()?;
    let (repaired, errors) = parser.repair(text.into(), first.clone());
    assert_eq!(errors[0], first, "on {text:?}");
    assert!(errors.iter().all(|error| error.kind() != ErrorKind::Limit), "{errors:?} on {text:?}");
    Some((repaired.unwrap_or_else(|| panic!("{errors:?} on {text:?}")), errors))
}

fn edits(errors: &[Error]) -> Vec<&Edit> {
    let mut edits: Vec<&Edit> = errors.iter().flat_map(Error::repair).collect();
    edits.sort_by_key(|edit| edit.span().start);
    edits
}

pub fn mended(text: &str, errors: &[Error]) -> String {
    let mut mended = text.to_string();
    for edit in edits(errors).iter().rev() {
        mended.replace_range(edit.span(), edit.text());
    }
    mended
}

fn has_no_sentence(errors: &[Error]) -> bool {
    errors[errors.len() - 1].message().contains("no sentence")
}

fn matches_empty_text(parser: Parser) -> bool {
    parser.program.tables().lexicon.matches_of("").any(|matches| !matches.is_empty())
}

/// With a character that is no token somewhere, or not.
fn wild_text(random: &mut Rng, bound: usize) -> String {
    random_text(random, bound) + ["", "?", "é"][random.usize(..3)] + &random_text(random, bound)
}

#[test]
fn there_is_a_value_and_the_edits_make_its_text() {
    let short_texts = texts("ab \n()", 4);
    let mut counts = [0; 2];
    for_grammars(|parser, random| {
        for bound in [1, 2, 3, 4, 6, 8, 12, 20] {
            let text = wild_text(random, bound);
            let Some((repaired, errors)) = recover(parser, &text) else { continue };
            let tokens =
                parser.forest(Input { repaired: Some(&repaired), ..text.as_str().into() }).unwrap().spans;
            counts[usize::from(has_no_sentence(&errors))] += 1;
            if has_no_sentence(&errors) {
                assert_eq!(short_texts.iter().find(|text| is_sentence(parser, text)), None, "on {text:?}");
                return;
            }
            let mended = mended(&text, &errors);
            let read = parser.forest(mended.as_str().into());
            let read = read.unwrap_or_else(|error| panic!("{text:?} became {mended:?}: {error}"));
            assert_eq!(read.spans.len(), tokens.len(), "{text:?} became {mended:?}");
            assert!(tokens.is_sorted_by(|one, next| one.end <= next.start), "{tokens:?} on {text:?}");
        }
    });
    assert!(counts[0] > 500 && counts[1] > 0, "{counts:?}");
}

#[test]
fn every_error_is_further_on_and_has_an_edit() {
    let mut later_errors = 0;
    for_grammars(|mut parser, random| {
        // A step that stood still would soon have used this up.
        parser.options.limits = parser.options.limits.memory_bytes(32 << 20);
        let text = wild_text(random, 100);
        let Some((_, errors)) = recover(parser, &text).filter(|found| !has_no_sentence(&found.1)) else {
            return;
        };
        assert!(errors.is_sorted_by_key(|error| error.span().start), "{errors:?} on {text:?}");
        assert!(errors.iter().all(|error| !error.repair().is_empty()), "{errors:?} on {text:?}");
        assert!(edits(&errors).is_sorted_by(|one, next| one.span().end < next.span().start), "on {text:?}");
        later_errors += errors.len() - 1;
    });
    assert!(later_errors > 200, "{later_errors}");
}

#[test]
fn sound_text_stays_beside_garbage() {
    let mut count = 0;
    let mut losses = Vec::new();
    for_grammars(|parser, random| {
        // Such a lexer may match again and again on the garbage, and take a word for a part of it.
        if matches_empty_text(parser) {
            return;
        }
        for _ in 0..4 {
            // Recovery is the easiest way to come by a sentence.
            let start = random_text(random, 20);
            let sound = recover(parser, &start).map_or(start.clone(), |found| mended(&start, &found.1));
            let Ok(forest) = parser.forest(sound.as_str().into()) else { return };
            let place = forest.spans[random.usize(..forest.spans.len())].end as usize;
            let garbage = "?".repeat(random.usize(1..6));
            let text = format!("{}{garbage}{}", &sound[..place], &sound[place..]);
            let Some((_, errors)) = recover(parser, &text) else { continue };
            for word in forest
                .spans
                .iter()
                .map(|span| span.range())
                .filter(|span| sound[span.clone()].contains(['a', 'b']))
            {
                let start = word.start + if word.start < place { 0 } else { garbage.len() };
                let is_lost =
                    |edit: &&Edit| edit.span().start <= start && start + word.len() <= edit.span().end;
                if edits(&errors).iter().any(is_lost) {
                    losses.push((text.clone(), mended(&text, &errors)));
                }
            }
            count += 1;
        }
    });
    assert!(count > 400, "{count}");
    // A word that touches the garbage may still be lexed with it, or be written again.
    assert!(losses.len() * 400 < count, "{losses:?}");
}
