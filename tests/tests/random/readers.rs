//! Every way to read tokens gives the same ones, on random lexers with modes, contextual tokens, gaps and indentation.

use std::ops::Range;

use fastrand::Rng;
use regex::Regex;
use relparse::Memoization;
use relparse_runtime::input::Input;
use relparse_runtime::lexer::{Skips, TokenOrigin};
use relparse_runtime::parser::{Parser, Prefix, Program, TextPrefix};
use relparse_runtime::span::Span;
use relparse_runtime::tables::TerminalId;
use tests::engine::parser;

use crate::sketch::{Flavour, Sketch, random_text};

/// The bytes of each token of a sentence, by the reader that is not specialised and a prefix that has no memo.
fn read_slowly(parser: Parser, text: &str) -> Option<Vec<Range<usize>>> {
    let scanner = parser.program.scanner(text.into());
    let gaps = &parser.program.tables().lexicon.gaps;
    let spaced = |class, skipped| gaps.spaced(class, scanner.spacing(skipped));
    let mut prefix = Prefix::new(parser);
    let mut spans = Vec::new();
    let mut end = 0;
    for token in parser.tokens(text.into()) {
        let (class, span) = token.ok()?;
        prefix = prefix.step(spaced(class, end..span.start)).ok()?;
        end = span.end;
        spans.push(span);
    }
    prefix.expected().contains(spaced(TerminalId::EDGE.class(), end..text.len()).0).then_some(spans)
}

fn without_edges(spans: &[Span]) -> Vec<Range<usize>> {
    spans[1..spans.len() - 1].iter().map(|span| span.range()).collect()
}

/// What recovery reads in a sentence, if it is told of an error after the end.
fn read_by_recovery(parser: Parser, text: &str) -> Option<Vec<Span>> {
    let longer = format!("{text}?");
    let error = parser.recognize(longer.as_str().into()).unwrap_err();
    if error.span().start < text.len() {
        return None;
    }
    let repaired = parser.repair(text.into(), error).0.unwrap();
    Some(parser.forest(Input { repaired: Some(&repaired), ..text.into() }).unwrap().spans)
}

/// The skips fill the gaps, and each ends as its pattern does. Returns how many have a name.
fn check_skips(sketch: &Sketch, program: &Program, text: &str, spans: &[Span]) -> usize {
    let tokens = parser(program, Memoization::Dominators).tokens(text.into());
    let origins = tokens.map(|token| TokenOrigin::Typed(program.tables().first_terminal(token.unwrap().0)));
    let skips = Skips::new(program.scanner(text.into()), spans, origins);
    let mut named = 0;
    for position in 1..spans.len() {
        let mut at = spans[position - 1].end;
        for piece in skips.before(position as u32).map(|number| skips.get(number)) {
            assert_eq!(piece.span.start, at);
            at = piece.span.end;
            let own = &text[piece.span.range()];
            let Some(skip) = piece.skip else {
                let is_layout = sketch.text.contains("indentation") && own.ends_with([' ', '\n']);
                assert!(is_layout || at as usize == text.len(), "{own:?} has no name");
                continue;
            };
            let pattern = sketch.skips[skip.index()].split("(?=").next().unwrap();
            assert!(Regex::new(&format!(r"(?:{pattern})\z")).unwrap().is_match(own), "{own:?}");
            named += 1;
        }
        assert_eq!(at, spans[position].start);
    }
    named
}

/// Returns how many skips with a name the text has, if it is a sentence.
fn check_text(sketch: &Sketch, program: &Program, text: &str) -> usize {
    let parser = parser(program, Memoization::Dominators);
    let want = read_slowly(parser, text);
    let spans = parser.forest(text.into()).ok().map(|forest| forest.spans);
    assert_eq!(spans.as_deref().map(without_edges), want);
    assert_eq!(parser.recognize(text.into()).is_ok(), want.is_some());
    assert_eq!(TextPrefix::new(parser, text.into()).is_ok_and(|prefix| prefix.is_complete), want.is_some());
    assert!(TextPrefix::recovering(parser, text.into()).is_ok());
    let Some(spans) = spans else { return 0 };
    if let Some(recovered) = read_by_recovery(parser, text) {
        assert_eq!(Some(without_edges(&recovered)), want);
    }
    check_skips(sketch, program, text, &spans)
}

#[test]
fn parses_prefixes_recovery_and_skips_read_the_same_tokens() {
    let mut random = Rng::with_seed(tests::seed());
    for flavour in Flavour::ALL {
        let mut skips = 0;
        for _ in 0..150 {
            let sketch = Sketch::new(&mut random, flavour).with_automaton(&mut random);
            let Some(program) = sketch.program() else { continue };
            for _ in 0..60 {
                let text = random_text(&mut random, 8);
                let check = std::panic::AssertUnwindSafe(|| check_text(&sketch, &program, &text));
                skips += std::panic::catch_unwind(check)
                    .unwrap_or_else(|_| panic!("on {text:?}, with\n{}", sketch.text));
            }
        }
        assert!(skips > 100, "the sentences had only {skips} skips");
    }
}
